//! The chain interface over a WebSocket connection to any Gear node.
//!
//! Every error says whether the request was sent, because sending it again could pay twice.

#![warn(missing_docs)]

mod attempts;
mod blocks;
mod bridge;
mod calls;
mod chain;
mod connection;
mod development;
mod gas;
mod messages;
mod storage;
mod submit;
mod typed;
mod vouchers;

pub use blocks::UserMessage;
pub use bridge::{BridgeBlock, Delivery, QueueProof, QueuedMessage};
pub use vouchers::Voucher;

use anyhow::{Context, Result, anyhow, bail};
use connection::{Connection, Kind, hex};
use gearkit_chain::{Account, ActorId, Call, CodeId, Failure, Journal, MessageId, Told};
use gsdk::ext::subxt::{ext::subxt_rpcs::rpc_params, utils::H256};
use serde_json::Value as Json;
use std::{collections::HashSet, ops::ControlFlow, process, sync::Arc, time::UNIX_EPOCH};
use submit::{NOT_SENT, Unsigned};
use tokio::runtime::Runtime;

/// A node, somewhere else.
pub struct Remote {
    node: Connection,
    runtime: Runtime,
    /// Tells this run's programs from those of every other. On a new chain it is empty, so that
    /// addresses are those of the embedded chain.
    run: String,
    /// The programs that this run has sent to or listed. Others' events are strangers' business.
    followed: HashSet<ActorId>,
    keeps_traces: bool,
    /// Those since they were last taken, unless the node could not give one.
    traces: Option<Vec<Told>>,
}

impl Remote {
    /// Connects to a `ws://` or `wss://` URL. No error shows more of it than its host and port,
    /// because the rest may be an access key.
    pub fn connect(url: &str) -> Result<Self> {
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        let node = runtime.block_on(Connection::open(url))?;
        let is_new = node.kind == Kind::Instant
            && runtime.block_on(node.finalized()).context(NOT_SENT)? == 0;
        let run = if is_new {
            String::new()
        } else {
            format!("{}-{}-", UNIX_EPOCH.elapsed()?.as_nanos(), process::id())
        };
        let (followed, traces) = (HashSet::new(), Some(Vec::new()));
        Ok(Self { node, runtime, run, followed, keeps_traces: false, traces })
    }

    /// The chain's own name, unless it says that it is for development.
    pub fn public_name(&self) -> Result<Option<String>> {
        self.runtime.block_on(async {
            let kind = self.node.ask::<Json>("system_chainType", rpc_params![]).await?;
            if kind.is_ok_and(|kind| kind == "Development") {
                return Ok(None);
            }
            self.node.get("system_chain", rpc_params![]).await
        })
    }

    /// The hash of the chain's first block, which tells it from every other chain.
    pub fn genesis(&self) -> [u8; 32] {
        self.node.api.genesis_hash().0
    }

    /// Notes each extrinsic in `journal` before it leaves, and sends none that is noted there again.
    pub fn keep_journal(&mut self, journal: Arc<dyn Journal>) {
        self.node.journal = Some(journal);
    }

    /// Asks for the trace and the gas of all that is sent from now on. It fails on a node that has none.
    pub fn keep_traces(&mut self) -> Result<()> {
        self.runtime.block_on(self.node.require(development::TRACE, "trace a message"))?;
        self.keeps_traces = true;
        Ok(())
    }

    /// The executions that a message has led to so far, with payloads as hex.
    pub fn trace(&self, message: MessageId) -> Result<Vec<Json>> {
        self.runtime.block_on(self.node.trace(message))?.map_err(|cause| anyhow!(cause))
    }

    /// What the chain would charge for the extrinsic, besides gas and value.
    pub fn fee(&self, from: ActorId, call: &Call) -> Result<u128> {
        self.runtime.block_on(self.node.fee(from, call))
    }

    /// Whether programs can be created from this code.
    pub fn has_code(&self, code: CodeId) -> Result<bool> {
        self.runtime.block_on(self.node.has_code(code))
    }

    /// The number that programs see in the latest final block. It can lag [`height`](Self::height).
    pub fn gear_height(&self) -> Result<u32> {
        self.runtime
            .block_on(async { self.node.gear_height(self.node.final_block().await?.1).await })
    }

    /// The hash of the `meta.txt` that a program was built with, if the node can tell.
    pub fn metahash(&self, program: ActorId) -> Result<Option<[u8; 32]>> {
        let asked = self.node.ask::<H256>("gear_readMetahash", rpc_params![hex(program)]);
        Ok(self.runtime.block_on(asked)?.ok().map(|hash| hash.0))
    }

    /// The number of the latest final block.
    pub fn height(&self) -> Result<u32> {
        self.runtime.block_on(self.node.finalized())
    }

    /// Whether there is a program at this address.
    pub fn has_program(&self, program: ActorId) -> Result<bool> {
        self.runtime.block_on(self.node.has_program(program))
    }

    /// Whether a transaction of `account` is in the node's pool.
    pub fn has_pending(&self, account: &Account) -> Result<bool> {
        self.runtime.block_on(async {
            let next = self.node.next_nonce(account.address()).await?;
            Ok(next > self.node.account_info(account.address(), None).await?.nonce.into())
        })
    }

    /// Calls `ready`, and then gives `each` what `program` sends to users in every later block.
    pub fn watch(
        &self,
        program: ActorId,
        ready: impl FnOnce(),
        mut each: impl FnMut(UserMessage) -> ControlFlow<()>,
    ) -> Result<()> {
        self.watch_with_ids(program, ready, |_, message| each(message))
    }

    /// Does what [`watch`](Self::watch) does, and gives each message's id too.
    pub fn watch_with_ids(
        &self,
        program: ActorId,
        ready: impl FnOnce(),
        mut each: impl FnMut(MessageId, UserMessage) -> ControlFlow<()>,
    ) -> Result<()> {
        self.runtime.block_on(async {
            if !self.node.has_program(program).await? {
                bail!("there is no program at {program}");
            }
            let mut seen = self.node.finalized().await?;
            ready();
            loop {
                let Some(block) = self.node.block_after(&mut seen).await? else {
                    blocks::pause().await;
                    continue;
                };
                let mut own =
                    block.messages.into_iter().filter(|(_, message)| message.program == program);
                if own.try_for_each(|(id, message)| each(id, message)).is_break() {
                    return Ok(());
                }
            }
        })
    }

    /// The inner error is the chain's refusal. After the outer one, the call may have been made.
    fn transact(&self, from: &Account, call: Unsigned) -> Result<Result<(), String>> {
        let verdict = self.runtime.block_on(self.node.transact(from, call))?;
        Ok(verdict.map(drop).map_err(|failure| match failure {
            Failure::NotSent(cause) => cause,
            other => other.to_string(),
        }))
    }
}
