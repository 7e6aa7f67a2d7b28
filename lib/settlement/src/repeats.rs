//! Tells a retry from a new order, also after someone else has finished the operation.

use crate::record::{Origin, Record};
use gearkit_io::ActorId;
use gearkit_storage::{BlobMap, PagedMap};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use settlement_io::{OperationId, RETRY_PERIOD, Stage};

type Index = PagedMap<(u128, OperationId), (), 24>;

/// The finished ones are apart, so that however many there are, the open ones stay in their root.
#[derive(Default)]
pub struct Repeats {
    open: Index,
    unheard: Index,
    outcomes: BlobMap<OperationId, Outcome, 32>,
}

/// What became of an operation whose owner got no reply. It is given once.
#[derive(Encode, Decode)]
pub struct Outcome {
    pub id: OperationId,
    pub owner: ActorId,
    origin: Origin,
    until: u64,
    pub committed: bool,
    pub reply: Vec<u8>,
}

impl Repeats {
    pub fn len(&self) -> usize {
        self.open.iter().count() + self.unheard.iter().count()
    }

    /// Whether no action can be a repeat, which spares it the hashing.
    pub fn is_empty(&self) -> bool {
        self.open.iter().next().is_none() && self.unheard.iter().next().is_none()
    }

    pub fn opened(&mut self, origin: Origin, id: OperationId) {
        self.open.insert((origin.action, id), ());
    }

    pub fn closed(&mut self, origin: Origin, id: OperationId) {
        self.open.remove(&(origin.action, id));
    }

    /// The open operation that an action in `epoch` repeats. Those that it no longer can are
    /// dropped from the index on the way, so that none is looked at twice.
    pub fn find_open(
        &mut self,
        (action, epoch): (u128, u64),
        now: u64,
        record: impl Fn(OperationId) -> Option<Record>,
    ) -> Option<OperationId> {
        loop {
            let (id, ()) = self.open.iter_under(action, None).next()?;
            let record = record(id)?;
            // One from this very block cannot have been seen to stop, so the sender means a second.
            if record.started_at == now {
                return None;
            }
            // Carrying on one that has had no effect yet is as good as beginning again.
            let is_current = record.can_give_up()
                || record.lock.is_some()
                || now - record.wanted_at < RETRY_PERIOD;
            if is_current && record.origin.is_some_and(|first| first.paid || first.epoch == epoch) {
                return Some(id);
            }
            self.open.remove(&(action, id));
        }
    }

    /// Keeps the reply of a settled operation for its owner.
    pub fn remember(&mut self, record: &Record, now: u64) {
        let (id, committed) = (record.id, record.stage == Stage::Committed);
        // The retry of an undone one is a new try, unless it might pay for something else.
        let Some(origin) = record.origin.filter(|origin| committed || origin.paid) else { return };
        // A stranger must not be able to wake an old operation, to have it answer a new order.
        let until = record.wanted_at + RETRY_PERIOD;
        if now < until {
            let reply = record.reply.clone();
            let outcome = Outcome { id, owner: record.owner, origin, until, committed, reply };
            self.unheard.insert((origin.action, id), ());
            self.outcomes.insert(id, &outcome);
        }
    }

    /// The outcome that answers an action in `epoch`.
    pub fn take_for(&mut self, (action, epoch): (u128, u64), now: u64) -> Option<Outcome> {
        loop {
            let (id, ()) = self.unheard.iter_under(action, None).next()?;
            let outcome = self.outcomes.get(id)?;
            self.forget(&outcome);
            let same_epoch = outcome.origin.epoch == epoch;
            let answers =
                if outcome.committed { same_epoch || outcome.origin.paid } else { !same_epoch };
            if answers && now < outcome.until {
                return Some(outcome);
            }
        }
    }

    pub fn outcome(&self, id: OperationId) -> Option<Outcome> {
        self.outcomes.get(id)
    }

    pub fn forget(&mut self, outcome: &Outcome) {
        self.unheard.remove(&(outcome.origin.action, outcome.id));
        self.outcomes.remove(outcome.id);
    }

    /// Drops the first outcome, if its time is over.
    pub fn prune(&mut self, now: u64) {
        let first = self.outcomes.key_after(None).and_then(|id| self.outcomes.get(id));
        if let Some(outcome) = first.filter(|outcome| now >= outcome.until) {
            self.forget(&outcome);
        }
    }
}
