//! The runtime's description of itself, and its calls.

use super::{
    context::{Module, Node, look, method, notify, runtime_error},
    params::{Arguments, Bytes, decode},
    payment::Quote,
};
use crate::runtime::{METADATA_BYTES, METADATA_VERSION, VERSION};
use anyhow::{Result, anyhow};
use gearkit_chain::{ActorId, GAS_PRICE};
use jsonrpsee::core::{RpcResult, SubscriptionResult};
use parity_scale_codec::{Compact, Encode};
use serde_json::{Value as Json, json};
use std::sync::Arc;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["state_getMetadata"], |_, _| async { Ok(Bytes(METADATA_BYTES.clone())) })?;
    method(module, &["state_getRuntimeVersion", "chain_getRuntimeVersion"], |_, _| async {
        Ok(version())
    })?;
    method(module, &["state_call", "state_callAt"], call)?;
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
    let at = arguments.take("at")?;
    let block = || node.block_at(at);
    // The input of a quote ends with the extrinsic's length.
    let (quoted, length) = input.split_at(input.len().saturating_sub(4));
    let length = || decode::<u32>(length).map(|length| length as usize);
    Ok(Bytes(match &*name {
        "Core_version" => VERSION.encode(),
        "Metadata_metadata" => METADATA_BYTES.encode(),
        "Metadata_metadata_versions" => vec![METADATA_VERSION].encode(),
        "Metadata_metadata_at_version" => {
            (input == METADATA_VERSION.encode()).then_some(&*METADATA_BYTES).encode()
        }
        "AccountNonceApi_account_nonce" => {
            let account: ActorId = decode(&input)?;
            look(&*block()?, move |chain| chain.state().account(account).nonce).await?.encode()
        }
        "TransactionPaymentApi_query_info" => {
            Quote::of_extrinsic(&*block()?, quoted, length()?).await?.info()
        }
        "TransactionPaymentApi_query_fee_details" => {
            Quote::of_extrinsic(&*block()?, quoted, length()?).await?.details()
        }
        "TransactionPaymentCallApi_query_call_info" => {
            Quote::of_call(&*block()?, quoted, length()?).await?.info()
        }
        "TransactionPaymentCallApi_query_call_fee_details" => {
            Quote::of_call(&*block()?, quoted, length()?).await?.details()
        }
        "TransactionPaymentApi_query_weight_to_fee"
        | "TransactionPaymentCallApi_query_weight_to_fee" => {
            let (Compact(time), _proof): (Compact<u64>, Compact<u64>) = decode(&input)?;
            (u128::from(time) * GAS_PRICE).encode()
        }
        "TransactionPaymentApi_query_length_to_fee"
        | "TransactionPaymentCallApi_query_length_to_fee" => {
            (u128::from(decode::<u32>(&input)?) * GAS_PRICE).encode()
        }
        _ => {
            return Err(runtime_error(anyhow!(
                "this development node has no runtime call {name:.100}"
            )));
        }
    }))
}
