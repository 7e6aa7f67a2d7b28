//! Metawasm views of Vara-Man.

#![no_std]

use gstd::Vec;
use vara_man_io::{ActorId, Stage, Tournament};

fn find(state: vara_man_io::State, admin: ActorId) -> Option<Tournament> {
    state.tournaments.into_iter().find(|entry| entry.0 == admin).map(|entry| entry.1)
}

#[gmeta::metawasm]
pub mod metafns {
    pub type State = vara_man_io::State;

    /// The tournament that `player` is in.
    pub fn tournament_of(state: State, player: ActorId) -> Option<Tournament> {
        let admin = state.players_to_game_id.iter().find(|entry| entry.0 == player)?.1;
        find(state, admin)
    }

    /// Who would win the tournament of `admin` if it ended now.
    pub fn leaders(state: State, admin: ActorId) -> Vec<ActorId> {
        find(state, admin).map(|tournament| tournament.leaders()).unwrap_or_default()
    }

    /// The creators of the tournaments that have not started.
    pub fn open_tournaments(state: State) -> Vec<ActorId> {
        let open = state.tournaments.iter().filter(|entry| entry.1.stage == Stage::Registration);
        open.map(|entry| entry.0).collect()
    }

    pub fn pool(state: State) -> u128 {
        state.pool
    }
}
