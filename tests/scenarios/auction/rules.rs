use super::*;
use gearkit_testing::BLOCK_MS;
use parity_scale_codec::Encode;

#[test]
fn the_price_falls_and_change_rides_on_the_reply() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    assert_eq!(market.info().status, Status::None);
    let config = CreateConfig { discount_rate: 1_000, ..market.consign(seller) };
    let started =
        Event::AuctionStarted { token_owner: seller, price: PRICE, token_id: config.token_id };
    let sent = market.auction.call(seller, &Action::Create(config.clone())).value(VARA).run();
    assert_eq!(
        (sent.reply, sent.paid, market.holder(&config)),
        (Ok(Ok(started)), 0, market.auction.id)
    );

    world.advance(9);
    let price_after = |blocks: u64| PRICE - 1_000 * u128::from(blocks * BLOCK_MS);
    let info = market.info();
    assert_eq!((info.current_price, info.time_left), (price_after(9), 3_600_000 - 9 * BLOCK_MS));
    assert_eq!(
        (market.auction.view::<AuctionInfo>("info", ()), market.auction.view("current_price", ())),
        (info.clone(), price_after(9))
    );
    assert_eq!(market.auction.query(&StateQuery::All), StateReply::All(info));
    assert_refused(
        &market.auction,
        buyer,
        &Action::Buy,
        Error::NotEnoughValue { price: price_after(10) },
    );

    let (price, bought) = (price_after(11), market.buy(buyer).run());
    assert_eq!((bought.reply, bought.paid), (Ok(Ok(Event::Bought { price })), price as i128));
    assert_eq!(
        (market.holder(&config), market.info().status),
        (buyer, Status::Purchased { price })
    );
    assert_refused(&market.auction, buyer, &Action::Buy, Error::NotRunning);
    assert_refused(&market.auction, seller, &Action::ForceStop, Error::NotRunning);

    let rewarded = market.auction.call(seller, &Action::Reward).run();
    assert_eq!(
        (rewarded.reply, rewarded.paid),
        (Ok(Ok(Event::Rewarded { price })), -(price as i128))
    );
    assert_refused(&market.auction, seller, &Action::Reward, Error::NothingToReward);
    assert_eq!((market.info().status, market.held()), (Status::Rewarded { price }, 0));
}

#[test]
fn a_bad_listing_is_refused() {
    let world = World::default();
    let (market, [seller, thief]) = (Market::new(&world), world.users());
    let good = market.consign(seller);
    let lasting = |hours, seconds| CreateConfig {
        duration: Duration { hours, minutes: 0, seconds },
        ..good.clone()
    };
    for (config, error) in [
        (lasting(0, 0), Error::InvalidDuration),
        (lasting(u64::MAX, 0), Error::InvalidDuration),
        (
            CreateConfig { discount_rate: PRICE / 1_000 + 1, ..lasting(0, 1) },
            Error::PriceFallsBelowZero,
        ),
        (CreateConfig { discount_rate: u128::MAX, ..good.clone() }, Error::PriceFallsBelowZero),
        (CreateConfig { token_id: U256::one() << 128, ..good.clone() }, Error::InvalidToken),
        (config(ActorId::zero(), 0), Error::InvalidToken),
        (config(market.nft.id, 9), Error::TokenRefused(Cause::Panicked)),
    ] {
        assert_refused(&market.auction, seller, &Action::Create(config), error);
    }
    // The seller's approval must not let someone else list the token.
    assert_refused(
        &market.auction,
        thief,
        &Action::Create(good.clone()),
        Error::TokenRefused(Cause::Panicked),
    );
    assert_eq!((market.holder(&good), market.info().status), (seller, Status::None));
    assert_refused(&market.auction, thief, &Action::Resume(0), Error::NoSuchOperation);
    assert_refused(&market.auction, thief, &Action::Withdraw, Error::NothingToWithdraw);
    market
        .auction
        .send(
            seller,
            &Action::Create(CreateConfig { discount_rate: PRICE / 1_000, ..lasting(0, 1) }),
        )
        .unwrap();
}

