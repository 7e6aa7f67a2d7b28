//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};
use parity_scale_codec::Encode;

#[tokio::test]
async fn a_lot_is_sold_with_the_gas_estimated_for_a_call_that_awaits() {
    let (node, alice, bob) = AnyNode::start().await;
    let collection = alice.deploy_nft().await;
    let auction: Deployed<AuctionMetadata> = alice.deploy("dutch_auction", ()).await;
    collection.send(&alice, &nft::mint(alice.id)).await;
    collection.send(&alice, &nft::approve(auction.id, 0)).await;
    let config = CreateConfig {
        nft_contract_actor_id: collection.id,
        token_id: 0.into(),
        starting_price: 10 * VARA,
        discount_rate: 0,
        duration: Duration { hours: 1, minutes: 0, seconds: 0 },
    };
    auction.send(&alice, &Action::Create(config)).await.unwrap();

    let (program, buy) = (auction.id.into_bytes().into(), Action::Buy);
    let estimate = bob.api.calculate_handle_gas(None, program, buy.encode(), 12 * VARA, true);
    let estimate = estimate.await.unwrap();
    assert!(!estimate.waited, "the collection answers within the block");
    let owner = async || node.view::<Option<ActorId>>(&collection, "owner_of", 0_u128).await;
    assert_eq!(owner().await, Some(auction.id));

    let bought = auction.post(&bob, &buy, estimate.min_limit, 12 * VARA).await.reply().await;
    assert_eq!(bought, (Ok(Event::Bought { price: 10 * VARA }), 2 * VARA));
    assert_eq!(owner().await, Some(bob.id));
}

#[tokio::test]
async fn a_resume_has_an_estimate_in_the_block_of_the_attempt_that_starved() {
    let (node, alice, _) = AnyNode::start().await;
    let collection = alice.deploy_nft().await;
    let auction: Deployed<AuctionMetadata> = alice.deploy("dutch_auction", ()).await;
    collection.send(&alice, &nft::mint(alice.id)).await;
    collection.send(&alice, &nft::approve(auction.id, 0)).await;
    let create = Action::Create(CreateConfig {
        nft_contract_actor_id: collection.id,
        token_id: 0.into(),
        starting_price: 10 * VARA,
        discount_rate: 0,
        duration: Duration { hours: 1, minutes: 0, seconds: 0 },
    });
    auction.post(&alice, &create, HALF_WAY, 0).await;
    let [open] = &auction.state::<AuctionInfo>(&alice).await.operations[..] else { panic!() };

    let (program, resume) = (auction.id.into_bytes().into(), Action::Resume(open.id));
    let estimate = alice.api.calculate_handle_gas(None, program, resume.encode(), 0, true).await;
    auction.post(&alice, &resume, estimate.unwrap().min_limit, 0).await.reply().await.0.unwrap();
    assert_eq!(
        node.view::<Option<ActorId>>(&collection, "owner_of", 0_u128).await,
        Some(auction.id)
    );
}
