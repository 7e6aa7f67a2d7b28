//! Tells a retry from a new order, also after someone else has finished the operation.

use crate::record::{Origin, Record};
use gearkit_io::ActorId;
use gearkit_storage::{BlobMap, PagedMap};
use gstd::{Box, Vec};
use parity_scale_codec::{Decode, Encode};
use settlement_io::{OperationId, RETRY_PERIOD, Stage};

type Index = PagedMap<(u128, OperationId), (), 24>;

pub struct Repeats {
    open: Index,
    /// Kept here so that `finished` is only read when it has something.
    any_finished: bool,
    finished: Box<Finished>,
}

#[derive(Default)]
pub struct Finished {
    index: Index,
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
    pub fn new(finished: Box<Finished>) -> Self {
        Self { open: Index::new(), any_finished: false, finished }
    }

    pub fn len(&self) -> usize {
        self.open.iter().count() + self.finished.index.iter().count()
    }

    /// Whether no action can be a repeat, which spares it the hashing.
    pub fn is_empty(&self) -> bool {
        self.open.is_empty() && !self.any_finished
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
            let id = first_under(&self.open, action)?;
            let record = record(id)?;
            // One from this very block cannot have been seen to stop, so the sender means a second.
            if record.started_at == now {
                return None;
            }
            let (origin, is_recent) = (record.origin?, now - record.wanted_at < RETRY_PERIOD);
            let repeats = if origin.is_of(epoch) {
                // Carrying on one that has had no effect yet is as good as beginning again.
                is_recent || record.can_give_up() || record.lock.is_some()
            } else {
                is_recent && (origin.paid || record.can_give_up())
            };
            if repeats {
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
            self.finished.index.insert((origin.action, id), ());
            self.finished.outcomes.insert(id, &outcome);
            self.any_finished = true;
        }
    }

    /// The outcome that answers an action in `epoch`.
    pub fn take_for(&mut self, (action, epoch): (u128, u64), now: u64) -> Option<Outcome> {
        while self.any_finished {
            let id = first_under(&self.finished.index, action)?;
            let outcome = self.finished.outcomes.get(id)?;
            self.forget(&outcome);
            let same_epoch = outcome.origin.is_of(epoch);
            let answers =
                if outcome.committed { same_epoch || outcome.origin.paid } else { !same_epoch };
            if answers && now < outcome.until {
                return Some(outcome);
            }
        }
        None
    }

    pub fn outcome(&self, id: OperationId) -> Option<Outcome> {
        self.finished.outcomes.get(id)
    }

    pub fn forget(&mut self, outcome: &Outcome) {
        self.finished.index.remove(&(outcome.origin.action, outcome.id));
        self.finished.outcomes.remove(outcome.id);
        self.any_finished = !self.finished.index.is_empty();
    }

    /// Drops the first outcome, if its time is over.
    pub fn prune(&mut self, now: u64) {
        if !self.any_finished {
            return;
        }
        let first =
            self.finished.outcomes.key_after(None).and_then(|id| self.finished.outcomes.get(id));
        if let Some(outcome) = first.filter(|outcome| now >= outcome.until) {
            self.forget(&outcome);
        }
    }
}

#[inline(never)]
fn first_under(index: &Index, action: u128) -> Option<OperationId> {
    index.iter_under(action, None).next().map(|(id, ())| id)
}
