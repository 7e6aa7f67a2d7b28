use super::*;

fn arcade(world: &World) -> Arcade<'_> {
    Arcade::new(world, Status::StartedUnrewarded)
}

#[test]
fn a_delayed_message_pays_the_most_points_in_the_least_time() {
    let world = World::default();
    let (arcade, players @ [ann, bob, cy]) = (arcade(&world), world.users());
    let game = &arcade.game;
    arcade.gather(&players);
    assert_eq!(game.view::<Vec<ActorId>>("open_tournaments", ()), [ann]);
    let finish = arcade.start(ann);
    assert_eq!(
        game.send(ann, &record(1_000, 49)),
        Ok(Event::ResultTournamentRecorded { time: 1_000, points: 49 })
    );
    let generous = Config { points_per_silver_coin_easy: 1_000, ..CONFIG };
    game.send(bob, &record(2_000, 50)).unwrap();
    game.send(arcade.admin, &Action::ChangeConfig(generous)).unwrap();
    game.send(cy, &record(2_001, 50)).unwrap();
    assert_eq!(game.view::<Vec<ActorId>>("leaders", ann), [bob]);
    let Action::FinishTournament { time_start, .. } = finish else { unreachable!() };
    assert_refused(game, bob, &finish, Error::TooEarly { at: time_start + 120_001 });

    let finished =
        Event::GameFinished { winners: vec![bob], participants: players.into(), prize: 3 * BID };
    assert_eq!(announced::<Event>(&world.advance(BLOCKS).events), [finished]);
    assert_eq!((gains(&world, players, BID), arcade.held()), ([-1, 2, -1], 0));
    for action in [finish, record(0, 1)] {
        assert_refused(game, bob, &action, Error::WrongStage);
    }
    assert_eq!(
        game.view::<Option<Tournament>>("tournament_of", cy).unwrap().stage,
        Stage::Finished(vec![bob])
    );

    // Players go their ways, and the last to leave clears it.
    arcade.gather(&[bob]);
    assert_eq!(
        [ann, cy].map(|player| game.send(player, &Action::LeaveGame)),
        [Ok(Event::LeftGame), Ok(Event::LeftGame)]
    );
    let state: State = game.state();
    assert_eq!((state.tournaments.len(), state.players_to_game_id), (1, vec![(bob, bob)]));
    let tournament = state.tournaments[0].1.clone();
    assert_eq!(
        game.query(&StateQuery::AllPlayers),
        StateReply::AllPlayers(tournament.participants.clone())
    );
    assert_eq!(game.query(&StateQuery::Player { player_address: ann }), StateReply::Player(None));
    assert_eq!(
        game.query(&StateQuery::Games { after: None, limit: 9 }),
        StateReply::Games(vec![tournament])
    );
}

#[test]
fn ten_who_tie_share_the_pot_on_the_least_gas_that_a_config_may_give() {
    let world = World::default();
    let (arcade, players) = (arcade(&world), world.users::<10>());
    arcade.gather(&players);
    assert_refused(&arcade.game, world.user(), &register(players[0]), Error::SessionFull);
    arcade.start(players[0]);
    world.advance(BLOCKS + 1);
    assert_eq!((gains(&world, players, BID), arcade.held()), ([0; 10], 0));
}

#[test]
fn every_way_out_before_the_start_returns_the_bid() {
    let world = World::default();
    let (arcade, players @ [ann, bob, cy, di, ed]) = (arcade(&world), world.users());
    let game = &arcade.game;
    arcade.gather(&players);
    assert_eq!(game.send(bob, &Action::CancelRegister), Ok(Event::RegisterCanceled));
    assert_eq!(game.send(cy, &Action::LeaveGame), Ok(Event::LeftGame));
    assert_eq!(
        game.send(ann, &Action::DeletePlayer { player_id: di }),
        Ok(Event::PlayerDeleted { player_id: di })
    );
    assert_eq!(gains(&world, players, BID), [-1, 0, 0, 0, -1]);
    assert_refused(game, ann, &Action::DeletePlayer { player_id: di }, Error::NoSuchPlayer);
    assert_refused(game, ed, &Action::DeletePlayer { player_id: ann }, Error::NoSuchGame);
    for action in [Action::CancelRegister, Action::DeletePlayer { player_id: ann }] {
        assert_refused(game, ann, &action, Error::AccessDenied);
    }
    for action in [Action::CancelRegister, Action::LeaveGame, record(0, 0)] {
        assert_refused(game, bob, &action, Error::NoSuchPlayer);
    }
    assert_eq!(
        game.send(ann, &Action::CancelTournament),
        Ok(Event::TournamentCanceled { admin_id: ann })
    );
    arcade.gather(&players);
    assert_eq!(game.send(ann, &Action::LeaveGame), Ok(Event::LeftGame));
    assert_eq!((gains(&world, players, BID), arcade.held()), ([0; 5], 0));
}

#[test]
fn nobody_gets_a_bid_back_after_the_start() {
    let world = World::default();
    let (arcade, [ann, bob]) = (arcade(&world), world.users());
    arcade.gather(&[ann, bob]);
    arcade.start(ann);
    for (from, action) in [
        (ann, Action::CancelTournament),
        (ann, Action::LeaveGame),
        (ann, Action::StartTournament),
        (ann, Action::DeletePlayer { player_id: bob }),
        (bob, Action::CancelRegister),
        (bob, Action::LeaveGame),
        (world.user(), register(ann)),
        (arcade.admin, Action::CloseTournament { admin_id: ann }),
    ] {
        assert_refused(&arcade.game, from, &action, Error::WrongStage);
    }
}

