//! How a test steers the unruly player. The tests include this file too.

use parity_scale_codec::{Decode, Encode};

/// The init.
#[derive(Clone, Copy, Debug, PartialEq, Encode, Decode)]
pub enum Style {
    Loops,
    Panics,
    Silent,
    /// Replies without moving.
    Idle,
    /// Sends eight wrong moves a turn.
    Floods,
    /// Makes right moves that lose as much money as they can.
    Squanders,
    /// Mostly right moves, with random sales, some of them wrong.
    Erratic(u64),
}
