//! The messages and state of the multi-token.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod messages;
mod state;

pub use gearkit_io::{
    ActorId, U256,
    roles::{Members, Role},
    terms::{Asset, Handed, Handover, HandoverError},
    transactions::{Cleared, Config, TxId, TxRecord},
};
pub use messages::{Action, Error, Event, Init};
pub use state::{State, StateQuery, StateReply, TokenMetadata};

use gmeta::{In, InOut, Metadata, Out};

/// A kind of token. Whoever mints it picks the number.
pub type TokenId = U256;

/// The most ids in one batch.
pub const MAX_BATCH: u32 = 500;
/// The most bytes of text in a token's metadata.
pub const MAX_METADATA: u32 = 32 * 1024;

/// What `meta.txt` is made from.
pub struct MultiTokenMetadata;

impl Metadata for MultiTokenMetadata {
    type Init = In<Init>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
