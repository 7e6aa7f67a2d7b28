//! Storage, at any block of the history.

use super::{
    context::{Module, Node, accept, look, method, notify},
    pacing::Part,
    params::{Arguments, Bytes, invalid},
};
use crate::{block::Block, storage};
use anyhow::Result;
use gsdk::ext::{sp_core::blake2_256, subxt::utils::H256};
use jsonrpsee::{
    ConnectionId, PendingSubscriptionSink,
    core::{RpcResult, SubscriptionResult},
    types::Params,
};
use serde_json::{Value as Json, json};
use std::sync::Arc;

const MAX_KEYS: usize = 1_000;
/// For a listing that is not paged.
const MAX_UNPAGED_KEYS: usize = 100_000;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["state_getStorage", "state_getStorageAt"], value)?;
    method(module, &["state_getStorageHash", "state_getStorageHashAt"], |node, arguments| async {
        Ok(value(node, arguments).await?.map(|Bytes(value)| H256(blake2_256(&value))))
    })?;
    method(module, &["state_getStorageSize", "state_getStorageSizeAt"], size)?;
    method(module, &["state_queryStorageAt"], |node, mut arguments| async move {
        let (keys, block) = (take_keys(&mut arguments)?, node.block_at(arguments.take("at")?)?);
        let changes: Vec<_> =
            keys.iter().zip(read(&node, arguments.client, &block, &keys).await?).collect();
        Ok(json!([{"block": block.hash, "changes": changes}]))
    })?;
    method(module, &["state_getKeysPaged", "state_getKeysPagedAt"], keys_paged)?;
    method(module, &["state_getKeys"], |node, mut arguments| async move {
        let (prefix, block) = (arguments.bytes("prefix")?, node.block_at(arguments.take("at")?)?);
        list_all(&node, &block, prefix).await
    })?;
    module.register_subscription(
        "state_subscribeStorage",
        "state_storage",
        "state_unsubscribeStorage",
        |params, pending, node, _| follow(params, pending, node),
    )?;
    Ok(())
}

fn take_keys(arguments: &mut Arguments) -> RpcResult<Vec<Bytes>> {
    let keys: Vec<_> = arguments.take("keys")?;
    (keys.len() <= MAX_KEYS)
        .then_some(keys)
        .ok_or_else(|| invalid(format!("keys: the limit is {MAX_KEYS}")))
}

async fn read(
    node: &Node,
    client: Option<ConnectionId>,
    block: &Block,
    keys: &[Bytes],
) -> RpcResult<Vec<Option<Bytes>>> {
    let mut values = Vec::new();
    for Bytes(key) in keys {
        if storage::is_events(key) {
            node.pacing.note(client, block.hash, Part::Events);
        }
        let value = match node.in_history(|history| storage::of_block(block, history, key)) {
            Some(value) => Some(value),
            None => {
                let key = key.clone();
                look(block, move |chain| Some(chain.state().storage().get(&key)?.to_vec())).await?
            }
        };
        values.push(value.map(Bytes));
    }
    Ok(values)
}

async fn value(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Option<Bytes>> {
    let (key, block) = (arguments.take("key")?, node.block_at(arguments.take("at")?)?);
    Ok(read(&node, arguments.client, &block, &[key]).await?.remove(0))
}

/// That of the value or, if there is none, of all values under the key.
async fn size(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Option<usize>> {
    let (key, block) = (arguments.bytes("key")?, node.block_at(arguments.take("at")?)?);
    if let Some(Bytes(value)) = read(&node, None, &block, &[Bytes(key.clone())]).await?.remove(0) {
        return Ok(Some(value.len()));
    }
    let mut total = 0;
    for key in list_all(&node, &block, key).await? {
        total +=
            read(&node, None, &block, &[key]).await?.remove(0).map_or(0, |value| value.0.len());
    }
    Ok((total > 0).then_some(total))
}

async fn list(
    node: &Node,
    block: &Block,
    prefix: Vec<u8>,
    after: Option<Vec<u8>>,
    count: usize,
) -> RpcResult<Vec<Bytes>> {
    let mut keys = node.in_history(|history| storage::keys_of_block(block, history, &prefix));
    keys.retain(|key| Some(key) > after.as_ref());
    keys.extend(
        look(block, move |chain| chain.state().storage().keys(&prefix, after.as_deref(), count))
            .await?,
    );
    keys.sort_unstable();
    keys.dedup();
    Ok(keys.into_iter().take(count).map(Bytes).collect())
}

async fn list_all(node: &Node, block: &Block, prefix: Vec<u8>) -> RpcResult<Vec<Bytes>> {
    let keys = list(node, block, prefix, None, MAX_UNPAGED_KEYS + 1).await?;
    (keys.len() <= MAX_UNPAGED_KEYS).then_some(keys).ok_or_else(|| {
        invalid(format!("over {MAX_UNPAGED_KEYS} keys start so; use state_getKeysPaged"))
    })
}

async fn keys_paged(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Vec<Bytes>> {
    let prefix =
        arguments.take::<Option<Bytes>>("prefix")?.map_or_else(Vec::new, |prefix| prefix.0);
    let (count, start): (usize, Option<Bytes>) =
        (arguments.number("count")?, arguments.take("start")?);
    if count > MAX_KEYS {
        return Err(invalid(format!("count: the limit is {MAX_KEYS}")));
    }
    let block = node.block_at(arguments.take("at")?)?;
    list(&node, &block, prefix, start.map(|start| start.0), count).await
}

/// Sends the keys' values, and then those that each block changes.
async fn follow(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Node>,
) -> SubscriptionResult {
    let keys = Arguments::new(&params, None).and_then(|mut arguments| take_keys(&mut arguments));
    let (mut block, mut before) = (node.latest(), Vec::new());
    let Some((sink, keys)) = accept(pending, keys).await? else { return Ok(()) };
    loop {
        let values = read(&node, None, &block, &keys).await?;
        let changed = (0..keys.len()).filter(|at| before.get(*at) != Some(&values[*at]));
        let changes: Vec<Json> = changed.map(|at| json!([keys[at], values[at]])).collect();
        if !changes.is_empty() {
            notify(&sink, &json!({"block": block.hash, "changes": changes})).await?;
        }
        before = values;
        block = node.block_after(block.number(), &sink).await?;
    }
}
