//! The messages and state of the name service.

#![no_std]

extern crate alloc;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};

use alloc::{string::String, vec::Vec};
use gmeta::{InOut, Metadata};
use parity_scale_codec::{Decode, Encode};
use scale_info::TypeInfo;

/// The most bytes in a name.
pub const MAX_NAME: u32 = 128;
/// The most admins of one name.
pub const MAX_ADMINS: u32 = 32;
/// The most names that one `DeleteMe` removes.
pub const NAMES_A_MESSAGE: u32 = 100;

/// What `meta.txt` is made from.
pub struct DnsMetadata;

impl Metadata for DnsMetadata {
    type Init = ();
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = ();
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// What the name service can be asked to do. An action on a name fails with `NoSuchName`, and with
/// `NotAdmin` unless one of that name's admins sends it.
///
/// Gas limit: 5,000,000,000, in case another message comes first.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Action {
    /// Anyone takes a free name, and becomes its admin. Its only admin may send the same again. Replies
    /// `NewProgramAdded`; fails with `InvalidName`, `ZeroAddress` or `NameTaken`.
    AddNewProgram { name: String, program_id: ActorId },
    /// Points the name at another program. Replies `ProgramIdChanged`; fails with `ZeroAddress`.
    ChangeProgramId { name: String, program_id: ActorId },
    /// Frees the name. Replies `ProgramsDeleted`.
    DeleteProgram { name: String },
    /// A program frees up to 100 names that point at it. Replies `ProgramsDeleted`; fails with
    /// `NoSuchName`.
    DeleteMe,
    /// Replies `AdminAdded`; fails with `ZeroAddress`, `InvalidRecipient` or `TooManyAdmins`.
    AddAdmin { name: String, admin: ActorId },
    /// Replies `AdminRemoved`; fails with `LastAdmin`.
    RemoveAdmin { name: String, admin: ActorId },
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
    /// The custodian, at first the deployer, sends on an asset that was sent to this program by
    /// mistake. It does not wait for the token's answer. Replies `Returned`; fails with
    /// `NotCustodian`, `InvalidRecipient` or `NotSurplus`.
    Return { asset: Asset, to: ActorId },
    /// Passes the custodian's power on in two steps, or gives it up. Replies `Handover`; fails with
    /// `Handover`.
    Handover(Handover),
    /// Passes the caller's place among a name's admins on in two steps, or gives it up. A name
    /// whose last admin gives up can never be pointed elsewhere. Replies `NameHandover`; fails with
    /// `Handover`.
    NameHandover { name: String, step: Handover },
}

/// What happened.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Event {
    NewProgramAdded {
        name: String,
        program_id: ActorId,
    },
    ProgramIdChanged {
        name: String,
        program_id: ActorId,
    },
    ProgramsDeleted {
        names: Vec<String>,
    },
    AdminAdded {
        name: String,
        admin: ActorId,
    },
    AdminRemoved {
        name: String,
        admin: ActorId,
    },
    /// The answer to `Query`.
    Answer(StateReply),
    /// A step of a handover was taken.
    Handover(Handed),
    /// The asset is on its way to `to`.
    Returned {
        asset: Asset,
        to: ActorId,
    },
    /// A step of a name's handover was taken.
    NameHandover {
        name: String,
        step: Handed,
    },
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum Error {
    /// A name is 1 to `max` of the characters `a-z`, `0-9`, `-`, `_` and `.`.
    InvalidName {
        max: u32,
    },
    ZeroAddress,
    NameTaken,
    NoSuchName,
    NotAdmin,
    TooManyAdmins {
        max: u32,
    },
    /// A name's last admin can leave only by `NameHandover`.
    LastAdmin,
    /// The account is this program, which could never use what it got.
    InvalidRecipient,
    NotCustodian,
    /// That step of a handover cannot be taken.
    Handover(HandoverError),
    /// The program does not hold that much.
    NotSurplus,
}

gearkit_io::convert_guard_errors!(Error: InvalidRecipient, Handover, NotSurplus, Return);

/// Whether `name` can be registered. One case and one script keep look-alike names few.
pub fn is_valid_name(name: &str) -> bool {
    (1..=MAX_NAME as usize).contains(&name.len())
        && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_' | b'.'))
}

/// For a program that registers itself: what it sends, and the reply of a success up to its address.
pub fn registration(name: &str, program_id: ActorId) -> Option<(Vec<u8>, Vec<u8>)> {
    // `AddNewProgram`, and `Ok(NewProgramAdded)`. Encoding the enums would link in every variant.
    is_valid_name(name).then(|| ((0_u8, name, program_id).encode(), (0_u8, 0_u8, name).encode()))
}

/// A name, and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct Record {
    pub name: String,
    pub program_id: ActorId,
    pub admins: Vec<ActorId>,
    pub registered_at: u64,
}

/// Every name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub struct State {
    /// In the order of the names' hashes.
    pub records: Vec<Record>,
}

/// What can be read from the name service.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateQuery {
    /// The whole state, as long as it fits in one reply.
    All,
    Record(String),
    /// A page of records: up to `limit`, at most 1,000, that follow the name `after`.
    Records {
        after: Option<String>,
        limit: u32,
    },
    /// A page of the names that point at a program. Anyone can point a name at any program.
    NamesOf {
        program_id: ActorId,
        after: Option<String>,
        limit: u32,
    },
    /// Who may send `Return`. Zero once that is given up.
    Custodian,
    /// The custodian's open offer of a handover: from whom, and to whom.
    Offers,
    /// The open offers of a name's admins: from whom, and to whom.
    NameOffers(String),
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Record(Option<Record>),
    Records(Vec<Record>),
    NamesOf(Vec<String>),
    Custodian(ActorId),
    Offers(Vec<(ActorId, ActorId)>),
    NameOffers(Vec<(ActorId, ActorId)>),
}
