use super::*;
use gearkit_testing::sweep::{Case, Expect, TermsCase, sweep, sweep_terms};

/// More than any sweep here has cases.
const STOCK: usize = 300;

/// Sweeps a step from `from` to `to`. Its rival is the same action, from a competitor if one may
/// send it. Items that must wait `blocks` first are made together.
fn sweep_step(
    name: &str,
    executions: usize,
    [from, to]: [ItemState; 2],
    blocks: u32,
    step: impl Fn(&Trade, ItemId) -> (ActorId, Action),
) {
    let world = World::default();
    let trade = &Trade::new(&world);
    let mut stock: Vec<_> =
        (0..if blocks > 0 { STOCK } else { 0 }).map(|_| trade.item_in(from)).collect();
    world.advance(blocks);
    let parties = [
        trade.producer,
        trade.distributor,
        trade.retailer,
        trade.consumer,
        trade.rival,
        trade.chain.id,
    ];
    sweep(&format!("supply chain {name}"), &world, Expect::Done, executions, || {
        let item_id =
            if blocks > 0 { stock.pop().expect("enough items") } else { trade.item_in(from) };
        let (party, action) = step(trade, item_id);
        let is_purchase =
            matches!(to, PurchasedByDistributor | PurchasedByRetailer | PurchasedByConsumer);
        let (funds, holder) = (trade.funds(parties), trade.holder(item_id));
        Case {
            action: trade.chain.call(party, &action).untyped(),
            rival: trade
                .chain
                .call(if is_purchase { trade.rival } else { party }, &action)
                .untyped(),
            open: open(&trade.chain),
            check: Box::new(move |_| {
                let (state, now) = (trade.info(item_id).state, trade.funds(parties));
                let gains: Vec<_> =
                    now.iter().zip(funds).map(|(now, before)| now - before).collect();
                let moved: i128 = gains.iter().map(|gain| gain.abs()).sum();
                if state == from {
                    assert_eq!((moved, trade.holder(item_id)), (0, holder));
                    return false;
                }
                // The price leaves one account once, unless the step only moves the NFT.
                let on_sale = |state| {
                    matches!(state, ForSaleByProducer | ForSaleByDistributor | ForSaleByRetailer)
                };
                let ready =
                    |state| matches!(state, Produced | PackagedByDistributor | ReceivedByRetailer);
                let nft_only = (ready(from) && on_sale(to)) || (on_sale(from) && ready(to));
                assert_eq!(
                    (state, moved),
                    (to, if nft_only { 0 } else { 2 * PRICE as i128 }),
                    "{gains:?}"
                );
                let in_escrow =
                    on_sale(to) || matches!(to, PurchasedByDistributor | PurchasedByRetailer);
                assert_eq!(trade.holder(item_id) == trade.chain.id, in_escrow);
                true
            }),
        }
    });
}

fn sweep_journey(name: &str, executions: usize, states: [ItemState; 2]) {
    sweep_step(name, executions, states, 0, |trade, item_id| trade.step_to(item_id, states[1]));
}

#[test]
fn sweep_produce() {
    let world = World::default();
    let trade = &Trade::new(&world);
    let counts = || {
        let minted = trade.nft.query(&nft_io::StateQuery::BalanceOf { owner: trade.producer });
        let StateReply::Items(items) =
            trade.chain.query(&StateQuery::Items { after: None, limit: 1_000 })
        else {
            unreachable!()
        };
        assert_eq!(minted, nft_io::StateReply::BalanceOf(items.len() as u128));
        items.len()
    };
    sweep("supply chain Produce", &world, Expect::Done, 4, || {
        let (before, produce) = (counts(), |token_metadata| {
            trade.chain.call(trade.producer, &Action::Produce { token_metadata }).untyped()
        });
        Case {
            // Each case's own, or it would be taken for the retry of an earlier one.
            action: produce(TokenMetadata { name: before.to_string(), ..nft::metadata() }),
            rival: produce(TokenMetadata::default()),
            open: open(&trade.chain),
            check: Box::new(move |with_rival| {
                let made = counts() - before - usize::from(with_rival);
                assert!(made <= 1);
                made == 1
            }),
        }
    });
}

#[test]
fn sweep_offers() {
    sweep_journey("PutUpForSaleByProducer", 4, [Produced, ForSaleByProducer]);
    sweep_journey("PutUpForSaleByDistributor", 4, [PackagedByDistributor, ForSaleByDistributor]);
    sweep_journey("PutUpForSaleByRetailer", 4, [ReceivedByRetailer, ForSaleByRetailer]);
    sweep_step("Unlist", 4, [ForSaleByProducer, Produced], 0, |trade, item_id| {
        (trade.producer, Action::Unlist(item_id))
    });
}

