//! Metawasm views of the token bridge.

#![no_std]

use token_bridge_io::{ActorId, H160};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = token_bridge_io::State;

    /// The token that stands for an ERC-20.
    pub fn token_for(state: State, erc20: H160) -> Option<ActorId> {
        state.pairs.iter().find(|pair| pair.erc20 == erc20).map(|pair| pair.token)
    }

    /// How much of `token` has come from Ethereum, less what has been sent back.
    pub fn locked(state: State, token: ActorId) -> u128 {
        state.pairs.iter().find(|pair| pair.token == token).map_or(0, |pair| pair.locked)
    }
}
