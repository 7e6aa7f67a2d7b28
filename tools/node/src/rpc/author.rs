//! Submitting extrinsics.

use super::{Arguments, Module, Node, method, notify, runtime_error};
use crate::{
    engine::Admitted,
    transaction::{Invalid, Transaction},
};
use anyhow::Result;
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::{
    PendingSubscriptionSink,
    core::{RpcResult, SubscriptionResult},
    types::{ErrorObjectOwned, Params},
};
use serde_json::json;
use std::sync::Arc;

pub fn register(module: &mut Module) -> Result<()> {
    method(module, &["author_submitExtrinsic"], |node, arguments| async move {
        Ok(submit(&node, arguments).await?.0)
    })?;
    module.register_subscription(
        "author_submitAndWatchExtrinsic",
        "author_extrinsicUpdate",
        "author_unwatchExtrinsic",
        |params, pending, node, _| watch(params, pending, node),
    )?;
    Ok(())
}

/// Substrate's codes and words, which clients match on.
impl From<Invalid> for ErrorObjectOwned {
    fn from(invalid: Invalid) -> Self {
        let refused = |cause: &str| (1010, "Invalid Transaction", cause.to_owned());
        let (code, message, cause) = match invalid {
            Invalid::Malformed(cause) => (1001, "Extrinsic has invalid format", cause),
            Invalid::Unsupported(what) => {
                refused(&format!("This development node does not support {what}"))
            }
            Invalid::BadSignature => refused(
                "Transaction has a bad signature, or was signed at a block that is no longer kept",
            ),
            Invalid::Unfunded => {
                refused("Inability to pay some fees (e.g. account balance too low)")
            }
            Invalid::Stale => refused("Transaction is outdated"),
            Invalid::NonceGap => refused("Transaction will be valid in the future"),
            Invalid::NonceTaken => {
                (1014, "Priority is too low", "Another transaction has this nonce".into())
            }
            Invalid::PoolFull => {
                (1016, "Immediately Dropped", "The transaction pool is full".into())
            }
        };
        Self::owned(code, message, Some(cause))
    }
}

async fn submit(node: &Node, mut arguments: Arguments) -> RpcResult<(H256, Admitted)> {
    let transaction = Transaction::verify(arguments.bytes("extrinsic")?, &node.history)?;
    let hash = transaction.hash();
    Ok((hash, node.run(|engine| engine.submit(transaction)).await.map_err(runtime_error)??))
}

async fn watch(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Node>,
) -> SubscriptionResult {
    let Admitted { is_early, included } =
        match async { submit(&node, Arguments::new(&params, None)?).await }.await {
            Ok((_, admitted)) => admitted,
            Err(error) => {
                pending.reject(error).await;
                return Ok(());
            }
        };
    let sink = pending.accept().await?;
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
