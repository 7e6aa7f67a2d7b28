//! A purchase is for the concert that was seen, and happens once.

use super::*;
use crate::stewardship::blocks;
use gearkit_io::terms::{NOTICE, SEEN_AFTER};
use gearkit_testing::sweep::{TermsCase, sweep_terms};

#[test]
fn a_purchase_for_a_concert_that_was_called_off_does_not_land_in_the_next() {
    let world = World::default();
    let (hall, [bob, carol]) = (Hall::new(&world), world.users());
    let seen = hall.announce(5);
    world.advance(blocks(SEEN_AFTER));
    let until = world.next_time() + NOTICE;
    hall.hold();
    let next = hall.announce(5);
    assert_refused(&hall.venue, bob, &buy(&["A1"]), Error::UnderNotice { until });
    assert_refused(&hall.venue, bob, &buy_for(seen, 0, &["A1"]), Error::TermsChanged);
    hall.venue.send(carol, &buy_for(next, 0, &["B1"])).unwrap();
    world.advance(blocks(until - world.next_time()));
    assert_eq!(
        hall.venue.send(bob, &buy(&["A1"])),
        Ok(Event::Purchase { concert_id: next, amount: 1 })
    );

    // After a concert that took place, the next is on sale at once.
    hall.hold();
    let concert_id = hall.announce(5);
    assert_eq!(hall.venue.send(bob, &buy(&["A1"])), Ok(Event::Purchase { concert_id, amount: 1 }));
}

#[test]
fn a_purchase_that_is_sent_twice_buys_once() {
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    let concert_id = hall.announce(9);
    let purchase = buy_for(concert_id, 0, &["A1", "A2"]);
    assert_eq!(
        world.together(&[(); 2].map(|()| hall.venue.call(bob, &purchase))),
        [Ok(Ok(Event::Purchase { concert_id, amount: 2 })), Ok(Err(Error::Busy { operation: 1 }))]
    );
    assert_refused(&hall.venue, bob, &purchase, Error::TermsChanged);
    assert_eq!(hall.venue.query(&StateQuery::Bought(bob)), StateReply::Bought(2));
    hall.venue.send(bob, &buy_for(concert_id, 2, &["A3"])).unwrap();
    assert_eq!(hall.tickets(bob), 3);
}

#[test]
fn the_retry_of_a_purchase_that_a_stranger_finished_buys_nothing_more() {
    let world = World::default();
    let (hall, [bob, stranger]) = (Hall::new(&world), world.users());
    let concert_id = hall.announce(5);
    interrupt(hall.venue.call(bob, &buy(&["A1"])));
    let id = operations(&hall.venue)[0].id;
    hall.venue.send(stranger, &Action::Resume(id)).unwrap();
    hall.hold();
    hall.announce(5);
    assert_eq!(hall.venue.send(bob, &buy(&["A1"])), Ok(Event::Purchase { concert_id, amount: 1 }));
    assert_eq!((hall.souvenirs(bob).len(), hall.tickets(bob)), (1, 0));
}

#[test]
fn a_purchase_whose_tickets_are_minted_cannot_be_cancelled() {
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    hall.announce(5);
    interrupt(hall.venue.call(bob, &buy(&["A1"])));
    assert_eq!(hall.venue.send(bob, &Action::Cancel(1)), Err(Error::TooLateToCancel));
    assert_eq!((hall.tickets(bob), hall.concert().tickets_left), (1, 4));
}

#[test]
fn a_repeated_hold_does_not_close_the_next_sale() {
    let world = World::default();
    let hall = Hall::new(&world);
    let concert_id = hall.announce(5);
    let hold = Action::HoldConcert { concert_id };
    assert_eq!(hall.venue.send(hall.owner, &hold), Ok(Event::Hold { concert_id }));
    hall.announce(5);
    assert_refused(&hall.venue, hall.owner, &hold, Error::TermsChanged);
}

#[test]
fn tickets_are_not_minted_into_an_id_that_has_a_supply() {
    let world = World::default();
    let hall = Hall::new(&world);
    // The second supply has no bit in its lower half.
    for (id, amount) in [(1, U256::one()), (u128::MAX, U256::one() << 200)] {
        let mint = multi_token_io::Action::Mint {
            to: hall.owner,
            id: id.into(),
            amount,
            token_metadata: None,
        };
        hall.token.send(hall.owner, &mint).unwrap();
        assert_refused(&hall.venue, hall.owner, &create(hall.owner, 5, id), Error::TokenIdUsed);
    }
    assert!(!hall.concert().running);
    hall.venue.send(hall.owner, &create(hall.owner, 5, 2)).unwrap();
}

fn sweep_purchase(name: &str, purchase: impl Fn(u128) -> Action) {
    let world = World::default();
    let hall = &Hall::new(&world);
    sweep_terms(name, &world, || {
        let (buyer, seen) = (world.user(), hall.announce(5));
        world.advance(blocks(NOTICE));
        let next_id = hall.ticket_id.get() + 1;
        hall.ticket_id.set(next_id);
        let change = [Action::Hold, create(hall.owner, 5, next_id)];
        TermsCase {
            action: hall.venue.call(buyer, &purchase(seen)).untyped(),
            change: change.map(|action| hall.venue.call(hall.owner, &action).untyped()).into(),
            open: open(&hall.venue),
            check: Box::new(move || {
                assert_eq!(hall.tickets(buyer), 0, "it has a ticket for the next concert");
                if hall.concert().running {
                    hall.hold();
                }
                let seats = hall.souvenirs(buyer).len();
                assert!(seats <= 1, "it bought twice");
                seats == 1
            }),
        }
    });
}

#[test]
fn sweep_terms_of_buy_tickets_for() {
    sweep_purchase("concert BuyTicketsFor", |concert_id| buy_for(concert_id, 0, &["A1"]));
}

#[test]
fn sweep_terms_of_buy_tickets() {
    sweep_purchase("concert BuyTickets", |_| buy(&["A1"]));
}
