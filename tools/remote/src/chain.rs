//! The chain interface.

use crate::{
    Remote,
    blocks::Block,
    connection::hex,
    development::{IMPERSONATE, gas_in},
};
use anyhow::{Result, anyhow, bail, ensure};
use gearkit_chain::{
    Account, Activity, ActorId, Call, Chain, CodeId, Failure, Mail, Message, MessageId, Outcome,
    Post, Presence, Refusal, Told, code_id,
};
use gsdk::ext::{sp_core::Bytes, subxt::ext::subxt_rpcs::rpc_params};
use serde_json::Value as Json;

/// All that Gear's node says of an export that is not there.
const UNKNOWN_TRAP: &str = "Reason is unknown";

impl Remote {
    fn read(&self, asked: impl Future<Output = Result<Result<Bytes, String>>>) -> Result<Vec<u8>> {
        let explain = |cause: String| match Failure::panic_in(&cause) {
            Some(panic) => panic.into(),
            None if cause.contains(UNKNOWN_TRAP) => {
                anyhow!("the program has no `state` export, or that has trapped: {cause}")
            }
            None => anyhow!(cause),
        };
        self.runtime.block_on(asked)?.map(|bytes| bytes.0).map_err(explain)
    }

    fn serves(&self, method: &str) -> bool {
        self.runtime.block_on(self.node.serves(method)).unwrap_or(false)
    }

    /// Keeps a trace, and returns its gas. What was sent stays sent if there is none.
    fn keep(&mut self, origin: Option<MessageId>, trace: Result<Result<Vec<Json>, String>>) -> u64 {
        let trees = trace.ok().and_then(Result::ok);
        let gas = trees.as_deref().and_then(gas_in);
        match (&mut self.traces, trees) {
            (Some(traces), Some(trees)) if gas.is_some() => {
                traces.extend(trees.into_iter().map(|tree| (origin, tree)));
            }
            _ => self.traces = None,
        }
        gas.unwrap_or(0)
    }

    fn activity(&mut self, after: u32, last: u32, blocks: Vec<Block>) -> Activity {
        let messages = blocks.into_iter().flat_map(|block| block.messages);
        let events = messages.filter_map(|(_, sent)| sent.into_event(&self.followed)).collect();
        let mut activity = Activity { gas: 0, events };
        if self.keeps_traces {
            let trace = self.runtime.block_on(self.node.trace_blocks(after, last));
            activity.gas = self.keep(None, trace);
        }
        activity
    }
}

impl Chain for Remote {
    fn describe(&self) -> String {
        self.node.name.clone()
    }

    fn measures_gas(&self) -> bool {
        self.keeps_traces && self.traces.is_some()
    }

    fn open_account(&mut self, _: ActorId) -> Result<()> {
        Ok(())
    }

    fn salt(&self, label: &str) -> Vec<u8> {
        format!("{}{label}", self.run).into()
    }

    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>> {
        let posts: Vec<_> = messages.iter().map(|(_, message)| Post::from(*message)).collect();
        self.post(&messages.iter().map(|(from, _)| *from).zip(&posts).collect::<Vec<_>>())
    }

    fn post(&mut self, posts: &[(&Account, &Post)]) -> Result<Vec<Outcome>> {
        self.followed.extend(posts.iter().filter_map(|(_, post)| post.program()));
        let verdicts = self.runtime.block_on(self.node.queue(posts))?;
        let mut outcomes =
            self.runtime.block_on(self.node.collect(posts, &verdicts, &self.followed))?;
        for outcome in &mut outcomes {
            if let (Some(id), true) = (outcome.message, self.keeps_traces) {
                let trace = self.runtime.block_on(self.node.trace(id));
                outcome.activity.gas = self.keep(Some(id), trace);
            }
        }
        Ok(outcomes)
    }

    /// Code that is there already is as good as uploaded.
    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId> {
        // Sending it again would be refused, at the full fee.
        if self.has_code(code_id(code))? {
            return Ok(code_id(code));
        }
        match self.transact(from, self.node.unsigned(&Call::UploadCode(code.into())))? {
            Err(cause) if !cause.contains("CodeAlreadyExists") => bail!(cause),
            _ => Ok(code_id(code)),
        }
    }

    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()> {
        let call = self.node.unsigned(&Call::Transfer { to, value });
        self.transact(from, call)?.map_err(|cause| anyhow!(cause))
    }

    fn balance(&self, account: ActorId) -> Result<u128> {
        self.runtime.block_on(self.node.balance(account))
    }

    fn presence(&self, address: ActorId) -> Result<Presence> {
        self.runtime.block_on(self.node.presence(address))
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
        let (after, last, passed) = self.runtime.block_on(self.node.pass(blocks))?;
        Ok(self.activity(after, last, passed))
    }

    fn take_traces(&mut self) -> Option<Vec<Told>> {
        self.traces.replace(Vec::new()).filter(|_| self.keeps_traces)
    }

    fn mailbox(&self, user: ActorId) -> Result<Vec<Mail>> {
        self.runtime.block_on(self.node.mailbox(user))
    }

    fn claim(&mut self, from: &Account, mail: MessageId) -> Result<Activity> {
        let call = self.node.unsigned(&Call::Claim(mail));
        let included = self.runtime.block_on(self.node.transact(from, call))??;
        let block = self.runtime.block_on(self.node.block(included.block, included.block_hash))?;
        Ok(self.activity(included.block - 1, included.block, vec![block]))
    }

    fn query(&self, from: ActorId, program: ActorId, payload: &[u8]) -> Result<Vec<u8>> {
        ensure!(self.has_program(program)?, Refusal::NoProgram(program));
        let reply = self.runtime.block_on(self.node.try_reply(from, program, payload, 0))?;
        Ok(reply.map_err(|cause| anyhow!(cause))??)
    }

    fn time(&self) -> Result<u64> {
        self.runtime.block_on(self.node.time())
    }

    fn follow(&mut self, program: ActorId) {
        self.followed.insert(program);
    }

    fn can_impersonate(&self) -> bool {
        self.serves(IMPERSONATE)
    }

    fn can_rewind(&self) -> bool {
        self.serves("dev_revert")
    }

    fn snapshot(&mut self) -> Result<u64> {
        self.runtime.block_on(self.node.get("dev_snapshot", rpc_params![]))
    }

    fn revert(&mut self, snapshot: u64) -> Result<()> {
        self.runtime.block_on(self.node.get::<Json>("dev_revert", rpc_params![snapshot])).map(drop)
    }
}
