//! What is stored about an operation and about the messages that work on it.

use crate::{Order, Step, wire::only_reads};
use gearkit_io::{ActorId, transactions::TxId};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use settlement_io::{Cause, OpenCall, Operation, OperationId, PATIENCE, Stage};

#[derive(Encode, Decode)]
pub struct Record {
    pub id: OperationId,
    pub owner: ActorId,
    pub started_at: u64,
    pub attempted_at: u64,
    /// When it was last asked for by its owner, or took effect.
    pub wanted_at: u64,
    /// A batch's party has none.
    pub origin: Option<Origin>,
    /// Set once it can only go forward.
    pub lasting: bool,
    pub halt: Option<Halt>,
    /// When a payout first failed.
    pub refused_since: Option<u64>,
    pub purse: Option<Purse>,
    /// Whether it is the library's own `Return`, whose deal the contract never sees.
    pub is_return: bool,
    pub lock: Option<u128>,
    pub weight: u32,
    /// Native value that becomes the contract's on commit, and change otherwise.
    pub stake: u128,
    /// Native value that is owed to the owner.
    pub change: u128,
    /// A price that came again with a retry. It is owed too, and never pays a token.
    pub repeated: u128,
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

/// The action that began an operation, by which a repeat finds it.
#[derive(Clone, Copy, Encode, Decode)]
pub struct Origin {
    /// The hash of its sender and its bytes.
    pub action: u128,
    /// None if the action means the same at any time.
    pub epoch: Option<u64>,
    /// Whether it came with a price in native value.
    pub paid: bool,
}

impl Origin {
    pub fn is_of(&self, epoch: u64) -> bool {
        self.epoch.is_none_or(|first| first == epoch)
    }
}

/// Why an operation is being called off.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub enum Halt {
    Expired,
    Cancelled,
    /// Only its first open payout is.
    Recalled,
}

/// Value that someone other than the owner attached, for the tokens' `tx_payment`.
#[derive(Clone, Copy, Encode, Decode)]
pub struct Purse {
    pub payer: ActorId,
    pub value: u128,
    /// A batch takes it on to its next party.
    pub for_batch: bool,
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
    /// It is not wanted any more, so the token is only asked whether it has run.
    pub probing: bool,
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

    /// Whether it is an order that its owner has not asked for in [`PATIENCE`].
    pub fn is_abandoned(&self, now: u64) -> bool {
        self.stage == Stage::Collecting && !self.lasting && now - self.wanted_at >= PATIENCE
    }

    /// Whether a refusal ends its first open call. A payout otherwise stays owed.
    pub fn may_drop_call(&self) -> bool {
        self.stage == Stage::Collecting || self.halt == Some(Halt::Recalled)
    }

    /// The native value that it holds for anyone.
    pub fn value(&self) -> u128 {
        self.stake + self.change + self.repeated + self.purse.map_or(0, |purse| purse.value)
    }

    /// Takes out all that is owed to the owner.
    pub fn take_change(&mut self) -> u128 {
        core::mem::take(&mut self.change) + core::mem::take(&mut self.repeated)
    }

    pub fn deal<Deal: Decode>(&self) -> Deal {
        match Decode::decode(&mut &self.deal[..]) {
            Ok(deal) => deal,
            Err(_) => panic!("a stored deal does not decode"),
        }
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
            value: self.value(),
            open_calls: self.open.into_iter().map(view).collect(),
        }
    }
}
