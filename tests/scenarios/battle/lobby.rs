use super::*;
use parity_scale_codec::Encode;

#[test]
fn a_bad_config_is_refused_at_init_and_later() {
    let world = World::default();
    let (Arena { game, admin }, [ann]) = (Arena::new(&world, CONFIG), world.users());
    let gas = ConfigFault::ReservationGas { min: 165_200_000_000, max: 700_000_000_000 };
    for (config, fault) in [
        (Config { max_participants: 1, ..CONFIG }, ConfigFault::Participants),
        (Config { max_participants: 101, ..CONFIG }, ConfigFault::Participants),
        (Config { attack_range: (0, 20), ..CONFIG }, ConfigFault::Range),
        (Config { attack_range: (20, 10), ..CONFIG }, ConfigFault::Range),
        (Config { defence_range: (0, 11), ..CONFIG }, ConfigFault::Range),
        (Config { dodge_range: (0, 25), ..CONFIG }, ConfigFault::Range),
        (Config { available_points: 31, ..CONFIG }, ConfigFault::Points),
        (Config { health: 0, ..CONFIG }, ConfigFault::Health),
        (Config { health: 501, ..CONFIG }, ConfigFault::Health),
        (Config { time_for_move_in_blocks: 1, ..CONFIG }, ConfigFault::Time),
        (Config { reservation_time: 500, ..CONFIG }, ConfigFault::Time),
        (
            Config { gas_to_cancel_the_battle: 1, ..CONFIG },
            ConfigFault::CancelGas { min: 3_000_000_000, max: 674_000_000_000 },
        ),
        (Config { reservation_amount: 100_000_000_000, ..CONFIG }, gas),
        (Config { reservation_amount: u64::MAX, ..CONFIG }, gas),
    ] {
        let error = Error::InvalidConfig(fault);
        assert_refused(&game, admin, &Action::ChangeConfig { config }, error);
        let failure = world.try_deploy::<()>("battle", ann, config.encode(), 0).err().unwrap();
        assert_eq!(failure.to_string(), format!("panic: {error:?}"));
    }

    let (config, grant) =
        (Config { health: 50, ..CONFIG }, |new_admin| Action::AddAdmin { new_admin });
    [grant(ann), Action::ChangeConfig { config }]
        .iter()
        .for_each(|action| assert_refused(&game, ann, action, Error::NotAdmin));
    assert_refused(&game, admin, &grant(ActorId::zero()), Error::ZeroAddress);
    assert_eq!(game.send(admin, &grant(ann)), Ok(Event::AdminAdded { new_admin: ann }));
    assert_eq!(
        game.send(ann, &Action::ChangeConfig { config }),
        Ok(Event::ConfigChanged { config })
    );
    assert_eq!(
        game.send(ann, &Action::Query(StateQuery::Config)),
        Ok(Event::Answer(StateReply::Config(config)))
    );
    (2..100).for_each(|number| drop(game.send(ann, &grant(number.into())).unwrap()));
    assert_refused(&game, ann, &grant(world.user()), Error::TooManyAdmins { max: 100 });
}

