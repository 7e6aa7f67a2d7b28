//! Cancelling, paying a token to move, sending back what arrived unasked, and handing over.

use super::*;
use parity_scale_codec::Encode;

#[test]
fn a_buyer_cancels_a_purchase_unless_the_nft_has_moved() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    let lot = market.list(seller);
    stall(market.buy(buyer));
    assert_refused(&market.auction, seller, &Action::Cancel(1), Error::NotYourOperation);
    let cancelled = market.auction.call(buyer, &Action::Cancel(1)).run();
    assert_eq!(
        (cancelled.reply, cancelled.paid, market.holder(&lot)),
        (
            Ok(Ok(Event::OperationCancelled { operation: 1 })),
            -(PRICE as i128) * 3 / 2,
            market.auction.id
        )
    );
    assert_refused(&market.auction, buyer, &Action::Cancel(1), Error::NoSuchOperation);

    interrupt(market.buy(buyer));
    let late = market.auction.call(buyer, &Action::Cancel(2)).run();
    assert_eq!(late.announced::<Event>(), [Event::Bought { price: PRICE }]);
    assert_eq!(late.reply, Ok(Err(Error::TooLateToCancel)));
    assert_eq!((market.holder(&lot), market.prices_gained(buyer)), (buyer, -1));
}

#[test]
fn a_seller_cancels_a_listing_wherever_the_nft_is() {
    let world = World::default();
    let (market, seller) = (Market::new(&world), world.user());
    let lot = market.consign(seller);
    for (operation, (stop, holder)) in
        (0..).zip([(stall as fn(_), seller), (interrupt, market.auction.id)])
    {
        stop(market.auction.call(seller, &Action::Create(lot.clone())));
        assert_eq!(market.holder(&lot), holder);
        let cancelled = market.auction.send(seller, &Action::Cancel(operation));
        assert_eq!(cancelled, Ok(Event::OperationCancelled { operation }));
        assert_eq!((market.holder(&lot), market.info().status), (seller, Status::None));
    }
}

#[test]
fn a_starved_cancel_still_keeps_a_stranger_from_making_the_trade() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    market.list(seller);
    stall(market.buy(buyer));
    stall(market.auction.call(buyer, &Action::Cancel(1)));
    assert_eq!(market.auction.send(seller, &Action::Resume(1)), Err(Error::OperationCancelled));
    assert_eq!((market.prices_gained(buyer), market.info().status), (0, Status::IsRunning));
}

#[test]
fn an_nft_that_asks_for_a_payment_is_paid_from_the_attached_value() {
    let world = World::default();
    let (market, [seller, buyer, friend]) = (Market::new(&world), world.users());
    let charge = |tx_payment| {
        let config = nft_io::TxConfig { tx_payment, ..Default::default() };
        market.nft.send(market.owner, &nft_io::Action::SetTxConfig(config));
    };
    let unsold = market.list(seller);
    charge(2 * VARA);
    let owed = Err(Error::Unfinished { operation: 1, cause: Cause::Panicked });
    assert_eq!(market.auction.send(seller, &Action::ForceStop), owed);
    let short = market.auction.call(friend, &Action::Resume(1)).value(VARA).run();
    assert_eq!((short.reply, short.paid), (Ok(owed), 0));
    let enough = market.auction.call(friend, &Action::Resume(1)).value(9 * VARA).run();
    assert_eq!((enough.paid, market.holder(&unsold)), (2 * VARA as i128, seller));

    charge(0);
    let sold = market.list(seller);
    charge(2 * VARA);
    let bought = market.buy_lot(buyer, &sold).run();
    assert_eq!((bought.paid, market.holder(&sold)), ((PRICE + 2 * VARA) as i128, buyer));
    assert_eq!(market.held(), PRICE);
}

#[test]
fn a_price_that_is_sent_again_does_not_pay_the_nft() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    let lot = market.list(seller);
    let buy = || market.buy_lot(buyer, &lot).value(PRICE);
    stall(buy());
    let config = nft_io::TxConfig { tx_payment: 100 * VARA, ..Default::default() };
    market.nft.send(market.owner, &nft_io::Action::SetTxConfig(config));
    let retry = buy().run();
    let refused = Ok(Err(Error::TokenRefused(Cause::Panicked)));
    assert_eq!((retry.reply, retry.paid), (refused, -(PRICE as i128)));
}

