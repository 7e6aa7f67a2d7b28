//! Metawasm views of Syndote.

#![no_std]

use gstd::Vec;
use syndote_io::{ActorId, GameStatus, PlayerInfo, wealth};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = syndote_io::State;

    pub fn game_status(state: State) -> GameStatus {
        state.game_status
    }

    pub fn winner(state: State) -> Option<ActorId> {
        state.winner
    }

    pub fn player(state: State, account: ActorId) -> Option<PlayerInfo> {
        state.players.into_iter().find(|player| player.0 == account).map(|player| player.1)
    }

    /// Each player's cash and the prices of its cells, in the order of play.
    pub fn standings(state: State) -> Vec<(ActorId, u32)> {
        state
            .players
            .iter()
            .map(|(account, player)| (*account, wealth(player, &state.properties)))
            .collect()
    }
}
