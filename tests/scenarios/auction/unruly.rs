//! The auction against an NFT program that misbehaves.

use super::*;
use parity_scale_codec::Encode;
use settlement_io::TIMEOUT_BLOCKS;

/// An auction of the unruly NFT, which is honest until then, and a buyer.
fn running(world: &World, behaviour: Behaviour) -> (Market<'_>, Unruly<'_>, ActorId) {
    let (market, token) = (Market::new(world), Unruly::new(world, Standard::NonFungible));
    market.auction.send(world.user(), &Action::Create(config(token.0.id, 0))).unwrap();
    token.behave(behaviour);
    (market, token, world.user())
}

fn unfinished(operation: OperationId, cause: Cause) -> Reply {
    Err(Error::Unfinished { operation, cause })
}

#[test]
fn a_panic_refunds_the_buyer() {
    let world = World::default();
    let (market, _, buyer) = running(&world, Behaviour::Panics);
    let sent = market.buy(buyer).run();
    assert_eq!((sent.reply, sent.paid), (Ok(Err(Error::TokenRefused(Cause::Panicked))), 0));
    assert_eq!((market.info().status, market.info().operations), (Status::IsRunning, vec![]));
}

#[test]
fn an_exit_refunds_the_buyer_once_it_is_certain() {
    let world = World::default();
    let (market, _, buyer) = running(&world, Behaviour::Exits);
    assert!(matches!(
        market.buy(buyer).run().reply,
        Ok(Err(Error::Unfinished { operation: 1, .. }))
    ));
    assert_eq!(
        market.auction.send(buyer, &Action::Resume(1)),
        Err(Error::TokenRefused(Cause::Unavailable))
    );
    assert_eq!((market.prices_gained(buyer), market.info().operations), (0, vec![]));
}

#[test]
fn a_reply_after_the_timeout_still_completes_the_sale() {
    let world = World::default();
    let (market, token, buyer) = running(&world, Behaviour::Late(TIMEOUT_BLOCKS + 100));
    assert_eq!(market.buy(buyer).run().reply, Ok(unfinished(1, Cause::NoAnswer)));
    assert_eq!((market.held(), market.info().status), (PRICE, Status::IsRunning));
    assert_eq!(market.auction.send(buyer, &Action::Resume(1)), unfinished(1, Cause::NoAnswer));

    let events = world.advance(200).events;
    assert_eq!(
        events.iter().map(|event| event.payload.clone()).collect::<Vec<_>>(),
        [Event::Bought { price: PRICE }.encode()]
    );
    assert_eq!(
        (market.info().status, market.prices_gained(buyer)),
        (Status::Purchased { price: PRICE }, -1)
    );
    assert_eq!((token.ran(), market.info().operations), (2, vec![]));
}

#[test]
fn garbage_is_neither_success_nor_failure() {
    let world = World::default();
    let (market, token, buyer) = running(&world, Behaviour::Garbage);
    assert_eq!(market.buy(buyer).run().reply, Ok(unfinished(1, Cause::BadReply)));
    assert_refused(&market.auction, buyer, &Action::Reward, Error::NothingToReward);
    token.behave(Behaviour::Honest);
    assert_eq!(market.buy(buyer).run().reply, Ok(Ok(Event::Bought { price: PRICE })));
    assert_eq!((token.ran(), market.prices_gained(buyer)), (2, -1));
}

#[test]
fn a_token_that_keeps_failing_is_written_off_after_a_day() {
    for (behaviour, cause) in
        [(Behaviour::Traps, Cause::Panicked), (Behaviour::Garbage, Cause::BadReply)]
    {
        let world = World::default();
        let (market, token, buyer) = running(&world, Behaviour::Loops);
        interrupt(market.buy(buyer));
        token.behave(behaviour);
        let resume = || market.auction.send(buyer, &Action::Resume(1));
        world.advance(WRITE_OFF_BLOCKS - 100);
        assert_eq!(resume(), unfinished(1, cause));
        world.advance(100);
        assert_eq!(resume(), Err(Error::TokenRefused(cause)));
        assert_eq!((market.held(), market.info().operations), (0, vec![]));
    }
}

