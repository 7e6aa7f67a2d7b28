//! Submitting extrinsics.

use super::{
    context::{Module, Node, accept, method, notify, runtime_error},
    params::{Arguments, Bytes},
};
use crate::producer::Admitted;
use anyhow::Result;
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::{
    PendingSubscriptionSink,
    core::{RpcResult, SubscriptionResult},
    types::Params,
};
use serde_json::json;
use std::sync::Arc;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["author_submitExtrinsic"], |node, arguments| async move {
        Ok(submit(&node, arguments).await?.0)
    })?;
    method(module, &["author_pendingExtrinsics"], |node, _| async move {
        let pending = node.run(|producer| producer.pending()).await.map_err(runtime_error)?;
        Ok(pending.into_iter().map(Bytes).collect::<Vec<_>>())
    })?;
    module.register_subscription(
        "author_submitAndWatchExtrinsic",
        "author_extrinsicUpdate",
        "author_unwatchExtrinsic",
        |params, pending, node, _| watch(params, pending, node),
    )?;
    Ok(())
}

async fn submit(node: &Node, mut arguments: Arguments) -> RpcResult<(H256, Admitted)> {
    let transaction = node.verify(arguments.bytes("extrinsic")?)?;
    let hash = transaction.hash();
    Ok((hash, node.run(|producer| producer.submit(transaction)).await.map_err(runtime_error)??))
}

async fn watch(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Node>,
) -> SubscriptionResult {
    let admitted = async { submit(&node, Arguments::new(&params, None)?).await }.await;
    let Some((sink, (_, Admitted { is_early, included }))) = accept(pending, admitted).await?
    else {
        return Ok(());
    };
    notify(&sink, &if is_early { "future" } else { "ready" }).await?;
    match included.await {
        Ok(block) => {
            notify(&sink, &json!({"inBlock": block})).await?;
            node.pacing.hold(sink.connection_id(), block).await;
            notify(&sink, &json!({"finalized": block})).await
        }
        Err(_) => notify(&sink, &"dropped").await,
    }
}
