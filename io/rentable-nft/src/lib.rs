//! The messages and state of the rentable NFT: those of `nft`, and a user for a limited time.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;
use gearkit_io::Extended;
use gmeta::{In, InOut, Metadata, Out};
use nft_io::{ActorId, InitNft, TokenId, TxId};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

pub type Action = Extended<nft_io::Action, RentAction>;
pub type Event = Extended<nft_io::Event, RentEvent>;
pub type Error = Extended<nft_io::Error, RentError>;
pub type StateQuery = Extended<nft_io::StateQuery, RentQuery>;
pub type StateReply = Extended<nft_io::StateReply, RentReply>;

/// The longest lease, in milliseconds: a year.
pub const MAX_LEASE: u64 = 366 * 24 * 60 * 60 * 1_000;

/// What `meta.txt` is made from.
pub struct RentableNftMetadata;

impl Metadata for RentableNftMetadata {
    type Init = In<InitNft>;
    type Handle = InOut<Action, Event>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// Every `nft` action, and renting. A refusal is a panic with the error's name.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum RentAction {
    /// Answers a state query by message. Replies `Answer`.
    #[codec(index = 20)]
    Query(StateQuery),
    /// The owner, its operator or the approved account makes `address` the token's user until
    /// `expires`, in milliseconds. The zero address ends the rental; during a lease only the user
    /// may do that. Replies `UpdateUser`; fails with `NotAllowedToTransfer`, `InvalidRecipient` or
    /// `Leased`.
    #[codec(index = 64)]
    SetUser { token_id: TokenId, address: ActorId, expires: u64, transaction_id: TxId },
    /// Asks who may use the token now.
    #[codec(index = 65)]
    UserOf { token_id: TokenId },
    /// Asks when the rental ends.
    #[codec(index = 66)]
    UserExpires { token_id: TokenId },
    /// `SetUser` for a rental that only its user can end early. Until `expires`, at most a year
    /// away, the token keeps its owner and its user. Also fails with `ZeroAddress` or
    /// `InvalidExpiry`.
    #[codec(index = 67)]
    Lease { token_id: TokenId, address: ActorId, expires: u64, transaction_id: TxId },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum RentEvent {
    /// The answer to `Query`.
    #[codec(index = 16)]
    Answer(StateReply),
    /// The token's user has changed. Also sent to the zero address when a transfer or a burn ends
    /// a rental.
    #[codec(index = 64)]
    UpdateUser { token_id: TokenId, address: ActorId, expires: u64 },
    /// The user, or zero if there is none or the time is up.
    #[codec(index = 65)]
    UserOf { address: ActorId },
    /// When the rental ends or ended, or 0 if there is none.
    #[codec(index = 66)]
    UserExpires { expires: u64 },
}

/// Why a call was refused, if not for one of the `nft` reasons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum RentError {
    /// The token cannot be transferred, burnt or given another user before `until`.
    #[codec(index = 64)]
    Leased { until: u64 },
    /// A lease must end in the future, and at most `max` milliseconds from now.
    #[codec(index = 65)]
    InvalidExpiry { max: u64 },
}

/// A rental, which may be over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct UserInfo {
    pub address: ActorId,
    /// The first moment at which `address` is no longer the user.
    pub expires: u64,
}

/// The collection and its rentals.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub nft: nft_io::State,
    /// In the order of the tokens.
    pub users_info: Vec<(TokenId, UserInfo)>,
}

/// Every `nft` query, and those about rentals.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum RentQuery {
    /// The whole state, as long as it fits in one reply.
    #[codec(index = 0)]
    All,
    /// Who may use the token now, or zero.
    #[codec(index = 64)]
    UserOf { token_id: TokenId },
    /// When the rental ends or ended, or 0.
    #[codec(index = 65)]
    UserExpires { token_id: TokenId },
    /// A page of rentals, ended ones included.
    #[codec(index = 66)]
    Users { after: Option<TokenId>, limit: u32 },
    /// When the token's lease ends, if one is running.
    #[codec(index = 67)]
    LeasedUntil { token_id: TokenId },
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum RentReply {
    #[codec(index = 0)]
    All(State),
    #[codec(index = 64)]
    UserOf(ActorId),
    #[codec(index = 65)]
    UserExpires(u64),
    #[codec(index = 66)]
    Users(Vec<(TokenId, UserInfo)>),
    #[codec(index = 67)]
    LeasedUntil(Option<u64>),
}
