//! What Vara's pallets would announce.

use crate::layout::NodeId;
use gear_core::message::UserMessage;
use gprimitives::{ActorId, CodeId, H160, H256, MessageId};
use std::collections::{BTreeMap, BTreeSet};

/// Something that happened on the chain. Blocks are given by their height.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Event {
    /// A user's message has entered the queue.
    Queued {
        id: MessageId,
        source: ActorId,
        destination: ActorId,
        entry: Entry,
    },
    /// A message has reached a user. It stays in their mailbox if it has an `expiration`. `origin` is
    /// the user's message that it comes of.
    SentToUser {
        message: UserMessage,
        expiration: Option<u32>,
        origin: MessageId,
    },
    /// A message has left a mailbox.
    MailRead {
        id: MessageId,
        user: ActorId,
        reason: ReadReason,
    },
    /// A message has entered the wait list. `payer` is the message or reservation whose gas it uses.
    Waited {
        id: MessageId,
        payer: Option<NodeId>,
        wait: Wait,
        expiration: u32,
    },
    /// A message has left the wait list.
    Woken {
        id: MessageId,
        reason: WakeReason,
    },
    /// The queue has been worked on. `statuses` has the users' messages that ended.
    Dispatched {
        total: u32,
        statuses: BTreeMap<MessageId, Status>,
        changed: BTreeSet<ActorId>,
    },
    CodeStored(CodeId),
    ProgramChanged {
        id: ActorId,
        change: ProgramChange,
    },
    /// Value has moved straight from one account to another.
    Transferred {
        from: ActorId,
        to: ActorId,
        value: u128,
    },
    /// An account has come to hold 1 VARA or more.
    AccountOpened {
        account: ActorId,
        balance: u128,
    },
    /// An account has fallen below 1 VARA, and is gone with its nonce.
    AccountWiped(ActorId),
    /// What was left in such an account has gone to [`DUST_POOL`](crate::rules::DUST_POOL).
    DustLost {
        account: ActorId,
        value: u128,
    },
    /// A new program's deposit is locked.
    Locked {
        account: ActorId,
        value: u128,
    },
    Unlocked {
        account: ActorId,
        value: u128,
    },
    /// A fee has been taken.
    Withdrawn {
        account: ActorId,
        value: u128,
    },
    /// A fee, or a part of it, has been handed on.
    Deposited {
        account: ActorId,
        value: u128,
    },
    /// The bridge's builtin has queued a message for Ethereum.
    BridgeQueued {
        nonce: u64,
        source: ActorId,
        destination: H160,
        payload: Vec<u8>,
        hash: H256,
    },
}

/// The export that a message is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// `init`.
    Init,
    /// `handle`.
    Handle,
    /// `handle_reply`, with the message that it answers.
    Reply(MessageId),
    /// `handle_signal`.
    Signal,
}

impl Entry {
    /// The export's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Init => "init",
            Self::Handle => "handle",
            Self::Reply(_) => "handle_reply",
            Self::Signal => "handle_signal",
        }
    }
}

/// How a message ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Status {
    Success,
    Failed,
    NotExecuted,
}

/// Why a message left a mailbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ReadReason {
    Replied,
    Claimed,
    OutOfRent,
}

/// How a message waits.
pub type Wait = gear_core::env::MessageWaitedType;

/// Why a message left the wait list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WakeReason {
    /// Its program woke it, or the time that it asked for has come.
    Called,
    /// Its program has exited, or failed its init.
    ProgramEnded,
    /// Its gas pays for no more waiting. It is dropped.
    OutOfRent,
}

/// A step in a program's life.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ProgramChange {
    Created,
    Initialised,
    Exited,
    InitFailed,
}
