//! Nothing that a player sends, and no block that it lands in, changes a dodge or a lot.

use super::*;
use Move::*;

const NIMBLE: [u16; 3] = [10, 0, 10];
const PATIENT: Config = Config {
    health: 500,
    available_points: 10,
    time_for_move_in_blocks: 2_000,
    time_to_cancel_the_battle: 4_000,
    reservation_amount: 500_000_000_000,
    ..CONFIG
};

/// Runs `game` on a chain that starts from the same seed as any other. The executor keeps its
/// latest seed in the thread.
fn on_new_chain<T: Send>(game: impl FnOnce(&World) -> T + Send) -> T {
    std::thread::scope(|scope| scope.spawn(|| game(&World::default())).join().unwrap())
}

/// Whether each of two fighters lost health, in each of 16 rounds. `play` sends a round's moves,
/// and `meddle` runs before the start and before each round.
fn hits(
    meddle: impl Fn(&Arena, ActorId) + Sync,
    play: impl Fn(usize) -> [(usize, Move); 2] + Sync,
) -> Vec<[bool; 2]> {
    on_new_chain(|world| {
        let (arena, players @ [ann, _]) = (Arena::new(world, PATIENT), world.users());
        arena.gather(&players, NIMBLE);
        meddle(&arena, ann);
        arena.start(ann);
        let round = |number| {
            let before = arena.health(ann);
            meddle(&arena, ann);
            for (side, warrior_move) in play(number) {
                arena.game.send(players[side], &Action::MakeMove { warrior_move }).unwrap();
            }
            let after = arena.health(ann);
            [0, 1].map(|side| after[side] < before[side])
        };
        (0..16).map(round).collect()
    })
}

fn plain(_: usize) -> [(usize, Move); 2] {
    [(0, Attack), (1, Attack)]
}

#[test]
fn dodges_are_the_same_whatever_else_is_sent_and_whenever() {
    let expected = hits(|_, _| (), plain);
    for side in 0..2 {
        let landed = expected.iter().filter(|round| round[side]).count();
        assert!((1..16).contains(&landed), "{expected:?}");
    }
    let tick = |arena: &Arena, game_id| _ = arena.game.send(game_id, &Action::Tick { game_id });
    assert_eq!(hits(tick, plain), expected, "idle ticks");
    let elsewhere = |arena: &Arena, _| {
        let others = arena.game.world.users::<2>();
        arena.gather(&others, NIMBLE);
        arena.start(others[0]);
    };
    assert_eq!(hits(elsewhere, plain), expected, "other battles");
    // The chain's own seed changes every 600 blocks.
    assert_eq!(hits(|arena, _| _ = arena.game.world.advance(601), plain), expected, "waiting");
    assert_eq!(hits(|_, _| (), |_| [(1, Attack), (0, Attack)]), expected, "the order of moves");
}

#[test]
fn a_move_that_deals_no_hit_does_not_get_its_fighter_the_other_draw() {
    let expected = hits(|_, _| (), plain);
    for side in 0..2 {
        let choice = |round| if round % 3 == 0 { Reflect } else { Attack };
        let found = hits(|_, _| (), |round| [(side, choice(round)), (1 - side, Attack)]);
        let own = |rounds: &[[bool; 2]]| rounds.iter().map(|round| round[side]).collect::<Vec<_>>();
        assert_eq!(own(&found), own(&expected));
    }
}

#[test]
fn the_lots_do_not_depend_on_the_order_of_joining_or_the_time_of_the_start() {
    let pairs = |order: [usize; 8], wait| {
        on_new_chain(|world| {
            let (arena, players) = (Arena::new(world, PATIENT), world.users::<8>());
            arena.gather(&order.map(|index| players[index]), NIMBLE);
            world.advance(wait);
            arena.start(players[0]);
            let number = |account| players.iter().position(|player| *player == account).unwrap();
            arena
                .battle(players[0])
                .pairs
                .iter()
                .map(|pair| pair.players.map(number))
                .collect::<Vec<_>>()
        })
    };
    let expected = pairs([0, 1, 2, 3, 4, 5, 6, 7], 0);
    assert_ne!(expected, [[0, 1], [2, 3], [4, 5], [6, 7]]);
    assert_eq!(pairs([0, 7, 6, 5, 4, 3, 2, 1], 0), expected);
    assert_eq!(pairs([0, 1, 2, 3, 4, 5, 6, 7], 1_300), expected);
}
