use crate::{
    builtins,
    error::{EstimateError, Fault, Refusal},
    estimate::{self, Estimate},
    event::Event,
    executor,
    letter::Letter,
    random::Randomness,
    rules::{self, BLOCK_GAS, BLOCK_MS, VARA},
    state::State,
    trace::{Execution, Outgoing},
    transition::{Setting, Transition},
};
use gprimitives::{ActorId, CodeId, MessageId};
use std::{mem, sync::Arc};

/// A chain. A clone is a snapshot of it, which can go its own way.
#[derive(Clone)]
pub struct Engine {
    state: State,
    randomness: Arc<dyn Randomness>,
    /// The time of the next block, if it is not three seconds after the last.
    next_time: Option<u64>,
}

/// A message that the chain has taken.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Sent {
    pub id: MessageId,
    pub to: ActorId,
    pub events: Vec<Event>,
}

/// What happened in one block.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// In order.
    pub events: Vec<Event>,
    /// In order.
    pub executions: Vec<Execution>,
    /// One for each task or message that could not be applied, and was dropped.
    pub faults: Vec<Fault>,
}

impl Engine {
    /// A chain with no programs or users, whose block 0 has this time, in milliseconds since 1970.
    pub fn new(timestamp: u64, randomness: impl Randomness + 'static) -> Self {
        let mut state = State::default();
        state.block.timestamp = timestamp;
        // Without the deposit, a builtin would lose a small value that it has to return.
        for (builtin, _) in builtins::ALL.iter() {
            state.funds.set_balance(*builtin, VARA).expect("a few VARA fit");
        }
        Self { state, randomness: Arc::new(randomness), next_time: None }
    }

    /// The state after the last call or block.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// Makes or destroys value. A program keeps at least 1 VARA, and a user that or nothing.
    pub fn set_balance(&mut self, account: ActorId, balance: u128) -> Result<(), Refusal> {
        if balance == 0 && self.state.is_active(account) {
            return Err(Refusal::BelowMinimum(account));
        }
        self.state.funds.set_balance(account, balance)
    }

    /// Sets the time of the next block, which must be later than the last one's.
    pub fn set_next_time(&mut self, timestamp: u64) -> Result<(), Refusal> {
        if timestamp <= self.state.timestamp() {
            return Err(Refusal::TimeGoesBack(self.state.timestamp()));
        }
        self.next_time = Some(timestamp);
        Ok(())
    }

    /// Moves value. With `keep_alive`, the sender has to keep 1 VARA; without, less than that is lost.
    pub fn transfer(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: u128,
        keep_alive: bool,
    ) -> Result<Vec<Event>, Refusal> {
        Ok(self.call(|chain| chain.transfer(from, to, value, keep_alive))?.1)
    }

    /// Stores code from which programs can be created.
    pub fn upload_code(&mut self, wasm: &[u8]) -> Result<(CodeId, Vec<Event>), Refusal> {
        self.call(|chain| chain.upload_code(wasm))
    }

    /// Queues a message for the next block.
    pub fn send(&mut self, letter: &Letter) -> Result<Sent, Refusal> {
        let ((id, to), events) = self.call(|chain| chain.post(letter))?;
        Ok(Sent { id, to, events })
    }

    /// Takes a message out of a mailbox for its value. The program gets an empty reply.
    pub fn claim_value(&mut self, user: ActorId, id: MessageId) -> Result<Vec<Event>, Refusal> {
        Ok(self.call(|chain| chain.claim_value(user, id))?.1)
    }

    fn call<T>(
        &mut self,
        call: impl FnOnce(&mut Transition) -> Result<T, Refusal>,
    ) -> Result<(T, Vec<Event>), Refusal> {
        let mut chain = Transition::new(self.state.clone(), 0);
        let result = call(&mut chain)?;
        self.state = chain.state;
        Ok((result, chain.events))
    }

    /// Makes the next block: first what is due in it, then as much of the queue as its gas allows.
    pub fn run_block(&mut self) -> Result<Block, Refusal> {
        let last = self.state.block;
        let time = self.next_time.take().or(last.timestamp.checked_add(BLOCK_MS));
        (self.state.block.height, self.state.block.timestamp) =
            last.height.checked_add(1).zip(time).ok_or(Refusal::EndOfTime)?;
        let mut block = Block::default();
        if !self.state.has_work() {
            return Ok(block);
        }
        let config = Arc::new(rules::block_config(self.state.block));
        let setting = Setting { config, randomness: &*self.randomness };
        let mut chain = Transition::new(self.state.clone(), BLOCK_GAS);
        while let Some(task) = chain.next_task() {
            isolated(&mut chain, &mut block.faults, |chain| chain.perform(task));
        }
        while !chain.is_full
            && let Some(parcel) = chain.state.pop_front()
        {
            let execution =
                isolated(&mut chain, &mut block.faults, |chain| chain.execute(parcel, &setting));
            block.executions.extend(execution.flatten());
        }
        block.events = mem::take(&mut chain.events);
        if let total @ 1.. = block.executions.len() as u32 {
            let (statuses, changed) = (chain.statuses, chain.changed);
            block.events.push(Event::Dispatched { total, statuses, changed });
        }
        self.state = chain.state;
        Ok(block)
    }

    /// What Vara's node would say that `letter` needs. Its gas limit, salt and sponsor are ignored.
    ///
    /// A trap of the message itself is an error, and so is another's unless `allow_other_panics`.
    /// `exec::gas_available` traps.
    pub fn estimate(
        &self,
        letter: &Letter,
        allow_other_panics: bool,
    ) -> Result<Estimate, EstimateError> {
        estimate::gas(&self.state, &*self.randomness, letter, allow_other_panics)
    }

    /// The reply that `letter` would get within one block.
    pub fn try_reply(&self, letter: &Letter) -> Result<Outgoing, EstimateError> {
        estimate::reply(&self.state, &*self.randomness, letter)
    }

    /// What an export of a program, such as `state`, replies to `payload`, or why it does not.
    pub fn query(
        &self,
        program: ActorId,
        export: &str,
        payload: Vec<u8>,
    ) -> Result<Result<Vec<u8>, String>, Refusal> {
        self.state.program(program).ok_or(Refusal::NoProgram(program))?;
        let code = self.state.active(program).ok_or(Refusal::InactiveProgram(program))?.code_id;
        let code = self.state.code(code).ok_or(Refusal::NoCode(code))?;
        Ok(executor::query(&self.state, (program, code), export, payload))
    }
}

/// Undoes a step that fails, so that one message cannot stop the chain for all.
fn isolated<T>(
    chain: &mut Transition,
    faults: &mut Vec<Fault>,
    step: impl FnOnce(&mut Transition) -> Result<T, Fault>,
) -> Option<T> {
    let (state, events) = (chain.state.clone(), chain.events.len());
    step(chain)
        .map_err(|fault| {
            chain.state = state;
            chain.events.truncate(events);
            faults.push(fault);
        })
        .ok()
}
