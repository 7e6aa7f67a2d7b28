//! The chain interface over a WebSocket connection to any Gear node.
//!
//! Every error says whether the request was sent, because sending it again could pay twice.

#![warn(missing_docs)]

mod blocks;
mod bridge;
mod connection;
mod gas;
mod messages;
mod submit;
mod typed;
mod vouchers;

pub use blocks::UserMessage;
pub use bridge::{BridgeBlock, Delivery, QueueProof, QueuedMessage};
pub use vouchers::Voucher;

use anyhow::{Context, Result, anyhow, bail};
use connection::{Connection, Kind, hex};
use gearkit_chain::{
    Account, Activity, ActorId, Chain, CodeId, Failure, Message, Outcome, code_id,
};
use gsdk::{
    ext::{
        sp_core::Bytes,
        subxt::{ext::subxt_rpcs::rpc_params, tx::Payload, utils::H256},
    },
    gear::tx,
};
use std::{collections::HashSet, ops::ControlFlow, process, time::UNIX_EPOCH};
use submit::NOT_SENT;
use tokio::runtime::Runtime;

/// A node, somewhere else.
pub struct Remote {
    node: Connection,
    runtime: Runtime,
    /// Tells this run's programs from those of every other. On a new chain it is empty, so that
    /// addresses are those of the embedded chain.
    run: String,
    /// The programs that this run has sent to. Others' events are strangers' business.
    addressed: HashSet<ActorId>,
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
        Ok(Self { node, runtime, run, addressed: HashSet::new() })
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
            let next = self.node.next_nonce(account).await?;
            Ok(next > self.node.account_info(account.address()).await?.nonce.into())
        })
    }

    /// Calls `ready`, and then gives `each` what `program` sends to users in every later block.
    pub fn watch(
        &self,
        program: ActorId,
        ready: impl FnOnce(),
        mut each: impl FnMut(UserMessage) -> ControlFlow<()>,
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
                    block.messages.into_iter().filter(|message| message.program == program);
                if own.try_for_each(&mut each).is_break() {
                    return Ok(());
                }
            }
        })
    }

    /// The inner error is the chain's refusal. After the outer one, the call may have been made.
    fn transact(&self, from: &Account, call: &impl Payload) -> Result<Result<(), String>> {
        self.runtime.block_on(self.node.transact(from, call))
    }

    fn read(&self, asked: impl Future<Output = Result<Result<Bytes, String>>>) -> Result<Vec<u8>> {
        self.runtime.block_on(asked)?.map(|bytes| bytes.0).map_err(|cause| match Failure::panic_in(
            &cause,
        ) {
            Some(panic) => panic.into(),
            None => anyhow!(cause),
        })
    }
}

impl Chain for Remote {
    fn describe(&self) -> String {
        self.node.name.clone()
    }

    fn measures_gas(&self) -> bool {
        false
    }

    fn open_account(&mut self, _: ActorId) -> Result<()> {
        Ok(())
    }

    fn salt(&self, label: &str) -> Vec<u8> {
        format!("{}{label}", self.run).into()
    }

    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>> {
        self.addressed.extend(messages.iter().map(|(_, message)| messages::recipient(message)));
        self.runtime.block_on(self.node.send(messages, &self.addressed))
    }

    /// Code that is there already is as good as uploaded.
    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId> {
        let call = tx().gear().upload_code(code.into());
        match self.transact(from, &call)? {
            Err(cause) if !cause.contains("CodeAlreadyExists") => bail!(cause),
            _ => Ok(code_id(code)),
        }
    }

    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()> {
        let call = tx().balances().transfer_keep_alive(connection::account(to).into(), value);
        self.transact(from, &call)?.map_err(|cause| anyhow!(cause))
    }

    fn balance(&self, account: ActorId) -> Result<u128> {
        self.runtime.block_on(self.node.balance(account))
    }

    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>> {
        self.read(self.node.ask("gear_readState", rpc_params![hex(program), hex(query)]))
    }

    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>> {
        let params =
            rpc_params![hex(program), hex(query), hex(function), hex(metawasm), hex(argument)];
        self.read(self.node.ask("gear_readStateUsingWasm", params))
    }

    fn advance(&mut self, blocks: u32) -> Result<Activity> {
        let passed = self.runtime.block_on(self.node.pass(blocks))?;
        let messages = passed.into_iter().flat_map(|block| block.messages);
        let events = messages.filter_map(|message| message.into_event(&self.addressed));
        Ok(Activity { gas: 0, events: events.collect() })
    }
}
