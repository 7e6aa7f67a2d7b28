//! What gtest does not return about a block, read from the lines that it logs.
//!
//! Its results leave out the value of a message to a user, which programs ran, and why. The tests of the
//! node's events fail if a new gtest words these lines differently.

use crate::ledger::bridge;
use gearkit_chain::{ActorId, MessageId};
use log::{LevelFilter, Log, Metadata, Record};
use std::{cell::RefCell, collections::HashMap, str::FromStr};

const TARGETS: [&str; 3] =
    ["gtest::manager::journal", "gtest::manager::block_exec", "gtest::manager::expend"];

/// The first two and the last two bytes of an id, which is all that some lines show.
pub type ShortId = u32;

pub fn short_id(id: MessageId) -> ShortId {
    let [first, second, .., third, last] = id.into_bytes();
    u32::from_be_bytes([first, second, third, last])
}

#[derive(Default)]
pub struct Journal {
    pub block: u32,
    pub executions: Vec<Execution>,
    /// Messages to users that were sent with no delay.
    pub sent: HashMap<MessageId, Sent>,
    pub births: Vec<Birth>,
    /// A message, and a message or a reservation that it gave gas to.
    pub gas_splits: Vec<(ShortId, ShortId)>,
    pub reservations: Vec<ShortId>,
    pub refunds: Vec<Refund>,
}

/// Unused gas going back to the account that paid for it.
pub struct Refund {
    pub id: ShortId,
    pub gas: u64,
    pub to: ActorId,
}

pub struct Execution {
    pub message: MessageId,
    pub program: ActorId,
    pub is_init: bool,
    pub waited: bool,
    pub trap: Option<String>,
}

/// One message sending another.
pub struct Birth {
    pub parent: MessageId,
    pub child: MessageId,
    pub delay: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Sent {
    pub value: u128,
    pub gas_limit: Option<u64>,
}

thread_local! {
    static JOURNAL: RefCell<Journal> = RefCell::default();
}

struct Listener;

impl Log for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        TARGETS.contains(&metadata.target())
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let line = record.args().to_string();
            JOURNAL.with_borrow_mut(|journal| journal.read(&line));
        }
    }

    fn flush(&self) {}
}

pub fn listen() -> anyhow::Result<()> {
    log::set_logger(&Listener)
        .map_err(|_| anyhow::anyhow!("the node needs the process's logger"))?;
    log::set_max_level(LevelFilter::Debug);
    Ok(())
}

/// What this thread has logged since the last call.
pub fn take() -> Journal {
    JOURNAL.take()
}

/// The message that is running, and its block.
pub fn running() -> Option<(MessageId, u32)> {
    JOURNAL.with_borrow(|journal| Some((journal.executions.last()?.message, journal.block)))
}

/// The word after `label`.
fn after<T: FromStr>(line: &str, label: &str) -> Option<T> {
    line.split_once(label)?.1.split(|c: char| !c.is_ascii_alphanumeric()).next()?.parse().ok()
}

fn message_after(line: &str, label: &str) -> Option<MessageId> {
    after::<ActorId>(line, label).map(|id| id.into_bytes().into())
}

impl Journal {
    fn read(&mut self, line: &str) -> Option<()> {
        if let Some(rest) = line.strip_prefix("Processing message (") {
            self.executions.push(Execution {
                message: message_after(rest, "): ")?,
                program: after(rest, " to ")?,
                is_init: rest.starts_with("Init"),
                waited: false,
                trap: None,
            });
        } else if line.starts_with("⚙️  Message queue processing") {
            self.block = after(line, " block ")?;
        } else if line.starts_with("Sending message ") {
            let (from, to) = (after(line, " source: ")?, after(line, " destination: ")?);
            bridge::note_sender(message_after(line, " id: ")?, from, to);
        } else if line.starts_with("Sending user message ") {
            let sent = Sent {
                value: after(line, " value: ")?,
                gas_limit: after(line, "with gas limit Some("),
            };
            self.sent.insert(message_after(line, " id: ")?, sent);
        } else if let Some(rest) = line.strip_prefix("🪤 Program ") {
            self.executions.last_mut()?.trap =
                Some(rest.split_once(" terminated with a trap: ")?.1.to_owned());
        } else if let Some(rest) = line.strip_prefix("Consumed message 0x") {
            let id = u32::from_str_radix(&rest.split_once('.')?.0.replace('…', ""), 16).ok()?;
            self.refunds.push(Refund {
                id,
                gas: after(rest, "Unreserving ")?,
                to: after(rest, "from ExternalOrigin(")?,
            });
        } else if line.starts_with("Reserved: ") {
            let ids = [" from ", " with "].map(|label| message_after(line, label).map(short_id));
            self.gas_splits.push((ids[0]?, ids[1]?));
            self.reservations.extend(ids[1]);
        } else if line.starts_with('[') && line.ends_with("] wait") {
            self.executions.last_mut()?.waited = true;
        } else if line.starts_with('[') {
            let (parent, child) = (message_after(line, "[")?, message_after(line, " dispatch#")?);
            self.gas_splits.push((short_id(parent), short_id(child)));
            self.births.push(Birth {
                parent,
                child,
                delay: after(line, "with delay for ").unwrap_or(0),
            });
        }
        Some(())
    }
}
