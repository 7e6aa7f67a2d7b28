//! A bid is bound only to the rules that its player saw.

use super::*;
use gearkit_io::terms::{NOTICE, SEEN_AFTER};
use gearkit_testing::BLOCK_MS;

const SEEN_BLOCKS: u32 = (SEEN_AFTER / BLOCK_MS) as u32;
const NOTICE_BLOCKS: u32 = (NOTICE / BLOCK_MS) as u32;

/// What a creator, who may also be the admin, can do to a battle in which it is alone.
#[derive(Clone, Copy, Debug)]
enum Switch {
    HideMoves,
    OtherConfig,
    OtherWarrior,
    FightAndReplace,
}

const SWITCHES: [Switch; 4] =
    [Switch::HideMoves, Switch::OtherConfig, Switch::OtherWarrior, Switch::FightAndReplace];

impl<'w> Arena<'w> {
    fn switch(&self, creator: ActorId, how: Switch) -> Vec<Request<'w, Result<Event, Error>>> {
        let own = |action: Action| self.game.call(creator, &action);
        let create = |stats| self.bid(creator, &entry(None, None, stats));
        match how {
            Switch::HideMoves => vec![own(Action::SetHiddenMoves { hidden: true })],
            Switch::OtherConfig => {
                let config = Config { time_for_move_in_blocks: 2, ..CONFIG };
                let change = self.game.call(self.admin, &Action::ChangeConfig { config });
                vec![change, own(Action::CancelTournament), create(BRAWLER)]
            }
            Switch::OtherWarrior => vec![own(Action::CancelTournament), create([10, 10, 10])],
            Switch::FightAndReplace => vec![
                self.bid(self.admin, &entry(Some(creator), None, BRAWLER)),
                own(Action::StartBattle),
                own(Action::Resign),
                create([10, 10, 10]),
            ],
        }
    }

    /// Sends `requests` in one block, and gives the last reply. The others must succeed.
    #[track_caller]
    fn last_of(&self, requests: Vec<Request<'w, Result<Event, Error>>>) -> Result<Event, Error> {
        // A block has room for all of them only if each leaves gas for the next.
        let requests: Vec<_> =
            requests.into_iter().map(|request| request.gas(210_000_000_000)).collect();
        let mut replies = self.game.world.together(&requests);
        let last = replies.pop().unwrap().unwrap();
        assert!(replies.iter().all(|reply| matches!(reply, Ok(Ok(_)))), "{replies:?}");
        last
    }
}

