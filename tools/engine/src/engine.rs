use crate::{
    block::{self, Block},
    builtins,
    error::{EstimateError, Refusal},
    estimate::{self, Estimate},
    event::Event,
    executor,
    layout::{
        ACCOUNTS, AGENDA, BANK_ADDRESS, BRIDGE_IS_INITIALIZED, BRIDGE_IS_PAUSED, CODE_METADATA,
        HEIGHT, TASKS, TIME,
    },
    letter::Letter,
    random::Randomness,
    rules::{BANK, BLOCK_MS, DUST_POOL, RENT_POOL, TREASURY, VARA},
    source::Source,
    state::State,
    storage::Storage,
    trace::Outgoing,
    transition::Transition,
};
use core_processor::configs::BlockInfo;
use gear_core::message::UserMessage;
use gear_wasm_instrument::Module;
use gprimitives::{ActorId, CodeId, MessageId};
use std::sync::{Arc, OnceLock};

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

impl Engine {
    /// A chain with no programs or users, whose block 0 has this time, in milliseconds since 1970.
    pub fn new(timestamp: u64, randomness: impl Randomness + 'static) -> Self {
        let mut engine = Self::resume(Storage::default(), 0, timestamp, randomness);
        let storage = engine.storage_mut();
        BANK_ADDRESS.set(storage, (), &BANK);
        BRIDGE_IS_INITIALIZED.set(storage, (), &true);
        BRIDGE_IS_PAUSED.set(storage, (), &false);
        engine.open_own_accounts().expect("a few VARA fit");
        engine
    }

    /// A chain that goes on from another's state. It lists that one's timers now, and reads the rest
    /// when it is first needed.
    pub fn fork(
        source: Arc<dyn Source>,
        randomness: impl Randomness + 'static,
    ) -> Result<Self, Refusal> {
        let mut engine = Self::resume(Storage::over(source), 0, 0, randomness);
        engine.attempt(|engine| {
            let storage = &mut engine.state.storage;
            let (height, timestamp) = (HEIGHT.get(storage, ()), TIME.get(storage, ()));
            if height.is_none() && !BANK_ADDRESS.contains(storage, ()) {
                return Err(Refusal::Unreadable("it is not a Gear chain".into()));
            }
            for (block, task) in TASKS.keys(storage, (), usize::MAX) {
                AGENDA.set(storage, (block.to_be_bytes(), task), &());
            }
            engine.state.block =
                BlockInfo { height: height.unwrap_or(0), timestamp: timestamp.unwrap_or(0) };
            engine.open_own_accounts()
        })??;
        Ok(engine)
    }

    /// A chain that goes on from the storage, the number and the time of an engine's last block.
    pub fn resume(
        storage: Storage,
        height: u32,
        timestamp: u64,
        randomness: impl Randomness + 'static,
    ) -> Self {
        let state = State { block: BlockInfo { height, timestamp }, storage };
        Self { state, randomness: Arc::new(randomness), next_time: None }
    }

    /// Without the deposit, each would lose a small value that it gets.
    fn open_own_accounts(&mut self) -> Result<(), Refusal> {
        let builtins = builtins::ALL.iter().map(|(id, _)| *id);
        for account in builtins.chain([BANK, TREASURY, RENT_POOL, DUST_POOL]) {
            if self.state.balance(account) == 0 {
                self.call(|chain| chain.set_balance(account, VARA))?;
            }
        }
        Ok(())
    }

    /// The state after the last call or block. On a fork, [`read`](Self::read) it instead: here, what
    /// the source fails to give looks as if it were not there.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// The storage, for the items of pallets that the engine does not have.
    pub fn storage_mut(&mut self) -> &mut Storage {
        &mut self.state.storage
    }

    /// Does `job`, unless something that it reads cannot be had. Then nothing has changed.
    pub fn attempt<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> Result<T, Refusal> {
        let (mut copy, alarm) = (self.clone(), Arc::new(OnceLock::new()));
        let outer = copy.state.storage.alarm.replace(alarm.clone());
        let result = job(&mut copy);
        if let Some(cause) = alarm.get() {
            self.state.storage.raise(cause.clone());
            return Err(Refusal::Unreadable(cause.clone()));
        }
        copy.state.storage.alarm = outer;
        *self = copy;
        Ok(result)
    }

    /// What `question` makes of the state, unless something that it reads cannot be had.
    pub fn read<T>(&self, question: impl FnOnce(&State) -> T) -> Result<T, Refusal> {
        self.clone().attempt(|engine| question(&engine.state))
    }