#[test]
fn the_seller_and_the_owner_stop_it_early_and_anyone_once_it_has_expired() {
    let world = World::default();
    let (market, [seller, stranger]) = (Market::new(&world), world.users());
    for stopper in [seller, market.owner] {
        let config = market.list(seller);
        assert_refused(&market.auction, stranger, &Action::ForceStop, Error::NotAllowed);
        let stopped = Event::AuctionStopped { token_owner: seller, token_id: config.token_id };
        assert_eq!(market.auction.send(stopper, &Action::ForceStop), Ok(stopped));
        assert_eq!((market.holder(&config), market.info().status), (seller, Status::Stopped));
    }
    let (next, config) = (Action::Create(market.consign(stranger)), market.list(seller));
    world.advance(1_198);
    assert_refused(&market.auction, stranger, &Action::ForceStop, Error::NotAllowed);
    assert_refused(&market.auction, stranger, &Action::Buy, Error::AuctionExpired);
    assert_eq!(market.auction.view::<AuctionInfo>("info", ()).status, Status::Expired);
    assert_refused(&market.auction, stranger, &next, Error::AlreadyRunning);
    market.auction.send(stranger, &Action::ForceStop).unwrap();
    assert_eq!(market.holder(&config), seller);
    market.auction.send(stranger, &next).unwrap();
}

#[test]
fn a_new_auction_or_a_strangers_reward_pays_the_last_seller() {
    let world = World::default();
    let (market, [first, second, buyer]) = (Market::new(&world), world.users());
    market.list(first);
    market.buy(buyer).run().reply.unwrap().unwrap();
    market.list(second);
    market.buy(buyer).run().reply.unwrap().unwrap();
    assert_eq!(market.auction.send(buyer, &Action::Reward), Ok(Event::Rewarded { price: PRICE }));
    assert_eq!(
        ([first, second, buyer].map(|account| market.prices_gained(account)), market.held()),
        ([1, 1, -2], 0)
    );
}

#[test]
fn in_one_block_only_one_buyer_pays_and_nobody_buys_before_the_price_is_set() {
    let world = World::default();
    let (market, [seller, first, second]) = (Market::new(&world), world.users());
    let create = market.auction.call(seller, &Action::Create(market.consign(seller)));
    assert_eq!(world.together(&[create, market.buy(first)])[1], Ok(Err(Error::NotRunning)));

    let replies = world.together(&[
        market.buy(first),
        market.buy(second),
        market.auction.call(seller, &Action::ForceStop),
    ]);
    let busy = Ok(Err(Error::Busy { operation: 1 }));
    assert_eq!(replies, [Ok(Ok(Event::Bought { price: PRICE })), busy.clone(), busy]);
    assert_eq!(
        ([first, second].map(|account| market.prices_gained(account)), market.held()),
        ([-1, 0], PRICE)
    );
}

#[test]
fn the_seller_is_not_paid_for_an_nft_that_did_not_move_and_the_program_goes_on() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    market.list(seller);
    market.nft.send(
        market.owner,
        &nft_io::Action::BurnTx { tx_id: 0, from: market.auction.id, token_id: 0 },
    );
    let refused = market.buy(buyer).run();
    assert_eq!((refused.reply, refused.paid), (Ok(Err(Error::TokenRefused(Cause::Panicked))), 0));
    assert_refused(&market.auction, seller, &Action::Reward, Error::NothingToReward);

    let owed = Err(Error::Unfinished { operation: 2, cause: Cause::Panicked });
    assert_eq!(market.auction.send(seller, &Action::ForceStop), owed);
    // The NFT that can never be returned does not capture the seller's next `ForceStop`.
    let config = market.list(seller);
    market.auction.send(seller, &Action::ForceStop).unwrap();
    assert_eq!((market.holder(&config), market.info().operations.len()), (seller, 1));
}

#[test]
fn a_payment_that_a_program_cannot_take_is_kept_for_it() {
    let world = World::default();
    let (market, [user, buyer]) = (Market::new(&world), world.users());
    let relay = world.try_deploy::<()>("fixtures/relay", user, vec![], 0).unwrap();
    let relayed = |to: ActorId, payload: Vec<u8>| {
        relay.raw::<()>(user, (to, payload).encode()).run().reply.unwrap()
    };
    market.nft.send(market.owner, &nft::mint(relay.id));
    relayed(market.nft.id, nft::approve(market.auction.id, 0).encode());
    relayed(market.auction.id, Action::Create(config(market.nft.id, 0)).encode());
    market.buy(buyer).run().reply.unwrap().unwrap();

    market.auction.send(buyer, &Action::Reward).unwrap();
    let credit = Action::Query(StateQuery::Credit(relay.id));
    assert_eq!(market.auction.send(buyer, &credit), Ok(Event::Answer(StateReply::Credit(PRICE))));
    for _ in 0..2 {
        relayed(market.auction.id, Action::Withdraw.encode());
    }
    assert_eq!((world.balance(relay.id), market.held()), (VARA + PRICE, 0));
}