#[test]
fn the_owner_sends_back_a_stray_nft_and_no_other() {
    let world = World::default();
    let (market, [seller, careless, late]) = (Market::new(&world), world.users());
    let (auction, owner) = (&market.auction, market.owner);
    let (stray, on_its_way) = (market.consign(careless), market.consign(late));
    market.nft.send(careless, &nft_io::Action::Transfer { to: auction.id, token_id: 0 });
    interrupt(auction.call(late, &Action::Create(on_its_way.clone())));
    let (elsewhere, lot) = (market.consign(seller), market.list(seller));
    let back = |config: &CreateConfig, to| Action::ReturnNft {
        nft_contract_actor_id: market.nft.id,
        token_id: config.token_id,
        to,
    };
    for config in [&lot, &on_its_way, &elsewhere] {
        assert_refused(auction, owner, &back(config, owner), Error::NotSurplus);
    }
    assert_refused(auction, careless, &back(&stray, careless), Error::NotAllowed);
    assert_refused(auction, owner, &back(&stray, ActorId::zero()), Error::ZeroAddress);
    for lost in [auction.id, market.nft.id] {
        assert_refused(auction, owner, &back(&stray, lost), Error::InvalidRecipient);
    }
    let asset = Asset::Nft { token: market.nft.id, token_id: 0 };
    assert_eq!(
        auction.send(owner, &back(&stray, careless)),
        Ok(Event::Returned { asset, to: careless })
    );
    assert_eq!(market.holder(&stray), careless);
}

#[test]
fn stray_tokens_go_back_once_however_the_messages_overlap() {
    use fungible_token_io as ft;
    let world = World::default();
    let (market, careless) = (Market::new(&world), world.user());
    let init = ft::Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 0 };
    let token: Program<ft::FungibleTokenMetadata> = world.deploy("fungible_token", careless, &init);
    token
        .send(careless, &ft::Action::Mint { tx_id: None, to: market.auction.id, amount: 9 })
        .unwrap();
    let (asset, to) = (Asset::Fungible { token: token.id, amount: 5 }, careless);
    let back = || market.auction.call(market.owner, &Action::Return { asset, to });
    let mut replies = world.together(&[back(), back()]);
    replies.sort_by_key(|reply| reply.clone().unwrap().encode());
    assert_eq!(replies, [Ok(Ok(Event::Returned { asset, to })), Ok(Err(Error::NotSurplus))]);
    assert_eq!((token.view::<u128>("balance_of", to), market.info().operations), (5, vec![]));

    // A retry finds its operation, whatever has been listed meanwhile.
    let asset = Asset::Fungible { token: token.id, amount: 2 };
    let back = || market.auction.call(market.owner, &Action::Return { asset, to });
    assert!(back().gas(3_600_000_000).run().reply.is_err());
    assert_eq!(market.info().operations[0].stage, settlement_io::Stage::Committed);
    market.list(careless);
    assert_eq!(back().run().reply, Ok(Ok(Event::Returned { asset, to })));
    assert_eq!(token.view::<u128>("balance_of", to), 7);
}

#[test]
fn native_value_goes_back_only_beyond_proceeds_and_open_purchases() {
    let world = World::default();
    let (market, [seller, buyer, careless]) = (Market::new(&world), world.users());
    world.chain().system().transfer(careless, market.auction.id, PRICE, true);
    let back = |amount| Action::Return { asset: Asset::Native { amount }, to: careless };
    let too_much =
        || assert_refused(&market.auction, market.owner, &back(PRICE + 1), Error::NotSurplus);
    market.list(seller);
    interrupt(market.buy(buyer));
    too_much();
    assert_eq!(market.buy(buyer).run().reply, Ok(Ok(Event::Bought { price: PRICE })));
    too_much();
    market.auction.send(market.owner, &back(PRICE)).unwrap();
    assert_eq!((market.prices_gained(careless), market.held()), (0, PRICE));
}

#[test]
fn ownership_passes_when_it_is_accepted_and_can_be_given_up() {
    let world = World::default();
    let (market, [next, seller]) = (Market::new(&world), world.users());
    let (auction, first) = (&market.auction, market.owner);
    let accept = Action::Handover(Handover::Accept);
    assert_refused(auction, next, &accept, Error::Handover(HandoverError::NoOffer));
    auction.send(first, &Action::Handover(Handover::Offer(next))).unwrap();
    assert_eq!(auction.query(&StateQuery::Offers), StateReply::Offers(vec![(first, next)]));
    assert_eq!(market.info().auction_owner, first);
    assert_eq!(
        auction.send(next, &accept),
        Ok(Event::Handover(Handed::Accepted { from: first, to: next }))
    );

    market.list(seller);
    assert_refused(auction, first, &Action::ForceStop, Error::NotAllowed);
    auction.send(next, &Action::Handover(Handover::GiveUp)).unwrap();
    assert_refused(auction, next, &Action::ForceStop, Error::NotAllowed);
    assert_eq!(market.info().auction_owner, ActorId::zero());
}