    /// Makes or destroys value. A program keeps at least 1 VARA, and a user that or nothing.
    pub fn set_balance(&mut self, account: ActorId, balance: u128) -> Result<Vec<Event>, Refusal> {
        if account == BANK {
            return Err(Refusal::Bank);
        }
        Ok(self.call(|chain| chain.set_balance(account, balance))?.1)
    }

    /// Takes a fee out of an account, which has to keep 1 VARA.
    pub fn withdraw(&mut self, account: ActorId, value: u128) -> Result<Vec<Event>, Refusal> {
        Ok(self.call(|chain| chain.withdraw(account, value))?.1)
    }

    /// Hands on what was withdrawn.
    pub fn deposit(&mut self, account: ActorId, value: u128) -> Result<Vec<Event>, Refusal> {
        Ok(self.call(|chain| chain.deposit(account, value))?.1)
    }

    /// Notes that the account has signed one more extrinsic.
    pub fn use_nonce(&mut self, id: ActorId) -> Result<(), Refusal> {
        let mut account = self.read(|state| state.account(id))?;
        account.nonce = account.nonce.saturating_add(1);
        ACCOUNTS.set(self.storage_mut(), id.into(), &account);
        Ok(())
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
        self.attempt(|engine| {
            let mut chain = Transition::new(engine.state.clone(), 0);
            let result = call(&mut chain)?;
            engine.state = chain.state;
            Ok((result, chain.events))
        })?
    }

    /// Makes the next block: first what is due in it, then as much of the queue as its gas allows.
    pub fn run_block(&mut self) -> Result<Block, Refusal> {
        self.attempt(Self::next_block)?
    }

    /// Makes up to `limit` blocks at once, as long as nothing happens in them. Returns how many.
    pub fn skip_idle_blocks(&mut self, limit: u32) -> Result<u32, Refusal> {
        if self.next_time.is_some() {
            return Ok(0);
        }
        let count = self.read(block::idle_ahead)?.min(limit);
        let time = self.state.block.timestamp.checked_add(u64::from(count) * BLOCK_MS);
        self.state.block.timestamp = time.ok_or(Refusal::EndOfTime)?;
        self.state.block.height += count;
        Ok(count)
    }

    fn next_block(&mut self) -> Result<Block, Refusal> {
        let last = self.state.block;
        let time = self.next_time.take().or(last.timestamp.checked_add(BLOCK_MS));
        (self.state.block.height, self.state.block.timestamp) =
            last.height.checked_add(1).zip(time).ok_or(Refusal::EndOfTime)?;
        Ok(block::run(&mut self.state, &*self.randomness))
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
        self.read(|state| estimate::gas(state, &*self.randomness, letter, allow_other_panics))?
    }

    /// The reply that `letter` would get within one block.
    pub fn try_reply(&self, letter: &Letter) -> Result<Outgoing, EstimateError> {
        Ok(self.try_messages(letter)?.0)
    }

    /// That reply, and the other messages that would have gone to users by then.
    pub fn try_messages(
        &self,
        letter: &Letter,
    ) -> Result<(Outgoing, Vec<UserMessage>), EstimateError> {
        self.read(|state| estimate::reply(state, &*self.randomness, letter))?
    }

    /// What an export of a program, such as `state`, replies to `payload`, or why it does not.
    pub fn query(
        &self,
        program: ActorId,
        export: &str,
        payload: Vec<u8>,
    ) -> Result<Result<Vec<u8>, String>, Refusal> {
        self.clone().attempt(|Self { state, .. }| {
            state.program(program).ok_or(Refusal::NoProgram(program))?;
            let active = state.active(program).ok_or(Refusal::InactiveProgram(program))?;
            let (id, memory) = (active.code_id, (program, active.memory_infix));
            let metered = |metadata| Some((state.metered(id, &metadata)?, metadata));
            let code = CODE_METADATA.get(&state.storage, id).and_then(metered);
            let code = code.or_else(|| state.meter_again(id)).ok_or(Refusal::NoCode(id))?;
            Ok(executor::query(state, memory, code, export, payload).map_err(|cause| {
                match state.original_code(id).is_some_and(|wasm| lacks_export(&wasm, export)) {
                    true => format!("the program has no `{export}` export"),
                    false => cause,
                }
            }))
        })?
    }
}

fn lacks_export(wasm: &[u8], name: &str) -> bool {
    let lacks = |module: Module| module.export_section.iter().flatten().all(|own| own.name != name);
    Module::new(wasm).is_ok_and(lacks)
}
