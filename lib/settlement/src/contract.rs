//! What a contract tells the library.

use crate::{Order, Settlement, Step, WaysOut, notes::Waiter, record::Purse};
use core::fmt::Debug;
use gearkit_io::{ActorId, U256, terms::Asset};
use gearkit_program::Call;
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use settlement_io::{Cause, OperationId, SettlementError};

/// Notes in the deal what a program replied, or gives `None` if that is no answer to the question.
pub type ReadAnswer<Deal> = fn(&mut Deal, &[u8]) -> Option<()>;

/// A contract that moves assets in other programs.
pub trait Settles: Sized {
    /// What the program is sent.
    type Action: Decode;
    /// What it replies on success.
    type Event: Encode;
    /// Why it refuses.
    type Error: Encode + Debug + From<SettlementError>;
    /// What the contract needs to remember about an operation while that is open.
    type Deal: Encode + Decode;

    /// For a contract whose reply is a bare event: the event that reports an error once a panic
    /// would be too late. By default, replies are `Result<Event, Error>`.
    const FAILED: Option<fn(Self::Error) -> Self::Event> = None;

    /// For a contract that uses [`ask`]: how it reads the reply.
    const READ_ANSWER: Option<ReadAnswer<Self::Deal>> = None;

    /// Whether plans may use [`send_to_ethereum`]. Other contracts are spared its code.
    const SENDS_TO_ETHEREUM: bool = false;

    /// How it words `Cancel`, `Return` and an expiry. [`ways_out!`] sets it. Without it, an expired
    /// order fails with `TokenRefused`.
    const WAYS_OUT: Option<WaysOut<Self::Event, Self::Error>> = None;

    /// The contract's operations.
    fn settlement(&mut self) -> &mut Settlement;

    /// Answers an action. It is not called for one that repeats an interrupted action.
    fn run(&mut self, call: &mut Call, action: Self::Action)
    -> Result<Response<Self>, Self::Error>;

    /// Called once when all of a plan's steps have succeeded. `result` is what the last step gave:
    /// a balance or a new NFT's id. An error must leave the state as it was, and undoes the steps.
    fn commit(
        &mut self,
        deal: &mut Self::Deal,
        result: U256,
        now: u64,
    ) -> Result<Then<Self::Event>, Self::Error>;

    /// Called when a step is refused for good. `Some` goes on that way, with what the earlier steps
    /// took, and `None` undoes them.
    fn refused(&mut self, _deal: &mut Self::Deal, _cause: Cause) -> Option<Then<Self::Event>> {
        None
    }

    /// Called when a [`Response::Recall`] has called a payout off, for what happens instead. While
    /// other payouts are open, that must be `Done`.
    fn recalled(&mut self, _deal: &mut Self::Deal) -> Then<Self::Event> {
        panic!("NoRecalledHook")
    }

    /// How much of `asset` the contract's own state holds for anyone, whatever amount `asset` names.
    /// An NFT counts as 1. [`Response::Return`] adds open operations and credits, and keeps all that.
    fn owes(&self, _asset: &Asset) -> U256 {
        U256::MAX
    }

    /// Called once when an operation will not commit, to free what the contract reserved for it.
    fn release(&mut self, _deal: &Self::Deal, _error: &Self::Error) {}

    /// The reply of an operation that was undone for `error`.
    fn undone_reply(_deal: &Self::Deal, error: Self::Error) -> Result<Self::Event, Self::Error> {
        Err(error)
    }

    /// Called once when an operation is over, whichever way it went, and all its calls are settled.
    fn closed(&mut self, _deal: &Self::Deal) {}

    /// Tells apart actions that have the same bytes and mean different things at different times,
    /// such as `Buy` in two auctions, so that the later does not resume the earlier. For a day it
    /// still does if that was [`charging`](Plan::charging) or can be undone: a retry must not pay twice.
    fn epoch(&self, _action: &Self::Action) -> u64 {
        0
    }

    /// The operation for the next party of a [`Response::Batch`], which must move the cursor on.
    fn next_party(&mut self) -> Option<Plan<Self>> {
        None
    }

    /// The reply to a batch message. It is `complete` when there is no party left and no operation
    /// is open; otherwise the message has done its share and another is needed.
    fn batch_reply(&mut self, _complete: bool) -> Result<Self::Event, Self::Error> {
        Err(SettlementError::NoSuchOperation.into())
    }

    /// Fails with `Busy` while an operation holds `lock`. One that can be undone is given up
    /// instead, if it has put nothing in since an earlier block, or is older than
    /// [`PATIENCE`](settlement_io::PATIENCE).
    fn require_free(&mut self, lock: u128, now: u64) -> Result<(), Self::Error> {
        Driver::new(self, now, None).free_lock(lock)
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

/// A contract at work on its operations, for one execution.
pub struct Driver<'a, C> {
    pub contract: &'a mut C,
    pub now: u64,
    /// The message that will hear of the replies. Without one, calls are opened and not sent.
    pub waiter: Option<Waiter>,
    /// A batch's value, between one party and the next.
    pub purse: Option<Purse>,
}

impl<'a, C> Driver<'a, C> {
    pub fn new(contract: &'a mut C, now: u64, waiter: Option<Waiter>) -> Self {
        Self { contract, now, waiter, purse: None }
    }
}
