//! The messages and state of the non-fungible token.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod messages;
mod state;
mod views;

pub use gearkit_io::{
    ActorId,
    roles::{Members, Role},
    terms::{Asset, Handed, Handover, HandoverError},
    transactions::{Cleared, Config as TxConfig, TxId, TxRecord},
};
pub use messages::{Action, Error, Event, InitNft};
pub use state::{Collection, Config, Royalty, State, StateQuery, StateReply, TokenMetadata};

pub use views::lookup;

use gmeta::{In, InOut, Metadata, Out};

/// A token's number. They count up from 0 and are never used again.
pub type TokenId = u128;

/// The most bytes of text in a token's metadata, or in a collection's description.
pub const MAX_METADATA: u32 = 32 * 1024;

/// The whole price, in basis points.
pub const FULL_PRICE: u16 = 10_000;

/// What `meta.txt` is made from.
pub struct NftMetadata;

impl Metadata for NftMetadata {
    type Init = In<InitNft>;
    type Handle = InOut<Action, Event>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
