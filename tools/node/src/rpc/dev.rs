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
    method(module, &["dev_submitBlock"], submit_block)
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
