use super::*;
use gearkit_testing::Failure;
use parity_scale_codec::Encode;

#[test]
fn an_item_goes_through_all_fifteen_states_and_each_step_is_one_partys_once() {
    let world = World::default();
    let trade = Trade::new(&world);
    let Trade { producer, distributor, retailer, consumer, admin, .. } = trade;
    // The item's id is its NFT's, whatever else the collection holds.
    trade.nft.send(admin, &nft::mint(admin));
    let item_id = trade.item_in(Produced);
    assert_eq!((item_id, trade.holder(item_id)), (1.into(), producer));

    let gains = trade.gains([producer, distributor, retailer, consumer, trade.chain.id], || {
        for (index, (party, action, state)) in (1..).zip(trade.journey(item_id)) {
            if state != PurchasedByConsumer {
                assert_refused(&trade.chain, admin, &action, Error::NotAllowed);
            }
            let event = trade.chain.send(party, &action).unwrap();
            assert_eq!(
                (event.encode(), trade.info(item_id).state),
                ((index as u8, item_id).encode(), state)
            );
            assert_refused(&trade.chain, party, &action, Error::WrongState(state));
            let holder = match state {
                ReceivedByDistributor | ProcessedByDistributor | PackagedByDistributor => {
                    distributor
                }
                ReceivedByRetailer | PurchasedByConsumer => party,
                _ => trade.chain.id,
            };
            assert_eq!(trade.holder(item_id), holder);
        }
    });
    assert_eq!(gains, [P, 0, 0, -P, 0]);

    let info = ItemInfo {
        producer,
        distributor,
        retailer,
        state: PurchasedByConsumer,
        price: PRICE,
        delivery_time: DELIVERY_TIME,
    };
    assert_eq!(trade.chain.view::<Option<ItemInfo>>("item_info", item_id), Some(info));
    assert_eq!(
        trade.chain.view::<Vec<(ItemId, ItemInfo)>>("items_of", retailer),
        [(item_id, info)]
    );
    assert_eq!(trade.chain.view::<Participants>("participants", ()).producers, [producer]);
    for (query, reply) in [
        (StateQuery::ItemInfo(U256::MAX), StateReply::ItemInfo(ItemInfo::default())),
        (StateQuery::Participants, StateReply::Participants(trade.chain.view("participants", ()))),
        (StateQuery::FTProgram, StateReply::FTProgram(trade.chain.view("ft_program", ()))),
        (StateQuery::NFTProgram, StateReply::NFTProgram(trade.chain.view("nft_program", ()))),
        (StateQuery::All, StateReply::All(trade.chain.state())),
        (
            StateQuery::Items { after: Some(0.into()), limit: 5 },
            StateReply::Items(vec![(item_id, info)]),
        ),
        (StateQuery::WayOutFrom(item_id), StateReply::WayOutFrom(None)),
    ] {
        assert_eq!(trade.chain.send(admin, &Action::Query(query)), Ok(Event::Answer(reply)));
    }
}

#[test]
fn the_seller_gets_all_half_or_nothing_by_the_time_of_receipt() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (seller, buyer, offered) in trade.wholesale() {
        for (blocks, reported, earned) in
            [(30, false, P), (31, false, 50), (59, false, 50), (60, false, 0), (60, true, 50)]
        {
            let item_id = trade.item_in(trade.after(offered, 3));
            if reported {
                assert_eq!(
                    trade.chain.send(seller, &Action::ReportDelivery(item_id)),
                    Ok(Event::DeliveryReported(item_id))
                );
            }
            world.advance(blocks - 1 - u32::from(reported));
            let (_, receive) = trade.step_to(item_id, trade.after(offered, 4));
            let gains =
                trade.gains([seller, buyer], || drop(trade.chain.send(buyer, &receive).unwrap()));
            assert_eq!(
                (gains, trade.holder(item_id)),
                ([earned, P - earned], buyer),
                "after {blocks} blocks"
            );
        }
    }
    assert_eq!(trade.funds([trade.chain.id]), [0]);
}

