//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};

#[tokio::test]
async fn a_batch_moves_whole_or_not_at_all() {
    let (node, alice, bob) = AnyNode::start().await;
    let init = Init { name: "Items".into(), symbol: "ITM".into(), decimals: 0 };
    let token: Deployed<MultiTokenMetadata> = alice.deploy("multi_token", init).await;
    token.send(&alice, &mint(alice.id, &[(1, 100, None), (2, 1, sword())])).await.unwrap();
    let give = |coins| transfer(alice.id, bob.id, &[(2, 1), (1, coins)]);
    assert_eq!(token.send(&alice, &give(101)).await, Err(Error::NotEnoughBalance));
    token.send(&alice, &give(40)).await.unwrap();
    let held: Vec<(U256, U256)> = node.view(&token, "tokens_for_owner", bob.id).await;
    assert_eq!(held, [(1.into(), 40.into()), (2.into(), 1.into())]);
}
