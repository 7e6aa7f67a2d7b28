//! Nobody is paid for an NFT that does not arrive, and only strays can be taken out of the escrow.

use super::*;

fn burn(trade: &Trade, item_id: ItemId) {
    let (tx_id, token_id) = (item_id.low_u64(), item_id.low_u128());
    trade.nft.send(trade.admin, &nft_io::Action::BurnTx { tx_id, from: trade.chain.id, token_id });
}

/// The owner can take none of the money out.
#[track_caller]
fn assert_no_surplus(trade: &Trade) {
    let asset = Asset::Fungible { token: trade.money.id, amount: 1 };
    let taken = trade.chain.send(trade.admin, &Action::Return { asset, to: trade.admin });
    assert_eq!(taken, Err(Error::NotSurplus));
}

#[test]
fn a_burnt_nft_refunds_its_buyer_in_every_leg() {
    let world = World::default();
    let trade = Trade::new(&world);
    let item_id = trade.item_in(ForSaleByRetailer);
    burn(&trade, item_id);
    let gains = trade.gains([trade.consumer, trade.retailer], || {
        let bought = trade.chain.send(trade.consumer, &purchase_at(item_id, PRICE));
        assert_eq!(bought, Err(Error::TokenRefused(Cause::Panicked)));
    });
    assert_eq!(gains, [0, 0]);

    let shipments = trade.wholesale().map(|(seller, buyer, offered)| {
        (seller, buyer, offered, [(); 2].map(|()| trade.item_in(trade.after(offered, 3))))
    });
    world.advance(2 * DELIVERY_BLOCKS + RESPONSE_BLOCKS);
    for (seller, buyer, offered, [received, released]) in shipments {
        let ready = if offered == ForSaleByProducer { Produced } else { PackagedByDistributor };
        for (item_id, (party, action)) in [
            (received, trade.step_to(received, trade.after(offered, 4))),
            (released, (seller, Action::ReleaseEscrow(released))),
        ] {
            burn(&trade, item_id);
            let gains = trade.gains([seller, buyer], || {
                assert_eq!(trade.chain.send(party, &action), Ok(Event::NftGone(item_id)));
                assert_refused(&trade.chain, party, &action, Error::WrongState(ready));
            });
            assert_eq!(gains, [0, P]);
        }
    }
    assert_eq!((trade.funds([trade.chain.id]), operations(&trade.chain)), ([0], vec![]));
}

#[test]
fn an_nft_that_only_wants_a_payment_is_not_taken_for_burnt() {
    let world = World::default();
    let trade = Trade::new(&world);
    let item_id = trade.item_in(ShippedByProducer);
    let config = nft_io::TxConfig { tx_storage_period: RESPONSE_TIME, tx_payment: VARA };
    trade.nft.send(trade.admin, &nft_io::Action::SetTxConfig(config));
    let (receive, parties) =
        (Action::ReceiveByDistributor(item_id), [trade.producer, trade.distributor]);

    let unpaid = trade.gains(parties, || {
        let refused = trade.chain.send(trade.distributor, &receive);
        assert_eq!(refused, Err(Error::TokenRefused(Cause::Panicked)));
    });
    assert_eq!((unpaid, trade.info(item_id).state), ([0, 0], ShippedByProducer));
    let paid = trade.gains(parties, || {
        let sent = trade.chain.call(trade.distributor, &receive).value(3 * VARA).run();
        assert_eq!(
            (sent.reply, sent.paid),
            (Ok(Ok(Event::ReceivedByDistributor(item_id))), VARA as i128)
        );
    });
    assert_eq!((paid, trade.holder(item_id)), ([P, 0], trade.distributor));
}

