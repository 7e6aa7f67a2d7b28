//! The chain interface over the engine.

use crate::{
    Account, Activity, Chain, Event, Executions, Failure, GAS_PRICE, Gas, MAX_GAS, MAX_WAIT_BLOCKS,
    Mail, Message, Outcome, Post, Presence, Refusal, STARTING_BALANCE, VARA, wasm,
};
use anyhow::{Context, Result, anyhow, ensure};
use core_processor::configs::BlockInfo;
use gear_core_errors::ReplyCode;
use gearkit_engine::{
    self as engine, Block, End, Engine, Entry, Execution, Letter, Recipient, RunSeed, UserMessage,
    fees,
};
use gprimitives::{ActorId, CodeId, MessageId};
use std::{
    collections::HashSet,
    hash::{BuildHasher, RandomState},
    mem,
    time::UNIX_EPOCH,
};

/// A chain in this process, under Vara's rules. It can be rewound and traced, and a thread can have
/// any number of them.
pub struct Local {
    engine: Engine,
    opened: HashSet<ActorId>,
    snapshots: Vec<(Engine, HashSet<ActorId>)>,
    executions: Executions,
    /// What it is a fork of, and the height at which it parted.
    fork: Option<(String, u32)>,
    /// The programs that it has sent to.
    addressed: HashSet<ActorId>,
}

/// A seed for a run that has none. It is short, so that people can copy it.
pub fn new_seed() -> u64 {
    RandomState::new().hash_one(0) % 1_000_000_000
}

impl From<Engine> for Local {
    fn from(engine: Engine) -> Self {
        let executions = Executions::default();
        Self {
            engine,
            opened: HashSet::new(),
            snapshots: Vec::new(),
            executions,
            fork: None,
            addressed: HashSet::new(),
        }
    }
}

impl Local {
    /// A new chain that starts at the wall clock's time. Its randomness follows from `seed`.
    pub fn new(seed: u64) -> Self {
        Self::starting_at(UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as u64, seed)
    }

    /// The same at another time, in milliseconds since 1970.
    pub fn starting_at(time: u64, seed: u64) -> Self {
        Engine::new(time, RunSeed(seed)).into()
    }

    /// One on [`Engine::fork`]. `source` says to people which chain and block that is.
    pub fn forked(engine: Engine, source: String) -> Self {
        Self { fork: Some((source, engine.state().height())), ..engine.into() }
    }

    /// What Vara would charge for the extrinsic, besides the gas and the value. This chain does not.
    pub fn fee(message: &Message) -> u128 {
        fees::of_letter(&letter(ActorId::zero(), &message.into(), MAX_GAS))
    }

    /// The engine itself, for what this type does not cover.
    pub fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    /// Queues a message for the next block. No key is needed: any funded address can send.
    pub fn queue(&mut self, from: ActorId, message: &Message) -> Result<MessageId> {
        self.queue_post(from, &message.into())
    }

    fn queue_post(&mut self, from: ActorId, post: &Post) -> Result<MessageId> {
        let spent = post.value.saturating_add(if post.creates() { VARA } else { 0 });
        // A sender who cannot pay for the most gives all that they can.
        let spare = self.balance(from)?.saturating_sub(spent.saturating_add(VARA)) / GAS_PRICE;
        let gas_limit = match post.gas {
            Gas::Limit(limit) => limit,
            Gas::Estimated { stated } => self.estimate(from, post, stated)?,
            _ if spare == 0 => MAX_GAS,
            _ => spare.min(MAX_GAS.into()) as u64,
        };
        ensure!(gas_limit <= MAX_GAS, Refusal::GasLimitTooHigh(gas_limit));
        self.check_funds(from, spent.saturating_add(u128::from(gas_limit) * GAS_PRICE))?;
        if let Recipient::Actor(id) = post.to {
            // Gear would deliver it, and its value, to an address that nobody owns.
            ensure!(self.engine.read(|state| state.is_actor(id))?, Refusal::NoProgram(id));
        }
        let sent = self.engine.send(&letter(from, post, gas_limit))?;
        self.addressed.insert(sent.to);
        Ok(sent.id)
    }

