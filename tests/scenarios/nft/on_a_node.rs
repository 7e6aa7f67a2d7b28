//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};
use gclient::EventProcessor;
use gearkit_io::Extended::{Base, Own};
use parity_scale_codec::Encode;

#[tokio::test]
async fn a_token_is_minted_and_moved_and_a_refusal_is_reported() {
    let (node, alice, bob) = AnyNode::start().await;
    let (collection, from, to) = (alice.deploy_nft().await, alice.id, bob.id);
    collection.send(&alice, &mint(from)).await;

    let (program, theft) = (collection.id.into_bytes().into(), transfer(to, 0));
    let estimate = bob.api.calculate_handle_gas(None, program, theft.encode(), 0, true).await;
    assert!(format!("{:?}", estimate.unwrap_err()).contains("NotAllowedToTransfer"));
    let mut listener = bob.api.subscribe().await.unwrap();
    let (message, _) = bob.api.send_message(program, &theft, 20_000_000_000, 0).await.unwrap();
    let (_, reply, _) = listener.reply_bytes_on(message).await.unwrap();
    assert!(reply.unwrap_err().contains("NotAllowedToTransfer"));

    assert_eq!(collection.send(&alice, &theft).await, Event::Transferred { from, to, token_id: 0 });
    let owner = bob.api.read_state(program, StateQuery::OwnerById { token_id: 0 }.encode()).await;
    assert_eq!(StateReply::OwnerById(Some(to)), owner.unwrap());
    assert_eq!(node.view::<Option<ActorId>>(&collection, "owner_of", 0_u128).await, Some(to));
}

#[tokio::test]
async fn a_rentable_token_gets_a_user() {
    use rentable_nft_io::{RentAction, RentEvent, RentableNftMetadata};
    let (node, alice, bob) = AnyNode::start().await;
    let land: Deployed<RentableNftMetadata> = alice.deploy("rentable_nft", init(None)).await;
    land.send(&alice, &Base(mint(alice.id))).await;
    let (token_id, address, expires) = (0, bob.id, 4_102_444_800_000);
    let rent = Own(RentAction::SetUser { token_id, address, expires, transaction_id: 1 });
    let rented = Own(RentEvent::UpdateUser { token_id, address, expires });
    assert_eq!(land.send(&alice, &rent).await, rented);
    assert_eq!(node.view::<ActorId>(&land, "user_of", token_id).await, bob.id);
}

#[tokio::test]
async fn a_dynamic_tokens_schedule_is_paid_for_by_the_estimate() {
    use dynamic_nft_io::{DynamicAction, DynamicNftMetadata, TokenMetadata};
    let (node, alice, _) = AnyNode::start().await;
    let skies: Deployed<DynamicNftMetadata> = alice.deploy("dynamic_nft", init(None)).await;
    let token_metadata = TokenMetadata {
        name: "Harbour".into(),
        description: String::new(),
        current_media_index: 0,
        media: ["dawn", "noon", "dusk"].map(Into::into).into(),
        reference: String::new(),
    };
    let first = DynamicAction::MintDynamic { tx_id: None, to: alice.id, token_metadata };
    skies.send(&alice, &Own(first)).await;
    let start = DynamicAction::StartMetadataUpdate {
        updates_count: 2,
        update_period_in_blocks: 1,
        token_id: 0,
    };
    skies.send(&alice, &Own(start)).await;
    // Any message makes the next block.
    skies.send(&alice, &Base(mint(alice.id))).await;
    let media: Option<String> = node.view(&skies, "current_media", 0_u128).await;
    assert_eq!(media.as_deref(), Some("dusk"));
}
