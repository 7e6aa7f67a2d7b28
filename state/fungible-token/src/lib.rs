//! Metawasm views of the fungible token.

#![no_std]

use fungible_token_io::{ActorId, Config, Members};
use gstd::{String, Vec};

#[gmeta::metawasm]
pub mod metafns {
    pub type State = fungible_token_io::State;

    pub fn name(state: State) -> String {
        state.name
    }

    pub fn symbol(state: State) -> String {
        state.symbol
    }

    pub fn decimals(state: State) -> u8 {
        state.decimals
    }

    pub fn total_supply(state: State) -> u128 {
        state.total_supply
    }

    pub fn balance_of(state: State, account: ActorId) -> u128 {
        let holder = state.balances.iter().find(|holder| holder.0 == account);
        holder.map_or(0, |holder| holder.1)
    }

    /// What `spender` may still spend of the tokens of `account`.
    pub fn allowance(state: State, spender: ActorId, account: ActorId) -> u128 {
        let mut allowances = state.allowances.iter();
        let allowance = allowances.find(|entry| (entry.0, entry.1) == (account, spender));
        allowance.map_or(0, |entry| entry.2)
    }

    /// The `count` largest holders, largest first.
    pub fn top_holders(state: State, count: u32) -> Vec<(ActorId, u128)> {
        let mut holders = state.balances;
        holders.sort_unstable_by_key(|&(account, amount)| (core::cmp::Reverse(amount), account));
        holders.truncate(count as usize);
        holders
    }

    pub fn roles(state: State) -> Members {
        state.roles
    }

    pub fn config(state: State) -> Config {
        state.config
    }
}
