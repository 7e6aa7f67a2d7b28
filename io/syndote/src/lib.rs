//! The messages and state of Syndote and of its players.

#![no_std]

extern crate alloc;

mod board;
mod messages;
mod state;

pub use board::*;
pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use messages::*;
pub use state::*;

use gmeta::{In, InOut, Metadata, Out};

/// What `meta.txt` is made from.
pub struct SyndoteMetadata;

impl Metadata for SyndoteMetadata {
    type Init = ();
    type Handle = InOut<GameAction, Result<GameEvent, Error>>;
    type Reply = ();
    type Others = Out<GameEvent>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}

/// What a player's `meta.txt` is made from.
pub struct PlayerMetadata;

impl Metadata for PlayerMetadata {
    type Init = ();
    type Handle = In<YourTurn>;
    type Reply = ();
    type Others = Out<GameAction>;
    type Signal = ();
    type State = ();
}
