//! Metawasm views of an exchange pair: quotes, prices and shares.

#![no_std]

use dex_pair_io::{ActorId, Error, SwapKind, U256};
use gstd::exec;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = dex_pair_io::State;

    pub fn tokens(state: State) -> (ActorId, ActorId) {
        (state.token_a, state.token_b)
    }

    pub fn reserves(state: State) -> [u128; 2] {
        state.pool.reserves
    }

    /// What a swap of `amount_in` would give.
    pub fn amount_out(state: State, swap_kind: SwapKind, amount_in: u128) -> Result<u128, Error> {
        state.pool.amount_out(swap_kind, amount_in)
    }

    /// What a swap for `amount_out` would cost.
    pub fn amount_in(state: State, swap_kind: SwapKind, amount_out: u128) -> Result<u128, Error> {
        state.pool.amount_in(swap_kind, amount_out)
    }

    /// What `amount` is worth in the other token, with no fee and no movement of the price.
    pub fn quote(state: State, swap_kind: SwapKind, amount: u128) -> Result<u128, Error> {
        state.pool.quote(swap_kind, amount)
    }

    /// Each token's price in the other, times 2^128.
    pub fn prices(state: State) -> [U256; 2] {
        state.pool.prices()
    }

    /// Those prices, summed over every millisecond up to this block.
    pub fn cumulative_prices(state: State) -> [U256; 2] {
        let mut pool = state.pool;
        pool.accumulate(exec::block_timestamp());
        pool.cumulative_prices
    }

    pub fn total_supply(state: State) -> u128 {
        state.pool.total_shares
    }

    pub fn balance_of(state: State, account: ActorId) -> u128 {
        let holder = state.balances.iter().find(|holder| holder.0 == account);
        holder.map_or(0, |holder| holder.1)
    }

    /// How much of each token an account's shares stand for, before any protocol fee that is due.
    pub fn share_of(state: State, account: ActorId) -> [u128; 2] {
        let pool = state.pool;
        pool.worth_of(balance_of(state, account)).unwrap_or_default()
    }
}