#[test]
fn sweep_purchases() {
    sweep_journey("PurchaseByDistributor", 4, [ForSaleByProducer, PurchasedByDistributor]);
    sweep_journey("PurchaseByRetailer", 4, [ForSaleByDistributor, PurchasedByRetailer]);
    sweep_journey("PurchaseByConsumer", 8, [ForSaleByRetailer, PurchasedByConsumer]);
}

#[test]
fn sweep_receipts() {
    sweep_journey("ReceiveByDistributor", 6, [ShippedByProducer, ReceivedByDistributor]);
    sweep_journey("ReceiveByRetailer", 6, [ShippedByDistributor, ReceivedByRetailer]);
    let overdue = 2 * DELIVERY_BLOCKS + RESPONSE_BLOCKS;
    sweep_step(
        "ReleaseEscrow",
        6,
        [ShippedByProducer, ReceivedByDistributor],
        overdue,
        |trade, item_id| (trade.admin, Action::ReleaseEscrow(item_id)),
    );
}

#[test]
fn sweep_refunds() {
    let states = [PurchasedByDistributor, ForSaleByProducer];
    sweep_step("ApproveByProducer, rejecting", 4, states, 0, |trade, item_id| {
        (trade.producer, reject(item_id, ForSaleByProducer))
    });
    sweep_step("CancelPurchase", 4, states, RESPONSE_BLOCKS, |trade, item_id| {
        (trade.distributor, Action::CancelPurchase(item_id))
    });
    let states = [PurchasedByRetailer, ForSaleByDistributor];
    sweep_step("ApproveByDistributor, rejecting", 4, states, 0, |trade, item_id| {
        (trade.distributor, reject(item_id, ForSaleByDistributor))
    });
}

/// Sweeps a purchase against its seller's offering the item anew at twice the price.
fn sweep_repricing(name: &str, offered: ItemState, purchase: impl Fn(&Trade, ItemId) -> Action) {
    let world = World::default();
    let trade = &Trade::new(&world);
    let buyer = trade.buyer(offered);
    sweep_terms(&format!("supply chain {name}"), &world, || {
        let item_id = trade.item_in(offered);
        world.advance(SEEN_BLOCKS);
        let ((seller, change), [before]) =
            (trade.repricing(item_id, 2 * PRICE), trade.funds([buyer]));
        TermsCase {
            action: trade.chain.call(buyer, &purchase(trade, item_id)).untyped(),
            change: change.map(|action| trade.chain.call(seller, &action).untyped()).into(),
            open: open(&trade.chain),
            check: Box::new(move || {
                let info = trade.info(item_id);
                let bought = info.state == trade.after(offered, 1);
                assert_eq!(trade.funds([buyer]), [before - i128::from(bought) * P]);
                assert!(!bought || info.price == PRICE);
                bought
            }),
        }
    });
}

#[test]
fn sweep_purchases_against_a_rise_in_price() {
    for offered in [ForSaleByProducer, ForSaleByRetailer] {
        sweep_repricing(&format!("PurchaseAt, {offered:?}"), offered, |_, item_id| {
            purchase_at(item_id, PRICE)
        });
        sweep_repricing(
            &format!("purchase with no price, {offered:?}"),
            offered,
            |trade, item_id| trade.step_to(item_id, trade.after(offered, 1)).1,
        );
    }
}

#[test]
fn sweep_approvals_against_a_hurried_order() {
    for names_it in [false, true] {
        let world = World::default();
        let trade = &Trade::new(&world);
        let (buyer, delivery_time, approve) = (trade.distributor, DELIVERY_TIME, true);
        let mut stock: Vec<_> = (0..20).map(|_| trade.item_in(PurchasedByDistributor)).collect();
        world.advance(RESPONSE_BLOCKS);
        let name = if names_it { "AnswerOrder" } else { "ApproveByProducer" };
        sweep_terms(&format!("supply chain {name}"), &world, || {
            let item_id = stock.pop().expect("enough items");
            let approval = if names_it {
                Action::AnswerOrder { item_id, buyer, delivery_time, approve }
            } else {
                Action::ApproveByProducer { item_id, approve }
            };
            let change = [
                Action::CancelPurchase(item_id),
                Action::PurchaseAt { item_id, price: PRICE, delivery_time: MIN_DELIVERY_TIME },
            ];
            TermsCase {
                action: trade.chain.call(trade.producer, &approval).untyped(),
                change: change.map(|action| trade.chain.call(buyer, &action).untyped()).into(),
                open: open(&trade.chain),
                check: Box::new(move || {
                    let info = trade.info(item_id);
                    let approved = info.state == ApprovedByProducer;
                    assert!(!approved || info.delivery_time == DELIVERY_TIME);
                    approved
                }),
            }
        });
    }
}
