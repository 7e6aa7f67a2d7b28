//! Metawasm views of the guessing game's latest round.

#![no_std]

use gstd::Vec;
use guessing_game_io::ActorId;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = guessing_game_io::State;

    /// Earliest first.
    pub fn guesses(state: State) -> Vec<(ActorId, u8)> {
        state.latest.map(|game| game.guesses).unwrap_or_default()
    }

    /// The number, once it is drawn.
    pub fn number(state: State) -> Option<u8> {
        state.latest?.number
    }

    pub fn winner(state: State) -> Option<ActorId> {
        state.latest?.winner()
    }
}
