//! A state while it changes, and the rules by which it does.

mod balances;
mod bank;
mod calls;
pub mod execution;
mod journal;
mod mail;
mod programs;
mod rent;
mod sending;
mod tasks;
mod waiting;

use crate::{
    event::{Event, Status},
    layout::Lineage,
    messages::Parcel,
    state::State,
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
}