#[test]
fn an_nft_that_never_goes_does_not_hold_the_price_for_ever() {
    let world = World::from(gearkit_chain::Local::new(0));
    let trade = Trade::new(&world);
    let item_id = trade.item_in(ShippedByProducer);
    let end =
        world.next_time() - BLOCK_MS + 2 * DELIVERY_TIME + RESPONSE_TIME + UNDELIVERABLE_AFTER;
    let config = nft_io::TxConfig { tx_storage_period: RESPONSE_TIME, tx_payment: VARA };
    trade.nft.send(trade.admin, &nft_io::Action::SetTxConfig(config));
    world.advance(((end - world.next_time()) / BLOCK_MS - 1) as u32);

    let release = || trade.chain.send(trade.distributor, &Action::ReleaseEscrow(item_id));
    assert_eq!(release(), Err(Error::TokenRefused(Cause::Panicked)));
    let gains = trade.gains([trade.producer, trade.distributor], || {
        assert_eq!(release(), Ok(Event::ForSaleByProducer(item_id)));
    });
    assert_eq!((gains, trade.holder(item_id)), ([0, P], trade.chain.id));
    trade
        .chain
        .call(trade.producer, &Action::Unlist(item_id))
        .value(3 * VARA)
        .run()
        .reply
        .unwrap()
        .unwrap();
    assert_eq!(trade.holder(item_id), trade.producer);
}

#[test]
fn a_refund_that_waits_for_a_tx_payment_goes_out_with_a_resume_that_brings_it() {
    use fungible_token_io::{Action::SetConfig, Config};
    let world = World::default();
    let trade = Trade::new(&world);
    let item_id = trade.item_in(PurchasedByDistributor);
    let config = Config { tx_storage_period: RESPONSE_TIME, tx_payment: VARA };
    trade.money.send(trade.admin, &SetConfig(config)).unwrap();
    let rejected = trade.chain.send(trade.producer, &reject(item_id, ForSaleByProducer));
    let Err(Error::Unfinished { operation, .. }) = rejected else { panic!("{rejected:?}") };
    assert_no_surplus(&trade);
    let gains = trade.gains([trade.distributor], || {
        let resume = trade.chain.call(trade.distributor, &Action::Resume(operation));
        assert_eq!(resume.value(3 * VARA).run().paid, VARA as i128);
    });
    assert_eq!(gains, [P]);
}

#[test]
fn an_interrupted_receipt_keeps_its_time_and_cannot_be_taken_back() {
    let world = World::default();
    let trade = Trade::new(&world);
    let item_id = trade.item_in(ShippedByProducer);
    let operation = trade.starve(trade.distributor, &Action::ReceiveByDistributor(item_id));
    let cancel = Action::Cancel(operation);
    assert_refused(&trade.chain, trade.distributor, &cancel, Error::TooLateToCancel);
    world.advance(PATIENCE_BLOCKS);
    let gains = trade.gains([trade.producer, trade.distributor], || {
        let resumed = trade.chain.send(trade.producer, &Action::Resume(operation));
        assert_eq!(resumed, Ok(Event::ReceivedByDistributor(item_id)));
    });
    assert_eq!((gains, trade.holder(item_id)), ([P, 0], trade.distributor));
}

#[test]
fn a_consumer_who_cancels_or_waits_has_the_nft_or_the_price_and_never_both() {
    let world = World::default();
    let trade = Trade::new(&world);
    for cancels in [true, false] {
        let mut outcomes = std::collections::BTreeSet::new();
        for gas in (10..35).map(|step| step * 200_000_000) {
            let (item_id, mut stopped) = (trade.item_in(ForSaleByRetailer), false);
            let gains = trade.gains([trade.consumer, trade.retailer], || {
                trade.chain.call(trade.consumer, &purchase_at(item_id, PRICE)).gas(gas).run_raw();
                for open in operations(&trade.chain) {
                    stopped = true;
                    if cancels {
                        trade.chain.call(trade.consumer, &Action::Cancel(open.id)).run_raw();
                    } else {
                        world.advance(PATIENCE_BLOCKS);
                    }
                    trade.chain.call(trade.rival, &Action::Resume(open.id)).run_raw();
                }
            });
            let delivered = trade.holder(item_id) == trade.consumer;
            assert_eq!(gains, if delivered { [-P, P] } else { [0, 0] }, "with {gas} gas");
            assert_eq!(operations(&trade.chain), []);
            outcomes.extend(stopped.then_some(delivered));
        }
        assert_eq!(outcomes, [false, true].into());
    }
}