#[test]
fn a_bad_entry_is_refused_with_its_value() {
    let world = World::default();
    let (arena, [ann, bob, cy]) =
        (Arena::new(&world, Config { max_participants: 2, ..CONFIG }), world.users());
    let game = &arena.game;
    for stats in [[20, 9, 0], [20, 10, 1], [9, 10, 11], [21, 9, 0], [u16::MAX; 3]] {
        assert_refused(game, ann, &entry(None, None, stats), Error::InvalidStats);
    }
    let new = |name: &str, appearance| Action::CreateNewBattle {
        battle_name: name.into(),
        user_name: "Ann".into(),
        warrior_id: None,
        appearance,
        attack: 20,
        defence: 10,
        dodge: 0,
    };
    let painted = Appearance { body_color: "\"><svg>".into(), ..looks() };
    assert_refused(game, ann, &new("", Some(looks())), Error::InvalidName { max: 128 });
    assert_refused(game, ann, &new("Cup", None), Error::IdAndAppearanceIsNone);
    assert_refused(game, ann, &new("Cup", Some(painted.clone())), Error::InvalidAppearance);
    assert_eq!(
        world.try_deploy::<()>("warrior", ann, painted.encode(), 0).err().unwrap().to_string(),
        "panic: InvalidAppearance"
    );
    assert_eq!(
        game.call(ann, &new("Cup", Some(looks()))).value(1).run().reply,
        Ok(Err(Error::BidTooSmall { min: VARA }))
    );

    let register = entry(Some(ann), None, BRAWLER);
    assert_refused(game, bob, &register, Error::NoSuchGame);
    assert_eq!(
        arena.bid(ann, &new("Cup", Some(looks()))).run().reply,
        Ok(Ok(Event::NewBattleCreated { battle_id: ann, bid: BID }))
    );
    assert_refused(game, ann, &Action::StartBattle, Error::NotEnoughPlayers);
    assert_refused(game, ann, &register, Error::SeveralRegistrations);
    assert_refused(game, bob, &register, Error::WrongBid { bid: BID });
    assert_eq!(
        arena.bid(bob, &register).gas(100_000_000_000).run().panic(),
        "NotEnoughGas: a player reserves 200000000000"
    );
    assert_eq!(
        arena.bid(bob, &register).run().reply,
        Ok(Ok(Event::PlayerRegistered { admin_id: ann, user_name: "Ann".into(), bid: BID }))
    );
    assert_refused(game, cy, &register, Error::BattleFull);
    assert_eq!((arena.held(), game.view::<Vec<ActorId>>("open_battles", ())), (2 * BID, vec![ann]));
}

#[test]
fn a_warrior_gives_its_looks_and_every_refusal_after_asking_it_returns_the_bid() {
    let world = World::default();
    let (arena, players @ [ann, bob, cy]) =
        (Arena::new(&world, Config { max_participants: 2, ..CONFIG }), world.users());
    let warriors = players.map(|owner| warrior(&world, owner));
    let bring =
        |player, game_id, warrior| arena.bid(player, &entry(game_id, Some(warrior), BRAWLER));
    assert_eq!(bring(ann, None, warriors[1]).run().reply, Ok(Err(Error::NotOwnerOfWarrior)));
    // It cannot read the question, or says nothing.
    let [panics, silent] = [Behaviour::Panics, Behaviour::Silent].map(|behaviour| {
        let program = Unruly::new(&world, Standard::Fungible);
        program.behave(behaviour);
        program.0.id
    });
    for impostor in [panics, arena.game.id, crate::dns::deploy(&world).id] {
        assert_eq!(bring(ann, None, impostor).run().reply, Ok(Err(Error::BadWarrior)));
    }
    let Ok(Err(Error::Unfinished { operation, .. })) = bring(ann, None, silent).run().reply else {
        panic!()
    };
    world.advance(PATIENCE_BLOCKS);
    assert_eq!(
        (arena.game.send(bob, &Action::Resume(operation)), arena.held()),
        (Err(Error::TimeExpired), 0)
    );

    bring(ann, None, warriors[0]).run().reply.unwrap().unwrap();
    let replies =
        world.together(&[bring(bob, Some(ann), warriors[1]), bring(cy, Some(ann), warriors[2])]);
    assert_eq!(
        (&replies[1], gains(&world, players, BID)),
        (&Ok(Err(Error::BattleFull)), [-1, -1, 0])
    );
    let profiles = arena.game.view::<Option<BattleState>>("battle_of", bob).unwrap().profiles;
    assert_eq!(
        profiles[1],
        Profile { user_name: "Ann".into(), warrior_id: Some(warriors[1]), appearance: looks() }
    );
}

