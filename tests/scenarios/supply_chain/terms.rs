//! A buyer pays the price that it saw, and a seller accepts the order that it saw.

use super::*;
use gearkit_io::terms::NOTICE;

const NOTICE_BLOCKS: u32 = (NOTICE / BLOCK_MS) as u32;

#[test]
fn a_purchase_that_names_its_price_pays_no_more_and_waits_for_no_notice() {
    let world = World::default();
    let trade = Trade::new(&world);
    for offered in OFFERS {
        let item_id = trade.item_in(offered);
        let (buyer, sold) = (trade.buyer(offered), trade.after(offered, 1));
        world.advance(SEEN_BLOCKS);
        trade.reprice(item_id, PRICE + 1);
        assert_refused(&trade.chain, buyer, &purchase_at(item_id, PRICE), Error::TermsChanged);
        let generous = purchase_at(item_id, 2 * PRICE);
        let gains = trade.gains([buyer], || {
            assert_eq!(trade.chain.send(buyer, &generous), Ok(sold.event(item_id)));
            assert_refused(&trade.chain, buyer, &generous, Error::WrongState(sold));
        });
        assert_eq!(gains, [-P - 1]);
    }
    let item_id = trade.item_in(ForSaleByProducer);
    assert_refused(&trade.chain, trade.retailer, &purchase_at(item_id, PRICE), Error::NotAllowed);
}

#[test]
fn a_purchase_that_names_no_price_waits_a_minute_after_a_rise() {
    let world = World::default();
    let trade = Trade::new(&world);
    for offered in OFFERS {
        for prices in [&[2 * PRICE][..], &[PRICE, 2 * PRICE], &[3 * PRICE, 2 * PRICE]] {
            let item_id = trade.item_in(offered);
            let (buyer, purchase) = trade.step_to(item_id, trade.after(offered, 1));
            world.advance(SEEN_BLOCKS);
            let mut until = 0;
            for price in prices {
                if *price > trade.info(item_id).price {
                    until = world.next_time() + NOTICE;
                }
                trade.reprice(item_id, *price);
            }
            assert_refused(&trade.chain, buyer, &purchase, Error::UnderNotice { until });
            world.advance(NOTICE_BLOCKS);
            let gains = trade.gains([buyer], || drop(trade.chain.send(buyer, &purchase).unwrap()));
            assert_eq!(gains, [-2 * P]);
        }
    }
}

#[test]
fn a_cut_a_quick_correction_and_the_next_sellers_markup_need_no_notice() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (blocks, price) in [(SEEN_BLOCKS, PRICE - 1), (0, 2 * PRICE)] {
        let item_id = trade.item_in(ForSaleByProducer);
        world.advance(blocks);
        trade.reprice(item_id, price);
        for (party, action, state) in &trade.journey(item_id)[1..] {
            assert_eq!(trade.chain.send(*party, action), Ok(state.event(item_id)));
        }
    }
}

#[test]
fn an_approval_does_not_accept_an_order_that_has_just_replaced_the_one_seen() {
    let world = World::default();
    let trade = Trade::new(&world);
    let orders = trade.wholesale().map(|(seller, buyer, offered)| {
        (seller, buyer, offered, trade.item_in(trade.after(offered, 1)))
    });
    world.advance(RESPONSE_BLOCKS);
    let times = [MIN_DELIVERY_TIME, MAX_DELIVERY_TIME];
    for ((seller, buyer, offered, item_id), delivery_time) in orders.into_iter().zip(times) {
        let (approved, until) = (trade.after(offered, 2), world.next_time() + NOTICE);
        trade.chain.send(buyer, &Action::CancelPurchase(item_id)).unwrap();
        trade
            .chain
            .send(buyer, &Action::PurchaseAt { item_id, price: PRICE, delivery_time })
            .unwrap();

        let (_, unnamed) = trade.step_to(item_id, approved);
        assert_refused(&trade.chain, seller, &unnamed, Error::UnderNotice { until });
        let answer = |buyer, delivery_time, approve| Action::AnswerOrder {
            item_id,
            buyer,
            delivery_time,
            approve,
        };
        for other in [
            answer(buyer, DELIVERY_TIME, true),
            answer(buyer, DELIVERY_TIME, false),
            answer(trade.rival, delivery_time, true),
        ] {
            assert_refused(&trade.chain, seller, &other, Error::TermsChanged);
        }
        let named = answer(buyer, delivery_time, true);
        assert_refused(&trade.chain, buyer, &named, Error::NotAllowed);
        assert_eq!(trade.chain.send(seller, &named), Ok(approved.event(item_id)));
    }
}

#[test]
fn a_seller_who_rejected_an_order_approves_the_next_at_once() {
    let world = World::default();
    let trade = Trade::new(&world);
    let Trade { producer, distributor: buyer, rival, .. } = trade;
    let item_id = trade.item_in(PurchasedByDistributor);
    world.advance(SEEN_BLOCKS);
    let rejection =
        Action::AnswerOrder { item_id, buyer, delivery_time: DELIVERY_TIME, approve: false };
    assert_eq!(trade.gains([buyer], || drop(trade.chain.send(producer, &rejection).unwrap())), [P]);
    let hurried = Action::PurchaseByDistributor { item_id, delivery_time: DELIVERY_TIME / 2 };
    trade.chain.send(rival, &hurried).unwrap();
    let approval = Action::ApproveByProducer { item_id, approve: true };
    assert_eq!(trade.chain.send(producer, &approval), Ok(Event::ApprovedByProducer(item_id)));
}