#[test]
fn the_owner_returns_strays_and_never_what_is_in_escrow() {
    let world = World::default();
    let trade = Trade::new(&world);
    let Trade { admin, producer, .. } = trade;
    let back = |asset, to| Action::Return { asset, to };
    let nft_of = |item_id: ItemId| Asset::Nft { token: trade.nft.id, token_id: item_id.low_u128() };
    for offered in [ForSaleByProducer, ForSaleByDistributor] {
        for state in
            [offered, trade.after(offered, 1), trade.after(offered, 2), trade.after(offered, 3)]
        {
            let taken = trade.chain.send(admin, &back(nft_of(trade.item_in(state)), admin));
            assert_eq!(taken, Err(Error::NotSurplus), "{state:?}");
        }
    }
    let on_shelf = back(nft_of(trade.item_in(ForSaleByRetailer)), admin);
    assert_eq!(trade.chain.send(admin, &on_shelf), Err(Error::NotSurplus));
    let rejected = trade.item_in(PurchasedByDistributor);
    trade.chain.send(producer, &reject(rejected, ForSaleByProducer)).unwrap();
    interrupt(trade.chain.call(trade.rival, &purchase_at(rejected, PRICE)));
    assert_no_surplus(&trade);

    let item_id = trade.item_in(Produced);
    trade.nft.send(producer, &nft::transfer(trade.chain.id, item_id.low_u128()));
    trade.money.send(producer, &ft::transfer(producer, trade.chain.id, 7)).unwrap();
    assert_refused(&trade.chain, producer, &back(nft_of(item_id), producer), Error::NotAllowed);
    for own in [trade.chain.id, trade.money.id, trade.nft.id] {
        assert_refused(&trade.chain, admin, &back(nft_of(item_id), own), Error::InvalidRecipient);
    }
    let gains = trade.gains([producer], || {
        for asset in [nft_of(item_id), Asset::Fungible { token: trade.money.id, amount: 7 }] {
            let returned = trade.chain.send(admin, &back(asset, producer));
            assert_eq!(returned, Ok(Event::Returned { asset, to: producer }));
        }
    });
    assert_eq!((gains, trade.holder(item_id)), ([7], producer));
    assert_no_surplus(&trade);
}

#[test]
fn the_right_to_return_is_handed_over_in_two_steps_and_given_up() {
    let world = World::default();
    let trade = Trade::new(&world);
    let (from, to) = (trade.admin, trade.rival);
    let hand = |by, step| trade.chain.send(by, &Action::Handover(step));
    let owner = || trade.chain.query(&StateQuery::Owner);
    let take = Action::Return { asset: Asset::Native { amount: VARA }, to };

    assert_eq!(hand(to, Handover::Accept), Err(Error::Handover(HandoverError::NoOffer)));
    assert_eq!(hand(from, Handover::Offer(to)), Ok(Event::Handover(Handed::Offered { from, to })));
    assert_eq!(
        (owner(), trade.chain.query(&StateQuery::Offers)),
        (StateReply::Owner(from), StateReply::Offers(vec![(from, to)]))
    );
    hand(to, Handover::Accept).unwrap();
    assert_refused(&trade.chain, from, &take, Error::NotAllowed);
    assert_refused(&trade.chain, to, &take, Error::NotSurplus);
    hand(to, Handover::GiveUp).unwrap();
    assert_refused(&trade.chain, to, &take, Error::NotAllowed);
    assert_eq!(owner(), StateReply::Owner(ActorId::zero()));
}
