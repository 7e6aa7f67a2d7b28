//! The interface that every chain has.

use crate::{Account, Activity, Executions, Mail, Message, Outcome, Post};
use anyhow::{Context, Result, bail};
use gprimitives::{ActorId, CodeId, MessageId};
use serde_json::Value as Json;
use std::time::UNIX_EPOCH;

/// A tree of executions as a node tells it, and the user's message that it was asked for by.
pub type Told = (Option<MessageId>, Json);

/// Whether an address has a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// It has had none, or its init failed.
    Absent,
    /// It has one.
    Active,
    /// Its program has exited.
    Exited,
}

/// A chain that scripts can run against.
///
/// `Err` means that the chain could not be asked or did not take the request. What a program made
/// of a message is in its [`Outcome`].
pub trait Chain {
    /// Which chain this is, for people.
    fn describe(&self) -> String;

    /// Whether an [`Activity`] from this chain has its gas.
    fn measures_gas(&self) -> bool;

    /// Gives `account` its starting balance, on a chain that can.
    fn open_account(&mut self, account: ActorId) -> Result<()>;

    /// A salt for a script's program called `label`, which no earlier program has used.
    fn salt(&self, label: &str) -> Vec<u8>;

    /// Queues the messages in one block, in order, and waits for their replies.
    fn send(&mut self, messages: &[(&Account, &Message)]) -> Result<Vec<Outcome>>;

    /// Stores code from which programs can be created.
    fn upload_code(&mut self, from: &Account, code: &[u8]) -> Result<CodeId>;

    /// Moves native value.
    fn transfer(&mut self, from: &Account, to: ActorId, value: u128) -> Result<()>;

    /// The native value that an account or a program holds.
    fn balance(&self, account: ActorId) -> Result<u128>;

    /// What the program's `state` export replies to `query`.
    fn read_state(&self, program: ActorId, query: &[u8]) -> Result<Vec<u8>>;

    /// What `function` of `metawasm` makes of `argument` and the program's reply to `query`.
    fn read_state_using_wasm(
        &self,
        program: ActorId,
        query: &[u8],
        metawasm: &[u8],
        function: &str,
        argument: &[u8],
    ) -> Result<Vec<u8>>;

    /// Lets `blocks` pass, and reports what ran in them.
    fn advance(&mut self, blocks: u32) -> Result<Activity>;

    /// The executions whose gas has been reported since the last call, on a chain that tells.
    fn take_executions(&mut self) -> Option<Executions> {
        None
    }

    /// The same from a chain that has them only as JSON.
    fn take_traces(&mut self) -> Option<Vec<Told>> {
        None
    }

    /// Does what [`send`](Self::send) does, for every kind of message. An answer to the mailbox
    /// gets an empty reply once it is handled.
    fn post(&mut self, posts: &[(&Account, &Post)]) -> Result<Vec<Outcome>> {
        let plain: Option<Vec<_>> = posts.iter().map(|(_, post)| post.to_message()).collect();
        let plain = plain.with_context(|| {
            format!("{} takes only uploads and messages that are waited for", self.describe())
        })?;
        self.send(&posts.iter().map(|(from, _)| *from).zip(&plain).collect::<Vec<_>>())
    }

    /// Whether there is a program at `address`. A chain that cannot tell goes by its deposit.
    fn presence(&self, address: ActorId) -> Result<Presence> {
        Ok(if self.balance(address)? > 0 { Presence::Active } else { Presence::Absent })
    }

    /// A user's mailbox, oldest first.
    fn mailbox(&self, _user: ActorId) -> Result<Vec<Mail>> {
        bail!("{} shows no mailbox", self.describe())
    }

    /// Takes a message out of a mailbox for its value, and reports what ran in that block.
    fn claim(&mut self, _from: &Account, _mail: MessageId) -> Result<Activity> {
        bail!("{} shows no mailbox", self.describe())
    }

    /// What the program would reply to `payload`. Nothing is sent. An error reply is a
    /// [`Failure`](crate::Failure).
    fn query(&self, _from: ActorId, _program: ActorId, _payload: &[u8]) -> Result<Vec<u8>> {
        bail!("{} cannot try a message", self.describe())
    }

    /// The time of the last block, in milliseconds since 1970.
    fn time(&self) -> Result<u64> {
        Ok(UNIX_EPOCH.elapsed()?.as_millis() as u64)
    }

    /// Has a chain that others use too report the events of `program`.
    fn follow(&mut self, _program: ActorId) {}

    /// Whether it takes requests from an [`Account::without_key`].
    fn can_impersonate(&self) -> bool {
        true
    }

    /// Whether it has [`snapshot`](Self::snapshot) and [`revert`](Self::revert).
    fn can_rewind(&self) -> bool {
        false
    }

    /// Saves the whole chain, and returns the number by which to go back.
    fn snapshot(&mut self) -> Result<u64> {
        bail!("{} cannot be rewound", self.describe())
    }

    /// Goes back to a snapshot, which stays good, as do all others.
    fn revert(&mut self, _snapshot: u64) -> Result<()> {
        bail!("{} cannot be rewound", self.describe())
    }
}
