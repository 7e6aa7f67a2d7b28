use super::*;
use gearkit_io::terms::SEEN_AFTER;
use gearkit_testing::{
    BLOCK_MS,
    sweep::{Case, Expect, TermsCase, sweep_reserving, sweep_terms},
};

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
    let arena = &Arena::new(&world, FRUGAL);
    sweep_reserving(FRUGAL.cancel_gas(), "battle CreateNewBattle", &world, Expect::Done, 4, || {
        // A new player, or its entry would be the retry of one that a stranger has finished.
        let player = world.user();
        let own = warrior(&world, player);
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
    let (arena, [creator, rival]) = (&Arena::new(&world, FRUGAL), world.users());
    sweep_reserving(FRUGAL.reservation_amount, "battle Register", &world, Expect::Done, 4, || {
        let player = world.user();
        let own = warrior(&world, player);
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

/// The creator switches to hidden moves, in the same battle or in a new one, under a player's entry.
fn sweep_entry(name: &str, action: impl Fn(&Battle, Option<ActorId>) -> Action) {
    for replaces in [false, true] {
        let world = &World::default();
        let arena = &Arena::new(world, FRUGAL);
        sweep_terms(name, world, || {
            let [creator, player] = world.users();
            let own = warrior(world, player);
            arena.gather(&[creator], BRAWLER);
            world.advance((SEEN_AFTER / BLOCK_MS) as u32);
            let seen = arena.battle(creator);
            let hide = arena.game.call(creator, &Action::SetHiddenMoves { hidden: true }).untyped();
            let cancel = arena.game.call(creator, &Action::CancelTournament).untyped();
            let create = arena.bid(creator, &entry(None, None, BRAWLER)).untyped();
            let action = arena.bid(player, &action(&seen, Some(own))).untyped();
            TermsCase {
                action,
                change: if replaces { vec![cancel, create, hide] } else { vec![hide] },
                open: open(&arena.game),
                check: Box::new(move || {
                    let found = arena.battle(creator);
                    let is_seated = found.participants.len() == 2;
                    assert!(
                        !is_seated || found.hidden_moves == seen.hidden_moves,
                        "other rules bind it"
                    );
                    assert_eq!(gains(world, [player], BID), [-i128::from(is_seated)]);
                    arena.game.send(creator, &Action::CancelTournament).unwrap();
                    assert_eq!(arena.held(), 0);
                    is_seated
                }),
            }
        });
    }
}

#[test]
fn sweep_the_terms_of_register_on_terms() {
    sweep_entry("battle RegisterOnTerms", |seen, warrior| on_terms(seen, warrior, BRAWLER));
}

#[test]
fn sweep_the_terms_of_register() {
    sweep_entry("battle Register", |seen, warrior| entry(Some(seen.admin), warrior, BRAWLER));
}
