//! The messages and state of the randomness oracle.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};

use alloc::{string::String, vec::Vec};
use gmeta::{In, InOut, Metadata};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// How many rounds are kept. The one that was stored first goes first.
pub const HISTORY: u32 = 1_024;
/// The most bytes in a signature that a trusted manager sends.
pub const MAX_SIGNATURE: u32 = 512;
/// The longest that a message waits for a round, in blocks.
pub const MAX_WAIT: u32 = 1_200;
/// The most messages that wait for one round.
pub const MAX_WAITERS: u32 = 64;

/// What `meta.txt` is made from.
pub struct RandomnessOracleMetadata;

impl Metadata for RandomnessOracleMetadata {
    type Init = In<InitConfig>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// Creates an oracle that trusts `manager`. The deployer is its owner.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitConfig {
    pub manager: ActorId,
}

/// The first and the last 16 bytes of a 32-byte value, each big-endian.
pub type RandomSeed = (u128, u128);

/// One round's beacon.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Random {
    /// The SHA-256 of the signature.
    pub randomness: RandomSeed,
    /// In hex.
    pub signature: String,
    /// A verified chain has none, and stores it empty.
    pub prev_signature: String,
}

/// A drand chain with unchained signatures in G1, such as quicknet.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct DrandChain {
    /// A compressed point of G2, 96 bytes.
    pub public_key: Vec<u8>,
    /// When round 1 is published, in seconds since 1970.
    pub genesis_time: u64,
    /// In seconds.
    pub period: u32,
}

impl DrandChain {
    /// The latest round that is published by `time`, in milliseconds, or 0 before the first.
    pub fn round_at(&self, time: u64) -> u64 {
        let age = (time / 1_000).checked_sub(self.genesis_time);
        age.and_then(|age| age.checked_div(self.period.into())).map_or(0, |periods| periods + 1)
    }
}

/// What the oracle can be asked to do.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Stores a round. Until a chain is set only the manager may, and is believed. After that anyone
    /// may, and the beacon is verified. Replies `NewRandomValue`; fails with `NotManager`,
    /// `SignatureTooLong`, `InvalidRound`, `AlreadyStored`, `WrongRandomness` or `InvalidBeacon`.
    SetRandomValue { round: u128, value: Random },
    /// Replies `LastRoundWithRandomValue`; fails with `NoValue`.
    GetLastRoundWithRandomValue,
    /// For the owner. Replies `NewManager`; fails with `NotOwner`, `ZeroAddress` or
    /// `InvalidRecipient`.
    UpdateManager(ActorId),
    /// The owner has every beacon verified from now on, for good. What the manager stored is
    /// forgotten. Replies `DrandChainSet`; fails with `NotOwner`, `ChainAlreadySet` or `InvalidChain`.
    SetDrandChain(DrandChain),
    /// Replies `RandomValue`; fails with `NoValue`.
    GetRandomValue { round: u128 },
    /// Replies `RandomValue` as soon as the round is stored, or `RoundWanted` after `blocks`, which
    /// may be 0. Either way feeders see that the round is wanted. Fails with `InvalidRound`,
    /// `WaitTooLong`, `TooManyWaiters` or `ValueWhileWaiting`.
    ///
    /// Gas limit: 5,000,000,000, because no estimate sees what it does when it wakes.
    WaitForRound { round: u128, blocks: u32 },
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Passes the owner's role on, or gives it up. Replies `Handover`; fails with `Handover`.
    Handover(Handover),
    /// The same for the manager's role, which the owner can still fill with `UpdateManager`. Replies
    /// `ManagerHandover`.
    ManagerHandover(Handover),
    /// The owner sends back what arrived unasked. A token's answer is not waited for. Replies
    /// `Returned`; fails with `NotOwner`, `ZeroAddress`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    NewManager(ActorId),
    NewRandomValue {
        round: u128,
        value: Random,
    },
    LastRoundWithRandomValue {
        round: u128,
        random_value: RandomSeed,
    },
    DrandChainSet,
    RandomValue {
        round: u128,
        random_value: RandomSeed,
    },
    /// The round is not stored yet.
    RoundWanted {
        round: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    Handover(Handed),
    ManagerHandover(Handed),
    Returned {
        asset: Asset,
        to: ActorId,
    },
}

/// Why a signature is not a chain's for a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum BeaconFault {
    /// It is not 48 bytes that encode a point of the curve.
    Malformed,
    PointAtInfinity,
    /// The point is on the curve, but outside the group of prime order.
    NotInSubgroup,
    /// It is of another round or another chain.
    WrongSignature,
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    NotOwner,
    NotManager,
    ZeroAddress,
    SignatureTooLong {
        max: u32,
    },
    /// A drand chain's rounds are from 1 to the largest `u64`.
    InvalidRound,
    /// A round's value never changes.
    AlreadyStored,
    /// `randomness` is not the SHA-256 of the signature.
    WrongRandomness,
    InvalidBeacon(BeaconFault),
    NoValue,
    ChainAlreadySet,
    /// The key is not a point of G2 other than infinity, or the period is 0.
    InvalidChain,
    WaitTooLong {
        max: u32,
    },
    TooManyWaiters {
        max: u32,
    },
    /// Value could be lost while a message waits, so none may be attached.
    ValueWhileWaiting,
    Handover(HandoverError),
    /// The address is the oracle's own, or the asset's program.
    InvalidRecipient,
    /// The oracle does not hold that much.
    NotSurplus,
}

gearkit_io::convert_guard_errors!(Error: InvalidRecipient, NotSurplus, Return, Handover);

/// The oracle, without its lists. A role that is given up is the zero address.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Summary {
    pub owner: ActorId,
    pub manager: ActorId,
    /// The highest verified round, or the one that a trusted manager sent last. 0 at first.
    pub last_round: u128,
    pub chain: Option<DrandChain>,
}

/// The whole oracle.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub owner: ActorId,
    /// By round.
    pub values: Vec<(u128, Random)>,
    pub last_round: u128,
    pub manager: ActorId,
    pub chain: Option<DrandChain>,
}

/// What can be read from the oracle.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    Summary,
    Value(u128),
    /// A page of the rounds that `by`, or anyone, has waited for and that are not stored: up to
    /// `limit`, at most 1,000, above `after`.
    Wanted {
        by: Option<ActorId>,
        after: Option<u128>,
        limit: u32,
    },
    /// The owner and the successor that it has named, if any.
    Offers,
    /// The same for the manager.
    ManagerOffers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Summary(Summary),
    Value(Option<Random>),
    Wanted(Vec<u128>),
    Offers(Vec<(ActorId, ActorId)>),
    ManagerOffers(Vec<(ActorId, ActorId)>),
}
