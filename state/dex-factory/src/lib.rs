//! Metawasm views of the exchange's factory.

#![no_std]

use dex_factory_io::{ActorId, TokenId, sorted};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = dex_factory_io::State;

    pub fn fee_to(state: State) -> ActorId {
        state.fee_to
    }

    pub fn fee_to_setter(state: State) -> ActorId {
        state.fee_to_setter
    }

    /// The pair of two tokens, in either order, or zero.
    pub fn pair_address(state: State, pair: (TokenId, TokenId)) -> ActorId {
        let entry = state.pairs.iter().find(|entry| (entry.0, entry.1) == sorted(pair.0, pair.1));
        entry.map_or(ActorId::zero(), |entry| entry.2)
    }

    pub fn all_pairs_length(state: State) -> u32 {
        state.pairs.len() as u32
    }

    pub fn owner(state: State) -> ActorId {
        state.owner_id
    }
}
