use super::*;
use Move::*;

fn make(warrior_move: Move) -> Action {
    Action::MakeMove { warrior_move }
}

/// A battle of two with an attack of 15 and a defence of 30%.
fn duel(world: &World, hidden: bool) -> (Arena<'_>, [ActorId; 2]) {
    let (arena, [ann, bob]) = (Arena::new(world, no_dodging(15, 3)), world.users());
    arena.join(ann, ann, [15, 3, 0]);
    assert_eq!(
        arena.game.send(ann, &Action::SetHiddenMoves { hidden }),
        Ok(Event::HiddenMovesSet { hidden })
    );
    arena.join(bob, ann, [15, 3, 0]);
    assert_refused(&arena.game, ann, &Action::SetHiddenMoves { hidden }, Error::WrongState);
    assert_refused(&arena.game, ann, &make(Attack), Error::WrongState);
    arena.start(ann);
    (arena, [ann, bob])
}

#[test]
fn hits_land_together_and_special_moves_rest_for_two_rounds() {
    let world = World::default();
    let (arena, players @ [ann, bob]) = duel(&world, false);
    let game = &arena.game;
    let round = |first, second| {
        assert_eq!(game.send(ann, &make(first)), Ok(Event::MoveMade));
        assert_refused(game, ann, &make(Attack), Error::MoveHasAlreadyBeenMade);
        let sent = game.call(bob, &make(second)).run();
        assert_eq!(sent.reply, Ok(Ok(sent.announced::<Event>().remove(0))));
        arena.health(ann)
    };
    assert_refused(game, ann, &Action::CommitMove { commitment: [0; 32] }, Error::WrongMode);
    assert_refused(game, ann, &Action::StartNextFight, Error::AlreadyHaveBattle);
    // Of a hit of 30 the reflector takes 21, and of 15 it takes 10.
    assert_eq!(round(Ultimate, Reflect), [91, 79]);
    assert_refused(game, ann, &make(Ultimate), Error::MoveReloading { rounds: 2 });
    assert_eq!(round(Reflect, Attack), [81, 74]);
    assert_refused(game, bob, &make(Reflect), Error::MoveReloading { rounds: 1 });
    assert_eq!(round(Attack, Attack), [66, 59]);
    assert_eq!(round(Ultimate, Ultimate), [36, 29]);
    assert_eq!(round(Reflect, Reflect), [36, 29]);
    assert_eq!(round(Attack, Attack), [21, 14]);
    assert_eq!(round(Attack, Attack)[1], 0);
    assert_eq!(
        (arena.battle(ann).state, gains(&world, players, BID)),
        (Stage::GameIsOver { winners: vec![ann] }, [1, -1])
    );
    assert_eq!(
        game.send(ann, &Action::CancelTournament),
        Ok(Event::BattleCanceled { game_id: ann })
    );
    assert_eq!((arena.find(ann), arena.held()), (None, 0));
}

#[test]
fn a_draw_keeps_both_in_and_the_last_two_split_the_pot() {
    let world = World::default();
    let (arena, players) =
        (Arena::new(&world, Config { health: 20, ..CONFIG }), world.users::<3>());
    let (game, id) = (&arena.game, players[0]);
    arena.gather(&players, BRAWLER);
    arena.start(id);
    let [first, second] = arena.battle(id).pairs[0].players;
    let odd = *players.iter().find(|player| ![first, second].contains(player)).unwrap();
    assert_refused(game, odd, &make(Attack), Error::NoSuchPair);
    let fight = |players: [ActorId; 2], moves: [Move; 2]| {
        (0..2).for_each(|side| drop(game.send(players[side], &make(moves[side])).unwrap()))
    };

    fight([first, second], [Attack, Attack]);
    assert_eq!(arena.health(id), [20; 3]);
    assert_eq!(game.send(first, &Action::StartNextFight), Ok(Event::NextBattleStarted));
    assert_eq!(game.send(second, &Action::StartNextFight), Ok(Event::EnemyWaiting));
    fight([first, odd], [Attack, Reflect]);
    assert_refused(game, first, &Action::StartNextFight, Error::NoSuchPlayer);
    game.send(odd, &Action::StartNextFight).unwrap();
    fight([second, odd], [Attack, Attack]);
    assert_eq!((gains(&world, [first, second, odd], BID / 2), arena.held()), ([-2, 1, 1], 0));
}

