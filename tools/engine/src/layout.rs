//! Where the state is in storage. What Vara has is under Vara's keys, in Vara's encoding.

use crate::{
    account::Account,
    item::{Hashed, Item},
};
use gear_common::gas_provider::{GasNode, GasNodeId};
use gear_core::{
    code::{CodeMetadata, InstrumentedCode},
    message::{StoredDelayedDispatch, StoredDispatch, UserStoredMessage},
    pages::{WasmPage, numerated::tree::IntervalsTree},
    program::MemoryInfix,
    tasks::VaraScheduledTask,
};
use gprimitives::{ActorId, CodeId, H256, MessageId, ReservationId};
use parity_scale_codec::{Decode, Encode};

/// A program's entry, as Vara stores it.
pub type Program = gear_core::program::Program<u32>;
/// What holds gas: a message or a reservation.
pub type NodeId = GasNodeId<MessageId, ReservationId>;
pub type Node = GasNode<ActorId, NodeId, u64, u128>;
pub type Task = VaraScheduledTask<ActorId>;

/// Something that pays rent for each block that it is stored.
#[derive(Clone, Debug, Encode, Decode)]
pub struct Held<T> {
    /// What is stored.
    pub item: T,
    /// The block in which it was stored.
    pub since: u32,
    /// The block in which it is due.
    pub until: u32,
}

/// Where a message comes from. One that a fork has inherited has the default.
#[derive(Clone, Copy, Debug, Default, Encode, Decode)]
pub struct Lineage {
    /// The user's message that began it all.
    pub origin: MessageId,
    /// The number of the execution that led to it.
    pub parent: Option<u64>,
}

#[derive(Encode, Decode)]
pub struct Link {
    pub next: Option<MessageId>,
    pub dispatch: StoredDispatch,
}

#[derive(Encode, Decode)]
pub struct Lock {
    pub id: [u8; 8],
    pub amount: u128,
    pub reasons: u8,
}

/// What the bank holds for one account.
#[derive(Default, PartialEq, Encode, Decode)]
pub struct Deposits {
    pub gas: u128,
    pub value: u128,
}

pub static TIME: Item<(), u64> = Item::new("Timestamp", "Now");
pub static HEIGHT: Item<(), u32> = Item::new("Gear", "BlockNumber");

pub static ACCOUNTS: Item<Hashed, Account> = Item::new("System", "Account");
pub static ISSUANCE: Item<(), u128> = Item::new("Balances", "TotalIssuance");
pub static LOCKS: Item<Hashed, Vec<Lock>> = Item::new("Balances", "Locks");

pub static BANK_ADDRESS: Item<(), ActorId> = Item::new("GearBank", "BankAddress");
pub static DEPOSITS: Item<ActorId, Deposits> = Item::new("GearBank", "Bank");
pub static UNUSED_VALUE: Item<(), u128> = Item::new("GearBank", "UnusedValue");
pub static PAYOUTS: Item<ActorId, u128> = Item::new("GearBank", "OnFinalizeTransfers");

pub static GAS_SUPPLY: Item<(), u64> = Item::new("GearGas", "TotalIssuance");
pub static GAS_NODES: Item<NodeId, Node> = Item::new("GearGas", "GasNodes");

pub static ORIGINAL_CODES: Item<CodeId, Vec<u8>> = Item::new("GearProgram", "OriginalCodeStorage");
pub static INSTRUMENTED_CODES: Item<CodeId, InstrumentedCode> =
    Item::new("GearProgram", "InstrumentedCodeStorage");
pub static CODE_METADATA: Item<CodeId, CodeMetadata> =
    Item::new("GearProgram", "CodeMetadataStorage");
pub static PROGRAMS: Item<ActorId, Program> = Item::new("GearProgram", "ProgramStorage");
pub static ALLOCATIONS: Item<ActorId, IntervalsTree<WasmPage>> =
    Item::new("GearProgram", "AllocationsStorage");
/// Each value is the page's bytes alone.
pub static PAGES: Item<(ActorId, MemoryInfix, u32), ()> = Item::new("GearProgram", "MemoryPages");

pub static QUEUE: Item<MessageId, Link> = Item::new("GearMessenger", "Dispatches");
pub static QUEUE_LEN: Item<(), u32> = Item::new("GearMessenger", "CounterForDispatches");
pub static HEAD: Item<(), MessageId> = Item::new("GearMessenger", "Head");
pub static TAIL: Item<(), MessageId> = Item::new("GearMessenger", "Tail");
pub static WAITING: Item<(ActorId, MessageId), Held<StoredDispatch>> =
    Item::new("GearMessenger", "Waitlist");
pub static DELAYED: Item<MessageId, Held<StoredDelayedDispatch>> =
    Item::new("GearMessenger", "DispatchStash");
pub static MAILBOXES: Item<(ActorId, MessageId), Held<UserStoredMessage>> =
    Item::new("GearMessenger", "Mailbox");
pub static TASKS: Item<(u32, Task), ()> = Item::new("GearScheduler", "TaskPool");

pub static BRIDGE_IS_INITIALIZED: Item<(), bool> = Item::new("GearEthBridge", "Initialized");
pub static BRIDGE_IS_PAUSED: Item<(), bool> = Item::new("GearEthBridge", "Paused");
pub static BRIDGE_QUEUE: Item<(), Vec<H256>> = Item::new("GearEthBridge", "Queue");
pub static BRIDGE_QUEUE_ID: Item<(), u64> = Item::new("GearEthBridge", "QueueId");
/// The least significant word first.
pub static BRIDGE_NONCE: Item<(), [u64; 4]> = Item::new("GearEthBridge", "MessageNonce");

/// The tasks again, with the block's most significant byte first, so that the next is the first.
pub static AGENDA: Item<([u8; 4], Task), ()> = Item::private("agenda");
pub static LINEAGES: Item<MessageId, Lineage> = Item::private("lineage");
/// How many messages users have sent. It goes into the next one's id.
pub static LETTERS: Item<(), u64> = Item::private("letters");
pub static EXECUTIONS: Item<(), u64> = Item::private("executions");
pub static GTEST_BRIDGE_NONCE: Item<(), u64> = Item::private("gtest-nonce");
