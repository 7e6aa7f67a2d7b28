//! Metawasm views of the randomness oracle.

#![no_std]

use gstd::exec;
use randomness_oracle_io::Random;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = randomness_oracle_io::State;

    pub fn last_round(state: State) -> u128 {
        state.last_round
    }

    pub fn value(state: State, round: u128) -> Option<Random> {
        state.values.into_iter().find(|entry| entry.0 == round).map(|entry| entry.1)
    }

    /// The round that the drand chain has reached by this block's time, if one is set.
    pub fn current_round(state: State) -> Option<u64> {
        state.chain.map(|chain| chain.round_at(exec::block_timestamp()))
    }
}
