//! Everything that a chain remembers.
//!
//! The tables are flat and keyed as Vara's storage is, and execution reads programs, codes, pages
//! and balances one key at a time.

use crate::{
    builtins::{self, BridgeQueue},
    code::Code,
    funds::Funds,
    gas::GasTree,
    table::Table,
};
use core_processor::configs::BlockInfo;
use gear_core::{
    memory::PageBuf,
    message::{StoredDispatch, UserMessage},
    pages::{GearPage, WasmPage, numerated::tree::IntervalsTree},
    program::ActiveProgram,
    tasks::VaraScheduledTask,
};
use gprimitives::{ActorId, CodeId, H256, MessageId};
use std::{ops::RangeInclusive, sync::Arc};

/// A program's entry, as Vara stores it.
pub type Program = gear_core::program::Program<u32>;

pub(crate) type Task = VaraScheduledTask<ActorId>;
pub(crate) type Pages = Table<(ActorId, u32), PageBuf>;

/// A chain's state. A clone shares all of it, and takes the same time whatever its size.
#[derive(Clone, Default)]
pub struct State {
    pub(crate) block: BlockInfo,
    /// How many messages users have sent. It goes into the next one's id.
    pub(crate) letters: u64,
    pub(crate) executions: u64,
    pub(crate) funds: Funds,
    pub(crate) gas: GasTree,
    pub(crate) codes: Table<CodeId, Arc<Code>>,
    pub(crate) programs: Table<ActorId, Program>,
    pub(crate) allocations: Table<ActorId, IntervalsTree<WasmPage>>,
    pub(crate) pages: Pages,
    /// By position. A message that is put back at the front gets a lower one.
    pub(crate) queue: Table<i64, Parcel>,
    pub(crate) waiting: Table<(ActorId, MessageId), Held<Parcel>>,
    pub(crate) delayed: Table<MessageId, Held<Parcel>>,
    pub(crate) mailboxes: Table<(ActorId, MessageId), Held<Mail>>,
    /// By the block in which each is due.
    pub(crate) tasks: Table<(u32, Task), ()>,
    pub(crate) bridge: BridgeQueue,
}

/// Where a message comes from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lineage {
    /// The user's message that began it all.
    pub origin: MessageId,
    /// The number of the execution that led to it.
    pub parent: Option<u64>,
}

/// A message on its way.
#[derive(Clone)]
pub(crate) struct Parcel {
    pub dispatch: StoredDispatch,
    pub lineage: Lineage,
}

/// A message in a mailbox.
#[derive(Clone, Debug)]
pub struct Mail {
    /// What the program sent.
    pub message: UserMessage,
    pub(crate) lineage: Lineage,
}

/// Something that pays rent for each block that it is stored.
#[derive(Clone, Debug)]
pub struct Held<T> {
    /// What is stored.
    pub item: T,
    /// The block in which it was stored.
    pub since: u32,
    /// The block in which it is due.
    pub until: u32,
}

/// Every key of a table of messages that belongs to `actor`.
pub(crate) fn messages_of(actor: ActorId) -> RangeInclusive<(ActorId, MessageId)> {
    (actor, [0; 32].into())..=(actor, [u8::MAX; 32].into())
}

impl State {
    /// The number of the last block.
    pub fn height(&self) -> u32 {
        self.block.height
    }

    /// The time of the last block, in milliseconds since 1970.
    pub fn timestamp(&self) -> u64 {
        self.block.timestamp
    }

    /// The native value that an account or a program holds.
    pub fn balance(&self, account: ActorId) -> u128 {
        self.funds.balance(account)
    }

    /// The value that messages carry, and that pays for gas which is not yet burnt or refunded.
    pub fn escrow(&self) -> u128 {
        self.funds.escrow()
    }

    /// All balances, and the escrow.
    pub fn total_value(&self) -> u128 {
        self.funds.total()
    }

    /// The code with this hash.
    pub fn code(&self, id: CodeId) -> Option<&Arc<Code>> {
        self.codes.get(&id)
    }

    /// The program at `id`, which may have ended.
    pub fn program(&self, id: ActorId) -> Option<&Program> {
        self.programs.get(&id)
    }

    /// The addresses of all programs, in order.
    pub fn programs(&self) -> Vec<ActorId> {
        self.programs.keys_in(..)
    }

    /// Whether `id` is a program, even one that has ended, or a builtin.
    pub fn is_actor(&self, id: ActorId) -> bool {
        self.programs.contains(&id) || builtins::at(id).is_some()
    }

    /// Whether `id` is a program that has not ended, or a builtin.
    pub fn is_active(&self, id: ActorId) -> bool {
        self.active(id).is_some() || builtins::at(id).is_some()
    }

    /// How many messages are in the queue.
    pub fn queue_len(&self) -> usize {
        self.queue.len()
    }

    /// Whether `message` is in the wait list of `program`.
    pub fn is_waiting(&self, program: ActorId, message: MessageId) -> bool {
        self.waiting.contains(&(program, message))
    }

    /// One message in a user's mailbox.
    pub fn mail(&self, user: ActorId, id: MessageId) -> Option<&Held<Mail>> {
        self.mailboxes.get(&(user, id))
    }

    /// A user's mailbox, in the order of the ids.
    pub fn mailbox(&self, user: ActorId) -> impl Iterator<Item = &Held<Mail>> {
        self.mailboxes.range(messages_of(user)).map(|(_, mail)| mail)
    }

    /// The hashes of the messages that had been queued for Ethereum by the end of block `height`.
    pub fn bridge_queue(&self, height: u32) -> Vec<H256> {
        let leaves = self.bridge.leaves.range(..).map(|(_, leaf)| leaf);
        leaves.take_while(|(block, _)| *block <= height).map(|(_, hash)| *hash).collect()
    }

    /// Whether a message is queued, or a task is due.
    pub(crate) fn has_work(&self) -> bool {
        self.queue_len() > 0 || self.tasks.first_key().is_some_and(|(due, _)| due <= self.height())
    }

    pub(crate) fn active(&self, id: ActorId) -> Option<&ActiveProgram<u32>> {
        match self.programs.get(&id)? {
            Program::Active(program) => Some(program),
            _ => None,
        }
    }

    pub(crate) fn active_mut(&mut self, id: ActorId) -> Option<&mut ActiveProgram<u32>> {
        match self.programs.get_mut(&id)? {
            Program::Active(program) => Some(program),
            _ => None,
        }
    }

    pub(crate) fn allocations(&self, program: ActorId) -> IntervalsTree<WasmPage> {
        self.allocations.get(&program).cloned().unwrap_or_default()
    }

    pub(crate) fn set_page(&mut self, program: ActorId, page: GearPage, data: PageBuf) {
        self.pages.insert((program, page.into()), data);
    }

    pub(crate) fn push_back(&mut self, parcel: Parcel) {
        self.queue.insert(self.queue.last_key().map_or(0, |last| last + 1), parcel);
    }

    pub(crate) fn push_front(&mut self, parcel: Parcel) {
        self.queue.insert(self.queue.first_key().map_or(0, |first| first - 1), parcel);
    }

    pub(crate) fn pop_front(&mut self) -> Option<Parcel> {
        self.queue.take(&self.queue.first_key()?)
    }

    pub(crate) fn schedule(&mut self, block: u32, task: Task) {
        self.tasks.insert((block, task), ());
    }

    pub(crate) fn unschedule(&mut self, block: u32, task: Task) {
        self.tasks.remove(&(block, task));
    }
}