#[test]
fn a_dodge_of_ten_points_avoids_two_hits_in_five() {
    let world = World::default();
    let config = Config {
        health: 500,
        max_participants: 20,
        available_points: 10,
        reservation_amount: 500_000_000_000,
        ..CONFIG
    };
    let (arena, players) = (Arena::new(&world, config), world.users::<20>());
    arena.gather(&players, [10, 0, 10]);
    arena.start(players[0]);
    let (mut hits, mut landed) = (0, 0);
    for event in arena.idle(players[0]) {
        // Nobody is knocked out before the last round, in which the healthier wins.
        if let Event::RoundAction { round: 50, player_1, player_2 } = event {
            (hits, landed) = (hits + 100, landed + u32::from(1_000 - player_1.2 - player_2.2) / 10);
        }
    }
    // Four standard deviations. Taking a random byte modulo 100 would dodge 47%.
    let dodged = 1.0 - f64::from(landed) / f64::from(hits);
    assert!(hits >= 1_900 && (0.355..0.445).contains(&dodged), "{dodged} of {hits}");
}

fn commit(player: ActorId, choice: Move) -> Action {
    Action::CommitMove { commitment: commitment(player, choice, [7; 32]) }
}

fn reveal(warrior_move: Move) -> Action {
    Action::RevealMove { warrior_move, salt: [7; 32] }
}

#[test]
fn a_hidden_move_is_opened_only_as_it_was_committed() {
    let world = World::default();
    let (arena, [ann, bob]) = duel(&world, true);
    let game = &arena.game;
    assert_refused(game, ann, &make(Attack), Error::WrongMode);
    assert_eq!(game.send(ann, &commit(ann, Ultimate)), Ok(Event::MoveMade));
    assert_refused(game, ann, &commit(ann, Attack), Error::MoveHasAlreadyBeenMade);
    assert_refused(
        game,
        ann,
        &reveal(Ultimate),
        Error::TooEarly { block: arena.battle(ann).pairs[0].deadline },
    );
    game.send(bob, &commit(bob, Reflect)).unwrap();
    assert_refused(game, ann, &reveal(Attack), Error::WrongCommitment);
    game.send(ann, &reveal(Ultimate)).unwrap();
    game.send(bob, &reveal(Reflect)).unwrap();
    assert_eq!(arena.health(ann), [91, 79]);

    // One who does not commit attacks, and so does a move that is reloading.
    game.send(ann, &commit(ann, Ultimate)).unwrap();
    world.advance(MOVE_BLOCKS);
    assert_refused(game, bob, &commit(bob, Ultimate), Error::MoveHasAlreadyBeenMade);
    game.send(ann, &reveal(Ultimate)).unwrap();
    assert_eq!(arena.health(ann), [76, 64]);
}

#[test]
fn copying_a_commitment_or_keeping_it_closed_loses_the_fight() {
    let world = World::default();
    let (arena, players @ [ann, bob]) = duel(&world, true);
    players.iter().for_each(|player| drop(arena.game.send(*player, &commit(ann, Attack)).unwrap()));
    arena.game.send(ann, &reveal(Attack)).unwrap();
    assert_refused(&arena.game, bob, &reveal(Attack), Error::WrongCommitment);
    assert_eq!(
        (arena.idle(ann), gains(&world, players, BID)),
        (vec![Event::BattleFinished { winner: ann }], [1, -1])
    );
}
