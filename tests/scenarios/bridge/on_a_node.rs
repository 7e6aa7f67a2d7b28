//! Through gclient.

use super::*;
use crate::client::{AnyNode, Deployed};
use devnet::NODE_BUILTIN;

#[tokio::test]
async fn a_deposit_is_minted_and_sent_back() {
    use eth_proxy_io as proxy;
    let (node, alice, bob) = AnyNode::start().await;
    let verifier: Deployed<proxy::EthProxyMetadata> =
        alice.deploy("eth_proxy", proxy::Init { keeper: alice.id }).await;
    let config =
        Config { proxy: verifier.id, locker: LOCKER, builtin: NODE_BUILTIN.parse().unwrap() };
    let bridge: Deployed<TokenBridgeMetadata> = alice.deploy("token_bridge", config).await;
    let token = alice.deploy_token().await;
    token
        .send(&alice, &fungible_token_io::Action::GrantMinterRole { to: bridge.id })
        .await
        .unwrap();
    token
        .send(&alice, &fungible_token_io::Action::GrantBurnerRole { to: bridge.id })
        .await
        .unwrap();
    bridge.send(&alice, &Action::AddToken { erc20: ERC20, token: token.id }).await.unwrap();

    let segment = Segment::new(1, vec![receipt(&[deposit(ERC20, bob.id, 50)])], 2);
    verifier.send(&alice, &proxy::Action::AddCheckpoint(segment.checkpoint())).await.unwrap();
    inner(Ok(verifier.send(&alice, &redirect(&segment.proof(0), bridge.id)).await)).unwrap();
    let back = Action::RequestBridging { token: token.id, amount: 20, receiver: HOLDER };
    bridge.send(&bob, &back).await.unwrap();
    assert_eq!(node.view::<u128>(&token, "balance_of", bob.id).await, 30);
    assert_eq!(node.view::<u128>(&bridge, "locked", token.id).await, 30);
}
