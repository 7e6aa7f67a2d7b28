//! Proofs of the messages that are queued for Ethereum.

use super::{Arguments, Module, Node, block_at, method, runtime_error};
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
    let block = block_at(&node, arguments.take("at")?)?;
    let (block, height) = (block.header.number, block.gear_height);
    let leaves =
        node.run(move |engine| engine.ledger.bridge_leaves(height)).await.map_err(runtime_error)?;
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
