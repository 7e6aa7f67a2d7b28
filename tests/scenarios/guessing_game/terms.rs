//! A guess lands in the round that was seen, every round ends, and the prize is safe from the owner.

use super::*;
use crate::stewardship::*;
use gearkit_io::terms::{NOTICE, SEEN_AFTER};
use gearkit_testing::sweep::{TermsCase, sweep_terms};

impl Hall<'_> {
    fn replace_round(&self) {
        [Action::CloseGuessing, Action::EndGame, start()]
            .iter()
            .for_each(|action| _ = self.run(action));
    }
}

#[test]
fn a_guess_for_a_round_that_was_called_off_does_not_land_in_the_next() {
    let world = World::default();
    let (hall, [ann, bob]) = (Hall::rigged(&world), world.users());
    let (game, guess) = (&hall.game, Action::Guess { number: 3 });
    hall.run(&start());
    world.advance(blocks(SEEN_AFTER));
    let until = world.next_time() + NOTICE;
    hall.replace_round();
    assert_refused(game, ann, &guess, Error::UnderNotice { until });
    assert_refused(game, ann, &Action::GuessIn { game: 1, number: 3 }, Error::TermsChanged);
    game.send(bob, &Action::GuessIn { game: 2, number: 4 }).unwrap();
    assert_refused(game, bob, &Action::GuessIn { game: 2, number: 4 }, Error::AlreadyGuessed);
    world.advance(blocks(until - world.next_time()));
    game.send(ann, &guess).unwrap();
    assert_eq!(hall.latest().unwrap().guesses, [(bob, 4), (ann, 3)]);

    // Rounds that were played, or ran to their deadline, follow each other with no wait.
    hall.replace_round();
    assert_eq!(game.send(ann, &guess), Ok(Event::Guessed { player: ann, number: 3 }));
    hall.replace_round();
    world.advance(BLOCKS);
    hall.replace_round();
    assert_eq!(game.send(ann, &guess), Ok(Event::Guessed { player: ann, number: 3 }));
}

#[test]
fn a_round_is_abandoned_a_week_after_its_deadline_unless_the_beacon_has_come() {
    let world = World::default();
    let (halls @ [dead, late], ann) =
        (&[(); 2].map(|()| Hall::new(&world, Some(TestChain::FUTURE))), world.user());
    for hall in halls {
        [start(), Action::CloseGuessing].iter().for_each(|action| _ = hall.run(action));
    }
    world.advance(BLOCKS + blocks(BEACON_TIMEOUT) - 10);
    assert_eq!(dead.game.send(ann, &Action::EndGame), Err(Error::BeaconMissing { drand_round: 1 }));
    world.advance(10);
    assert_eq!(
        dead.game.send(ann, &Action::EndGame),
        Ok(Event::GameAbandoned { game: 1, prize: 0 })
    );
    assert_eq!((owner_of(&dead.nft, 0), dead.latest()), (None, None));
    assert!(matches!(dead.run(&start()), Event::GameStarted { game: 2, prize: 1, .. }));

    late.oracle.send(ann, &oracles::submit(1, TestChain::FUTURE.sign(1))).unwrap();
    assert!(matches!(late.game.send(ann, &Action::EndGame), Ok(Event::GameEnded { game: 1, .. })));
}

#[test]
fn the_owner_passes_the_game_on_and_a_round_ends_without_one() {
    let world = World::default();
    let (hall, ann) = (Hall::rigged(&world), world.user());
    let game = &hall.game;
    hall.run(&start());
    game.send(ann, &Action::GuessIn { game: 1, number: hall.foreseen() }).unwrap();
    let role = Role {
        step: steps!(game, Action::Handover, Event::Handover, Error::Handover),
        shown: &|| (game.state::<State>().owner, offers!(game, guessing_game_io, Offers)),
        works_for: &|account| game.send(account, &start()) != Err(Error::NotOwner),
    };
    assert_passes_on(&world, hall.owner, role);
    world.advance(BLOCKS);
    [Action::CloseGuessing, Action::EndGame]
        .iter()
        .for_each(|action| _ = game.send(ann, action).unwrap());
    assert_eq!(owner_of(&hall.nft, 0), Some(ann));
}

