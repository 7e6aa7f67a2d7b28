//! What each execution did, as data.

use crate::event::Entry;
use gear_core_errors::{ReplyCode, SignalCode};
use gprimitives::{ActorId, MessageId};

/// One run of one message. A message that waits has several.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Execution {
    /// Its place among all of the chain's executions.
    pub number: u64,
    /// The execution with the same `origin` that sent or woke the message, or else in which it waited.
    pub parent: Option<u64>,
    /// The user's message that it comes of.
    pub origin: MessageId,
    /// The height of its block.
    pub block: u32,
    /// The message's id.
    pub message: MessageId,
    /// The message's sender.
    pub source: ActorId,
    /// The program or builtin that ran.
    pub program: ActorId,
    /// The export that ran, or would have if the program had it.
    pub entry: Entry,
    /// Whether the message has run before, and waited.
    pub resumed: bool,
    /// The message's payload.
    pub payload: Vec<u8>,
    /// The message's value.
    pub value: u128,
    /// Set if the message is a reply.
    pub reply_code: Option<ReplyCode>,
    /// Set if the message is a signal.
    pub signal_code: Option<SignalCode>,
    /// The gas that it had.
    pub gas_limit: u64,
    /// The gas that it burnt.
    pub gas: u64,
    /// The 16 KiB pages that it touched, the written ones included. The stack does not count.
    pub pages_read: u32,
    /// The pages that it wrote.
    pub pages_written: u32,
    /// Its `debug!` lines.
    pub debug: Vec<String>,
    /// The messages that it sent, its reply among them.
    pub sent: Vec<Outgoing>,
    /// How it ended.
    pub end: End,
}

impl Execution {
    /// The size of its payloads and `debug!` lines, by which to bound a store of executions.
    pub fn bytes(&self) -> usize {
        let sent = self.sent.iter().map(|sent| sent.payload.len());
        self.payload.len() + sent.chain(self.debug.iter().map(String::len)).sum::<usize>()
    }
}

/// A message that an execution sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Outgoing {
    pub id: MessageId,
    pub to: ActorId,
    pub payload: Vec<u8>,
    pub value: u128,
    /// In blocks.
    pub delay: u32,
    /// Set if it is the reply.
    pub reply_code: Option<ReplyCode>,
}

/// How an execution ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum End {
    /// The export returned.
    Done,
    /// The message waits, at most until this block.
    Waits(u32),
    /// The program exited, and left its value to this heir.
    Exited(ActorId),
    /// It panicked or was stopped, with these words, and its changes are undone.
    Trapped(String),
    /// The program could not take a message: it has ended, or has not started.
    NotRun,
}