#[test]
fn the_shortest_delivery_time_leaves_the_seller_time_to_report_and_be_paid() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (seller, buyer, offered) in trade.wholesale() {
        let item_id = trade.item_in(offered);
        let order = |delivery_time| Action::PurchaseAt { item_id, price: PRICE, delivery_time };
        let unnamed = match offered {
            ForSaleByProducer => Action::PurchaseByDistributor { item_id, delivery_time: 0 },
            _ => Action::PurchaseByRetailer { item_id, delivery_time: 1 },
        };
        for hurried in [unnamed, order(MIN_DELIVERY_TIME - 1)] {
            assert_refused(
                &trade.chain,
                buyer,
                &hurried,
                Error::DeliveryTimeTooShort { min: 6_000 },
            );
        }
        trade.chain.send(buyer, &order(MIN_DELIVERY_TIME)).unwrap();
        let [approve, ship, receive] =
            [2, 3, 4].map(|steps| trade.step_to(item_id, trade.after(offered, steps)));
        let gains = trade.gains([seller], || {
            for (party, action) in
                [approve, ship, (seller, Action::ReportDelivery(item_id)), receive]
            {
                trade.chain.send(party, &action).unwrap();
            }
        });
        assert_eq!(gains, [P]);
    }
}

#[test]
fn an_interrupted_purchase_holds_no_item_and_is_refunded_if_that_has_gone() {
    let world = World::default();
    let trade = Trade::new(&world);
    for offered in OFFERS {
        let (item_id, buyer) = (trade.item_in(offered), trade.buyer(offered));
        let (purchase, sold) = (purchase_at(item_id, PRICE), trade.after(offered, 1));
        let gains = trade.gains([buyer, trade.rival], || {
            interrupt(trade.chain.call(buyer, &purchase));
            assert_eq!(trade.chain.send(trade.rival, &purchase), Ok(sold.event(item_id)));
            assert_eq!(trade.chain.send(buyer, &purchase), Err(Error::WrongState(sold)));
        });
        assert_eq!((gains, operations(&trade.chain)), ([0, -P], vec![]));
    }
}

#[test]
fn a_retry_is_not_turned_into_a_purchase_at_a_new_price() {
    let world = World::default();
    let trade = Trade::new(&world);
    for (seller, buyer, offered) in trade.wholesale() {
        let item_id = trade.item_in(offered);
        let (_, purchase) = trade.step_to(item_id, trade.after(offered, 1));
        let gains = trade.gains([buyer], || {
            interrupt(trade.chain.call(buyer, &purchase));
            trade.chain.send(trade.rival, &purchase).unwrap();
            trade.chain.send(seller, &reject(item_id, offered)).unwrap();
            trade.reprice(item_id, 2 * PRICE);
            world.advance(NOTICE_BLOCKS);
            assert_eq!(trade.chain.send(buyer, &purchase), Err(Error::TermsChanged));
        });
        assert_eq!(gains, [0]);
    }
}

#[test]
fn an_interrupted_purchase_can_be_cancelled_and_expires() {
    let world = World::default();
    let trade = Trade::new(&world);
    for offered in OFFERS {
        let (item_id, buyer) = (trade.item_in(offered), trade.buyer(offered));
        let stop = || {
            let purchase = || interrupt(trade.chain.call(buyer, &purchase_at(item_id, PRICE)));
            assert_eq!(trade.gains([buyer], purchase), [-P]);
            operations(&trade.chain)[0].id
        };
        let gains = trade.gains([buyer], || {
            let operation = stop();
            let cancel = Action::Cancel(operation);
            assert_refused(&trade.chain, trade.rival, &cancel, Error::NotYourOperation);
            assert_eq!(
                trade.chain.send(buyer, &cancel),
                Ok(Event::OperationCancelled { operation })
            );

            let resume = Action::Resume(stop());
            world.advance(PATIENCE_BLOCKS);
            assert_eq!(trade.chain.send(trade.rival, &resume), Err(Error::OperationExpired));
        });
        assert_eq!((gains, trade.info(item_id).state), ([0], offered));
    }
}

#[test]
fn a_retry_of_what_a_stranger_finished_makes_no_second_item() {
    let world = World::default();
    let trade = Trade::new(&world);
    let produce = Action::Produce { token_metadata: nft::metadata() };
    trade.starve(trade.producer, &produce);
    let [first, second] = [0, 1].map(|id| Ok(Event::Produced(id.into())));
    assert_eq!(trade.chain.send(trade.rival, &Action::Resume(0)), first);
    assert_eq!([(); 2].map(|()| trade.chain.send(trade.producer, &produce)), [first, second]);
}
