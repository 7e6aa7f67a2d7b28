//! Metawasm views of my-token.

#![no_std]

use my_token_io::ActorId;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = my_token_io::State;

    pub fn balance_of(state: State, account: ActorId) -> u128 {
        state.balances.iter().find(|entry| entry.0 == account).map_or(0, |entry| entry.1)
    }
}
