//! Blocks and their headers. Every block is final as soon as it is made.

use super::{Module, Node, advance, block_at, method, notify, pacing::Part, params::Bytes};
use anyhow::Result;
use jsonrpsee::{PendingSubscriptionSink, core::SubscriptionResult};
use serde_json::json;
use std::sync::Arc;

const HEADS: [[&str; 3]; 3] = [
    ["chain_subscribeNewHeads", "chain_newHead", "chain_unsubscribeNewHeads"],
    ["chain_subscribeAllHeads", "chain_allHead", "chain_unsubscribeAllHeads"],
    ["chain_subscribeFinalizedHeads", "chain_finalizedHead", "chain_unsubscribeFinalizedHeads"],
];

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["chain_getBlockHash", "chain_getHead"], |node, mut arguments| async move {
        let block = match arguments.optional_number("number")? {
            Some(number) => node.in_history(|history| history.by_number(number)),
            None => Some(node.latest()),
        };
        Ok(block.map(|block| block.hash))
    })?;
    method(module, &["chain_getFinalizedHead", "chain_getFinalisedHead"], |node, _| async move {
        Ok(node.latest().hash)
    })?;
    method(module, &["chain_getHeader"], |node, mut arguments| async move {
        Ok(block_at(&node, arguments.take("hash")?).ok().map(|block| block.header.clone()))
    })?;
    method(module, &["chain_getBlock"], |node, mut arguments| async move {
        Ok(block_at(&node, arguments.take("hash")?).ok().map(|block| {
            node.pacing.note(arguments.client, block.hash, Part::Body);
            let extrinsics: Vec<_> = block.extrinsics.iter().cloned().map(Bytes).collect();
            json!({"block": {"header": block.header, "extrinsics": extrinsics}, "justifications": null})
        }))
    })?;
    for [subscribe, notification, unsubscribe] in HEADS {
        module.register_subscription(
            subscribe,
            notification,
            unsubscribe,
            |_, pending, node, _| heads(pending, node),
        )?;
    }
    for (alias, name) in [
        ("chain_subscribeNewHead", HEADS[0][0]),
        ("chain_unsubscribeNewHead", HEADS[0][2]),
        ("subscribe_newHead", HEADS[0][0]),
        ("unsubscribe_newHead", HEADS[0][2]),
        ("chain_subscribeFinalisedHeads", HEADS[2][0]),
        ("chain_unsubscribeFinalisedHeads", HEADS[2][2]),
    ] {
        module.register_alias(alias, name)?;
    }
    Ok(())
}

async fn heads(pending: PendingSubscriptionSink, node: Arc<Node>) -> SubscriptionResult {
    let mut block = node.latest();
    let sink = pending.accept().await?;
    loop {
        notify(&sink, &block.header).await?;
        advance(&node, &sink, &mut block).await?;
    }
}
