//! How a test steers the unruly token. The tests include this file too.

use alloc::vec::Vec;
use fungible_token_io::ActorId;
use parity_scale_codec::{Decode, Encode};

/// No token action begins with this byte, so it marks a new [`Behaviour`].
pub const CONTROL: u8 = 0xff;

/// The init: which token's messages it takes.
#[derive(Clone, Copy, Encode, Decode)]
pub enum Standard {
    Fungible,
    NonFungible,
    Multi,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
pub enum Behaviour {
    /// Runs every call once, and says so.
    Honest,
    Panics,
    /// Never runs the call, and never replies.
    Silent,
    /// Runs the call and replies, this many blocks later.
    Late(u32),
    /// Runs the call, and replies with nonsense.
    Garbage,
    /// Sends these bytes to the caller, once, and then is honest.
    CallsBack(Vec<u8>),
    Exits,
    /// Stops with `unreachable`, which is not a panic.
    Traps,
    /// Burns all the gas that it can get.
    Loops,
    /// Panics at any call that names this account.
    Shuns(ActorId),
}
