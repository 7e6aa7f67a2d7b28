//! Metawasm views of the non-fungible token.

#![no_std]

use gstd::Vec;
use nft_io::{ActorId, TokenId, TokenMetadata};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = nft_io::State;

    pub fn owner_of(state: State, token_id: TokenId) -> Option<ActorId> {
        state.owner_of(token_id)
    }

    pub fn tokens_for_owner(state: State, owner: ActorId) -> Vec<TokenId> {
        state.tokens_of(owner)
    }

    pub fn token_metadata(state: State, token_id: TokenId) -> Option<TokenMetadata> {
        state.metadata(token_id)
    }

    pub fn get_approved(state: State, token_id: TokenId) -> Option<ActorId> {
        state.approved(token_id)
    }

    /// How many tokens exist, without the burnt ones.
    pub fn total_supply(state: State) -> u128 {
        state.owner_by_id.len() as u128
    }
}