#[test]
fn a_token_that_is_silent_or_burns_all_gas_is_written_off_a_day_later_still() {
    for behaviour in [Behaviour::Silent, Behaviour::Loops] {
        let world = World::default();
        let (market, _, buyer) = running(&world, behaviour);
        interrupt(market.buy(buyer));
        world.advance(WRITE_OFF_BLOCKS);
        let resume = || market.auction.call(buyer, &Action::Resume(1));
        assert_eq!(
            resume().gas(HALF_WAY).run().panic(),
            "NotEnoughGas: a token call cannot be sent"
        );
        // One timeout is not enough, and later attempts do not put the end off.
        assert_eq!(resume().run().reply, Ok(unfinished(1, Cause::NoAnswer)));
        world.advance(WRITE_OFF_BLOCKS - 100);
        assert_eq!(resume().run().reply, Ok(unfinished(1, Cause::NoAnswer)));
        world.advance(100);
        assert_eq!(resume().run().reply, Ok(Err(Error::TokenRefused(Cause::NoAnswer))));
        assert_eq!((market.held(), market.info().operations), (0, vec![]));
    }
}

#[test]
fn a_call_back_finds_the_nft_taken_and_cannot_finish_the_sale_twice() {
    for message in [Action::ForceStop, Action::Reward, Action::Buy, Action::Resume(1)] {
        let world = World::default();
        let (market, token, buyer) = running(&world, Behaviour::CallsBack(message.encode()));
        assert_eq!(
            market.buy(buyer).run().reply,
            Ok(Ok(Event::Bought { price: PRICE })),
            "{message:?}"
        );
        assert_eq!((token.ran(), market.held(), market.prices_gained(buyer)), (2, PRICE, -1));
    }
}

#[test]
fn a_silent_listing_holds_nothing_and_is_returned_if_it_arrives() {
    let world = World::default();
    let (market, [seller, other]) = (Market::new(&world), world.users());
    let token = Unruly::new(&world, Standard::NonFungible);
    token.behave(Behaviour::Late(100));
    assert_eq!(
        market.auction.send(seller, &Action::Create(config(token.0.id, 0))),
        unfinished(0, Cause::NoAnswer)
    );
    market.list(other);
    token.behave(Behaviour::Honest);
    world.advance(100);
    // Into escrow, late, and straight back.
    assert_eq!(
        (token.ran(), market.info().operations, market.info().token_owner),
        (2, vec![], other)
    );
}

#[test]
fn a_purchase_that_its_token_leaves_open_holds_the_slot_for_ten_minutes_at_most() {
    for (delivers, sellers_gain) in [(true, 1), (false, 0)] {
        let world = World::default();
        let (market, [seller, buyer, other]) = (Market::new(&world), world.users());
        let token = Unruly::new(&world, Standard::NonFungible);
        market.auction.send(seller, &Action::Create(config(token.0.id, 0))).unwrap();
        token.behave(if delivers { Behaviour::Garbage } else { Behaviour::Loops });
        interrupt(market.buy(buyer));
        let busy = Error::Busy { operation: 1 };
        assert_refused(&market.auction, market.owner, &Action::ForceStop, busy);
        world.advance(PATIENCE_BLOCKS);
        market.auction.send(market.owner, &Action::ForceStop).unwrap();
        market.list(other);

        token.behave(Behaviour::Honest);
        let finished = market.auction.send(other, &Action::Resume(1));
        let bought = Ok(Event::Bought { price: PRICE });
        assert_eq!(finished, if delivers { bought } else { Err(Error::OperationExpired) });
        assert_eq!(
            ([seller, buyer].map(|account| market.prices_gained(account)), market.info().status),
            ([sellers_gain, -sellers_gain], Status::IsRunning)
        );
        let asset = Asset::Nft { token: token.0.id, token_id: 0 };
        let collect = Action::Return { asset, to: seller };
        if !delivers {
            assert_eq!(
                market.auction.send(seller, &collect),
                Ok(Event::Returned { asset, to: seller })
            );
        }
        assert_refused(&market.auction, seller, &collect, Error::NotAllowed);
        assert_eq!(token.ran(), 2);
    }
}

#[test]
fn a_listing_that_is_answered_with_garbage_frees_the_slot_at_once() {
    let world = World::default();
    let (market, [seller, other]) = (Market::new(&world), world.users());
    let token = Unruly::new(&world, Standard::NonFungible);
    token.behave(Behaviour::Garbage);
    assert_eq!(
        market.auction.send(seller, &Action::Create(config(token.0.id, 0))),
        unfinished(0, Cause::BadReply)
    );
    market.list(other);
    token.behave(Behaviour::Honest);
    assert_eq!(
        market.auction.send(other, &Action::Resume(0)),
        Err(Error::TokenRefused(Cause::BadReply))
    );
    assert_eq!((token.ran(), market.info().operations), (2, vec![]));
}
