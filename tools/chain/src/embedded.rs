//! The chain interface over gtest. gtest panics on misuse, so every request is checked first.

use crate::{
    Account, Activity, Chain, Event, Failure, GAS_PRICE, Gas, MAX_GAS, MAX_PAYLOAD,
    MAX_WAIT_BLOCKS, Message, Outcome, Refusal, STARTING_BALANCE, Target, VARA, code_id, lineage,
    program_id, wasm,
};
use anyhow::{Result, anyhow, ensure};
use core_processor::configs::BlockInfo;
use gear_core_errors::ReplyCode;
use gprimitives::{ActorId, CodeId, MessageId};
use gtest::{BLS12_381_ID, BlockRunResult, CoreLog, ETH_BRIDGE_ID, Program, System, TestError};
use std::{
    collections::{HashMap, HashSet},
    panic::{AssertUnwindSafe, catch_unwind},
};

/// A chain in this process, on gtest. A thread can have one.
pub struct Embedded {
    system: System,
    opened: HashSet<ActorId>,
}

impl Default for Embedded {
    fn default() -> Self {
        let system = System::new();
        // Without the existential deposit, a builtin loses a small value and panics on returning it.
        for builtin in [BLS12_381_ID, ETH_BRIDGE_ID] {
            system.mint_to(builtin, VARA);
        }
        Self { system, opened: HashSet::new() }
    }
}

impl Embedded {
    /// gtest itself, for what this type does not cover.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// Queues a message for the next block. No key is needed: any funded address can send.
    pub fn queue(&self, from: ActorId, message: &Message) -> Result<MessageId, Refusal> {
        let gas = match message.gas {
            Gas::Limit(limit) => limit,
            Gas::Auto { .. } | Gas::Stated { .. } | Gas::Estimated { .. } => MAX_GAS,
        };
        if gas > MAX_GAS {
            return Err(Refusal::GasLimitTooHigh(gas));
        }
        if message.payload.len() > MAX_PAYLOAD {
            return Err(Refusal::PayloadTooLarge);
        }
        let deposit = if matches!(message.target, Target::New { .. }) { VARA } else { 0 };
        self.check_funds(
            from,
            message.value.saturating_add(u128::from(gas) * GAS_PRICE + deposit),
        )?;
        let program = match &message.target {
            Target::Program(id) => self.program(*id)?,
            Target::New { code, salt } => {
                let id = program_id(code, salt);
                if self.system.get_program(id).is_some() {
                    return Err(Refusal::ProgramExists(id));
                }
                self.check_code(code)?;
                Program::from_binary_with_id(&self.system, id, &code[..])
            }
        };
        Ok(program.send_bytes_with_gas(from, &message.payload[..], gas, message.value))
    }

    /// Runs blocks until each of the queued `messages` has its reply and nothing is left to run.
    ///
    /// Events of timers that fire meanwhile are reported with the first message; their gas is not.
    pub fn settle(&self, messages: &[MessageId]) -> Result<Vec<Outcome>> {
        let mut replies = HashMap::new();
        let mut blocks = Vec::new();
        for _ in 0..MAX_WAIT_BLOCKS {
            let block = self.next_block()?;
            // A program that exits does not reply, so success alone stands for an empty reply.
            for id in messages.iter().filter(|id| block.succeed.contains(id)) {
                replies.entry(*id).or_insert(Ok(Vec::new()));
            }
            for log in &block.log {
                if let Some(id) = log.reply_to().filter(|id| messages.contains(id)) {
                    replies.insert(id, reply(log));
                }
            }
            blocks.push(block);
            if replies.len() == messages.len() && self.system.queue_len() == 0 {
                break;
            }
        }

        let executed = blocks.iter().flat_map(|block| block.gas_burned.keys().copied());
        let logged = blocks.iter().flat_map(|block| block.log.iter().map(CoreLog::id));
        let roots = lineage::trace(messages, executed.chain(logged).collect());
        let outcome = |id: &MessageId| Outcome {
            message: Some(*id),
            reply: replies.remove(id).unwrap_or(Err(Failure::NoReply(MAX_WAIT_BLOCKS))),
            activity: Activity::default(),
        };
        let mut outcomes: Vec<_> = messages.iter().map(outcome).collect();
        for block in &blocks {
            for (id, gas) in &block.gas_burned {
                if let Some(root) = roots.get(id) {
                    outcomes[*root].activity.gas += gas;
                }
            }
            for log in &block.log {
                if let Some(outcome) = outcomes.get_mut(roots.get(&log.id()).copied().unwrap_or(0))
                {
                    outcome.activity.events.extend(event(log));
                }
            }
        }
        Ok(outcomes)
    }

