use super::*;

fn with_least_gas(config: Config) -> Config {
    let Err(ConfigFault::ReservationGas { min, .. }) =
        (Config { reservation_amount: 0, ..config }).check()
    else {
        panic!()
    };
    Config { reservation_amount: min, ..config }
}

#[test]
fn a_tournament_in_which_nobody_moves_ends_on_the_least_gas_that_a_config_may_reserve() {
    // Brawlers draw every fight, which is the longest way to the end.
    for (count, stats, config) in [
        (2, [10, 10, 10], CONFIG),
        (3, [10, 0, 0], no_dodging(10, 0)),
        (7, BRAWLER, CONFIG),
        (3, BRAWLER, Config { health: 10, ..no_dodging(20, 10) }),
        (100, [20, 0, 10], CONFIG),
        (100, BRAWLER, Config { health: 10, ..no_dodging(20, 10) }),
    ] {
        let world = World::default();
        let arena =
            Arena::new(&world, with_least_gas(Config { max_participants: count, ..config }));
        let players: Vec<_> = (0..count).map(|_| world.user()).collect();
        arena.gather(&players, stats);
        arena.start(players[0]);
        arena.idle(players[0]);
        let Stage::GameIsOver { winners } = arena.battle(players[0]).state else { unreachable!() };
        let won: i128 = winners.iter().map(|winner| gains(&world, [*winner], BID / 2)[0] + 2).sum();
        assert_eq!((won, arena.held()), (2 * i128::from(count), 0), "{count} players");
    }
}

#[test]
fn a_full_battle_that_never_starts_is_cancelled_by_its_timer() {
    let world = World::default();
    let (arena, players) = (
        Arena::new(
            &world,
            Config { max_participants: 100, reservation_amount: 300_000_000_000, ..CONFIG },
        ),
        world.users::<100>(),
    );
    arena.gather(&players, BRAWLER);
    let Battle { admin: game_id, time_creation, cancel_at, .. } = arena.battle(players[0]);
    let cancel = |time_creation| Action::DelayedCancelTournament { game_id, time_creation };
    assert_refused(
        &arena.game,
        players[1],
        &cancel(time_creation),
        Error::TooEarly { block: cancel_at },
    );
    assert_refused(&arena.game, players[1], &cancel(time_creation + 1), Error::NoSuchGame);
    assert_eq!(announced::<Event>(&world.advance(400).events), [Event::BattleCanceled { game_id }]);
    assert_eq!((gains(&world, players, BID), arena.held()), ([0; 100], 0));
}

#[test]
fn when_the_clock_stops_anyone_plays_what_is_overdue() {
    let world = World::default();
    // The reservations expire before the creator's gas is used up.
    let config =
        Config { time_to_cancel_the_battle: 30, reservation_time: 31, ..no_dodging(20, 10) };
    let (arena, players, stranger) = (
        Arena::new(&world, with_least_gas(Config { health: 20, ..config })),
        world.users::<9>(),
        world.user(),
    );
    let (game, game_id) = (&arena.game, players[0]);
    arena.gather(&players, BRAWLER);
    arena.start(game_id);
    let force = |player_id, round| {
        let mut players = arena.battle(game_id).participants.into_iter();
        let number_of_victories =
            players.find(|player| player.owner == player_id).unwrap().number_of_victories;
        Action::AutomaticMove { player_id, number_of_victories, round }
    };
    let Pair { players: [fighter, _], deadline, .. } = arena.battle(game_id).pairs[0];
    assert_refused(game, stranger, &force(fighter, 1), Error::TooEarly { block: deadline });
    assert_refused(game, stranger, &force(fighter, 2), Error::NoSuchPair);

    let events = announced::<Event>(&world.advance(500).events);
    assert_eq!(
        (events.last(), arena.battle(game_id).next_tick),
        (Some(&Event::ClockStopped { game_id }), None)
    );
    if arena.battle(game_id).pairs.is_empty() {
        game.send(stranger, &Action::Tick { game_id }).unwrap();
        world.advance(MOVE_BLOCKS);
    }
    let fighter = arena.battle(game_id).pairs[0].players[0];
    assert_refused(
        game,
        fighter,
        &Action::MakeMove { warrior_move: Move::Attack },
        Error::TimeExpired,
    );
    assert_eq!(game.send(stranger, &force(fighter, 1)), Ok(Event::AutomaticMoveMade));
    for _ in 0..30 {
        world.advance(MOVE_BLOCKS);
        drop(game.send(stranger, &Action::Tick { game_id }));
    }
    assert_refused(game, stranger, &Action::Tick { game_id }, Error::WrongState);
    assert_eq!(arena.held(), 0);
}

#[test]
fn players_can_join_when_the_program_has_no_reservations_left() {
    let world = World::default();
    let config = Config { max_participants: 100, reservation_amount: 300_000_000_000, ..CONFIG };
    let arena = Arena::new(&world, config);
    (0..3).for_each(|_| arena.gather(&world.users::<90>(), BRAWLER));
    assert_eq!(arena.held(), 270 * BID);
}
