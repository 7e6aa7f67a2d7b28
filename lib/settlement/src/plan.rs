//! What a contract tells the library.

use crate::Settles;
use gearkit_io::{ActorId, terms::Asset};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use settlement_io::{OperationId, TokenCall};

/// A call to a token program. The clients make them.
#[derive(Clone, Encode, Decode)]
pub struct Order {
    pub(crate) token: ActorId,
    pub(crate) call: TokenCall,
}

impl Order {
    /// A step that `undo` reverses.
    pub fn undone_by(self, undo: Self) -> Step {
        Step { order: self, undo: Some(undo) }
    }
}

/// A call that must succeed before an operation commits. Without an undo it must be the last step,
/// unless it only reads, and the commit after it must not fail.
#[derive(Encode, Decode)]
pub struct Step {
    pub(crate) order: Order,
    pub(crate) undo: Option<Order>,
}

impl From<Order> for Step {
    fn from(order: Order) -> Self {
        Self { order, undo: None }
    }
}

/// What an operation does next.
pub enum Then<Event> {
    /// These steps, in order, and then [`Settles::commit`]. There must be at least one.
    Steps(Vec<Step>),
    /// It has taken effect, with this reply. The payouts are sent together, are never undone, and
    /// stay owed until their tokens accept them.
    Done(Event, Vec<Order>),
    /// As `Steps`, and it holds this lock from now on. So an item can stay free until its price is
    /// in. Check [`Settles::require_free`] first.
    Locked(u128, Vec<Step>),
    /// It goes on as a [`Response::Return`], for a contract that first has to ask who may. The deal
    /// is [`closed`](Settles::closed) here.
    Return(Asset, ActorId),
}

/// A new operation.
pub struct Plan<C: Settles> {
    pub(crate) owner: ActorId,
    pub(crate) deal: C::Deal,
    pub(crate) first: Then<C::Event>,
    pub(crate) lock: Option<u128>,
    pub(crate) stake: u128,
    pub(crate) weight: u32,
    pub(crate) lasting: bool,
}

impl<C: Settles> Plan<C> {
    /// An operation for `owner` that runs `steps`, and then commits.
    pub fn new(owner: ActorId, deal: C::Deal, steps: impl Into<Vec<Step>>) -> Self {
        Self::starting(owner, deal, Then::Steps(steps.into()))
    }

    /// An operation that has already taken effect, and only has to pay out.
    pub fn paying(
        owner: ActorId,
        deal: C::Deal,
        event: C::Event,
        payouts: impl Into<Vec<Order>>,
    ) -> Self {
        Self::starting(owner, deal, Then::Done(event, payouts.into()))
    }

    /// An operation that begins with either.
    pub fn starting(owner: ActorId, deal: C::Deal, first: Then<C::Event>) -> Self {
        Self { owner, deal, first, lock: None, stake: 0, weight: 1, lasting: false }
    }

    /// Holds `lock` until the operation commits or is undone. Check [`Settles::require_free`] first.
    pub fn locking(self, lock: u128) -> Self {
        Self { lock: Some(lock), ..self }
    }

    /// Keeps `price` of the attached value: the contract's on commit, and refunded otherwise. The
    /// rest is change. The contract checks that enough is attached.
    pub fn charging(self, price: u128) -> Self {
        Self { stake: price, ..self }
    }

    /// For what is no order, such as a prize or a bridged deposit: it neither expires nor can be
    /// cancelled.
    pub fn lasting(self) -> Self {
        Self { lasting: true, ..self }
    }

    /// How much of a batch message's share this party uses up. It is 1 by default.
    pub fn weighing(self, weight: u32) -> Self {
        Self { weight: weight.max(1), ..self }
    }
}

/// A contract's answer to an action.
pub enum Response<C: Settles> {
    /// It is done, with no other program involved.
    Reply(C::Event),
    /// It starts this operation.
    Start(Plan<C>),
    /// It carries on this operation.
    Resume(OperationId),
    /// It serves parties one after another, from [`Settles::next_party`] and then from the open
    /// operations, until their weights add up to this share.
    Batch(u32),
    /// The owner of this operation calls it off, if it can still be undone. Needs [`ways_out!`](crate::ways_out!).
    Cancel(OperationId),
    /// It tries this operation's first open payout once more. If that fails again, the payout is
    /// dropped and [`Settles::recalled`] goes on. The contract checks who may, and when.
    Recall(OperationId),
    /// It sends an asset to this address, if the program holds that much beyond what it
    /// [`owes`](Settles::owes). The contract checks who may. Needs [`ways_out!`](crate::ways_out!).
    Return(Asset, ActorId),
}

impl<C: Settles> From<Plan<C>> for Response<C> {
    fn from(plan: Plan<C>) -> Self {
        Self::Start(plan)
    }
}
