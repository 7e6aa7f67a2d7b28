//! Storage, and the runtime's description of itself.

use super::{
    Arguments, Module, Node, advance, block_at, method, notify,
    pacing::Part,
    params::{Bytes, invalid},
    runtime_error,
};
use crate::{
    events::free_weight,
    history::Block,
    runtime::{
        METADATA_BYTES, METADATA_VERSION, VERSION,
        types::{
            frame_support::dispatch::DispatchClass,
            pallet_transaction_payment::types::RuntimeDispatchInfo,
        },
    },
    storage,
};
use anyhow::{Result, anyhow};
use gearkit_chain::ActorId;
use jsonrpsee::{
    ConnectionId, PendingSubscriptionSink,
    core::{RpcResult, SubscriptionResult},
    types::Params,
};
use parity_scale_codec::{DecodeAll, Encode};
use serde_json::{Value as Json, json};
use std::sync::Arc;

const MAX_KEYS: usize = 1_000;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["state_getMetadata"], |_, _| async { Ok(Bytes(METADATA_BYTES.into())) })?;
    method(module, &["state_getRuntimeVersion", "chain_getRuntimeVersion"], |_, _| async {
        Ok(version())
    })?;
    method(module, &["state_call", "state_callAt"], call)?;
    method(
        module,
        &["state_getStorage", "state_getStorageAt"],
        |node, mut arguments| async move {
            let (key, block) = (arguments.take("key")?, block_at(&node, arguments.take("at")?)?);
            Ok(read(&node, arguments.client, &block, &[key]).await?.remove(0))
        },
    )?;
    method(module, &["state_queryStorageAt"], |node, mut arguments| async move {
        let (keys, block) = (take_keys(&mut arguments)?, block_at(&node, arguments.take("at")?)?);
        let changes: Vec<_> =
            keys.iter().zip(read(&node, arguments.client, &block, &keys).await?).collect();
        Ok(json!([{"block": block.hash, "changes": changes}]))
    })?;
    method(module, &["state_getKeysPaged", "state_getKeysPagedAt"], keys_paged)?;
    module.register_subscription(
        "state_subscribeStorage",
        "state_storage",
        "state_unsubscribeStorage",
        |params, pending, node, _| follow(params, pending, node),
    )?;
    module.register_subscription(
        "state_subscribeRuntimeVersion",
        "state_runtimeVersion",
        "state_unsubscribeRuntimeVersion",
        |_, pending, node, _| async move {
            let sink = pending.accept().await?;
            notify(&sink, &version()).await?;
            node.pacing.pace_until(sink.connection_id(), sink.closed()).await;
            SubscriptionResult::Ok(())
        },
    )?;
    module.register_alias("chain_subscribeRuntimeVersion", "state_subscribeRuntimeVersion")?;
    module.register_alias("chain_unsubscribeRuntimeVersion", "state_unsubscribeRuntimeVersion")?;
    Ok(())
}

fn version() -> Json {
    let apis: Vec<_> =
        VERSION.apis.iter().map(|(id, version)| (Bytes(id.into()), version)).collect();
    json!({
        "specName": VERSION.spec_name,
        "implName": VERSION.impl_name,
        "authoringVersion": VERSION.authoring_version,
        "specVersion": VERSION.spec_version,
        "implVersion": VERSION.impl_version,
        "apis": apis,
        "transactionVersion": VERSION.transaction_version,
        "stateVersion": VERSION.state_version,
    })
}

async fn call(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Bytes> {
    let (name, input): (String, _) = (arguments.take("method")?, arguments.bytes("data")?);
    Ok(Bytes(match &*name {
        "Core_version" => VERSION.encode(),
        "Metadata_metadata" => METADATA_BYTES.encode(),
        "Metadata_metadata_versions" => vec![METADATA_VERSION].encode(),
        "Metadata_metadata_at_version" => {
            (input == METADATA_VERSION.encode()).then_some(METADATA_BYTES).encode()
        }
        "AccountNonceApi_account_nonce" => {
            let account = ActorId::decode_all(&mut &input[..])
                .map_err(|_| invalid("data: expected 32 bytes"))?;
            node.run(move |engine| engine.ledger.nonce(account))
                .await
                .map_err(runtime_error)?
                .encode()
        }
        "TransactionPaymentApi_query_info" => RuntimeDispatchInfo {
            weight: free_weight(),
            class: DispatchClass::Normal,
            partial_fee: 0_u128,
        }
        .encode(),
        _ => {
            return Err(runtime_error(anyhow!(
                "this development node has no runtime call {name:.100}"
            )));
        }
    }))
}

fn take_keys(arguments: &mut Arguments) -> RpcResult<Vec<Bytes>> {
    let keys: Vec<_> = arguments.take("keys")?;
    (keys.len() <= MAX_KEYS)
        .then_some(keys)
        .ok_or_else(|| invalid(format!("keys: the limit is {MAX_KEYS}")))
}

/// What is not the block's own comes from the latest state, because no other is kept.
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
        let value = match storage::of_block(block, key) {
            Some(value) => Some(value),
            None => {
                let key = key.clone();
                node.run(move |engine| engine.ledger.read(&key)).await.map_err(runtime_error)?
            }
        };
        values.push(value.map(Bytes));
    }
    Ok(values)
}

async fn keys_paged(node: Arc<Node>, mut arguments: Arguments) -> RpcResult<Vec<Bytes>> {
    let prefix =
        arguments.take::<Option<Bytes>>("prefix")?.map_or_else(Vec::new, |prefix| prefix.0);
    let (count, start): (usize, Option<Bytes>) =
        (arguments.number("count")?, arguments.take("start")?);
    if count > MAX_KEYS {
        return Err(invalid(format!("count: the limit is {MAX_KEYS}")));
    }
    let keys = node.run(move |engine| {
        engine.ledger.storage.keys(&prefix, start.as_ref().map(|start| &start.0[..]), count)
    });
    Ok(keys.await.map_err(runtime_error)?.into_iter().map(Bytes).collect())
}

/// Sends the keys' values, and then those that each block changes.
async fn follow(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Node>,
) -> SubscriptionResult {
    let keys =
        match Arguments::new(&params, None).and_then(|mut arguments| take_keys(&mut arguments)) {
            Ok(keys) => keys,
            Err(error) => {
                pending.reject(error).await;
                return Ok(());
            }
        };
    let (mut block, mut before) = (node.latest(), Vec::new());
    let sink = pending.accept().await?;
    loop {
        let values = read(&node, None, &block, &keys).await?;
        let changed = (0..keys.len()).filter(|at| before.get(*at) != Some(&values[*at]));
        let changes: Vec<_> = changed.map(|at| (&keys[at], &values[at])).collect();
        if !changes.is_empty() {
            notify(&sink, &json!({"block": block.hash, "changes": changes})).await?;
        }
        before = values;
        advance(&node, &sink, &mut block).await?;
    }
}