#[test]
fn a_rejected_purchase_is_refunded_and_a_retry_pays_again() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (seller, buyer, offered) in trade.wholesale() {
        let item_id = trade.item_in(offered);
        let (_, purchase) = trade.step_to(item_id, trade.after(offered, 1));
        // It takes effect but never replies, so its operation is still there to be found.
        trade.chain.call(buyer, &purchase).gas(3_500_000_000).run().reply.unwrap_err();
        let refund = trade.gains([buyer], || {
            assert_eq!(
                trade.chain.send(seller, &reject(item_id, offered)),
                Ok(offered.event(item_id))
            )
        });
        assert_refused(
            &trade.chain,
            buyer,
            &Action::CancelPurchase(item_id),
            Error::WrongState(offered),
        );
        let retry = trade.gains([buyer], || drop(trade.chain.send(buyer, &purchase).unwrap()));
        assert_eq!(
            (refund, retry, trade.info(item_id).state),
            ([P], [-P], trade.after(offered, 1))
        );
    }
}

#[test]
fn a_buyer_gets_out_of_an_order_that_is_not_approved_or_not_shipped_in_time() {
    let world = World::default();
    let trade = Trade::new(&world);
    let mut orders = Vec::new();
    for (_, buyer, offered) in trade.wholesale() {
        for steps in [1, 2] {
            let item_id = trade.item_in(trade.after(offered, steps));
            let (cancel, from) =
                (Action::CancelPurchase(item_id), world.next_time() - BLOCK_MS + RESPONSE_TIME);
            assert_eq!(
                trade.chain.query(&StateQuery::WayOutFrom(item_id)),
                StateReply::WayOutFrom(Some(from))
            );
            assert_refused(&trade.chain, buyer, &cancel, Error::TooEarly { from });
            assert_refused(&trade.chain, trade.rival, &cancel, Error::NotAllowed);
            orders.push((buyer, cancel, offered.event(item_id)));
        }
    }
    world.advance(RESPONSE_BLOCKS);
    for (buyer, cancel, on_sale) in orders {
        assert_eq!(
            trade.gains([buyer], || assert_eq!(trade.chain.send(buyer, &cancel), Ok(on_sale))),
            [P]
        );
    }
}

#[test]
fn a_seller_is_paid_in_full_when_the_buyer_never_confirms_in_time() {
    let world = World::default();
    let trade = Trade::new(&world);
    let mut shipments = Vec::new();
    for (seller, buyer, offered) in trade.wholesale() {
        for by_buyer in [false, true] {
            let item_id = trade.item_in(trade.after(offered, 3));
            let (release, from) = (
                Action::ReleaseEscrow(item_id),
                world.next_time() - BLOCK_MS + 2 * DELIVERY_TIME + RESPONSE_TIME,
            );
            assert_refused(&trade.chain, seller, &release, Error::TooEarly { from });
            assert_refused(
                &trade.chain,
                buyer,
                &Action::ReportDelivery(item_id),
                Error::NotAllowed,
            );
            let ending = if by_buyer {
                trade.step_to(item_id, trade.after(offered, 4))
            } else {
                (trade.admin, release)
            };
            shipments.push((seller, buyer, item_id, ending));
        }
    }
    world.advance(2 * DELIVERY_BLOCKS + RESPONSE_BLOCKS);
    for (seller, buyer, item_id, (party, action)) in shipments {
        assert_refused(&trade.chain, seller, &Action::ReportDelivery(item_id), Error::TooLate);
        let gains =
            trade.gains([seller, buyer], || drop(trade.chain.send(party, &action).unwrap()));
        assert_eq!((gains, trade.holder(item_id)), ([P, 0], buyer));
    }
}

#[test]
fn a_seller_takes_an_unsold_item_back_and_may_give_it_away() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (offered, ready) in [
        (ForSaleByProducer, Produced),
        (ForSaleByDistributor, PackagedByDistributor),
        (ForSaleByRetailer, ReceivedByRetailer),
    ] {
        let item_id = trade.item_in(offered);
        let (seller, _) = trade.step_to(item_id, offered);
        assert_refused(&trade.chain, trade.rival, &Action::Unlist(item_id), Error::NotAllowed);
        assert_eq!(
            (trade.chain.send(seller, &Action::Unlist(item_id)), trade.holder(item_id)),
            (Ok(ready.event(item_id)), seller)
        );
    }
    let item_id = trade.item_in(ReceivedByRetailer);
    trade
        .chain
        .send(trade.retailer, &Action::PutUpForSaleByRetailer { item_id, price: 0 })
        .unwrap();
    trade.chain.send(trade.admin, &Action::PurchaseByConsumer(item_id)).unwrap();
    assert_eq!(trade.holder(item_id), trade.admin);
}

