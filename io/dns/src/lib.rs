//! The messages and state of the name service.

#![no_std]

extern crate alloc;

pub use gearkit_io::ActorId;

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
    /// Replies `AdminAdded`; fails with `ZeroAddress` or `TooManyAdmins`.
    AddAdmin { name: String, admin: ActorId },
    /// Replies `AdminRemoved`; fails with `LastAdmin`.
    RemoveAdmin { name: String, admin: ActorId },
    /// Answers a state query by message. Replies `Answer`.
    Query(StateQuery),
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
    /// A name keeps at least one admin.
    LastAdmin,
}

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
}

/// The answer to the query of the same name.
#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode, TypeInfo)]
pub enum StateReply {
    All(State),
    Record(Option<Record>),
    Records(Vec<Record>),
    NamesOf(Vec<String>),
}
