//! What the metawasm functions of all three NFT programs look up.

use crate::{ActorId, State, TokenId, TokenMetadata};
use alloc::vec::Vec;

/// The value under `key` in a list that is in the order of its keys.
pub fn lookup<K: Ord, V: Clone>(list: &[(K, V)], key: K) -> Option<V> {
    let index = list.binary_search_by(|(candidate, _)| candidate.cmp(&key)).ok()?;
    Some(list[index].1.clone())
}

impl State {
    /// Who owns the token, if it exists.
    pub fn owner_of(&self, token_id: TokenId) -> Option<ActorId> {
        lookup(&self.owner_by_id, token_id)
    }

    /// The token's approved account.
    pub fn approved(&self, token_id: TokenId) -> Option<ActorId> {
        lookup(&self.token_approvals, token_id)
    }

    /// The token's metadata, if it exists.
    pub fn metadata(&self, token_id: TokenId) -> Option<TokenMetadata> {
        lookup(&self.token_metadata_by_id, token_id)
    }

    /// The tokens of `owner`, in order.
    pub fn tokens_of(&self, owner: ActorId) -> Vec<TokenId> {
        lookup(&self.tokens_for_owner, owner).unwrap_or_default()
    }
}
