//! Proofs of the messages that are queued for Ethereum.

use super::{
    context::{Module, Node, look, method, runtime_error},
    params::Arguments,
};
use anyhow::{Result, anyhow};
use gearkit_ethereum::{Hash, queue};
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::core::RpcResult;
use serde_json::{Value as Json, json};
use std::sync::Arc;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["gearEthBridge_merkleProof"], merkle_proof)
}

async fn merkle_proof(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Json> {
    let leaf: Hash = arguments.id("hash")?;
    let block = node.block_at(arguments.take("at")?)?;
    let queue = look(&block, |chain| chain.state().bridge_queue()).await?;
    let (block, leaves): (_, Vec<_>) = (block.number(), queue.iter().map(|hash| hash.0).collect());
    let index = leaves.iter().position(|queued| *queued == leaf).ok_or_else(|| {
        runtime_error(anyhow!("the queue of block {block} has no message with this hash"))
    })?;
    let (root, path) = queue::root_and_path(&leaves, index);
    Ok(json!({
        "root": H256(root),
        "proof": path.into_iter().map(H256).collect::<Vec<_>>(),
        "number_of_leaves": leaves.len(),
        "leaf_index": index,
        "leaf": H256(leaf),
    }))
}
