//! A state while it changes, and the rules by which it does.

mod calls;
mod execution;
mod journal;
mod mail;
mod programs;
mod rent;
mod sending;
mod tasks;
mod waiting;

pub use execution::{Prepared, Setting};

use crate::{
    error::Fault,
    event::{Event, Status},
    gas::NodeId,
    rules::{self, VARA},
    state::{Lineage, Parcel, State},
};
use gear_core::message::StoredDispatch;
use gprimitives::{ActorId, MessageId};
use std::collections::{BTreeMap, BTreeSet};

/// An `Err` from any method leaves it half changed, so its owner keeps the state from before.
#[derive(Default)]
pub struct Transition {
    pub state: State,
    pub events: Vec<Event>,
    /// The gas that the block has left.
    pub allowance: u64,
    /// Whether a message did not fit in the allowance, and went back to the queue.
    pub is_full: bool,
    /// How the users' messages have ended.
    pub statuses: BTreeMap<MessageId, Status>,
    /// The programs whose memory has changed.
    pub changed: BTreeSet<ActorId>,
    /// What the messages that are sent now come of.
    lineage: Lineage,
    /// The addresses of programs that were to be made from code that is not stored. Their inits
    /// must fail, and not be delivered as if to a user.
    stillborn: BTreeSet<ActorId>,
}

impl Transition {
    pub fn new(state: State, allowance: u64) -> Self {
        Self { state, allowance, ..Self::default() }
    }

    fn height(&self) -> u32 {
        self.state.block.height
    }

    fn is_user(&self, id: ActorId) -> bool {
        !self.state.is_actor(id) && !self.stillborn.contains(&id)
    }

    fn enqueue(&mut self, dispatch: StoredDispatch) {
        self.state.push_back(Parcel { dispatch, lineage: self.lineage });
    }

    fn burn(&mut self, node: NodeId, gas: u64) -> Result<(), Fault> {
        if gas > 0 {
            self.state.gas.spend(node, gas)?;
            self.state.funds.burn(rules::price(gas))?;
        }
        Ok(())
    }

    /// Ends a message or a reservation, and refunds the gas that nothing else can use.
    fn consume(&mut self, node: NodeId) -> Result<(), Fault> {
        match self.state.gas.consume(node)? {
            Some((payer, gas)) => self.state.funds.release(payer, rules::price(gas)),
            None => Ok(()),
        }
    }

    /// What `account` has to keep. A program's deposit is locked while it lives.
    fn minimum(&self, account: ActorId, keep_alive: bool) -> u128 {
        if keep_alive || self.state.is_active(account) { VARA } else { 0 }
    }

    /// Takes the value that a program sends. The executor has checked that it has it.
    fn hold_from_program(&mut self, program: ActorId, value: u128) -> Result<(), Fault> {
        if value == 0 {
            return Ok(());
        }
        let keep = self.minimum(program, false);
        self.state.funds.hold(program, value, keep).map_err(|refusal| Fault(refusal.to_string()))
    }
}