#[test]
fn what_arrived_unasked_goes_back_and_the_prize_does_not() {
    let world = World::default();
    let hall = Hall::rigged(&world);
    let (game, owner) = (&hall.game, hall.owner);
    hall.run(&start());
    hall.nft.send(owner, &nft::mint(game.id));
    let take = |token_id, to| {
        game.send(owner, &Action::Return { asset: Asset::Nft { token: hall.nft.id, token_id }, to })
    };
    assert_eq!(take(0, owner), Err(Error::NotSurplus));
    assert_eq!(take(1, hall.oracle.id), Err(Error::InvalidRecipient));
    take(1, owner).unwrap();
    assert_eq!([0, 1].map(|id| owner_of(&hall.nft, id)), [Some(game.id), Some(owner)]);
    let errors = [Error::NotOwner, Error::ZeroAddress, Error::InvalidRecipient, Error::NotSurplus];
    assert_returns(&world, (game.id, owner), returns!(game, Action, Event), errors);
}

#[test]
fn wherever_a_start_stops_it_is_cancelled_whole_or_keeps_its_prize() {
    let world = World::default();
    let (hall, stranger) = (Hall::rigged(&world), world.user());
    let (game, owner) = (&hall.game, hall.owner);
    let (mut prize, mut cancelled, mut minted_unheard) = (0, 0, 0);
    for gas in (1..).map(|step| step * 300_000_000) {
        if game.call(owner, &start()).gas(gas).run().reply.is_ok() {
            break;
        }
        let Some(Operation { id, .. }) = operations(game).pop() else { continue };
        let is_unheard = hall.latest().is_none_or(|game| game.prize < prize);
        let is_minted = owner_of(&hall.nft, prize).is_some();
        minted_unheard += u32::from(is_unheard && is_minted);
        let refusal =
            if is_minted { Error::NotSurplus } else { Error::TokenRefused(Cause::Panicked) };
        let asset = Asset::Nft { token: hall.nft.id, token_id: prize };
        assert_eq!(game.send(owner, &Action::Return { asset, to: owner }), Err(refusal));
        assert_refused(game, stranger, &Action::Cancel(id), Error::NotYourOperation);
        match game.send(owner, &Action::Cancel(id)) {
            Ok(event) => {
                assert_eq!(event, Event::OperationCancelled { operation: id });
                assert_eq!(owner_of(&hall.nft, prize), None);
                cancelled += 1;
            }
            Err(error) => {
                assert_eq!(error, Error::TooLateToCancel);
                operations(game).iter().for_each(|open| _ = hall.run(&Action::Resume(open.id)));
                assert_eq!(owner_of(&hall.nft, prize), Some(game.id));
                [Action::CloseGuessing, Action::EndGame]
                    .iter()
                    .for_each(|action| _ = hall.run(action));
                prize += 1;
            }
        }
    }
    assert!(cancelled > 0 && minted_unheard > 0, "{cancelled} {minted_unheard}");
}

fn sweep_guess(name: &str, guess: impl Fn(u8, u64) -> Action) {
    let world = World::default();
    let (hall, ann) = (&Hall::rigged(&world), world.user());
    hall.run(&start());
    sweep_terms(name, &world, || {
        hall.replace_round();
        world.advance(blocks(NOTICE));
        let seen = hall.latest().unwrap();
        let change = [Action::CloseGuessing, Action::EndGame, start()];
        TermsCase {
            action: hall.game.call(ann, &guess(hall.foreseen(), seen.game)).untyped(),
            change: change.map(|action| hall.game.call(hall.owner, &action).untyped()).into(),
            open: open(&hall.game),
            check: Box::new(move || {
                let latest = hall.latest().unwrap();
                assert!(
                    latest.game == seen.game || latest.guesses.is_empty(),
                    "it is in the next round"
                );
                // The guess was right, so in a round that is over it has won.
                !latest.guesses.is_empty() || owner_of(&hall.nft, seen.prize) == Some(ann)
            }),
        }
    });
}

#[test]
fn sweep_terms_of_guess_in() {
    sweep_guess("guessing-game GuessIn", |number, game| Action::GuessIn { game, number });
}

#[test]
fn sweep_terms_of_guess() {
    sweep_guess("guessing-game Guess", |number, _| Action::Guess { number });
}
