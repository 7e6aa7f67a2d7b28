//! The messages and state of Battle and of its warriors.

#![no_std]

extern crate alloc;

mod config;
mod delegation;
mod messages;
mod state;
mod warrior;

pub use config::*;
pub use delegation::*;
pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use messages::*;
pub use sessions_io::{Delegation, Session, SessionError, SessionTerms, SignedTerms};
pub use settlement_io::{Cause, Operation, OperationId};
pub use state::*;
pub use warrior::*;

use gmeta::{In, InOut, Metadata, Out};

/// The most bytes in a player's or a battle's name.
pub const MAX_NAME: u32 = 128;
/// After this many rounds the healthier fighter wins.
pub const MAX_ROUNDS: u8 = 50;
/// A fighter's draws after this many are decided by lot, so that every tournament ends.
pub const MAX_DRAWS: u8 = 2;
/// How many rounds a special move rests.
pub const RELOAD_ROUNDS: u8 = 2;

/// What `meta.txt` is made from.
pub struct BattleMetadata;

impl Metadata for BattleMetadata {
    type Init = In<Config>;
    type Handle = InOut<Action, Result<Event, Error>>;
    type Reply = ();
    type Others = Out<Event>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
