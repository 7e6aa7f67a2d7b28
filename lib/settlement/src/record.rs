//! What is stored about an operation and about the messages that work on it.

use crate::{Order, Step, wire::only_reads};
use gearkit_io::{ActorId, transactions::TxId};
use gearkit_storage::Fixed;
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use settlement_io::{Cause, OpenCall, Operation, OperationId, Stage};

#[derive(Encode, Decode)]
pub struct Record {
    pub id: OperationId,
    pub owner: ActorId,
    pub started_at: u64,
    pub attempted_at: u64,
    /// The hash by which a repeat of its action finds it.
    pub action: Option<u128>,
    pub lock: Option<u128>,
    pub weight: u32,
    /// Native value that becomes the contract's on commit, and change otherwise.
    pub stake: u128,
    /// Native value that is owed to the owner.
    pub change: u128,
    pub deal: Vec<u8>,
    pub stage: Stage,
    /// The steps that have not been sent, last first.
    pub steps: Vec<Step>,
    /// What reverses the steps that have succeeded.
    pub undo: Vec<Order>,
    /// While collecting, the current step. After that, the payouts, and perhaps one step whose fate
    /// is unknown, which is the only one of them with an undo.
    pub open: Vec<Open>,
    pub next_serial: u64,
    /// The reply, once the stage is past collecting.
    pub reply: Vec<u8>,
    /// The latest thing that went wrong.
    pub cause: Cause,
}

/// A call that has its transaction id and has not been confirmed.
#[derive(Encode, Decode)]
pub struct Open {
    /// Counts up within the operation.
    pub serial: u64,
    pub tx_id: TxId,
    /// How often it has been sent.
    pub attempts: u64,
    /// When it was first sent with a gas limit of its own.
    pub overdue_since: Option<u64>,
    pub step: Step,
}

impl Record {
    pub fn is_settled(&self) -> bool {
        self.stage != Stage::Collecting && self.open.is_empty()
    }

    /// Whether it could be given up without knowing what became of its current step.
    pub fn can_give_up(&self) -> bool {
        let harmless = |open: &Open| open.step.undo.is_some() || only_reads(&open.step.order.call);
        self.stage == Stage::Collecting && self.open.iter().all(harmless)
    }

    pub fn into_view(self) -> Operation {
        let view = |open: Open| OpenCall {
            token: open.step.order.token,
            tx_id: open.tx_id,
            call: open.step.order.call,
        };
        Operation {
            id: self.id,
            owner: self.owner,
            started_at: self.started_at,
            stage: self.stage,
            value: self.stake + self.change,
            open_calls: self.open.into_iter().map(view).collect(),
        }
    }
}

/// A message's id, in a form that the maps can hold.
pub type MessageKey = ActorId;

/// One sending of an open call, stored under the id of the message that carries it.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub operation: OperationId,
    pub serial: u64,
    pub number: u64,
    pub had_own_gas: bool,
    /// The incoming message whose gas it uses, and that message's wait.
    pub sponsor: MessageKey,
    pub round: u64,
}

impl Fixed for Attempt {
    const WORDS: usize = 8;

    fn store(&self, words: &mut [u64]) {
        let number = (self.number << 1) | u64::from(self.had_own_gas);
        (((self.operation, self.serial), (number, self.round)), self.sponsor).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let (((operation, serial), (number, round)), sponsor): ((_, (u64, _)), _) =
            Fixed::load(words);
        Self {
            operation,
            serial,
            number: number >> 1,
            had_own_gas: number & 1 == 1,
            sponsor,
            round,
        }
    }
}

/// An incoming message that waits to reply.
#[derive(Clone, Copy)]
pub struct Waiter {
    pub message: MessageKey,
    /// How often it has waited. A reply to an earlier round came too late to count.
    pub round: u64,
    /// How many replies it waits for.
    pub in_flight: u64,
    pub operation: OperationId,
    /// For a batch, the weight that it may still serve.
    pub share: Option<u64>,
}

impl Fixed for Waiter {
    const WORDS: usize = 8;

    fn store(&self, words: &mut [u64]) {
        let share = self.share.unwrap_or(u64::MAX);
        (((self.round, self.in_flight), (self.operation, share)), self.message).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let (((round, in_flight), (operation, share)), message) = Fixed::load(words);
        Self { message, round, in_flight, operation, share: (share != u64::MAX).then_some(share) }
    }
}
