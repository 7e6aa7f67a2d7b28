//! Metawasm views of the rentable NFT.

#![no_std]

use gstd::{Vec, exec};
use nft_io::{ActorId, TokenId, TokenMetadata, lookup};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = rentable_nft_io::State;

    pub fn owner_of(state: State, token_id: TokenId) -> Option<ActorId> {
        state.nft.owner_of(token_id)
    }

    pub fn tokens_for_owner(state: State, owner: ActorId) -> Vec<TokenId> {
        state.nft.tokens_of(owner)
    }

    pub fn token_metadata(state: State, token_id: TokenId) -> Option<TokenMetadata> {
        state.nft.metadata(token_id)
    }

    pub fn get_approved(state: State, token_id: TokenId) -> Option<ActorId> {
        state.nft.approved(token_id)
    }

    /// How many tokens exist, without the burnt ones.
    pub fn total_supply(state: State) -> u128 {
        state.nft.owner_by_id.len() as u128
    }

    /// Who may use the token now, or zero.
    pub fn user_of(state: State, token_id: TokenId) -> ActorId {
        let rental = lookup(&state.users_info, token_id);
        let current = rental.filter(|rental| exec::block_timestamp() < rental.expires);
        current.map_or(ActorId::zero(), |rental| rental.address)
    }

    /// When the rental ends or ended, or 0.
    pub fn user_expires(state: State, token_id: TokenId) -> u64 {
        lookup(&state.users_info, token_id).map_or(0, |rental| rental.expires)
    }
}
