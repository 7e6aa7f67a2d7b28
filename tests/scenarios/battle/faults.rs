use super::*;
use gearkit_testing::sweep::{Case, Expect, sweep_reserving};

/// A sweep climbs to the gas that an action sets aside, so this asks for as little as it can.
const FRUGAL: Config = Config {
    health: 10,
    max_participants: 2,
    reservation_amount: 31_000_000_000,
    time_to_cancel_the_battle: 100_000,
    reservation_time: 100_001,
    ..no_dodging(20, 10)
};

#[test]
fn sweep_create_with_a_warrior() {
    let world = World::default();
    let (arena, player) = (&Arena::new(&world, FRUGAL), world.user());
    let own = warrior(&world, player);
    sweep_reserving(FRUGAL.cancel_gas(), "battle CreateNewBattle", &world, Expect::Done, 4, || {
        Case {
            action: arena.bid(player, &entry(None, Some(own), BRAWLER)).untyped(),
            rival: arena.bid(player, &entry(None, None, BRAWLER)).untyped(),
            open: open(&arena.game),
            check: Box::new(move |_| {
                let state = arena.game.view::<Option<BattleState>>("battle_of", player);
                assert_eq!(arena.held(), if state.is_some() { BID } else { 0 });
                drop(arena.game.send(player, &Action::ExitGame));
                state.is_some_and(|state| state.profiles[0].warrior_id.is_some())
            }),
        }
    });
}

#[test]
fn sweep_register_with_a_warrior() {
    let world = World::default();
    let (arena, [creator, player, rival]) = (&Arena::new(&world, FRUGAL), world.users());
    let own = warrior(&world, player);
    sweep_reserving(FRUGAL.reservation_amount, "battle Register", &world, Expect::Done, 4, || {
        arena.gather(&[creator], BRAWLER);
        Case {
            action: arena.bid(player, &entry(Some(creator), Some(own), BRAWLER)).untyped(),
            rival: arena.bid(rival, &entry(Some(creator), None, BRAWLER)).untyped(),
            open: open(&arena.game),
            check: Box::new(move |_| {
                let seated = arena.battle(creator).participants;
                assert_eq!(arena.held(), BID * seated.len() as u128);
                arena.game.send(creator, &Action::CancelTournament).unwrap();
                assert_eq!(gains(arena.game.world, [creator, player, rival], 2 * BID), [0; 3]);
                seated.iter().any(|seat| seat.owner == player)
            }),
        }
    });
}
