//! The messages and state of Vara-Man.

#![no_std]

extern crate alloc;

mod delegation;
mod messages;
mod state;

pub use delegation::*;
pub use gearkit_io::{
    ActorId,
    terms::{Asset, Handed, Handover, HandoverError},
};
pub use messages::*;
pub use sessions_io::{Delegation, Session, SessionError, SessionTerms, SignedTerms};
pub use settlement_io::{Cause, Operation, OperationId};
pub use state::*;

use gmeta::{In, InOut, Metadata, Out};

/// The most players in a tournament.
pub const MAX_PARTICIPANTS: u32 = 10;
/// The most bytes in a player's or a tournament's name.
pub const MAX_NAME: u32 = 128;
/// The shortest tournament with a bid, in milliseconds. In less, only its creator would get to play.
pub const MIN_DURATION_WITH_BID_MS: u32 = 60 * 1_000;
/// The longest tournament, in milliseconds: a week.
pub const MAX_DURATION_MS: u32 = 7 * 24 * 60 * 60 * 1_000;
/// Enough to finish a tournament of ten winners.
pub const MIN_FINISH_GAS: u64 = 40_000_000_000;
/// If the game is still paused this many milliseconds after a tournament's end, its bids go back.
pub const PAUSE_GRACE: u64 = 24 * 60 * 60 * 1_000;

/// What `meta.txt` is made from.
pub struct VaraManMetadata;

impl Metadata for VaraManMetadata {
    type Init = In<VaraManInit>;
    type Handle = InOut<VaraManAction, Result<VaraManEvent, VaraManError>>;
    type Reply = ();
    type Others = Out<VaraManEvent>;
    type Signal = ();
    type State = InOut<StateQuery, StateReply>;
}
