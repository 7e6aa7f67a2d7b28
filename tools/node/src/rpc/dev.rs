//! What only a development chain can do.

use super::{
    context::{Module, Node, method, runtime_error},
    params::{Arguments, Bytes, invalid},
};
use crate::{
    invalid::Invalid,
    producer::Producer,
    runtime::{
        METADATA,
        types::{
            frame_system::{Phase, pallet::Event as SystemEvent},
            pallet_gear::pallet::Event as GearEvent,
            sp_runtime::DispatchError,
            vara_runtime::RuntimeEvent,
        },
    },
    transaction::Transaction,
};
use anyhow::{Result, anyhow};
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::core::RpcResult;
use serde_json::{Value as Json, json};
use std::sync::Arc;

const MAX_SKIP: u32 = 1_000_000;
/// Other requests are served between this many blocks.
const BLOCKS_A_JOB: u32 = 1_000;
const MAX_EXTRINSICS: usize = 1_000;
const MAX_IMPERSONATED: usize = 10_000;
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
        node.run(Producer::snapshot).await.flatten().map_err(runtime_error)
    })?;
    method(module, &["dev_revert"], |node, mut arguments| async move {
        let snapshot = arguments.number("id")?;
        change(&node, move |producer| producer.revert(snapshot)).await
    })?;
    method(module, &["dev_setBalance"], |node, mut arguments| async move {
        let (account, balance) = (arguments.address("account")?, arguments.number("balance")?);
        change(&node, move |producer| {
            Ok(producer.seal(Vec::new(), |ledger| ledger.set_balance(account, balance))?)
        })
        .await
    })?;
    method(module, &["dev_setTime"], |node, mut arguments| async move {
        let timestamp = arguments.number("timestamp")?;
        if timestamp > LATEST_TIME {
            return Err(invalid(
                "timestamp: expected milliseconds since 1970, before the year 10000",
            ));
        }
        change(&node, move |producer| {
            Ok(producer.seal(Vec::new(), |ledger| ledger.chain.set_next_time(timestamp))?)
        })
        .await
    })?;
    method(module, &["dev_traceMessage"], |node, mut arguments| async move {
        let id = arguments.id("id")?;
        let trace =
            node.run(move |producer| producer.recent.trace(id)).await.map_err(runtime_error)?;
        if trace.is_empty() {
            return Err(runtime_error(anyhow!(
                "the message {id} has not run, or its trace is no longer kept"
            )));
        }
        Ok(trace)
    })?;
    method(module, &["dev_traceBlocks"], |node, mut arguments| async move {
        let (after, last) = (arguments.number("after")?, arguments.number("last")?);
        node.run(move |producer| producer.recent.trace_blocks(after, last))
            .await
            .map_err(runtime_error)
    })?;
    method(module, &["dev_impersonateAccount"], |node, mut arguments| async move {
        let (account, mut all) = (arguments.address("account")?, node.impersonated());
        if all.len() >= MAX_IMPERSONATED {
            return Err(invalid(format!("account: the limit is {MAX_IMPERSONATED} at once")));
        }
        Ok(all.insert(account))
    })?;
    method(module, &["dev_stopImpersonatingAccount"], |node, mut arguments| async move {
        Ok(node.impersonated().remove(&arguments.address("account")?))
    })?;
    method(module, &["dev_sendAs"], send_as)?;
    method(module, &["dev_submitBlock"], submit_block)
}

/// Makes a change that ends in a block, and returns that block's number.
async fn change(
    node: &Node,
    change: impl FnOnce(&mut Producer) -> Result<H256> + Send + 'static,
) -> RpcResult<u32> {
    let changed = node.run(|producer| change(producer).map(|_| producer.tip.number()));
    changed.await.flatten().map_err(runtime_error)
}

async fn skip_blocks(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<u32> {
    let (mut left, start): (u32, _) = (arguments.number("blocks")?, node.latest().number());
    if left > MAX_SKIP || start.checked_add(2 * MAX_SKIP).is_none() {
        return Err(invalid(format!(
            "blocks: the limit is {MAX_SKIP}, and block numbers must not run out"
        )));
    }
    while left > 0 {
        let count = left.min(BLOCKS_A_JOB);
        let skip = move |producer: &mut Producer| {
            (0..count).try_for_each(|_| producer.seal_ready().map(drop))
        };
        node.run(skip).await.map_err(runtime_error)?.map_err(runtime_error)?;
        left -= count;
    }
    Ok(node.latest().number())
}

async fn submit_block(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<H256> {
    let extrinsics: Vec<Bytes> = arguments.take("extrinsics")?;
    if extrinsics.len() > MAX_EXTRINSICS {
        return Err(invalid(format!("extrinsics: the limit is {MAX_EXTRINSICS}")));
    }
    let verify = |Bytes(bytes)| node.verify(bytes);
    let transactions = extrinsics.into_iter().map(verify).collect::<Result<_, _>>()?;
    Ok(node.run(|producer| producer.submit_block(transactions)).await.map_err(runtime_error)??)
}

/// Returns once the call is in a block, with the ids of the messages that it queued.
async fn send_as(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Json> {
    let (account, call) = (arguments.address("account")?, arguments.bytes("call")?);
    let submit = move |producer: &mut Producer| -> Result<_, Invalid> {
        let transaction = Transaction::unsigned_as(account, producer.next_nonce(account)?, &call)?;
        Ok((transaction.hash(), transaction.bytes.clone(), producer.submit(transaction)?))
    };
    let (hash, bytes, admitted) = node.run(submit).await.map_err(runtime_error)??;
    let block = admitted.included.await.map_err(|_| runtime_error(anyhow!("it was dropped")))?;
    let block = node.block_at(Some(block))?;
    let index = block.extrinsics.iter().position(|own| *own == bytes);
    let (phase, mut messages) =
        (index.map(|index| Phase::ApplyExtrinsic(index as u32)), Vec::new());
    for record in block.decoded_events() {
        match record.event {
            _ if Some(&record.phase) != phase.as_ref() => {}
            RuntimeEvent::Gear(GearEvent::MessageQueued { id, .. }) => {
                messages.push(H256(id.into_bytes()))
            }
            RuntimeEvent::System(SystemEvent::ExtrinsicFailed { dispatch_error, .. }) => {
                let (number, cause) = (block.number(), name_of(&dispatch_error));
                return Err(runtime_error(anyhow!("the call failed in block {number}: {cause}")));
            }
            _ => {}
        }
    }
    Ok(json!({"block": block.hash, "extrinsic": hash, "messages": messages}))
}

fn name_of(error: &DispatchError) -> String {
    let DispatchError::Module(error) = error else { return format!("{error:?}") };
    let pallet = METADATA.pallet_by_index(error.index);
    let variant = pallet.and_then(|pallet| pallet.error_variant_by_index(error.error[0]));
    variant.map_or_else(String::new, |variant| variant.name.clone())
}
