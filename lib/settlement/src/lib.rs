//! Exactly-once operations across programs.
//!
//! A contract answers an action with a [`Plan`]: the token calls that must succeed first, each with
//! its undo. When they have, the library calls [`Settles::commit`], in which the contract changes
//! its own state and names what it pays out. If one is refused, the earlier ones are undone.
//!
//! An operation is data in the program's state, not a future. So wherever gas runs out, any later
//! message can carry it on, under the same transaction ids. `docs/design/settlement.md` has the protocol.

#![no_std]
#![warn(missing_docs)]

mod batch;
mod book;
mod clients;
mod driver;
mod entry;
mod ethereum;
mod halting;
mod heap;
mod notes;
mod payment;
mod plan;
mod pots;
mod record;
mod repeats;
mod returns;
mod sending;
mod ways_out;
mod wire;

pub use book::Settlement;
pub use clients::{Fungible, Multi, NonFungible, address_in, ask, ask_address, create_program};
pub use entry::{handle, handle_reply};
pub use ethereum::{queued_in, send_to_ethereum};
pub use plan::{Order, Plan, Response, Step, Then};
pub use pots::{check_bid, share_out};
pub use settlement_io::WayOutError;
pub use ways_out::WaysOut;

use core::fmt::Debug;
use gearkit_io::{U256, terms::Asset};
use gearkit_program::Call;
use parity_scale_codec::{Decode, Encode};
use settlement_io::{Cause, SettlementError};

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
        driver::Driver::new(self, now, None).free_lock(lock)
    }
}
