//! Metawasm views of Battle.

#![no_std]

use battle_io::{ActorId, BattleState, Stage};
use gstd::Vec;

fn find(state: battle_io::State, game_id: ActorId) -> Option<BattleState> {
    state.battles.into_iter().find(|entry| entry.battle.admin == game_id)
}

#[gmeta::metawasm]
pub mod metafns {
    pub type State = battle_io::State;

    /// The battle that `player` is in.
    pub fn battle_of(state: State, player: ActorId) -> Option<BattleState> {
        let game_id = state.players_to_battle_id.iter().find(|entry| entry.0 == player)?.1;
        find(state, game_id)
    }

    /// Nobody, until the battle is over.
    pub fn winners(state: State, game_id: ActorId) -> Vec<ActorId> {
        match find(state, game_id).map(|entry| entry.battle.state) {
            Some(Stage::GameIsOver { winners }) => winners,
            _ => Vec::new(),
        }
    }

    /// The creators of the battles that have not started.
    pub fn open_battles(state: State) -> Vec<ActorId> {
        let battles = state.battles.iter().map(|entry| &entry.battle);
        battles
            .filter(|battle| battle.state == Stage::Registration)
            .map(|battle| battle.admin)
            .collect()
    }
}
