use gprimitives::{ActorId, CodeId, MessageId};
use std::sync::Arc;

/// A message from outside the chain.
#[derive(Clone, Debug)]
pub struct Letter {
    /// The sender. No key is needed: checking signatures is the caller's part.
    pub from: ActorId,
    /// Whom it is for.
    pub to: Recipient,
    /// Up to 8 MiB.
    pub payload: Vec<u8>,
    /// The gas that it and all that it causes may use. The rest is refunded.
    pub gas_limit: u64,
    /// The native value that goes with it.
    pub value: u128,
    /// Refuse it, rather than leave an account that pays with less than 1 VARA and so wipe it.
    pub keep_alive: bool,
    /// Who pays for the gas and gets the refund, if not the sender.
    pub sponsor: Option<ActorId>,
}

/// Whom a [`Letter`] is for.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Recipient {
    /// A program or a builtin. Any other address just gets the value.
    Actor(ActorId),
    /// A new program, whose code is stored if it is not yet.
    Upload { code: Arc<[u8]>, salt: Vec<u8> },
    /// A new program from stored code.
    Create { code_id: CodeId, salt: Vec<u8> },
    /// The program that put this message in the sender's mailbox.
    ReplyTo(MessageId),
}

impl Letter {
    /// A letter with no value, whose sender pays for the gas and stays alive.
    pub fn new(from: ActorId, to: Recipient, payload: Vec<u8>, gas_limit: u64) -> Self {
        Self { from, to, payload, gas_limit, value: 0, keep_alive: true, sponsor: None }
    }
}
