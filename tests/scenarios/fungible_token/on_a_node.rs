//! Through gclient.

use super::*;
use crate::client::AnyNode;
use gearkit_testing::{VARA, artifact};
use gsdk::ext::sp_core::blake2_256;
use parity_scale_codec::Encode;

#[tokio::test]
async fn one_id_pays_once() {
    let (node, alice, bob) = AnyNode::start().await;
    let (token, from, to) = (alice.deploy_token().await, alice.id, bob.id);
    let (program, meta) = (token.id.into_bytes().into(), artifact("fungible_token.meta.txt"));
    let metahash = alice.api.read_metahash(program).await.unwrap().0;
    assert_eq!(metahash, blake2_256(&hex::decode(meta).unwrap()));

    token.send(&alice, &mint(from, 100)).await.unwrap();
    let transfer = Action::Transfer { tx_id: Some(1), from, to, amount: 30 };
    let paid = Ok(Event::Transferred { from, to, amount: 30 });
    let trial =
        alice.api.calculate_reply_for_handle(None, program, transfer.encode(), 20_000_000_000, 0);
    assert_eq!(trial.await.unwrap().payload, paid.encode());
    assert_eq!(node.view::<u128>(&token, "balance_of", to).await, 0);

    assert_eq!(token.send(&alice, &transfer).await, paid);
    assert_eq!(token.pay(&alice, &transfer, VARA).await, (Err(Error::TxAlreadyExists), VARA));
    let balance = bob.api.read_state::<StateReply>(program, StateQuery::BalanceOf(to).encode());
    assert_eq!(balance.await.unwrap(), StateReply::BalanceOf(30));
    assert_eq!(node.view::<u128>(&token, "balance_of", from).await, 70);
}
