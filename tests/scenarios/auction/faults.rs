use super::*;
use gearkit_testing::{
    BLOCK_MS,
    sweep::{Case, Expect, sweep},
};
use parity_scale_codec::Encode;
use settlement_io::Stage;

#[test]
fn sweep_create() {
    let world = World::default();
    let market = &Market::new(&world);
    sweep("auction Create", &world, Expect::Done, 4, || {
        let [seller, rival] = world.users();
        let (ours, theirs) = (market.consign(seller), market.consign(rival));
        Case {
            action: market
                .auction
                .call(seller, &Action::Create(ours.clone()))
                .value(PRICE / 2)
                .untyped(),
            rival: market.auction.call(rival, &Action::Create(theirs.clone())).untyped(),
            open: open(&market.auction),
            check: Box::new(move |_| {
                let info = market.info();
                let on_sale =
                    |account| info.status == Status::IsRunning && info.token_owner == account;
                for (account, config) in [(seller, &ours), (rival, &theirs)] {
                    assert_eq!(
                        market.holder(config),
                        if on_sale(account) { market.auction.id } else { account }
                    );
                    assert_eq!(market.prices_gained(account), 0);
                }
                market.clear();
                on_sale(seller)
            }),
        }
    });
}

#[test]
fn sweep_buy() {
    let world = World::default();
    let market = &Market::new(&world);
    sweep("auction BuyLot", &world, Expect::Done, 4, || {
        let [seller, buyer, rival] = world.users();
        let config = market.list(seller);
        Case {
            action: market.buy_lot(buyer, &config).untyped(),
            rival: market.buy_lot(rival, &config).untyped(),
            open: open(&market.auction),
            check: Box::new(move |_| {
                let holder = market.holder(&config);
                market.clear();
                for account in [buyer, rival] {
                    assert_eq!(market.prices_gained(account), -i128::from(holder == account));
                }
                assert_eq!(market.prices_gained(seller), i128::from(holder != market.auction.id));
                holder == buyer
            }),
        }
    });
}

#[test]
fn sweep_force_stop() {
    let world = World::default();
    let market = &Market::new(&world);
    sweep("auction ForceStop", &world, Expect::Done, 4, || {
        let [seller, buyer] = world.users();
        let config = market.list(seller);
        Case {
            action: market.auction.call(seller, &Action::ForceStop).untyped(),
            rival: market.buy_lot(buyer, &config).untyped(),
            open: open(&market.auction),
            check: Box::new(move |_| {
                let holder = market.holder(&config);
                assert_eq!(market.info().status == Status::Stopped, holder == seller);
                market.clear();
                assert_eq!(
                    [seller, buyer].map(|account| market.prices_gained(account)),
                    if holder == buyer { [1, -1] } else { [0, 0] }
                );
                holder == seller
            }),
        }
    });
}

#[test]
fn an_interrupted_purchase_is_visible_holds_the_nft_and_is_finished_once_by_anyone() {
    let world = World::default();
    let (market, [seller, buyer, stranger]) = (Market::new(&world), world.users());
    let config = market.list(seller);
    interrupt(market.buy(buyer));
    let [open] = &market.info().operations[..] else { panic!("one operation is open") };
    assert_eq!((open.owner, open.stage, open.value), (buyer, Stage::Collecting, PRICE * 3 / 2));
    assert_eq!((market.holder(&config), open.open_calls[0].token), (buyer, market.nft.id));

    // It cannot be undone, so time alone does not free the slot.
    world.advance(PATIENCE_BLOCKS);
    assert_eq!(market.buy(stranger).run().reply, Ok(Err(Error::Busy { operation: open.id })));
    let resumed = market.auction.call(stranger, &Action::Resume(open.id)).value(5 * VARA).run();
    assert_eq!(
        (resumed.announced::<Event>(), resumed.paid),
        (vec![Event::Bought { price: PRICE }], 0)
    );
    assert_eq!(resumed.reply, Ok(Ok(Event::Bought { price: PRICE })));
    assert_refused(&market.auction, stranger, &Action::Resume(open.id), Error::NoSuchOperation);
    assert_eq!((market.prices_gained(buyer), market.held()), (-1, PRICE));
}

#[test]
fn a_retry_after_the_nft_has_pruned_its_record_neither_refunds_nor_moves_it_again() {
    let world = World::default();
    let (market, [seller, buyer]) = (Market::new(&world), world.users());
    let brief = nft_io::TxConfig { tx_storage_period: BLOCK_MS, tx_payment: 0 };
    market.nft.send(market.owner, &nft_io::Action::SetTxConfig(brief));
    let config = market.list(seller);
    interrupt(market.buy(buyer));
    for tx_id in 0..40 {
        market.nft.send(
            buyer,
            &nft_io::Action::TransferTx { tx_id, from: buyer, to: buyer, token_id: 0 },
        );
    }
    let records =
        nft_io::StateQuery::Transactions { account: market.auction.id, after: None, limit: 9 };
    assert_eq!(market.nft.query(&records), nft_io::StateReply::Transactions(vec![]));
    assert_eq!(market.buy(buyer).run().reply, Ok(Ok(Event::Bought { price: PRICE })));
    assert_eq!((market.holder(&config), market.prices_gained(buyer)), (buyer, -1));
}

#[test]
fn a_refusal_counts_only_when_no_later_attempt_can_succeed() {
    let world = World::default();
    let (market, [seller, stranger]) = (Market::new(&world), world.users());
    market.nft.send(market.owner, &nft::mint(seller));
    let relay = world.try_deploy::<()>("fixtures/relay", seller, vec![], 0).unwrap();
    market.nft.send(seller, &nft_io::Action::SetOperator { operator: relay.id, approved: true });
    let approval = nft::approve(market.auction.id, 0).encode();
    // The NFT sees the first attempt, then the approval, then the second attempt.
    let ids = [
        market.auction.call(seller, &Action::Create(config(market.nft.id, 0))).untyped(),
        relay.raw(seller, (market.nft.id, approval).encode()),
        market.auction.call(stranger, &Action::Resume(0)).untyped(),
    ]
    .map(|request| request.queue());
    world.chain().settle(&ids).unwrap();
    let info = market.info();
    assert_eq!(
        (nft::owner_of(&market.nft, 0), info.status, info.operations),
        (Some(market.auction.id), Status::IsRunning, vec![])
    );
}

#[test]
fn a_starved_resume_cannot_overtake_a_call_of_the_same_block() {
    let world = World::default();
    let (market, [seller, buyer, pest]) = (Market::new(&world), world.users());
    market.list(seller);
    let replies = world.together(&[
        market.buy(buyer),
        market.auction.call(pest, &Action::Resume(1)).gas(HALF_WAY),
    ]);
    assert_eq!(replies, [Ok(Ok(Event::Bought { price: PRICE })), Err(too_little_to_overtake())]);
}

#[test]
fn a_second_listing_is_not_answered_with_the_first_ones_reply() {
    let world = World::default();
    let (market, seller) = (Market::new(&world), world.user());
    let create = Action::Create(market.consign(seller));
    market.auction.call(seller, &create).gas(3_400_000_000).run().reply.unwrap_err();
    assert_eq!(market.info().operations[0].stage, Stage::Committed);
    market.auction.send(seller, &Action::ForceStop).unwrap();
    market.nft.send(seller, &nft::approve(market.auction.id, 0));
    market.auction.send(seller, &create).unwrap();
    assert_eq!(market.info().status, Status::IsRunning);
}
