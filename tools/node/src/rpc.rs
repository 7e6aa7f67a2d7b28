//! The JSON-RPC methods, by namespace.

mod author;
mod bridge;
mod chain;
mod dev;
mod gear;
mod pacing;
mod params;
mod state;
mod system;

use crate::{engine::Handle, history::Block};
use anyhow::Result;
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::{
    RpcModule, SubscriptionMessage, SubscriptionSink,
    core::{RpcResult, SubscriptionResult},
    types::ErrorObjectOwned,
};
use pacing::Pacing;
use params::Arguments;
use serde::Serialize;
use serde_json::json;
use std::{ops::Deref, sync::Arc};

type Module = RpcModule<Node>;

/// What every handler is given.
pub struct Node {
    engine: Handle,
    pacing: Pacing,
}

impl Deref for Node {
    type Target = Handle;

    fn deref(&self) -> &Handle {
        &self.engine
    }
}

pub fn methods(engine: Handle) -> Result<Module> {
    let mut module = Module::new(Node { engine, pacing: Pacing::default() });
    for register in [
        author::register,
        bridge::register,
        chain::register,
        dev::register,
        gear::register,
        state::register,
        system::register,
    ] {
        register(&mut module)?;
    }
    let mut names: Vec<_> = module.method_names().chain(["rpc_methods"]).collect();
    names.sort_unstable();
    module.register_method("rpc_methods", move |_, _, _| json!({"methods": names}))?;
    Ok(module)
}

/// Registers `handler` under each of `names`.
fn method<T, F>(
    module: &mut Module,
    names: &[&'static str],
    handler: fn(Arc<Node>, Arguments) -> F,
) -> Result<()>
where
    T: Serialize + Clone + 'static,
    F: Future<Output = RpcResult<T>> + Send + 'static,
{
    for name in names {
        module.register_async_method(name, move |params, node, extensions| async move {
            handler(node, Arguments::new(&params, extensions.get().copied())?).await
        })?;
    }
    Ok(())
}

/// The error by which Gear's methods say that the runtime refused.
fn runtime_error(error: anyhow::Error) -> ErrorObjectOwned {
    ErrorObjectOwned::owned(8000, "Runtime error", Some(format!("{error:#}")))
}

/// The block with this hash, or the latest.
fn block_at(node: &Handle, hash: Option<H256>) -> RpcResult<Arc<Block>> {
    let Some(hash) = hash else { return Ok(node.latest()) };
    node.in_history(|history| history.by_hash(hash)).ok_or_else(|| {
        let message = format!("Client error: UnknownBlock: State already discarded for {hash:?}");
        ErrorObjectOwned::owned(4003, message, None::<()>)
    })
}

async fn notify(sink: &SubscriptionSink, value: &impl Serialize) -> SubscriptionResult {
    Ok(sink.send(SubscriptionMessage::from_json(value)?).await?)
}

/// Moves `block` on to the next, once that is made. Each subscriber goes at its own pace, and none
/// is let past a block with events.
async fn advance(
    node: &Handle,
    sink: &SubscriptionSink,
    block: &mut Arc<Block>,
) -> SubscriptionResult {
    let (number, mut head) = (block.header.number, node.head.clone());
    tokio::select! {
        made = head.wait_for(|head| head.header.number > number) => drop(made?),
        () = sink.closed() => return Err("closed".into()),
    }
    let next = node.in_history(|history| history.after(number));
    *block =
        next.ok().flatten().ok_or("the subscriber fell behind the history that this node keeps")?;
    Ok(())
}
