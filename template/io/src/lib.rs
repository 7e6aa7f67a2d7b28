//! The messages and state of my-token. Once it is deployed, only ever append variants.

#![no_std]

extern crate alloc;

pub use gearkit_io::ActorId;

use alloc::{string::String, vec::Vec};
use gmeta::{In, InOut, Metadata};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The most bytes in the name.
pub const MAX_NAME: u32 = 256;

/// What `meta.txt` is made from.
pub struct MyTokenMetadata;

impl Metadata for MyTokenMetadata {
    type Init = In<Init>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// Creates a token whose whole supply is the deployer's.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Init {
    pub name: String,
    pub supply: u128,
}

/// What the token can be asked to do.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Replies `Transferred`; fails with `ZeroAddress`, `InvalidRecipient` or `NotEnoughBalance`.
    Transfer { to: ActorId, amount: u128 },
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    Transferred {
        from: ActorId,
        to: ActorId,
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    NameTooLong {
        max: u32,
    },
    ZeroAddress,
    NotEnoughBalance {
        balance: u128,
    },
    /// The recipient is the token itself, where tokens would be lost.
    InvalidRecipient,
}

gearkit_io::convert_guard_errors!(Error: InvalidRecipient);

/// The whole token.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub name: String,
    pub supply: u128,
    /// In address order.
    pub balances: Vec<(ActorId, u128)>,
}

/// What can be read from the token.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    BalanceOf(ActorId),
    /// A page of balances: up to `limit`, at most 1,000, with addresses above `after`.
    Balances {
        after: Option<ActorId>,
        limit: u32,
    },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    BalanceOf(u128),
    Balances(Vec<(ActorId, u128)>),
}
