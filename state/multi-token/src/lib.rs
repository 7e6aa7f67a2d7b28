//! Metawasm views of the multi-token.

#![no_std]

use gstd::Vec;
use multi_token_io::{ActorId, TokenId, TokenMetadata, U256};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = multi_token_io::State;

    pub fn balance_of(state: State, account: ActorId, id: TokenId) -> U256 {
        let balance = state.balances.iter().find(|entry| (entry.0, entry.1) == (account, id));
        balance.map_or(U256::zero(), |entry| entry.2)
    }

    pub fn supply_of(state: State, id: TokenId) -> U256 {
        let supply = state.total_supply.iter().find(|entry| entry.0 == id);
        supply.map_or(U256::zero(), |entry| entry.1)
    }

    /// Each id that `account` holds, and how much.
    pub fn tokens_for_owner(state: State, account: ActorId) -> Vec<(TokenId, U256)> {
        let held = state.balances.into_iter().filter(|entry| entry.0 == account);
        held.map(|(_, id, amount)| (id, amount)).collect()
    }

    /// Each account that holds `id`, and how much.
    pub fn holders_of(state: State, id: TokenId) -> Vec<(ActorId, U256)> {
        let holders = state.balances.into_iter().filter(|entry| entry.1 == id);
        holders.map(|(account, _, amount)| (account, amount)).collect()
    }

    pub fn is_approved(state: State, account: ActorId, operator: ActorId) -> bool {
        state.approvals.contains(&(account, operator))
    }

    pub fn token_metadata(state: State, id: TokenId) -> Option<TokenMetadata> {
        state.token_metadata.into_iter().find(|entry| entry.0 == id).map(|entry| entry.1)
    }
}
