//! The messages and state of the oracle.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use settlement_io::{Cause, Operation, OperationId};

use alloc::{string::String, vec::Vec};
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// What `meta.txt` is made from.
pub struct OracleMetadata;

impl Metadata for OracleMetadata {
    type Init = In<InitConfig>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct InitConfig {
    pub owner: ActorId,
    /// Who is asked for values: a `randomness-oracle`, or any account that replies with a `u128`.
    pub manager: ActorId,
}

/// What the oracle can be asked to do.
///
/// Gas limit: 20,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Anyone has the manager asked. Replies `NewValue`; fails with `NoValue`, or with `TermsChanged`
    /// if the manager is replaced before it answers.
    RequestValue,
    /// For the owner. Replies `NewManager`; fails with `NotOwner` or `InvalidAddress`.
    ChangeManager(ActorId),
    /// The owner registers the oracle in a `dns` program, once. Replies `NameRegistered`; fails with
    /// `NotOwner`, `InvalidAddress`, `AlreadyNamed` or `NameRefused`.
    RegisterName { dns: ActorId, name: String },
    /// Anyone carries on an open operation, and gets the reply that its action would have had.
    Resume(OperationId),
    /// Collects native value that could not be sent to the caller. Replies `Withdrawn`.
    Withdraw,
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// The owner of an open operation calls it off, while it can be undone. Replies
    /// `OperationCancelled`; fails with `NoSuchOperation`, `NotYourOperation` or `TooLateToCancel`.
    Cancel(OperationId),
    /// The owner sends back what arrived unasked. Replies `Returned`; fails with `NotOwner`,
    /// `ZeroAddress`, `InvalidRecipient`, `NotSurplus` or `TokenRefused`.
    Return { asset: Asset, to: ActorId },
    /// Passes the owner's role on, or gives it up. Replies `Handover`; fails with `Handover`.
    Handover(Handover),
    /// The same for the manager's role, which the owner can still fill with `ChangeManager`. Replies
    /// `ManagerHandover`.
    ManagerHandover(Handover),
    /// `RequestValue`, which fails with `TermsChanged` unless this is the manager.
    RequestValueFrom(ActorId),
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    NewValue {
        value: u128,
    },
    NewManager(ActorId),
    NameRegistered {
        name: String,
    },
    /// The reply carries this much native value.
    Withdrawn {
        amount: u128,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    OperationCancelled {
        operation: OperationId,
    },
    Returned {
        asset: Asset,
        to: ActorId,
    },
    Handover(Handed),
    ManagerHandover(Handed),
}

/// Why a call was refused, or has not finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    NotOwner,
    /// It is the zero address, or the oracle's own.
    InvalidAddress,
    /// The manager failed, or replied with something that is no value.
    NoValue(Cause),
    AlreadyNamed,
    /// The name is taken or invalid, or the address is not a `dns` program.
    NameRefused,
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
    /// The operation was left for too long, and is undone.
    OperationExpired,
    /// Its owner called the operation off, and it is undone.
    OperationCancelled,
    /// Only an operation's owner cancels it.
    NotYourOperation,
    /// The operation has gone too far to be undone. `Resume` it.
    TooLateToCancel,
    /// The program owes that asset to someone, or does not hold it.
    NotSurplus,
    /// The address is this program's, or that of one that it works with.
    InvalidRecipient,
    Handover(HandoverError),
    /// The manager is not the one that was asked for.
    TermsChanged,
    /// The recipient is the zero address.
    ZeroAddress,
}

settlement_io::convert_settlement_errors!(Error);
gearkit_io::convert_guard_errors!(Error: TermsChanged, InvalidRecipient, Handover);

/// The whole oracle. A role that is given up is the zero address.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    pub owner: ActorId,
    pub manager: ActorId,
    /// The `dns` program, and the oracle's name there.
    pub dns_info: Option<(ActorId, String)>,
    /// What the manager gave last.
    pub last_value: Option<u128>,
    /// The first hundred open operations.
    pub operations: Vec<Operation>,
}

/// What can be read from the oracle.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    All,
    /// A page of the open operations: up to `limit`, at most 1,000, with ids above `after`.
    Operations {
        after: Option<OperationId>,
        limit: u32,
    },
    /// The native value that `Withdraw` would give an account.
    Credit(ActorId),
    /// The owner and the successor that it has named, if any.
    Offers,
    /// The same for the manager.
    ManagerOffers,
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Operations(Vec<Operation>),
    Credit(u128),
    Offers(Vec<(ActorId, ActorId)>),
    ManagerOffers(Vec<(ActorId, ActorId)>),
}
