//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn a_producer_is_paid_on_delivery() {
    use SupplyChainAction::*;
    let (node, alice, bob) = AnyNode::start().await;
    let (token, collection) = (alice.deploy_token().await, alice.deploy_nft().await);
    let init = InitSupplyChain {
        producers: [alice.id].into(),
        distributors: [bob.id].into(),
        retailers: [bob.id].into(),
        ft_program: token.id,
        nft_program: collection.id,
    };
    let chain: Deployed<SupplyChainMetadata> = alice.deploy("supply_chain", init).await;
    collection.send(&alice, &nft_io::Action::GrantMinterRole { to: chain.id }).await;
    collection
        .send(&alice, &nft_io::Action::SetOperator { operator: chain.id, approved: true })
        .await;
    token.send(&alice, &ft::mint(bob.id, 100)).await.unwrap();
    token.send(&bob, &ft::approve(chain.id, 100)).await.unwrap();

    let (item_id, price, delivery_time) = (0.into(), 100, 600_000);
    for (party, action) in [
        (&alice, Produce { token_metadata: nft::metadata() }),
        (&alice, PutUpForSaleByProducer { item_id, price }),
        (&bob, PurchaseAt { item_id, price, delivery_time }),
        (&alice, AnswerOrder { item_id, buyer: bob.id, delivery_time, approve: true }),
        (&alice, ShipByProducer(item_id)),
        (&bob, ReceiveByDistributor(item_id)),
    ] {
        chain.send(party, &action).await.unwrap();
    }
    assert_eq!(node.view::<u128>(&token, "balance_of", alice.id).await, price);
    assert_eq!(node.view::<Option<ActorId>>(&collection, "owner_of", 0_u128).await, Some(bob.id));
}
