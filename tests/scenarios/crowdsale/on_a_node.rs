//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn a_sale_that_sells_out_delivers_its_tokens() {
    let (node, alice, bob) = AnyNode::start().await;
    let token = alice.deploy_token().await;
    let init = IcoInit { token_address: token.id, owner: alice.id };
    let sale: Deployed<CrowdsaleMetadata> = alice.deploy("crowdsale", init).await;
    token.send(&alice, &ft::mint(alice.id, 5)).await.unwrap();
    token.send(&alice, &ft::approve(sale.id, 5)).await.unwrap();
    let start = IcoAction::StartSale {
        duration: 3_600_000,
        start_price: VARA,
        tokens_goal: 5,
        price_increase_step: 1,
        time_increase_step: 3_600_000,
    };
    assert!(matches!(sale.send(&alice, &start).await, IcoEvent::SaleStarted { .. }));

    let buy = IcoAction::BuyUpTo { total: 5, max_price: VARA, deadline: u64::MAX };
    let bought = IcoEvent::Bought { buyer: bob.id, amount: 5, change: 2 * VARA };
    assert_eq!(sale.pay(&bob, &buy, 7 * VARA).await, (bought, 2 * VARA));
    assert!(matches!(sale.send(&alice, &IcoAction::EndSale).await, IcoEvent::SaleEnded(_)));
    assert_eq!(node.view::<u128>(&token, "balance_of", bob.id).await, 5);
}
