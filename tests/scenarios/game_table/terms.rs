//! A move binds its player only to what the player saw.

use super::{hands::refused, *};
use Move::*;
use gearkit_testing::sweep::{TermsCase, sweep_terms};

impl Parlour<'_> {
    fn stakes(&self) -> Vec<u128> {
        self.state().game.seats.iter().map(|seat| seat.stake / CHIP).collect()
    }

    fn moving(&self, seat: usize, action: Move) -> Request<'_, Result<Event, Error>> {
        self.table.call(self.players[seat], &Action::Play(action))
    }

    #[track_caller]
    fn assert_changed(&self, seat: usize, action: Move) {
        refused(self, seat, Action::Play(action), Refusal::TermsChanged);
    }
}

#[test]
fn a_plain_move_does_not_match_a_raise_of_its_own_block() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.deal();
    let moves = [(0, Call), (1, Raise(9 * CHIP)), (0, Call), (0, Raise(CHIP))];
    let replies = world.together(&moves.map(|(seat, action)| parlour.moving(seat, action)));
    assert_eq!(replies[2..], vec![Ok(Err(Error::TermsChanged)); 2]);
    assert_eq!(parlour.stakes(), [1, 10]);

    // A move that names the amount needs no wait.
    let moves = [(0, Raise(CHIP)), (1, CallUpTo(CHIP))];
    world.together(&moves.map(|(seat, action)| parlour.moving(seat, action)));
    assert_eq!(parlour.stakes(), [11, 11]);
}

#[test]
fn a_call_that_names_its_amount_matches_no_more() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    let cards = parlour.deal();
    let check = parlour.view(0).call();
    parlour.bet(&[check, Raise(4 * CHIP)]);
    parlour.assert_changed(0, check);
    parlour.assert_changed(0, CallUpTo(4 * CHIP - 1));
    assert_eq!(parlour.view(0).call(), CallUpTo(4 * CHIP));
    parlour.bet(&[CallUpTo(5 * CHIP)]);
    assert_eq!(parlour.close(), result(cards, 5));
}

#[test]
fn a_bet_acts_once_and_only_in_its_hand() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.deal();
    let (raise, fold) =
        (parlour.view(0).bet(Choice::Raise(CHIP)), parlour.view(0).bet(Choice::Fold));
    parlour.bet(&[raise, Raise(CHIP)]);
    parlour.assert_changed(0, raise);
    assert_eq!(parlour.stakes(), [2, 3]);
    parlour.bet(&[parlour.view(0).bet(Choice::Fold)]);

    // The stakes are what they were, and the cards are not.
    parlour.deal();
    parlour.send(1, Action::Play(parlour.view(1).bet(Choice::Call)));
    [raise, fold].into_iter().for_each(|stale| parlour.assert_changed(0, stale));
    assert_eq!(parlour.stakes(), [1, 1]);
}

#[test]
fn a_player_is_ready_for_one_hand_against_one_opponent() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    let first = [0, 1].map(|seat| parlour.view(seat).ready());
    parlour.bet(&first);
    parlour.bet(&[Fold]);
    parlour.assert_changed(0, first[0]);

    let second = parlour.view(0).ready();
    parlour.send(1, Action::Leave);
    parlour.assert_changed(0, second);
    parlour.table.call(world.user(), &Action::Join).value(CHIP).run().reply.unwrap().unwrap();
    parlour.assert_changed(0, second);
}

#[test]
fn nobody_is_dealt_in_for_a_bonus_that_the_owner_has_taken() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    let (table, owner) = (&parlour.table, parlour.owner);
    table
        .call(owner, &Action::AddBonus { name: BONUS.into() })
        .value(CHIP)
        .run()
        .reply
        .unwrap()
        .unwrap();
    let [first, second] = [0, 1].map(|seat| parlour.view(seat).ready());
    parlour.bet(&[first]);
    let take = table.call(owner, &Action::TakeBonus { name: BONUS.into() });
    assert_eq!(
        world.together(&[take, parlour.moving(1, Ready)]),
        [Ok(Ok(Event::Withdrawn { amount: CHIP })), Ok(Err(Error::TermsChanged))]
    );
    parlour.assert_changed(1, second);
    parlour.send(1, Action::Play(Ready));
    assert_eq!(parlour.stakes(), [0, 0]);
    parlour.bet(&[parlour.view(0).ready()]);
    assert_eq!(parlour.stakes(), [1, 1]);
}

/// The first seat has checked, and its client sends the check again while the other raises.
fn sweep_check(name: &str, check: impl Fn(View) -> Move) {
    let world = World::default();
    sweep_terms(name, &world, || {
        let parlour = Parlour::new(&world, Config { ranks: 2, ..CONFIG }, [20, 20], 0);
        parlour.deal();
        let check = check(parlour.view(0));
        let request = |seat: usize, action| {
            parlour.table.call(parlour.players[seat], &Action::Play(action)).untyped()
        };
        TermsCase {
            action: request(0, check),
            change: vec![request(0, check), request(1, Raise(9 * CHIP))],
            open: Box::new(|_| Vec::new()),
            check: Box::new(move || {
                assert_eq!(parlour.stakes()[0], 1, "the check matched the raise");
                matches!(parlour.state().game.stage, Stage::Betting { turn: 1, .. })
            }),
        }
    });
}

#[test]
fn sweep_terms_of_call_up_to() {
    sweep_check("game-table CallUpTo", |view| view.call());
}

#[test]
fn sweep_terms_of_bet() {
    sweep_check("game-table Bet", |view| view.bet(Choice::Call));
}