    fn estimate(&self, from: ActorId, post: &Post, stated: Option<u64>) -> Result<u64> {
        let estimate = self.engine.estimate(&letter(from, post, MAX_GAS), true);
        let seen = estimate.map(|estimate| estimate.min_limit + estimate.min_limit / 10);
        let limit = match (seen, stated) {
            (seen, Some(stated)) => seen.unwrap_or(0).max(stated),
            (seen, None) => seen.map_err(|error| anyhow!("it has no estimate: {error}"))?,
        };
        Ok(limit.min(MAX_GAS))
    }

    fn check_funds(&self, from: ActorId, needed: u128) -> Result<()> {
        let (is_actor, held) =
            self.engine.read(|state| (state.is_actor(from), state.balance(from)))?;
        ensure!(!is_actor, Refusal::NotAUser(from));
        let needed = needed.saturating_add(VARA);
        ensure!(held >= needed, Refusal::InsufficientBalance { held, needed });
        Ok(())
    }

    /// The next block in which something happens, or else the last of those that are `left`.
    fn next_block(&mut self, left: &mut u32) -> Result<Block> {
        *left -= self.engine.skip_idle_blocks(*left - 1)? + 1;
        let mut block = self.engine.run_block()?;
        block.faults.first().map_or(Ok(()), |fault| Err(fault.clone()))?;
        if self.fork.is_some() {
            // The timers of all the source's programs go on, and most are strangers'.
            let is_ours = |origin: MessageId, program: ActorId| {
                origin != MessageId::default() || self.addressed.contains(&program)
            };
            block.executions.retain(|Execution { origin, program, .. }| is_ours(*origin, *program));
            block.events.retain(|event| match event {
                engine::Event::SentToUser { message, origin, .. } => {
                    is_ours(*origin, message.source())
                }
                _ => true,
            });
        }
        Ok(block)
    }

    /// Runs blocks until each of `messages` has its reply and the queue is empty.
    ///
    /// Events of timers that fire meanwhile are reported with the first message; their gas is not.
    pub fn settle(&mut self, messages: &[MessageId]) -> Result<Vec<Outcome>> {
        self.settle_some(messages, &[])
    }

    /// The same, but those in `unawaited` need no reply.
    fn settle_some(
        &mut self,
        messages: &[MessageId],
        unawaited: &[MessageId],
    ) -> Result<Vec<Outcome>> {
        let position = |id: MessageId| messages.iter().position(|own| *own == id);
        let unanswered = |id: &MessageId| Outcome {
            message: Some(*id),
            reply: unawaited.contains(id).then(Vec::new).ok_or(Failure::NoReply(MAX_WAIT_BLOCKS)),
            activity: Activity::default(),
        };
        let mut outcomes: Vec<_> = messages.iter().map(unanswered).collect();
        let is_idle = messages.is_empty() && self.engine.read(|state| state.queue_len())? == 0;
        let mut left = if is_idle { 1 } else { MAX_WAIT_BLOCKS };
        while left > 0 {
            let block = self.next_block(&mut left)?;
            for (message, origin) in to_users(&block) {
                if let Some(index) = message.details().and_then(|to| position(to.to_message_id())) {
                    outcomes[index].reply = reply(message);
                } else if let Some(outcome) = outcomes.get_mut(position(origin).unwrap_or(0)) {
                    outcome.activity.events.extend(event(message));
                }
            }
            for execution in block.executions {
                if let Some(index) = position(execution.origin) {
                    outcomes[index].activity.gas += execution.gas;
                    // Nothing replies to an answer from a mailbox.
                    if execution.message == messages[index]
                        && matches!(execution.entry, Entry::Reply(_))
                    {
                        outcomes[index].reply = handled(&execution.end);
                    }
                    self.executions.push(execution);
                }
            }
            let waits = |outcome: &Outcome| matches!(outcome.reply, Err(Failure::NoReply(_)));
            if !outcomes.iter().any(waits) && self.engine.read(|state| state.queue_len())? == 0 {
                break;
            }
        }
        Ok(outcomes)
    }
}

