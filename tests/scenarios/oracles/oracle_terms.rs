use super::{oracle::oracle, *};
use crate::stewardship::*;
use gearkit_testing::{
    VARA,
    sweep::{TermsCase, sweep_terms},
};
use oracle_io::{Action, Cause, Error, Event, State};
use parity_scale_codec::Encode;

#[test]
fn the_manager_and_the_owner_pass_their_roles_on() {
    let world = World::default();
    let [first, anyone] = world.users();
    let oracle = oracle(&world, first, first);
    let manager = Role {
        step: steps!(oracle, Action::ManagerHandover, Event::ManagerHandover, Error::Handover),
        shown: &|| (oracle.state::<State>().manager, offers!(oracle, oracle_io, ManagerOffers)),
        works_for: &|account| {
            oracle.send(world.user(), &Action::RequestValueFrom(account))
                != Err(Error::TermsChanged)
        },
    };
    assert_passes_on(&world, first, manager);
    assert_refused(&oracle, anyone, &Action::RequestValue, Error::NoValue(Cause::Unavailable));
    let owner = Role {
        step: steps!(oracle, Action::Handover, Event::Handover, Error::Handover),
        shown: &|| (oracle.state::<State>().owner, offers!(oracle, oracle_io, Offers)),
        works_for: &|account| oracle.send(account, &Action::ChangeManager(first)).is_ok(),
    };
    assert_passes_on(&world, first, owner);
}

#[test]
fn a_dismissed_manager_cannot_answer_a_request_that_it_kept_open() {
    let world = World::default();
    let [owner, dismissed, next] = world.users();
    let oracle = oracle(&world, owner, dismissed);
    let request = oracle.call(dismissed, &Action::RequestValue).queue();
    world.advance(1);
    oracle.send(owner, &Action::ChangeManager(next)).unwrap();
    let question = gtest::Log::builder().source(oracle.id);
    world.chain().system().get_mailbox(dismissed).reply(question, 9_u128, 0).unwrap();
    let reply = world.chain().settle(&[request]).unwrap().remove(0).reply;
    assert_eq!(reply, Ok(Err::<Event, _>(Error::TermsChanged).encode()));
    assert_eq!(oracle.state::<State>().last_value, None);
}

#[test]
fn whoever_asked_a_silent_manager_can_call_the_request_off() {
    let world = World::default();
    let [owner, ann] = world.users();
    let oracle = oracle(&world, owner, owner);
    let reply = oracle.call(ann, &Action::RequestValue).value(10 * VARA).run().reply;
    assert_eq!(reply, Ok(Err(Error::Unfinished { operation: 0, cause: Cause::NoAnswer })));
    assert_refused(&oracle, owner, &Action::Cancel(0), Error::NotYourOperation);
    assert_eq!(
        oracle.send(ann, &Action::Cancel(0)),
        Ok(Event::OperationCancelled { operation: 0 })
    );
    assert_eq!((operations(&oracle), world.balance(oracle.id)), (vec![], VARA));
}

#[test]
fn what_arrived_unasked_goes_back() {
    let world = World::default();
    let owner = world.user();
    let oracle = oracle(&world, owner, owner);
    let errors = [Error::NotOwner, Error::ZeroAddress, Error::InvalidRecipient, Error::NotSurplus];
    assert_returns(&world, (oracle.id, owner), returns!(oracle, Action, Event), errors);
}

#[test]
fn sweep_terms_of_request_value_from() {
    let world = World::default();
    let [owner, ann] = world.users();
    let [seen, other] = [1, 2].map(|value| {
        let source = deploy(&world, owner, None);
        source.send(owner, &made_up(value)).unwrap();
        source.id
    });
    sweep_terms("oracle RequestValueFrom", &world, || {
        let oracle = oracle(&world, owner, seen);
        TermsCase {
            action: oracle.call(ann, &Action::RequestValueFrom(seen)).untyped(),
            change: vec![oracle.call(owner, &Action::ChangeManager(other)).untyped()],
            open: open(&oracle),
            check: Box::new(move || {
                let value = oracle.state::<State>().last_value;
                assert_ne!(value, Some(2));
                value.is_some()
            }),
        }
    });
}
