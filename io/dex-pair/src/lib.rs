//! The messages, state and arithmetic of an exchange pair.

#![no_std]

extern crate alloc;

mod error;
mod messages;
mod pool;
mod state;

pub use error::Error;
pub use gearkit_io::{
    ActorId, U256,
    terms::{Asset, Handed, Handover, HandoverError},
    transactions::TxId,
};
pub use messages::{Action, Event, InitPair};
pub use pool::{LOCKED_SHARES, Pool, SwapKind};
pub use settlement_io::{Cause, Operation, OperationId};
pub use state::{State, StateQuery, StateReply};

use gmeta::{In, InOut, Metadata, Out};

/// What `meta.txt` is made from.
pub struct PairMetadata;

impl Metadata for PairMetadata {
    type Init = In<InitPair>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