#[test]
fn results_cannot_outrun_the_clock() {
    let world = World::default();
    let (arcade, [ann]) = (arcade(&world), world.users());
    let (game, start) = (&arcade.game, (arcade.gather(&[ann]), world.next_time()).1);
    arcade.start(ann);
    assert_refused(game, ann, &record(6_001, 1), Error::ImpossibleTime { elapsed: 3_000 });
    assert_refused(game, ann, &record(u128::MAX, 1), Error::ImpossibleTime { elapsed: 6_000 });
    assert_refused(game, ann, &record(0, 201), Error::ExceededLimit);
    game.send(ann, &record(0, 200)).unwrap();
    assert_refused(game, ann, &record(0, 200), Error::TooEarly { at: start + 30_000 });
    let accepted = (0..BLOCKS).filter(|_| game.send(ann, &record(0, 200)).is_ok()).count();
    assert_eq!(accepted, 4);
}

#[test]
fn a_bad_entry_is_refused_with_its_value() {
    let world = World::default();
    let (arcade, [ann, bob]) = (arcade(&world), world.users());
    let game = &arcade.game;
    let new = |name: &str, duration_ms| Action::CreateNewTournament {
        tournament_name: name.into(),
        name: "Ann".into(),
        level: Level::Hard,
        duration_ms,
    };
    for action in [
        new("", 1),
        new(&"x".repeat(129), 1),
        Action::RegisterForTournament { admin_id: bob, name: String::new() },
    ] {
        assert_refused(game, ann, &action, Error::InvalidName { max: 128 });
    }
    for duration in [0, MAX_DURATION_MS + 1] {
        assert_refused(
            game,
            ann,
            &new("Cup", duration),
            Error::InvalidDuration { max: MAX_DURATION_MS },
        );
    }
    assert_eq!(
        arcade.with_value(ann, &create(), VARA - 1).run().reply,
        Ok(Err(Error::BidTooSmall { min: VARA }))
    );
    assert_refused(game, bob, &register(ann), Error::NoSuchGame);
    arcade.gather(&[ann]);
    assert_refused(game, bob, &register(ann), Error::WrongBid { bid: BID });
    for action in [create(), register(ann)] {
        assert_refused(game, ann, &action, Error::SeveralRegistrations);
    }
    let start = |gas| game.call(ann, &Action::StartTournament).gas(gas).run().reply.unwrap();
    let Err(Error::NotEnoughGas { required }) = start(MIN_FINISH_GAS) else { panic!() };
    assert_eq!((start(required), arcade.held()), (Ok(Event::GameStarted), BID));
}

#[test]
fn a_pause_holds_a_prize_back_and_after_a_day_returns_the_bids() {
    let world = World::default();
    let (arcade, players @ [ann, bob, cy, di]) = (arcade(&world), world.users());
    let game = &arcade.game;
    let [first, second] =
        [[ann, bob], [cy, di]].map(|pair| (arcade.gather(&pair), arcade.start(pair[0])).1);
    arcade.set(Status::Paused);
    [bob, di].iter().for_each(|player| drop(game.send(*player, &record(0, 1)).unwrap()));
    for action in [create(), register(ann), Action::StartTournament] {
        assert_refused(game, arcade.admin, &action, Error::GameIsPaused);
    }
    world.advance(BLOCKS);
    assert_refused(game, bob, &first, Error::GameIsPaused);
    assert_eq!(arcade.held(), 4 * BID);

    arcade.set(Status::StartedUnrewarded);
    assert!(matches!(game.send(cy, &first), Ok(Event::GameFinished { .. })));
    arcade.set(Status::Paused);
    world.advance((PAUSE_GRACE / BLOCK_MS) as u32);
    assert_eq!(game.send(ann, &second), Ok(Event::TournamentCanceled { admin_id: cy }));
    assert_eq!((gains(&world, players, BID), arcade.held()), ([-1, 1, 0, 0], 0));
}

#[test]
fn a_refund_that_a_program_cannot_take_is_kept_for_it() {
    use parity_scale_codec::Encode;
    let world = World::default();
    let (arcade, [ann]) = (arcade(&world), world.users());
    let relay = world.try_deploy::<()>("fixtures/relay", ann, vec![], 0).unwrap();
    let through = |action: Action, value| {
        drop(relay.raw::<()>(ann, (arcade.game.id, action.encode()).encode()).value(value).run())
    };
    arcade.gather(&[ann]);
    through(register(ann), BID);
    arcade.game.send(ann, &Action::CancelTournament).unwrap();
    assert_eq!(arcade.game.query(&StateQuery::Credit(relay.id)), StateReply::Credit(BID));
    assert_refused(&arcade.game, arcade.admin, &Action::Kill { inheritor: ann }, Error::OpenBids);
    assert_refused(&arcade.game, ann, &Action::Withdraw, Error::NothingToWithdraw);
    through(Action::Withdraw, 0);
    assert_eq!((world.balance(relay.id), arcade.held()), (BID + VARA, 0));
}
