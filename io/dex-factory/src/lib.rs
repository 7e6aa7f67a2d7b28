//! The messages and state of the exchange's factory.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::vec::Vec;
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The address of a `fungible-token` program.
pub type TokenId = ActorId;

/// The index of [`FactoryEvent::FeeTo`], by which a pair knows that reply.
pub const FEE_TO_REPLY: u8 = 3;
/// The bytes of `Query(FeeToSetter)`, which spare a pair the code of the encoder.
pub const FEE_TO_SETTER_QUERY: [u8; 2] = [7, 2];
/// How the reply to it begins.
pub const FEE_TO_SETTER_REPLY: [u8; 2] = [6, 2];

/// What `meta.txt` is made from.
pub struct FactoryMetadata;

impl Metadata for FactoryMetadata {
    type Init = In<InitFactory>;
    type Handle = InOut<FactoryAction, FactoryEvent>;
    type Reply = ();
    type Others = Out<FactoryEvent>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitFactory {
    /// Who decides where the protocol's fee goes.
    pub fee_to_setter: ActorId,
    /// The hash of `dex_pair.opt.wasm`, which must be uploaded as code.
    pub pair_code_hash: [u8; 32],
}

/// What the factory can be asked to do. A refusal is a panic with the error's name.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum FactoryAction {
    /// Anyone deploys the one pair of two tokens, and attaches its existential deposit of 1 VARA.
    /// Replies `PairCreated`; fails with `ZeroAddress`, `IdenticalTokens`, `PairExists` or
    /// `NotEnoughValue`.
    CreatePair(TokenId, TokenId),
    /// The setter turns the protocol's fee on, for this account. Replies `FeeToSet`; fails with
    /// `NotFeeToSetter`, `ZeroAddress` or `InvalidRecipient`.
    SetFeeTo(ActorId),
    /// The setter hands its right over in one step, where `Handover` takes two. Replies
    /// `FeeToSetterSet`; fails as `SetFeeTo` does.
    SetFeeToSetter(ActorId),
    /// Replies `FeeTo`.
    FeeTo,
    /// The setter turns the protocol's fee off. Replies `FeeToSet` with the zero address.
    ClearFeeTo,
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// Calls off the caller's `Return` while that can still be undone. A creation never can. Replies
    /// `OperationCancelled`; fails with `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The setter sends on something that arrived unasked. Replies `Returned`; fails as `SetFeeTo`
    /// does, or with `NotSurplus`.
    Return { asset: Asset, to: ActorId },
    /// Passes the setter's right on, or gives it up and so fixes the fee for good. Replies and fails
    /// with `Handover`.
    Handover(Handover),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum FactoryEvent {
    /// The pair is ready. `token_a` is the lower address, and `pairs_length` counts this pair too.
    PairCreated {
        token_a: TokenId,
        token_b: TokenId,
        pair_address: ActorId,
        pairs_length: u32,
    },
    FeeToSet(ActorId),
    FeeToSetterSet(ActorId),
    /// Who gets the protocol's fee. Zero means that it is off.
    FeeTo(ActorId),
    /// The call could not finish, after it was too late to panic.
    Failed(Error),
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    /// The operation is undone.
    OperationCancelled {
        operation: OperationId,
    },
    /// `to` has the asset.
    Returned {
        asset: Asset,
        to: ActorId,
    },
    /// The step that the handover has taken.
    Handover(Handed),
}

/// Why a call was refused, or has not finished. `TokenRefused` means that the pair did not start:
/// most likely its code has not been uploaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// A token or an account is the zero address.
    ZeroAddress,
    /// A pair needs two different tokens.
    IdenticalTokens,
    /// These tokens have a pair.
    PairExists,
    /// The attached value is below the new pair's `deposit`.
    NotEnoughValue {
        deposit: u128,
    },
    NotFeeToSetter,
    /// That operation holds what this call needs. Try again, or `Resume` it.
    Busy {
        operation: OperationId,
    },
    /// That operation is still open. `Resume` it, or send the same action again.
    Unfinished {
        operation: OperationId,
        cause: Cause,
    },
    /// No operation with this id is open. Another message may have finished it.
    NoSuchOperation,
    /// A token refused a step, and the operation is undone.
    TokenRefused(Cause),
    /// No native value is kept for the caller.
    NothingToWithdraw,
    /// The order was over 10 minutes old when someone else carried it on, and is undone.
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    OperationCancelled,
    /// Only an operation's owner can cancel it.
    NotYourOperation,
    /// The operation has taken effect, or has sent a call that cannot be undone.
    TooLateToCancel,
    /// The program does not hold that much beyond what it owes.
    NotSurplus,
    /// The address is the factory or one of its pairs, where an asset or a right would be lost.
    InvalidRecipient,
    /// Why the step of a handover was refused.
    Handover(HandoverError),
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover);

/// The lower token, the higher token, and their pair.
pub type PairEntry = (TokenId, TokenId, ActorId);

/// Two tokens in the order in which their pair has them.
pub fn sorted(a: TokenId, b: TokenId) -> (TokenId, TokenId) {
    (a.min(b), a.max(b))
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// The deployer, which has no rights.
    pub owner_id: ActorId,
    /// Zero while the protocol's fee is off.
    pub fee_to: ActorId,
    /// Zero once the right has been given up.
    pub fee_to_setter: ActorId,
    pub pair_code_hash: [u8; 32],
    /// In the order of their tokens.
    pub pairs: Vec<PairEntry>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the factory.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    FeeTo,
    FeeToSetter,
    /// The pair of two tokens, in either order, or zero.
    PairAddress(TokenId, TokenId),
    AllPairsLength,
    /// A page of pairs: up to `limit`, at most 1,000, after these two tokens.
    Pairs {
        after: Option<(TokenId, TokenId)>,
        limit: u32,
    },
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations {
        after: Option<OperationId>,
        limit: u32,
    },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The setter and the successor that it has named, if there is one.
    Offers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    FeeTo(ActorId),
    FeeToSetter(ActorId),
    PairAddress(ActorId),
    AllPairsLength(u32),
    Pairs(Vec<PairEntry>),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
}
