//! What only a development chain can do.

use super::{
    Arguments, Module, Node, method,
    params::{Bytes, invalid},
    runtime_error,
};
use crate::{engine::Engine, transaction::Transaction};
use anyhow::{Result, anyhow};
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::core::RpcResult;
use std::sync::Arc;

const MAX_SKIP: u32 = 1_000_000;
/// Other requests are served between this many blocks.
const BLOCKS_A_JOB: u32 = 1_000;
const MAX_EXTRINSICS: usize = 1_000;
/// A later time would leave no room for further blocks, or for clients' dates.
const LATEST_TIME: u64 = 253_402_300_799_999;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["dev_hasBlockTimer"], |node, _| async move { Ok(node.timed) })?;
    method(module, &["dev_skipBlocks"], skip_blocks)?;
    method(module, &["dev_nextBlockWithEvents"], |node, mut arguments| async move {
        let after = arguments.number("after")?;
        let next = node.in_history(|history| history.with_events_after(after));
        next.map_err(|_| {
            runtime_error(anyhow!("the events after block {after} are no longer kept"))
        })
    })?;
    method(module, &["dev_snapshot"], |node, _| async move {
        node.run(Engine::snapshot).await.flatten().map_err(runtime_error)
    })?;
    method(module, &["dev_revert"], |node, mut arguments| async move {
        let snapshot = arguments.number("id")?;
        change(&node, move |engine| engine.revert(snapshot)).await
    })?;
    method(module, &["dev_setBalance"], |node, mut arguments| async move {
        let (account, balance) = (arguments.address("account")?, arguments.number("balance")?);
        change(&node, move |engine| engine.set_balance(account, balance)).await
    })?;
    method(module, &["dev_setTime"], |node, mut arguments| async move {
        let timestamp = arguments.number("timestamp")?;
        if timestamp > LATEST_TIME {
            return Err(invalid(
                "timestamp: expected milliseconds since 1970, before the year 10000",
            ));
        }
        change(&node, move |engine| engine.set_time(timestamp)).await
    })?;
    method(module, &["dev_traceMessage"], |node, mut arguments| async move {
        let id = arguments.id("id")?;
        let trace = node.run(move |engine| engine.recent.trace(id)).await.map_err(runtime_error)?;
        if trace.is_empty() {
            return Err(runtime_error(anyhow!(
                "the message {id} has not run, or its trace is no longer kept"
            )));
        }
        Ok(trace)
    })?;
    method(module, &["dev_submitBlock"], submit_block)
}

/// Makes a change that ends in a block, and returns that block's number.
async fn change(
    node: &Node,
    change: impl FnOnce(&mut Engine) -> Result<()> + Send + 'static,
) -> RpcResult<u32> {
    let changed = node.run(|engine| change(engine).map(|()| engine.ledger.height));
    changed.await.flatten().map_err(runtime_error)
}

async fn skip_blocks(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<u32> {
    let (mut left, start): (u32, _) = (arguments.number("blocks")?, node.latest().header.number);
    if left > MAX_SKIP || start.checked_add(2 * MAX_SKIP).is_none() {
        return Err(invalid(format!(
            "blocks: the limit is {MAX_SKIP}, and block numbers must not run out"
        )));
    }
    while left > 0 {
        let count = left.min(BLOCKS_A_JOB);
        let skip = move |engine: &mut Engine| (0..count).for_each(|_| engine.tick());
        node.run(skip).await.map_err(runtime_error)?;
        left -= count;
    }
    Ok(node.latest().header.number)
}

async fn submit_block(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<H256> {
    let extrinsics: Vec<Bytes> = arguments.take("extrinsics")?;
    if extrinsics.len() > MAX_EXTRINSICS {
        return Err(invalid(format!("extrinsics: the limit is {MAX_EXTRINSICS}")));
    }
    let verify = |Bytes(bytes)| Transaction::verify(bytes, &node.history);
    let transactions = extrinsics.into_iter().map(verify).collect::<Result<_, _>>()?;
    Ok(node.run(|engine| engine.submit_block(transactions)).await.map_err(runtime_error)??)
}