fn letter(from: ActorId, post: &Post, gas_limit: u64) -> Letter {
    Letter {
        value: post.value,
        ..Letter::new(from, post.to.clone(), post.payload.clone(), gas_limit)
    }
}

fn to_users(block: &Block) -> impl Iterator<Item = (&UserMessage, MessageId)> {
    block.events.iter().filter_map(|event| match event {
        engine::Event::SentToUser { message, origin, .. } => Some((message, *origin)),
        _ => None,
    })
}

fn reply(message: &UserMessage) -> Result<Vec<u8>, Failure> {
    match message.reply_code() {
        Some(ReplyCode::Error(reason)) => Err(Failure::from_reply(reason, message.payload_bytes())),
        _ => Ok(message.payload_bytes().to_vec()),
    }
}

fn handled(end: &End) -> Result<Vec<u8>, Failure> {
    match end {
        End::Trapped(words) => {
            Err(Failure::panic_in(words).unwrap_or(Failure::Runtime(words.clone())))
        }
        _ => Ok(Vec::new()),
    }
}

fn event(message: &UserMessage) -> Option<Event> {
    message.details().is_none().then(|| Event {
        program: message.source(),
        to: message.destination(),
        payload: message.payload_bytes().to_vec(),
    })
}

impl Chain for Local {
    fn describe(&self) -> String {
        match &self.fork {
            Some((source, _)) => format!("a fork of {source}"),
            None => "the embedded chain".into(),
        }
    }

    fn measures_gas(&self) -> bool {
        true
    }

    fn open_account(&mut self, account: ActorId) -> Result<()> {
        ensure!(!self.engine.read(|state| state.is_actor(account))?, "{account} is a program");
        if !self.opened.contains(&account) {
            let balance = self.balance(account)?.saturating_add(STARTING_BALANCE);
            self.engine.set_balance(account, balance)?;
            self.opened.insert(account);
        }
        Ok(())
    }

    /// On a new chain the label will do, so addresses are the same in every run.
    fn salt(&self, label: &str) -> Vec<u8> {
        match self.fork {
            Some((_, height)) => format!("{label} on a fork at {height}").into(),
            None => label.into(),
        }
    }

    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>> {
        let posts: Vec<_> = messages.iter().map(|(_, message)| Post::from(*message)).collect();
        self.post(&messages.iter().map(|(from, _)| *from).zip(&posts).collect::<Vec<_>>())
    }

    fn post(&mut self, posts: &[(&Account, &Post)]) -> Result<Vec<Outcome>> {
        let before = self.engine.clone();
        let queued: Vec<_> =
            posts.iter().map(|(from, post)| self.queue_post(from.address(), post)).collect();
        let ids: Vec<_> = queued.iter().flatten().copied().collect();
        let unawaited = queued.iter().zip(posts).filter(|(_, (_, post))| !post.waits);
        let unawaited: Vec<_> = unawaited.flat_map(|(id, _)| id).copied().collect();
        let unreadable =
            queued.iter().find_map(|queued| match queued.as_ref().err()?.downcast_ref()? {
                refusal @ engine::Refusal::Unreadable(_) => Some(refusal.clone()),
                _ => None,
            });
        let settled = unreadable
            .map_or_else(|| self.settle_some(&ids, &unawaited), |refusal| Err(refusal.into()));
        let mut settled = settled.inspect_err(|_| self.engine = before)?.into_iter();
        let outcome = |queued: Result<_>| match queued {
            Ok(_) => settled.next().expect("one outcome for each queued message"),
            Err(error) => Outcome {
                message: None,
                reply: Err(Failure::NotSent(error.to_string())),
                activity: Activity::default(),
            },
        };
        Ok(queued.into_iter().map(outcome).collect())
    }

