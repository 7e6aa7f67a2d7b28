//! What binds a request to Ethereum, and the ways out of one.

use super::*;
use gearkit_testing::BLOCK_MS;

const NEVER: u64 = u64::MAX;

/// A holder of 500, whose request for 200 stopped after the burn. It is operation 1.
fn interrupted(site: &Site, action: &Action) -> ActorId {
    let sender = site.holder_of(500);
    interrupt(site.bridge.call(sender, action).value(2 * VARA));
    assert_eq!(site.balance(sender), 300);
    sender
}

fn plain(site: &Site) -> Action {
    Action::RequestBridging { token: site.token.id, amount: 200, receiver: HOLDER }
}

#[test]
fn nothing_is_sent_to_the_locker_or_to_an_erc20() {
    let world = World::default();
    let site = Site::standard(&world);
    let (sender, token, amount) = (site.holder_of(500), site.token.id, 1);
    for receiver in [LOCKER, ERC20] {
        let (request_id, fee, deadline) = (0, 0, NEVER);
        for action in [
            Action::RequestBridging { token, amount, receiver },
            Action::RequestBridgingOnTerms { request_id, token, amount, receiver, fee, deadline },
        ] {
            assert_refused(&site.bridge, sender, &action, Error::InvalidRecipient);
        }
    }
}

#[test]
fn a_request_id_burns_once_for_its_sender_and_is_free_again_after_a_refusal() {
    let world = World::default();
    let site = Site::standard(&world);
    let [sender, other] = [500, 10].map(|amount| site.holder_of(amount));
    let request = |amount| site.on_terms(7, amount, 0, NEVER);
    let too_much = Error::TokenRefused(Cause::NotEnoughBalance);
    assert_refused(&site.bridge, sender, &request(501), too_much);

    let replies =
        world.together(&[200, 100].map(|amount| site.bridge.call(sender, &request(amount))));
    let Ok(Ok(Event::BridgingRequested { nonce, block, .. })) = replies[0] else {
        panic!("{replies:?}")
    };
    assert_eq!(replies[1], Ok(Err(Error::Busy { operation: 3 })));
    for amount in [200, 100] {
        assert_refused(
            &site.bridge,
            sender,
            &request(amount),
            Error::RequestIdUsed { nonce, block },
        );
    }
    site.bridge.send(other, &request(10)).unwrap();
    assert_eq!((site.balance(sender), site.supply()), (300, 300));
}

#[test]
fn the_builtin_gets_only_the_named_fee() {
    let world = World::default();
    let builtin = Unruly::new(&world, Standard::Fungible);
    let site = Site::new(&world, builtin.0.id, None);
    let sender = site.holder_of(500);
    let request = |fee| site.on_terms(0, 200, fee, NEVER);
    assert_refused(&site.bridge, sender, &request(3 * VARA), Error::NotEnoughValue);
    // This one keeps all that it is sent.
    builtin.behave(Behaviour::Garbage);
    let sent = site.bridge.call(sender, &request(2 * VARA)).value(50 * VARA).run();
    assert_eq!(sent.paid, 2 * VARA as i128);
}

#[test]
fn a_request_is_not_queued_after_its_deadline() {
    let world = World::default();
    let site = Site::standard(&world);
    let request = site.on_terms(0, 200, VARA, world.next_time() + 60 * BLOCK_MS);
    let sender = interrupted(&site, &request);
    world.advance(60);
    assert_eq!(site.bridge.send(sender, &Action::Resume(1)), Err(Error::DeadlineExceeded));
    assert_refused(&site.bridge, sender, &request, Error::DeadlineExceeded);
    assert_eq!((site.balance(sender), site.supply()), (500, 500));
    assert_eq!(world.balance(site.bridge.id), VARA);
}

#[test]
fn a_retry_after_a_stranger_finished_the_request_burns_nothing_more() {
    let world = World::default();
    let site = Site::standard(&world);
    let sender = interrupted(&site, &plain(&site));
    let finished = site.bridge.send(world.user(), &Action::Resume(1)).unwrap();
    let retry = site.bridge.call(sender, &plain(&site)).value(2 * VARA).run();
    assert_eq!((retry.reply, retry.paid), (Ok(Ok(finished)), 0));
    assert_eq!((site.balance(sender), site.supply()), (300, 300));
}

#[test]
fn a_stranger_cannot_send_off_a_forgotten_request() {
    let world = World::default();
    let site = Site::standard(&world);
    let sender = interrupted(&site, &plain(&site));
    world.advance(PATIENCE_BLOCKS + 1);
    assert_eq!(site.bridge.send(world.user(), &Action::Resume(1)), Err(Error::OperationExpired));
    assert_eq!((site.balance(sender), site.supply()), (500, 500));
}

#[test]
fn only_its_sender_cancels_a_request_and_gets_the_burn_and_the_fee_back() {
    let world = World::default();
    let site = Site::standard(&world);
    let request = site.on_terms(0, 200, VARA, NEVER);
    let sender = interrupted(&site, &request);
    assert_refused(&site.bridge, site.admin, &Action::Cancel(1), Error::NotYourOperation);
    let sent = site.bridge.call(sender, &Action::Cancel(1)).run();
    assert_eq!(sent.reply, Ok(Ok(Event::OperationCancelled { operation: 1 })));
    assert_eq!((site.balance(sender), world.balance(site.bridge.id)), (500, VARA));
    site.bridge.call(sender, &request).value(VARA).run().reply.unwrap().unwrap();
    assert_eq!(site.supply(), 300);
}

#[test]
fn a_request_that_the_builtin_has_is_neither_cancelled_nor_expires() {
    let world = World::default();
    let builtin = Unruly::new(&world, Standard::Fungible);
    let site = Site::new(&world, builtin.0.id, None);
    let sender = site.holder_of(500);
    builtin.behave(Behaviour::Silent);
    let unfinished = Err(Error::Unfinished { operation: 1, cause: Cause::NoAnswer });
    assert_eq!(site.bridge.send(sender, &plain(&site)), unfinished);
    assert_refused(&site.bridge, sender, &Action::Cancel(1), Error::TooLateToCancel);
    world.advance(PATIENCE_BLOCKS + 1);
    assert_eq!(site.bridge.send(site.admin, &Action::Resume(1)), unfinished);
    assert_eq!((site.balance(sender), site.supply()), (300, 300));
}

#[test]
fn a_tokens_payment_stops_neither_direction() {
    use fungible_token_io::{Action::SetConfig, Config};
    let world = World::default();
    let (site, holder) = (Site::standard(&world), world.user());
    let config = Config { tx_payment: 2 * VARA, ..Config::default() };
    site.token.send(site.admin, &SetConfig(config)).unwrap();
    let waiting = site.relay(&site.mine(&[deposit(ERC20, holder, 500)], 0));
    assert!(matches!(waiting, Err(Error::Unfinished { operation: 0, .. })), "{waiting:?}");

    // A mint is no order, so it does not expire.
    world.advance(PATIENCE_BLOCKS + 1);
    for (action, balance) in [(Action::Resume(0), 500), (site.on_terms(0, 200, VARA, NEVER), 300)] {
        let sent = site.bridge.call(holder, &action).value(5 * VARA).run();
        sent.reply.unwrap().unwrap();
        assert_eq!((sent.paid, site.balance(holder)), (2 * VARA as i128, balance));
    }
}
