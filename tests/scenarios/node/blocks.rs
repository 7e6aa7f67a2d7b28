//! When blocks are made, and what is kept of them.

use super::*;
use crate::fungible_token as ft;
use futures::future::join_all;

#[tokio::test]
async fn a_block_is_made_for_each_extrinsic_and_skipping_moves_the_clock() {
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let (start, token) = (api.last_block_timestamp().await.unwrap(), upload_token(&api).await);
    let (uploaded, state) = (api.last_block_hash().await.unwrap(), async |at| {
        api.read_state_bytes_at(token, vec![], Some(at)).await
    });
    assert_eq!((api.last_block_number().await.unwrap(), skip(&node.url, 5_000).await), (1, 5_001));
    assert_eq!(api.last_block_timestamp().await.unwrap(), start + 5_001 * 3_000);

    assert_fails(api.get_block_hash(2).await, "Block hash not found");
    assert_eq!(api.get_block_hash(1).await.unwrap(), uploaded);
    let before = state(uploaded).await.unwrap();
    api.send_message(token, ft::mint(address(&api), 1), GAS, 0).await.unwrap();
    assert_eq!(state(uploaded).await.unwrap(), before);
    assert_ne!(state(api.last_block_hash().await.unwrap()).await.unwrap(), before);
}

#[tokio::test]
async fn extrinsics_that_come_out_of_order_run_by_nonce() {
    for flags in [&[][..], &["--block-time", "0.2"]] {
        let node = Node::start(flags);
        let api = connect(&node.url).await;
        let token = upload_token(&api).await;
        let (me, first) = (address(&api), api.rpc_nonce().await.unwrap());
        let actions =
            [ft::mint(me, 5), ft::transfer(me, 7.into(), 2), ft::transfer(me, 7.into(), 3)];
        let send = async |(action, nonce)| {
            let mut api = api.clone();
            api.set_nonce(nonce);
            let (_, block) = api.send_message(token, action, GAS, 0).await.unwrap();
            api.block_number_at(block).await.unwrap()
        };
        let blocks =
            join_all(actions.iter().zip([first, first + 1, first + 2]).rev().map(send)).await;
        assert!(blocks.iter().rev().is_sorted(), "{blocks:?}");
        assert_eq!(token_balance(&api, token, 7.into()).await, 5);
    }
}

#[tokio::test]
async fn a_timer_makes_blocks_with_no_extrinsic() {
    let node = Node::start(&["--block-time", "0.05"]);
    let api = connect(&node.url).await;
    let mut listener = api.subscribe().await.unwrap();
    let mut number =
        async || api.block_number_at(listener.next_block_hash().await.unwrap()).await.unwrap();
    let first = number().await;
    assert_eq!([number().await, number().await], [first + 1, first + 2]);
}
