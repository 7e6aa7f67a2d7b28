//! The two roles, and a concert whose creator does nothing.

use super::*;
use crate::stewardship::*;

#[test]
fn the_owner_holds_a_concert_whose_creator_was_mistyped() {
    let world = World::default();
    let (hall, [nobody, bob]) = (Hall::new(&world), world.users());
    hall.venue.send(hall.owner, &create(nobody, 5, 9)).unwrap();
    hall.venue.send(bob, &buy(&["A1"])).unwrap();
    hall.hold();
    assert_eq!((hall.souvenirs(bob), hall.announce(5)), (vec!["A1".to_owned()], 1));
}

#[test]
fn after_a_year_a_buyer_holds_the_concert() {
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    hall.announce(5);
    world.advance(blocks(MAX_SALE) - 3);
    hall.venue.send(bob, &buy(&["A1"])).unwrap();
    assert_refused(&hall.venue, bob, &Action::Hold, Error::NotCreator);
    assert_eq!(hall.venue.send(bob, &Action::Hold), Ok(Event::Hold { concert_id: 0 }));
    assert_eq!(hall.souvenirs(bob), ["A1"]);
}

#[test]
fn the_creator_and_the_owner_pass_their_roles_on_and_with_neither_anyone_holds() {
    let world = World::default();
    let (hall, [first, bob]) = (Hall::new(&world), world.users());
    let (venue, state) = (&hall.venue, || hall.venue.state::<State>());
    venue.send(hall.owner, &create(first, 5, 1)).unwrap();
    venue.send(bob, &buy(&["A1"])).unwrap();
    let creator = Role {
        step: steps!(venue, Action::CreatorHandover, Event::CreatorHandover, Error::Handover),
        shown: &|| (state().concert.creator, offers!(venue, concert_io, CreatorOffers)),
        // A `Hold` would end the concert.
        works_for: &|account| {
            let reply = venue.send(account, &Action::CreatorHandover(Handover::Offer(account)));
            reply == Err(Error::Handover(HandoverError::InvalidSuccessor))
        },
    };
    assert_passes_on(&world, first, creator);
    assert_refused(venue, first, &Action::Hold, Error::NotCreator);
    let owner = Role {
        step: steps!(venue, Action::Handover, Event::Handover, Error::Handover),
        shown: &|| (state().owner_id, offers!(venue, concert_io, Offers)),
        works_for: &|account| venue.send(account, &create(first, 5, 2)) != Err(Error::NotOwner),
    };
    assert_passes_on(&world, hall.owner, owner);
    assert_eq!(venue.send(bob, &Action::Hold), Ok(Event::Hold { concert_id: 0 }));
}

#[test]
fn an_interrupted_creation_can_be_cancelled_and_does_not_outlive_its_owner() {
    let world = World::default();
    let (hall, stranger) = (Hall::new(&world), world.user());
    let (venue, owner) = (&hall.venue, hall.owner);
    [1, 2].into_iter().for_each(|id| interrupt(venue.call(owner, &create(owner, 5, id))));
    assert_refused(venue, stranger, &Action::Cancel(0), Error::NotYourOperation);
    assert_eq!(
        venue.send(owner, &Action::Cancel(0)),
        Ok(Event::OperationCancelled { operation: 0 })
    );
    venue.send(owner, &Action::Handover(Handover::GiveUp)).unwrap();
    assert_eq!(venue.send(owner, &Action::Resume(1)), Err(Error::NotOwner));
    assert_eq!((hall.concert().running, operations(venue)), (false, vec![]));
}

#[test]
fn what_arrived_unasked_goes_back_and_a_ticket_still_becomes_its_nft() {
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    let (venue, concert_id) = (&hall.venue, hall.announce(5));
    let errors = [Error::NotOwner, Error::ZeroAddress, Error::InvalidRecipient, Error::NotSurplus];
    assert_returns(&world, (venue.id, hall.owner), returns!(venue, Action, Event), errors);

    venue.send(bob, &buy(&["A1"])).unwrap();
    hall.pass_on(bob, venue.id, 1);
    hall.hold();
    let asset = Asset::Multi { token: hall.token.id, id: 1.into(), amount: 1.into() };
    venue.send(hall.owner, &Action::Return { asset, to: bob }).unwrap();
    venue.send(bob, &Action::Redeem { concert_id }).unwrap();
    assert_eq!(hall.souvenirs(bob), ["A1"]);
}

#[test]
fn a_return_from_a_silent_token_does_not_keep_a_concert_running() {
    let world = World::default();
    let (hall, token) = (Hall::new(&world), Unruly::new(&world, Standard::Fungible));
    hall.announce(5);
    token.behave(Behaviour::Silent);
    let asset = Asset::Fungible { token: token.0.id, amount: 1 };
    let reply = hall.venue.send(hall.owner, &Action::Return { asset, to: hall.owner });
    assert_eq!(reply, Err(Error::Unfinished { operation: 1, cause: Cause::NoAnswer }));
    hall.venue.send(hall.owner, &Action::Cancel(1)).unwrap();
    hall.hold();
}
