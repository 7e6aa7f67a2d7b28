//! The messages and state of the fungible token.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod messages;
mod state;

pub use gearkit_io::{
    ActorId,
    roles::{Members, Role},
    terms::{Asset, Handed, Handover, HandoverError},
    transactions::{Cleared, Config, TxId, TxRecord},
};
pub use messages::{Action, Error, Event, Init};
pub use state::{State, StateQuery, StateReply};

use gmeta::{In, InOut, Metadata, Out};

/// The most recipients in one batch.
pub const MAX_BATCH: u32 = 1_000;

/// An allowance that spending never reduces.
pub const UNLIMITED: u128 = u128::MAX;

/// What `meta.txt` is made from.
pub struct FungibleTokenMetadata;

impl Metadata for FungibleTokenMetadata {
    type Init = In<Init>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
