//! Metawasm views of the dynamic NFT.

#![no_std]

use dynamic_nft_io::MediaList;
use gstd::{String, Vec};
use nft_io::{ActorId, TokenId, TokenMetadata, lookup};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = dynamic_nft_io::State;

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

    pub fn dynamic_data(state: State) -> Vec<u8> {
        state.dynamic_data
    }

    /// The media that the token shows now.
    pub fn current_media(state: State, token_id: TokenId) -> Option<String> {
        state.nft.metadata(token_id).map(|metadata| metadata.media)
    }

    pub fn media_list(state: State, token_id: TokenId) -> Option<MediaList> {
        lookup(&state.media_lists, token_id)
    }
}
