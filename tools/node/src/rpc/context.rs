//! What every handler is given, and what many of them do.

use super::{pacing::Pacing, params::Arguments};
use crate::{block::Block, handle::Handle, invalid::Invalid, transaction::Transaction};
use anyhow::{Result, anyhow};
use gearkit_chain::{ActorId, engine::Engine};
use gsdk::ext::subxt::utils::H256;
use jsonrpsee::{
    PendingSubscriptionSink, RpcModule, SubscriptionMessage, SubscriptionSink,
    core::{RpcResult, StringError, SubscriptionResult},
    types::ErrorObjectOwned,
};
use serde::Serialize;
use std::{
    collections::HashSet,
    ops::Deref,
    sync::{Arc, Mutex, MutexGuard},
};

pub type Module = RpcModule<Node>;

pub struct Node {
    handle: Handle,
    pub pacing: Pacing,
    impersonated: Mutex<HashSet<ActorId>>,
}

impl Deref for Node {
    type Target = Handle;

    fn deref(&self) -> &Handle {
        &self.handle
    }
}

impl Node {
    pub fn new(handle: Handle) -> Self {
        Self { handle, pacing: Pacing::default(), impersonated: Mutex::default() }
    }

    /// The addresses for which any signature will do.
    pub fn impersonated(&self) -> MutexGuard<'_, HashSet<ActorId>> {
        self.impersonated.lock().expect("no holder panics")
    }

    pub fn verify(&self, bytes: Vec<u8>) -> Result<Transaction, Invalid> {
        Transaction::verify(bytes, &self.history, |signer| self.impersonated().contains(&signer))
    }

    /// The block with this hash, or the latest.
    pub fn block_at(&self, hash: Option<H256>) -> RpcResult<Arc<Block>> {
        let Some(hash) = hash else { return Ok(self.latest()) };
        self.in_history(|history| history.by_hash(hash)).ok_or_else(|| discarded(hash))
    }

    /// The next block after `number`, once that is made. Each subscriber goes at its own pace, and
    /// none is let past a block with events.
    pub async fn block_after(
        &self,
        number: u32,
        sink: &SubscriptionSink,
    ) -> Result<Arc<Block>, StringError> {
        let mut head = self.head.clone();
        tokio::select! {
            made = head.wait_for(|head| head.number() > number) => drop(made?),
            () = sink.closed() => return Err("closed".into()),
        }
        let next = self.in_history(|history| history.after(number));
        Ok(next
            .ok()
            .flatten()
            .ok_or("the subscriber fell behind the history that this node keeps")?)
    }
}

/// Registers `handler` under each of `names`.
pub fn method<T, F>(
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
pub fn runtime_error(error: impl Into<anyhow::Error>) -> ErrorObjectOwned {
    ErrorObjectOwned::owned(8000, "Runtime error", Some(format!("{:#}", error.into())))
}

fn discarded(block: H256) -> ErrorObjectOwned {
    let message = format!("Client error: UnknownBlock: State already discarded for {block:?}");
    ErrorObjectOwned::owned(4003, message, None::<()>)
}

fn answer<T>(mut chain: Engine, question: impl FnOnce(&Engine) -> Result<T>) -> RpcResult<T> {
    chain.attempt(|chain| question(chain)).map_err(runtime_error)?.map_err(runtime_error)
}

/// Puts a slow question, such as one that runs a program, to the chain as `block` left it.
pub async fn ask<T: Send + 'static>(
    block: &Block,
    question: impl FnOnce(&Engine) -> Result<T> + Send + 'static,
) -> RpcResult<T> {
    let chain = block.chain.clone().ok_or_else(|| discarded(block.hash))?;
    let answered = tokio::task::spawn_blocking(|| answer(chain, question)).await;
    answered.map_err(|_| runtime_error(anyhow!("the request stopped the executor")))?
}

/// The same for one that only reads storage, which is slow only on a fork.
pub async fn look<T: Send + 'static>(
    block: &Block,
    question: impl FnOnce(&Engine) -> T + Send + 'static,
) -> RpcResult<T> {
    match &block.chain {
        Some(chain) if !chain.state().storage().is_fork() => {
            answer(chain.clone(), |chain| Ok(question(chain)))
        }
        _ => ask(block, |chain| Ok(question(chain))).await,
    }
}

/// Accepts a subscription if its `terms` could be read, and else refuses it with their error.
pub async fn accept<T>(
    pending: PendingSubscriptionSink,
    terms: RpcResult<T>,
) -> Result<Option<(SubscriptionSink, T)>, StringError> {
    match terms {
        Ok(terms) => Ok(Some((pending.accept().await?, terms))),
        Err(error) => {
            pending.reject(error).await;
            Ok(None)
        }
    }
}

pub async fn notify(sink: &SubscriptionSink, value: &impl Serialize) -> SubscriptionResult {
    Ok(sink.send(SubscriptionMessage::from_json(value)?).await?)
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
            Invalid::TooLarge => refused("Transaction would exhaust the block limits"),
            Invalid::Stale => refused("Transaction is outdated"),
            Invalid::NonceGap => refused("Transaction will be valid in the future"),
            Invalid::NonceTaken => {
                (1014, "Priority is too low", "Another transaction has this nonce".into())
            }
            Invalid::PoolFull => {
                (1016, "Immediately Dropped", "The transaction pool is full".into())
            }
            Invalid::NoBlock(refusal) => {
                (1011, "Unknown Transaction Validity", refusal.to_string())
            }
        };
        Self::owned(code, message, Some(cause))
    }
}
