//! Blocks and their headers. Every block is final as soon as it is made.

use super::{
    context::{Module, Node, method, notify},
    pacing::Part,
    params::{Arguments, Bytes, number},
};
use anyhow::Result;
use jsonrpsee::{
    PendingSubscriptionSink,
    core::{RpcResult, SubscriptionResult},
};
use serde_json::{Value as Json, json, value::RawValue};
use std::sync::Arc;

const HEADS: [[&str; 3]; 3] = [
    ["chain_subscribeNewHeads", "chain_newHead", "chain_unsubscribeNewHeads"],
    ["chain_subscribeAllHeads", "chain_allHead", "chain_unsubscribeAllHeads"],
    ["chain_subscribeFinalizedHeads", "chain_finalizedHead", "chain_unsubscribeFinalizedHeads"],
];

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["chain_getBlockHash", "chain_getHead"], hashes)?;
    method(module, &["chain_getFinalizedHead", "chain_getFinalisedHead"], |node, _| async move {
        Ok(node.latest().hash)
    })?;
    method(module, &["chain_getHeader"], |node, mut arguments| async move {
        Ok(node.block_at(arguments.take("hash")?).ok().map(|block| block.header.clone()))
    })?;
    method(module, &["chain_getBlock"], |node, mut arguments| async move {
        Ok(node.block_at(arguments.take("hash")?).ok().map(|block| {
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

/// The hash of the latest block, of one by its number, or of each of a list.
async fn hashes(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Json> {
    let Some(asked) = arguments.take::<Option<Box<RawValue>>>("number")? else {
        return Ok(json!(node.latest().hash));
    };
    let hash = |value: &RawValue| -> RpcResult<Json> {
        let number = number("number", value)?;
        Ok(json!(node.in_history(|history| history.by_number(number)).map(|block| block.hash)))
    };
    match serde_json::from_str::<Vec<&RawValue>>(asked.get()) {
        Ok(list) => list.into_iter().map(hash).collect(),
        Err(_) => hash(&asked),
    }
}

async fn heads(pending: PendingSubscriptionSink, node: Arc<Node>) -> SubscriptionResult {
    let mut block = node.latest();
    let sink = pending.accept().await?;
    loop {
        notify(&sink, &block.header).await?;
        block = node.block_after(block.number(), &sink).await?;
    }
}
