//! Battles whose dodges and lots come from the players' secrets.

use super::*;
use std::collections::BTreeSet;

/// Long enough for eight players to send a message each.
const SLOW: Config = Config { time_for_move_in_blocks: 3 * MOVE_BLOCKS, ..CONFIG };
const TURN: u32 = SLOW.time_for_move_in_blocks;

fn commit_secret(player: ActorId, secret: u8) -> Action {
    Action::CommitSecret { commitment: secret_commitment(player, [secret; 32]) }
}

fn reveal_secret(secret: u8) -> Action {
    Action::RevealSecret { secret: [secret; 32] }
}

fn commit_attack(player: ActorId, salt: u8) -> Action {
    Action::CommitMove { commitment: commitment(player, Move::Attack, [salt; 32]) }
}

fn reveal_attack(salt: u8) -> Action {
    Action::RevealMove { warrior_move: Move::Attack, salt: [salt; 32] }
}

impl Arena<'_> {
    /// A secret battle that the first of `players` has created and started.
    fn call_roll(&self, players: &[ActorId], stats @ [attack, defence, dodge]: [u16; 3]) {
        let create = Action::CreateSecretBattle {
            battle_name: "Cup".into(),
            user_name: "Ann".into(),
            warrior_id: None,
            appearance: Some(looks()),
            attack,
            defence,
            dodge,
        };
        self.bid(players[0], &create).run().reply.unwrap().unwrap();
        let open_moves = Action::SetHiddenMoves { hidden: false };
        assert_refused(&self.game, players[0], &open_moves, Error::WrongMode);
        let join = on_terms(&self.battle(players[0]), None, stats);
        players[1..]
            .iter()
            .for_each(|player| _ = self.bid(*player, &join).run().reply.unwrap().unwrap());
        self.start(players[0]);
    }

    #[track_caller]
    fn all_send(&self, players: &[ActorId], action: impl Fn(ActorId) -> Action) {
        players.iter().for_each(|player| _ = self.game.send(*player, &action(*player)).unwrap());
    }

    /// Up to the first fights, with each player's secret.
    fn open_fights(&self, players: &[ActorId], stats: [u16; 3], secret: impl Fn(ActorId) -> u8) {
        self.call_roll(players, stats);
        self.all_send(players, |player| commit_secret(player, secret(player)));
        self.all_send(players, |player| reveal_secret(secret(player)));
    }

    fn chance(&self, game_id: ActorId) -> Chance {
        match self.game.query(&StateQuery::Chance { game_id }) {
            StateReply::Chance(chance) => chance.expect("a battle"),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn a_secret_is_opened_once_all_are_in_and_only_as_it_was_committed() {
    let world = World::default();
    let (arena, players @ [ann, bob]) = (Arena::new(&world, SLOW), world.users());
    let game = &arena.game;
    arena.call_roll(&players, BRAWLER);
    let Chance::Secrets { ballot: Some(Ballot { deadline, .. }) } = arena.chance(ann) else {
        panic!()
    };
    assert_eq!(game.send(ann, &commit_secret(ann, 1)), Ok(Event::SecretCommitted));
    assert_refused(game, ann, &commit_secret(ann, 2), Error::MoveHasAlreadyBeenMade);
    assert_refused(game, ann, &reveal_secret(1), Error::TooEarly { block: deadline });
    assert_refused(game, ann, &commit_attack(ann, 1), Error::NoSuchPair);
    assert_refused(game, ann, &Action::Resign, Error::WrongState);
    assert_refused(game, arena.admin, &commit_secret(ann, 1), Error::NoSuchPlayer);

    // Bob copies her commitment, which he can never open.
    game.send(bob, &commit_secret(ann, 1)).unwrap();
    assert_refused(game, bob, &Action::CancelRegister, Error::WrongState);
    assert_refused(game, ann, &reveal_secret(2), Error::WrongCommitment);
    assert_eq!(game.send(ann, &reveal_secret(1)), Ok(Event::SecretRevealed));
    assert_refused(game, ann, &reveal_secret(1), Error::MoveHasAlreadyBeenMade);
    assert_refused(game, bob, &reveal_secret(1), Error::WrongCommitment);
    assert_eq!(arena.idle(ann), [Event::BattleFinished { winner: ann }]);
    assert_eq!((gains(&world, players, BID), arena.held()), ([1, -1], 0));

    arena.gather(&players, BRAWLER);
    arena.start(ann);
    assert_eq!(arena.chance(ann), Chance::Chain);
    assert_refused(game, ann, &commit_secret(ann, 1), Error::WrongState);
}

#[test]
fn a_start_that_someone_misses_binds_nobody() {
    let world = World::default();
    let (arena, players @ [ann, bob, cy]) = (Arena::new(&world, SLOW), world.users());
    let game = &arena.game;
    arena.call_roll(&players, BRAWLER);
    arena.all_send(&[ann, bob], |player| commit_secret(player, 1));
    assert_eq!(arena.idle(ann), [Event::StartCalledOff { game_id: ann }]);
    assert_eq!(arena.battle(ann).state, Stage::Registration);

    for (leaver, action) in [(cy, Action::CancelRegister), (bob, Action::ExitGame)] {
        arena.start(ann);
        game.send(leaver, &commit_secret(leaver, 1)).unwrap();
        game.send(leaver, &action).unwrap();
        assert_eq!(arena.battle(ann).state, Stage::Registration);
    }
    assert_eq!((gains(&world, players, BID), arena.held()), ([-1, 0, 0], BID));
}

#[test]
fn an_exit_that_the_last_commitment_overtakes_is_no_defeat() {
    let world = World::default();
    let config = Config { time_for_move_in_blocks: 100, ..CONFIG };
    let (arena, players @ [_, bob]) = (Arena::new(&world, config), world.users());
    arena.call_roll(&players, BRAWLER);
    world.advance(40);
    arena.all_send(&players, |player| commit_secret(player, 1));
    assert_refused(&arena.game, bob, &Action::ExitGame, Error::WrongState);
    assert_eq!(arena.game.send(bob, &Action::Resign), Ok(Event::GameLeft));
}

#[test]
fn keeping_a_secret_for_the_lots_back_is_a_defeat() {
    for resigns in [false, true] {
        let world = World::default();
        let (arena, players @ [ann, bob, cy]) = (Arena::new(&world, SLOW), world.users());
        arena.call_roll(&players, BRAWLER);
        arena.all_send(&players, |player| commit_secret(player, 1));
        arena.all_send(&[ann, bob], |_| reveal_secret(1));
        match resigns {
            true => _ = arena.game.send(cy, &Action::Resign).unwrap(),
            false => _ = world.advance(TURN),
        }
        let standings: Vec<_> =
            arena.battle(ann).participants.iter().map(|player| player.standing).collect();
        assert_eq!(standings, [Standing::Fighting, Standing::Fighting, Standing::Defeated]);
        assert_refused(&arena.game, cy, &reveal_secret(1), Error::NoSuchPlayer);
        assert_eq!(arena.held(), 3 * BID);
    }
}

#[test]
fn a_fighter_who_does_not_commit_or_does_not_reveal_loses() {
    for commits in [false, true] {
        let world = World::default();
        let (arena, players @ [ann, bob]) = (Arena::new(&world, SLOW), world.users());
        arena.open_fights(&players, BRAWLER, |_| 1);
        arena.game.send(bob, &commit_attack(bob, 1)).unwrap();
        if commits {
            arena.game.send(ann, &commit_attack(ann, 1)).unwrap();
            arena.game.send(bob, &reveal_attack(1)).unwrap();
        }
        assert_eq!(arena.idle(ann), [Event::BattleFinished { winner: bob }]);
        assert_eq!((gains(&world, players, BID), arena.held()), ([-1, 1], 0));
    }
}

#[test]
fn a_battle_in_which_everyone_falls_silent_still_pays_its_pot() {
    let world = World::default();
    let (arena, players) = (Arena::new(&world, SLOW), world.users::<5>());
    arena.call_roll(&players, BRAWLER);
    arena.all_send(&players, |player| commit_secret(player, 1));
    arena.idle(players[0]);
    let mut won = gains(&world, players, BID / 2);
    won.sort();
    assert_eq!((won, arena.held()), ([-2, -2, -2, 3, 3], 0));
}

#[test]
fn each_players_secret_changes_the_lots() {
    let pairs = |changed: Option<usize>| {
        let world = World::default();
        let (arena, players) = (Arena::new(&world, SLOW), world.users::<8>());
        let number = |account| players.iter().position(|player| *player == account).unwrap();
        arena.open_fights(&players, BRAWLER, |player| u8::from(Some(number(player)) == changed));
        arena
            .battle(players[0])
            .pairs
            .iter()
            .map(|pair| pair.players.map(number))
            .collect::<Vec<_>>()
    };
    let found = BTreeSet::from([None, None, Some(0), Some(3), Some(7)].map(pairs));
    assert_eq!(found.len(), 4, "{found:?}");
}

#[test]
fn each_fighters_salt_changes_the_dodges_and_the_order_of_reveals_does_not() {
    let health = |salts: [u8; 2], first: usize| {
        let world = World::default();
        let config = Config {
            health: 200,
            available_points: 10,
            reservation_amount: 500_000_000_000,
            ..SLOW
        };
        let (arena, players) = (Arena::new(&world, config), world.users::<2>());
        arena.open_fights(&players, [10, 0, 10], |_| 1);
        let salt = |player| salts[usize::from(player == players[1])];
        let round = |_| {
            arena.all_send(&players, |player| commit_attack(player, salt(player)));
            arena.all_send(&[players[first], players[1 - first]], |player| {
                reveal_attack(salt(player))
            });
            arena.health(players[0])
        };
        (0..12).map(round).collect::<Vec<_>>()
    };
    let expected = health([1, 2], 0);
    assert_eq!(health([1, 2], 1), expected);
    assert_ne!(health([3, 2], 0), expected);
    assert_ne!(health([1, 3], 0), expected);
}

#[test]
fn survivors_are_paired_only_once_every_fight_is_over() {
    let world = World::default();
    let (arena, players) = (Arena::new(&world, SLOW), world.users::<5>());
    let (game, id) = (&arena.game, players[0]);
    arena.open_fights(&players, BRAWLER, |_| 1);
    let pairs = arena.battle(id).pairs;
    let [[first, beaten], [second, also_beaten]] = [0, 1].map(|index| pairs[index].players);
    game.send(beaten, &Action::Resign).unwrap();
    // The odd player has been waiting, and would otherwise be the opponent of whoever asks first.
    assert_eq!(game.send(first, &Action::StartNextFight), Ok(Event::EnemyWaiting));
    game.send(also_beaten, &Action::Resign).unwrap();
    assert_eq!(arena.battle(id).pairs, []);
    game.send(second, &Action::StartNextFight).unwrap();
    assert_eq!(arena.battle(id).pairs.len(), 1);
}
