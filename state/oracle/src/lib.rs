//! Metawasm views of the oracle.

#![no_std]

use oracle_io::ActorId;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = oracle_io::State;

    pub fn owner(state: State) -> ActorId {
        state.owner
    }

    pub fn manager(state: State) -> ActorId {
        state.manager
    }

    pub fn last_value(state: State) -> Option<u128> {
        state.last_value
    }
}
