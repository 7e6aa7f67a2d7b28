//! Metawasm views of a table of draw-card.

#![no_std]

use game_table_io::{ActorId, Hand, Stage};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = game_table_io::State;

    /// Without what the player has at stake.
    pub fn balance_of(state: State, player: ActorId) -> u128 {
        state.game.seats.iter().find(|seat| seat.player == player).map_or(0, |seat| seat.balance)
    }

    pub fn pot(state: State) -> u128 {
        state.game.seats.iter().map(|seat| seat.stake).sum()
    }

    pub fn stage(state: State) -> Stage {
        state.game.stage
    }

    pub fn last_hand(state: State) -> Option<Hand> {
        state.game.last_hand
    }
}