#[test]
fn an_entry_that_names_its_terms_joins_no_other_battle_and_needs_no_wait() {
    for how in SWITCHES {
        let world = World::default();
        let (arena, [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
        arena.gather(&[ann], BRAWLER);
        world.advance(SEEN_BLOCKS);
        let mut block = arena.switch(ann, how);
        block.push(arena.bid(bob, &on_terms(&arena.battle(ann), None, BRAWLER)));
        assert_eq!(arena.last_of(block), Err(Error::TermsChanged), "{how:?}");
        assert_eq!((gains(&world, [bob], BID), arena.held()), ([0], BID));

        let fresh = on_terms(&arena.battle(ann), None, BRAWLER);
        let joined = Event::PlayerRegistered { admin_id: ann, user_name: "Bob".into(), bid: BID };
        assert_eq!(arena.bid(bob, &fresh).run().reply, Ok(Ok(joined)));
        assert_refused(&arena.game, bob, &fresh, Error::SeveralRegistrations);
    }
}

#[test]
fn an_entry_that_names_only_the_creator_waits_a_minute_after_a_switch() {
    for how in SWITCHES {
        let world = World::default();
        let (arena, [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
        let bring = entry(Some(ann), Some(warrior(&world, bob)), BRAWLER);
        arena.gather(&[ann], BRAWLER);
        world.advance(SEEN_BLOCKS);
        let refusal = Err(Error::UnderNotice { until: world.next_time() + NOTICE });
        let mut block = arena.switch(ann, how);
        block.push(arena.bid(bob, &entry(Some(ann), None, BRAWLER)));
        assert_eq!(arena.last_of(block), refusal, "{how:?}");

        world.advance(NOTICE_BLOCKS - 2);
        assert_eq!(arena.bid(bob, &bring).run().reply, Ok(refusal), "{how:?}");
        assert_eq!((gains(&world, [bob], BID), arena.held()), ([0], BID));
        arena.join(bob, ann, BRAWLER);
    }
}

#[test]
fn the_same_rules_again_or_a_battle_without_a_bid_need_no_notice() {
    let world = World::default();
    let (arena, players @ [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
    arena.gather(&[ann], BRAWLER);
    world.advance(SEEN_BLOCKS);
    arena.game.send(ann, &Action::CancelTournament).unwrap();
    arena.gather(&players, BRAWLER);
    arena.game.send(ann, &Action::CancelTournament).unwrap();

    arena.game.send(ann, &entry(None, None, [10, 10, 10])).unwrap();
    arena.game.send(bob, &entry(Some(ann), None, BRAWLER)).unwrap();
    assert_eq!(arena.battle(ann).participants.len(), 2);
}

#[test]
fn rules_that_change_while_the_warrior_is_asked_refuse_the_entry() {
    let world = World::default();
    let (arena, [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
    let bring = entry(Some(ann), Some(warrior(&world, bob)), BRAWLER);
    arena.gather(&[ann], BRAWLER);
    let starved = arena.bid(bob, &bring).gas(50_000_000_000).run().reply;
    let Ok(Err(Error::Unfinished { operation, .. })) = starved else { panic!("{starved:?}") };
    arena.game.send(ann, &Action::SetHiddenMoves { hidden: true }).unwrap();
    world.advance(NOTICE_BLOCKS);
    assert_eq!(arena.game.send(ann, &Action::Resume(operation)), Err(Error::TermsChanged));
    assert_eq!((gains(&world, [bob], BID), arena.held()), ([0], BID));
}

#[test]
fn an_exit_that_may_have_been_meant_for_the_bid_is_no_defeat() {
    for (wait, delay) in [(0, 1), (SEEN_BLOCKS, NOTICE)] {
        let world = World::default();
        let config = Config { time_for_move_in_blocks: 100, ..CONFIG };
        let (arena, players @ [ann, bob, cy, di]) = (Arena::new(&world, config), world.users());
        let game = &arena.game;
        arena.gather(&players, BRAWLER);
        assert_refused(game, bob, &Action::Resign, Error::WrongState);
        world.advance(wait);
        // An entry that comes and goes takes nothing from the others.
        arena.join(arena.admin, ann, BRAWLER);
        game.send(arena.admin, &Action::CancelRegister).unwrap();
        let until = world.next_time() + delay;
        let block = vec![game.call(ann, &Action::StartBattle), game.call(bob, &Action::ExitGame)];
        assert_eq!(arena.last_of(block), Err(Error::UnderNotice { until }));
        assert_eq!(arena.battle(ann).participants[1].standing, Standing::Fighting);

        // Each of these shows that the player knows of the start.
        assert_eq!(game.send(cy, &Action::Resign), Ok(Event::GameLeft));
        let pair = arena.battle(ann).pairs[0].players;
        let mover = *pair.iter().find(|player| [bob, di].contains(player)).unwrap();
        game.send(mover, &Action::MakeMove { warrior_move: Move::Attack }).unwrap();
        assert_eq!(game.send(mover, &Action::ExitGame), Ok(Event::GameLeft));
        world.advance(NOTICE_BLOCKS);
        let last = if mover == bob { di } else { bob };
        assert_eq!(game.send(last, &Action::ExitGame), Ok(Event::GameLeft));
        assert_eq!(gains(&world, players, BID), [3, -1, -1, -1]);
    }
}

#[test]
fn a_battle_that_was_fought_out_is_followed_by_other_rules_at_once() {
    let world = World::default();
    let (arena, players @ [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
    arena.gather(&players, BRAWLER);
    world.advance(SEEN_BLOCKS);
    arena.start(ann);
    for player in players.into_iter().cycle() {
        if arena.battle(ann).state != Stage::Started {
            break;
        }
        arena.game.send(player, &Action::MakeMove { warrior_move: Move::Attack }).unwrap();
    }
    arena.bid(ann, &entry(None, None, [10, 10, 10])).run().reply.unwrap().unwrap();
    arena.bid(bob, &entry(Some(ann), None, BRAWLER)).run().reply.unwrap().unwrap();
    assert_eq!(arena.battle(ann).participants.len(), 2);
}

#[test]
fn a_key_that_may_register_may_name_the_terms() {
    let world = World::default();
    let (arena, [ann, owner, key]) = (Arena::new(&world, CONFIG), world.users());
    let allowed_actions = vec![ActionsForSession::Register];
    let terms = SessionTerms { key, duration: 600_000, allowed_actions };
    arena.game.send(owner, &Action::CreateSession(terms)).unwrap();
    arena.gather(&[ann], BRAWLER);
    let for_owner =
        |action| arena.bid(key, &Action::ForAccount { account: owner, action }).run().reply;
    let register = |hidden_moves| PlayerAction::RegisterOnTerms {
        game_id: ann,
        warrior_id: None,
        appearance: Some(looks()),
        user_name: "Bob".into(),
        attack: 20,
        defence: 10,
        dodge: 0,
        time_creation: arena.battle(ann).time_creation,
        hidden_moves,
    };
    assert_eq!(for_owner(register(true)), Ok(Err(Error::TermsChanged)));
    for_owner(register(false)).unwrap().unwrap();
    assert_eq!(arena.battle(ann).participants[1].owner, owner);
    assert_eq!(
        for_owner(PlayerAction::Resign),
        Ok(Err(Error::Session(SessionError::ActionNotAllowed)))
    );
}

#[test]
fn an_open_entry_is_cancelled_by_its_player_and_its_retry_pays_once() {
    let world = World::default();
    let (arena, [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
    let game = &arena.game;
    arena.gather(&[ann], BRAWLER);
    let bring = on_terms(&arena.battle(ann), Some(warrior(&world, bob)), BRAWLER);
    let starve = || match arena.bid(bob, &bring).gas(50_000_000_000).run().reply {
        Ok(Err(Error::Unfinished { operation, .. })) => operation,
        other => panic!("{other:?}"),
    };
    let operation = starve();
    assert_refused(game, ann, &Action::Cancel(operation), Error::NotYourOperation);
    assert_eq!(
        game.send(bob, &Action::Cancel(operation)),
        Ok(Event::OperationCancelled { operation })
    );
    assert_eq!((gains(&world, [bob], BID), arena.held()), ([0], BID));

    let joined = game.send(ann, &Action::Resume(starve())).unwrap();
    assert_eq!(arena.bid(bob, &bring).run().reply, Ok(Ok(joined)));
    assert_eq!((gains(&world, [bob], BID), arena.held()), ([-1], 2 * BID));
}