#[test]
fn of_two_buyers_in_one_block_only_the_first_pays() {
    let world = World::default();
    let trade = Trade::new(&world);
    for offered in [ForSaleByProducer, ForSaleByDistributor, ForSaleByRetailer] {
        let (buyer, purchase) = trade.step_to(trade.item_in(offered), trade.after(offered, 1));
        let gains = trade.gains([buyer, trade.rival], || {
            let replies = world
                .together(&[buyer, trade.rival].map(|party| trade.chain.call(party, &purchase)));
            let sold = trade.after(offered, 1);
            let too_late = match replies[..] {
                [Ok(Ok(_)), Ok(Err(Error::Busy { .. }))] => sold == PurchasedByConsumer,
                [Ok(Ok(_)), Ok(Err(Error::WrongState(state)))] => state == sold,
                _ => false,
            };
            assert!(too_late, "{replies:?}");
        });
        assert_eq!(gains, [-P, 0]);
    }
}

#[test]
fn the_other_refusals_name_their_cause() {
    let world = World::default();
    let trade = Trade::new(&world);
    let refuse = |party, action, error| assert_refused(&trade.chain, party, &action, error);
    let produce = |bytes| Action::Produce {
        token_metadata: TokenMetadata { name: "x".repeat(bytes), ..Default::default() },
    };
    let item_id = trade.item_in(ForSaleByProducer);
    refuse(trade.rival, produce(1), Error::NotAllowed);
    refuse(trade.producer, produce(32 * 1024 + 1), Error::MetadataTooLong { max: 32 * 1024 });
    refuse(trade.producer, Action::ShipByProducer(U256::MAX), Error::ItemNotFound);
    refuse(
        trade.rival,
        Action::PurchaseByDistributor { item_id, delivery_time: MAX_DELIVERY_TIME + 1 },
        Error::DeliveryTimeTooLong { max: MAX_DELIVERY_TIME },
    );
    refuse(trade.rival, Action::Resume(0), Error::NoSuchOperation);
    refuse(trade.rival, Action::Withdraw, Error::NothingToWithdraw);
    trade.money.send(trade.rival, &ft::approve(trade.chain.id, 0)).unwrap();
    refuse(
        trade.rival,
        Action::PurchaseByDistributor { item_id, delivery_time: DELIVERY_TIME },
        Error::TokenRefused(Cause::NotAllowed),
    );
    assert_eq!(
        (trade.info(item_id).state, trade.info(item_id).distributor),
        (ForSaleByProducer, ActorId::zero())
    );

    for (producers, error) in
        [(0..1, "ZeroAddress"), (1..1_002, "TooManyParticipants { max: 1000 }")]
    {
        let producers = producers.map(ActorId::from).collect();
        let init = InitSupplyChain {
            producers,
            distributors: [].into(),
            retailers: [].into(),
            ft_program: 1.into(),
            nft_program: 2.into(),
        };
        assert_eq!(
            world.try_deploy::<()>("supply_chain", trade.admin, init.encode(), 0).err(),
            Some(Failure::Panic(error.into()))
        );
    }
}

#[test]
fn a_seller_can_back_out_until_it_has_shipped() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (seller, buyer, offered) in trade.wholesale() {
        let item_id = trade.item_in(trade.after(offered, 2));
        let gains = trade.gains([seller, buyer], || {
            assert_eq!(
                trade.chain.send(seller, &Action::CancelPurchase(item_id)),
                Ok(offered.event(item_id))
            );
        });
        assert_eq!(gains, [0, PRICE as i128]);

        let shipped = trade.after(offered, 3);
        let cancel = Action::CancelPurchase(trade.item_in(shipped));
        assert_refused(&trade.chain, seller, &cancel, Error::WrongState(shipped));
    }
}