#[test]
fn every_way_out_before_the_start_returns_the_bid_and_the_reserved_gas() {
    let world = World::default();
    let (arena, players @ [ann, bob, cy, di, ed]) = (Arena::new(&world, CONFIG), world.users());
    let game = &arena.game;
    arena.gather(&players, BRAWLER);
    assert_eq!(
        game.send(bob, &Action::CancelRegister),
        Ok(Event::RegisterCanceled { player_id: bob })
    );
    assert_eq!(game.send(cy, &Action::ExitGame), Ok(Event::GameLeft));
    assert_eq!(
        game.send(ann, &Action::DeletePlayer { player_id: di }),
        Ok(Event::RegisterCanceled { player_id: di })
    );
    assert_eq!(gains(&world, [bob, cy, di, ed], 20 * VARA), [0, 0, 0, -51]);
    assert_refused(game, ann, &Action::DeletePlayer { player_id: di }, Error::NoSuchPlayer);
    assert_refused(game, bob, &Action::ExitGame, Error::NoSuchPlayer);
    assert_refused(game, ed, &Action::CancelTournament, Error::NoSuchGame);
    assert_refused(game, ann, &Action::CancelRegister, Error::AccessDenied);
    assert_refused(game, ann, &Action::Withdraw, Error::NothingToWithdraw);
    assert_eq!(
        game.send(ann, &Action::CancelTournament),
        Ok(Event::BattleCanceled { game_id: ann })
    );
    arena.gather(&players, BRAWLER);
    assert_eq!(game.send(ann, &Action::ExitGame), Ok(Event::GameLeft));
    assert_eq!((gains(&world, players, 20 * VARA), arena.held()), ([0; 5], 0));
    let state: State = game.state();
    assert_eq!((state.battles, state.players_to_battle_id), (vec![], vec![]));
}

#[test]
fn after_the_start_nobody_cancels_and_an_exit_leaves_the_pot_to_the_last() {
    let world = World::default();
    let (arena, players @ [ann, bob, cy]) =
        (Arena::new(&world, Config { time_for_move_in_blocks: 100, ..CONFIG }), world.users());
    let game = &arena.game;
    arena.gather(&players, BRAWLER);
    arena.start(ann);
    let overdue = Action::DelayedCancelTournament {
        game_id: ann,
        time_creation: arena.battle(ann).time_creation,
    };
    for (from, action) in [
        (ann, Action::CancelTournament),
        (ann, Action::StartBattle),
        (ann, Action::DeletePlayer { player_id: bob }),
        (ann, overdue),
        (bob, Action::CancelRegister),
        (world.user(), entry(Some(ann), None, BRAWLER)),
    ] {
        assert_refused(game, from, &action, Error::WrongState);
    }
    assert_eq!(game.send(ann, &Action::ExitGame), Ok(Event::GameLeft));
    assert_refused(game, ann, &entry(None, None, BRAWLER), Error::AlreadyHaveBattle);
    assert_eq!(
        game.call(bob, &Action::ExitGame).run().announced::<Event>(),
        [Event::BattleFinished { winner: cy }]
    );
    assert_eq!((gains(&world, players, BID), arena.held()), ([-1, -1, 2], 0));
    assert_eq!(game.view::<Vec<ActorId>>("winners", ann), [cy]);
    game.send(cy, &Action::ExitGame).unwrap();
    assert_eq!(
        game.query(&StateQuery::Battles { after: None, limit: 9 }),
        StateReply::Battles(vec![])
    );
}

#[test]
fn a_key_plays_with_its_owners_warrior_and_the_owner_is_paid() {
    let world = World::default();
    let (arena, players @ [ann, owner, key]) = (Arena::new(&world, CONFIG), world.users());
    let (game, for_owner) = (&arena.game, |action| Action::ForAccount { account: owner, action });
    let terms = SessionTerms {
        key,
        duration: 600_000,
        allowed_actions: vec![ActionsForSession::Register, ActionsForSession::MakeMove],
    };
    game.send(owner, &Action::CreateSession(terms.clone())).unwrap();
    arena.gather(&[ann], BRAWLER);
    let warrior_id = Some(warrior(&world, owner));
    let register = PlayerAction::Register {
        game_id: ann,
        warrior_id,
        appearance: None,
        user_name: "Bob".into(),
        attack: 20,
        defence: 10,
        dodge: 0,
    };
    arena.bid(key, &for_owner(register)).run().reply.unwrap().unwrap();
    arena.start(ann);
    assert_refused(
        game,
        key,
        &for_owner(PlayerAction::ExitGame),
        Error::Session(SessionError::ActionNotAllowed),
    );
    assert_eq!(
        game.send(key, &for_owner(PlayerAction::MakeMove { warrior_move: Move::Ultimate })),
        Ok(Event::MoveMade)
    );
    arena.idle(ann);
    assert_eq!(gains(&world, players, BID), [-1, 2, -1]);

    assert_eq!(game.send(owner, &Action::DeleteSession), Ok(Event::SessionDeleted));
    let alice = gearkit_chain::Account::from_secret("//Alice").unwrap();
    let mut signed = SignedTerms {
        owner: alice.address(),
        nonce: 0,
        deadline: u64::MAX,
        terms,
        signature: vec![],
    };
    signed.signature = alice.sign(&signed.message(game.id)).into();
    assert!(matches!(
        game.send(key, &Action::CreateSignedSession(signed)),
        Ok(Event::SessionCreated { .. })
    ));
    assert_refused(
        game,
        key,
        &for_owner(PlayerAction::ExitGame),
        Error::Session(SessionError::NoSession),
    );
}

