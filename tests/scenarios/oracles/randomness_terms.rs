use super::*;
use crate::stewardship::*;

#[test]
fn the_manager_and_the_owner_pass_their_roles_on() {
    let world = World::default();
    let first = world.user();
    let oracle = deploy(&world, first, None);
    assert_refused(&oracle, first, &Action::UpdateManager(oracle.id), Error::InvalidRecipient);
    let manager = Role {
        step: steps!(oracle, Action::ManagerHandover, Event::ManagerHandover, Error::Handover),
        shown: &|| {
            (oracle.state::<State>().manager, offers!(oracle, randomness_oracle_io, ManagerOffers))
        },
        works_for: &|account| oracle.send(account, &made_up(1)) != Err(Error::NotManager),
    };
    assert_passes_on(&world, first, manager);
    let owner = Role {
        step: steps!(oracle, Action::Handover, Event::Handover, Error::Handover),
        shown: &|| (oracle.state::<State>().owner, offers!(oracle, randomness_oracle_io, Offers)),
        works_for: &|account| oracle.send(account, &Action::UpdateManager(first)).is_ok(),
    };
    assert_passes_on(&world, first, owner);
}

#[test]
fn a_dismissed_managers_offer_falls_with_it() {
    let world = World::default();
    let [owner, friend, next] = world.users();
    let oracle = deploy(&world, owner, None);
    oracle.send(owner, &Action::ManagerHandover(Handover::Offer(friend))).unwrap();
    oracle.send(owner, &Action::UpdateManager(next)).unwrap();
    let accept = Action::ManagerHandover(Handover::Accept);
    assert_refused(&oracle, friend, &accept, Error::Handover(HandoverError::NoOffer));
}

#[test]
fn what_arrived_unasked_goes_back() {
    let world = World::default();
    let owner = world.user();
    let oracle = deploy(&world, owner, None);
    let errors = [Error::NotOwner, Error::ZeroAddress, Error::InvalidRecipient, Error::NotSurplus];
    assert_returns(&world, (oracle.id, owner), returns!(oracle, Action, Event), errors);
}

#[test]
fn waits_that_ran_out_of_gas_do_not_keep_a_rounds_places() {
    let world = World::default();
    let [owner, ann, bob] = world.users();
    let oracle = deploy(&world, owner, None);
    let wait = |from, round| oracle.call(from, &Action::WaitForRound { round, blocks: 2 });
    // The least gas that takes a place is too little to come back for it.
    for round in 1..20 {
        let gas = round as u64 * 100_000_000;
        (0..2 * MAX_WAITERS).for_each(|_| _ = wait(ann, round).gas(gas).queue());
        world.advance(5);
        if wait(bob, round).run().reply == Ok(Err(Error::TooManyWaiters { max: MAX_WAITERS })) {
            world.advance(100);
            return assert_eq!(wait(bob, round).run().reply, Ok(Ok(Event::RoundWanted { round })));
        }
    }
    panic!("no gas limit left the places taken");
}