    /// Code that is there already is as good as uploaded.
    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId> {
        self.check_funds(from.address(), 0)?;
        match self.engine.upload_code(code) {
            Ok((id, _)) | Err(engine::Refusal::CodeExists(id)) => Ok(id),
            Err(refusal) => Err(refusal.into()),
        }
    }

    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()> {
        self.check_funds(from.address(), value)?;
        ensure!(
            self.balance(to)?.saturating_add(value) >= VARA,
            "a new account needs at least 1 VARA"
        );
        self.engine.transfer(from.address(), to, value, true)?;
        Ok(())
    }

    fn balance(&self, account: ActorId) -> Result<u128> {
        Ok(self.engine.read(|state| state.balance(account))?)
    }

    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>> {
        let reply = self.engine.query(program, "state", query.into())?;
        reply.map_err(|cause| wasm::unreadable_state(&cause))
    }

    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>> {
        let input = [argument, &self.read_state(program, query)?].concat();
        let (height, timestamp) = (self.engine.state().height(), self.engine.state().timestamp());
        wasm::call(metawasm, function, input, BlockInfo { height, timestamp })
    }

    fn advance(&mut self, blocks: u32) -> Result<Activity> {
        self.engine.state().height().checked_add(blocks).context("block numbers have run out")?;
        let (mut activity, mut left) = (Activity::default(), blocks);
        while left > 0 {
            let block = self.next_block(&mut left)?;
            activity.events.extend(to_users(&block).filter_map(|(message, _)| event(message)));
            for execution in block.executions {
                activity.gas = activity.gas.saturating_add(execution.gas);
                self.executions.push(execution);
            }
        }
        Ok(activity)
    }

    fn take_executions(&mut self) -> Option<Executions> {
        Some(mem::take(&mut self.executions))
    }

    fn presence(&self, address: ActorId) -> Result<Presence> {
        Ok(match self.engine.read(|state| state.program(address))? {
            Some(engine::Program::Active(_)) => Presence::Active,
            Some(engine::Program::Exited(_)) => Presence::Exited,
            _ => Presence::Absent,
        })
    }

    fn mailbox(&self, user: ActorId) -> Result<Vec<Mail>> {
        let mail = |held: engine::Held<engine::Mail>| Mail {
            id: held.item.message.id(),
            program: held.item.message.source(),
            payload: held.item.message.payload_bytes().into(),
            value: held.item.message.value(),
            since: held.since,
            until: held.until,
        };
        let mut mailbox: Vec<_> =
            self.engine.read(|state| state.mailbox(user).map(mail).collect())?;
        mailbox.sort_by_key(|mail| mail.since);
        Ok(mailbox)
    }

    fn claim(&mut self, from: &Account, mail: MessageId) -> Result<Activity> {
        self.engine.claim_value(from.address(), mail)?;
        self.advance(1)
    }

    fn query(&self, from: ActorId, program: ActorId, payload: &[u8]) -> Result<Vec<u8>> {
        ensure!(self.engine.read(|state| state.is_actor(program))?, Refusal::NoProgram(program));
        let letter = Letter::new(from, Recipient::Actor(program), payload.into(), MAX_GAS);
        let reply = self.engine.try_reply(&letter)?;
        match reply.reply_code {
            Some(ReplyCode::Error(reason)) => {
                Err(Failure::from_reply(reason, &reply.payload).into())
            }
            _ => Ok(reply.payload),
        }
    }

    fn time(&self) -> Result<u64> {
        Ok(self.engine.state().timestamp())
    }

    fn can_rewind(&self) -> bool {
        true
    }

    fn snapshot(&mut self) -> Result<u64> {
        self.snapshots.push((self.engine.clone(), self.opened.clone()));
        Ok(self.snapshots.len() as u64 - 1)
    }

    fn revert(&mut self, snapshot: u64) -> Result<()> {
        let found = usize::try_from(snapshot).ok().and_then(|index| self.snapshots.get(index));
        (self.engine, self.opened) =
            found.ok_or_else(|| anyhow!("there is no snapshot {snapshot}"))?.clone();
        Ok(())
    }
}