#[test]
fn a_starved_resume_that_comes_first_cannot_keep_a_player_out() {
    let world = World::default();
    let (arena, [ann, bob, pest]) = (Arena::new(&world, CONFIG), world.users());
    arena.gather(&[ann], BRAWLER);
    let joining = arena.bid(bob, &entry(Some(ann), Some(warrior(&world, bob)), BRAWLER));
    let Ok(Err(Error::Unfinished { operation, .. })) = joining.gas(50_000_000_000).run().reply
    else {
        panic!("50 billion is less than a player reserves")
    };
    let resume = |from| arena.game.call(from, &Action::Resume(operation));
    let replies = world.together(&[resume(pest).gas(9_000_000_000), resume(bob)]);
    assert!(matches!(replies[1], Ok(Ok(_))), "{replies:?}");
    assert_eq!(arena.battle(ann).participants.len(), 2);
}

#[test]
fn an_entry_that_ran_out_of_gas_is_refunded_once_it_is_stale() {
    let world = World::default();
    let (arena, players @ [ann, bob, key]) = (Arena::new(&world, CONFIG), world.users());
    let (game, own) = (&arena.game, Some(warrior(&world, bob)));
    let starve =
        |from, action: &Action| match arena.bid(from, action).gas(50_000_000_000).run().reply {
            Ok(Err(Error::Unfinished { operation, .. })) => Action::Resume(operation),
            other => panic!("{other:?}"),
        };
    arena.gather(&[ann], BRAWLER);
    let resume = starve(bob, &entry(Some(ann), own, BRAWLER));
    game.send(ann, &Action::CancelTournament).unwrap();
    arena.gather(&[ann], BRAWLER);
    let replies =
        world.together(&[game.call(ann, &resume), game.call(key, &resume).gas(9_000_000_000)]);
    assert_eq!(replies, [Ok(Err(Error::NoSuchGame)), Err(too_little_to_overtake())]);
    assert_refused(game, ann, &resume, Error::NoSuchOperation);

    let resume = starve(bob, &entry(Some(ann), own, BRAWLER));
    world.advance(PATIENCE_BLOCKS);
    assert_eq!(game.send(ann, &resume), Err(Error::TimeExpired));

    let terms =
        SessionTerms { key, duration: 600_000, allowed_actions: vec![ActionsForSession::Register] };
    game.send(bob, &Action::CreateSession(terms)).unwrap();
    let action = PlayerAction::Register {
        game_id: ann,
        warrior_id: own,
        appearance: None,
        user_name: "Bob".into(),
        attack: 20,
        defence: 10,
        dodge: 0,
    };
    let resume = starve(key, &Action::ForAccount { account: bob, action });
    game.send(bob, &Action::DeleteSession).unwrap();
    assert_eq!(game.send(key, &resume), Err(Error::Session(SessionError::NoSession)));
    assert_eq!((gains(&world, players, BID), arena.held()), ([-1, 0, 0], BID));
}

#[test]
fn a_prize_that_a_program_cannot_take_is_kept_for_it() {
    let world = World::default();
    let (arena, [ann]) = (Arena::new(&world, CONFIG), world.users());
    let relay = world.try_deploy::<()>("fixtures/relay", ann, vec![], 0).unwrap();
    let through = |action: Action, value| {
        drop(relay.raw::<()>(ann, (arena.game.id, action.encode()).encode()).value(value).run())
    };
    arena.gather(&[ann], BRAWLER);
    through(entry(Some(ann), None, BRAWLER), BID);
    arena.start(ann);
    arena.game.send(ann, &Action::ExitGame).unwrap();
    assert_eq!(arena.game.query(&StateQuery::Credit(relay.id)), StateReply::Credit(2 * BID));
    through(Action::Withdraw, 0);
    assert_eq!((world.balance(relay.id), arena.held()), (2 * BID + VARA, 0));
}
