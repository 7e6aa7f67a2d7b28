//! Metawasm views of the crowdsale.

#![no_std]

use crowdsale_io::ActorId;
use gstd::exec;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = crowdsale_io::State;

    /// The price of the sale's unit in this block, or 0 before the start.
    pub fn current_price(state: State) -> u128 {
        state.sale.price_at(exec::block_timestamp())
    }

    pub fn tokens_left(state: State) -> u128 {
        state.sale.tokens_left()
    }

    /// What `address` has bought.
    pub fn balance_of(state: State, address: ActorId) -> u128 {
        let holder = state.token_holders.iter().find(|holder| holder.0 == address);
        holder.map_or(0, |holder| holder.1)
    }
}
