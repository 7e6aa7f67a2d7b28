//! The messages and state of the supply chain.

#![no_std]

extern crate alloc;

mod messages;
mod state;

pub use gearkit_io::{
    ActorId, U256,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use messages::{Error, InitSupplyChain, SupplyChainAction, SupplyChainEvent};
pub use nft_io::TokenMetadata;
pub use settlement_io::{Cause, Operation, OperationId};
pub use state::{
    ItemInfo, ItemState, Participants, State, StateQuery, StateReply, SupplyChainStateQuery,
    SupplyChainStateReply,
};

use gmeta::{In, InOut, Metadata, Out};

/// An item's number, which is also its NFT's.
pub type ItemId = U256;

const DAY: u64 = 24 * 60 * 60 * 1_000;

/// How many milliseconds a party has to approve, to ship, or to confirm an overdue delivery.
pub const RESPONSE_TIME: u64 = 3 * DAY;
/// How many milliseconds a seller has, once `ReleaseEscrow` is open, to get a refusing NFT delivered.
pub const UNDELIVERABLE_AFTER: u64 = 30 * DAY;
/// The shortest delivery time, in milliseconds: two blocks, in which a seller can report a delivery.
pub const MIN_DELIVERY_TIME: u64 = 6_000;
/// The longest delivery time, in milliseconds. It bounds how long a payment is in escrow.
pub const MAX_DELIVERY_TIME: u64 = 365 * DAY;
/// The most participants of one kind.
pub const MAX_PARTICIPANTS: u32 = 1_000;

/// What `meta.txt` is made from.
pub struct SupplyChainMetadata;

impl Metadata for SupplyChainMetadata {
    type Init = In<InitSupplyChain>;
    type Handle = InOut<SupplyChainAction, Result<SupplyChainEvent, Error>>;
    type Reply = ();
    type Others = Out<SupplyChainEvent>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