    /// Runs `count` blocks.
    pub fn run_blocks(&self, count: u32) -> Result<Activity> {
        ensure!(
            self.system.block_height().checked_add(count).is_some(),
            "block numbers have run out"
        );
        let mut activity = Activity::default();
        for _ in 0..count {
            let block = self.next_block()?;
            activity.gas = activity.gas.saturating_add(block.gas_burned.values().sum());
            activity.events.extend(block.log.iter().filter_map(event));
        }
        Ok(activity)
    }

    /// Runs one block. A program can still make gtest panic, for one by exiting with too little
    /// value to pass on.
    pub fn next_block(&self) -> Result<BlockRunResult> {
        catch_unwind(AssertUnwindSafe(|| self.system.run_next_block())).map_err(|panic| {
            let cause = panic.downcast_ref::<String>().map_or("", String::as_str);
            anyhow!("the embedded chain stopped: {cause}")
        })
    }

    /// The program at `id`, if it can take a message.
    pub fn program(&self, id: ActorId) -> Result<Program<'_>, Refusal> {
        let program = self.system.get_program(id).ok_or(Refusal::NoProgram(id))?;
        self.system.is_active_program(id).then_some(program).ok_or(Refusal::InactiveProgram(id))
    }

    /// Checks that `code` is stored already, or could be.
    pub fn check_code(&self, code: &[u8]) -> Result<(), Refusal> {
        match self.system.submitted_code(code_id(code)) {
            Some(_) => Ok(()),
            None => wasm::validate_program(code)
                .map_err(|error| Refusal::InvalidCode(error.to_string())),
        }
    }

    /// Checks that `from` can spend `needed` and keep the existential deposit, without which its
    /// account would be wiped.
    pub fn check_funds(&self, from: ActorId, needed: u128) -> Result<(), Refusal> {
        if self.system.get_program(from).is_some() {
            return Err(Refusal::NotAUser(from));
        }
        let (held, needed) = (self.system.balance_of(from), needed.saturating_add(VARA));
        (held >= needed).then_some(()).ok_or(Refusal::InsufficientBalance { held, needed })
    }
}

fn reply(log: &CoreLog) -> Result<Vec<u8>, Failure> {
    match log.reply_code() {
        Some(ReplyCode::Error(reason)) => Err(Failure::from_reply(reason, log.payload())),
        _ => Ok(log.payload().to_vec()),
    }
}

fn event(log: &CoreLog) -> Option<Event> {
    log.reply_to().is_none().then(|| Event {
        program: log.source(),
        to: log.destination(),
        payload: log.payload().to_vec(),
    })
}

impl Chain for Embedded {
    fn describe(&self) -> String {
        "the embedded chain".into()
    }

    fn measures_gas(&self) -> bool {
        true
    }

    fn open_account(&mut self, account: ActorId) -> Result<()> {
        ensure!(self.system.get_program(account).is_none(), "{account} is a program");
        if self.opened.insert(account) {
            self.system.mint_to(account, STARTING_BALANCE);
        }
        Ok(())
    }

    /// The chain is new, so the label will do, and addresses are the same in every run.
    fn salt(&self, label: &str) -> Vec<u8> {
        label.into()
    }

    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>> {
        let queued: Vec<_> =
            messages.iter().map(|(from, message)| self.queue(from.address(), message)).collect();
        let ids: Vec<_> = queued.iter().flatten().copied().collect();
        let mut settled = self.settle(&ids)?.into_iter();
        let outcome = |queued: Result<_, Refusal>| match queued {
            Ok(_) => settled.next().expect("one outcome for each queued message"),
            Err(error) => Outcome {
                message: None,
                reply: Err(Failure::NotSent(error.to_string())),
                activity: Activity::default(),
            },
        };
        Ok(queued.into_iter().map(outcome).collect())
    }

    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId> {
        self.check_funds(from.address(), 0)?;
        self.check_code(code)?;
        Ok(self.system.submit_code(code))
    }

    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()> {
        self.check_funds(from.address(), value)?;
        ensure!(self.system.balance_of(to) + value >= VARA, "a new account needs at least 1 VARA");
        self.system.transfer(from.address(), to, value, true);
        Ok(())
    }

    fn balance(&self, account: ActorId) -> Result<u128> {
        Ok(self.system.balance_of(account))
    }

    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>> {
        self.program(program)?.read_state_bytes(query.to_vec()).map_err(|error| match error {
            TestError::ReadStateError(cause) => wasm::unreadable_state(&cause),
            error => anyhow!("the state cannot be read: {error}"),
        })
    }

    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>> {
        let state = self.read_state(program, query)?;
        let (height, timestamp) = (self.system.block_height(), self.system.block_timestamp());
        wasm::call(metawasm, function, [argument, &state].concat(), BlockInfo { height, timestamp })
    }

    fn advance(&mut self, blocks: u32) -> Result<Activity> {
        self.run_blocks(blocks)
    }

    fn time(&self) -> Result<u64> {
        Ok(self.system.block_timestamp())
    }
}
