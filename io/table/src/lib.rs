//! The messages and state of a game table, whatever its game.

#![no_std]

extern crate alloc;

mod messages;
mod secrets;
mod state;

pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use messages::*;
pub use secrets::*;
pub use state::*;

pub const MAX_PLAYERS: u32 = 16;
/// The most items in a shuffled list, and the most options or draws of a lottery.
pub const MAX_ITEMS: u32 = 256;
/// The most randoms, decisions and bonuses, each, that a table has at a time.
pub const MAX_OPEN: u32 = 32;
/// The most bytes in an answer or in a bonus's name.
pub const MAX_TEXT: u32 = 256;
/// The shortest time for a step of a secret, in milliseconds. With less, a prompt player could miss it.
pub const MIN_TIMEOUT: u64 = 30_000;
/// The longest timeout, in milliseconds: a week.
pub const MAX_TIMEOUT: u64 = 7 * 24 * 60 * 60 * 1_000;
