//! Metawasm views of the Dutch auction.

#![no_std]

use dutch_auction_io::AuctionInfo;
use gstd::exec;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = AuctionInfo;

    /// The auction as of this block.
    pub fn info(state: State) -> AuctionInfo {
        state.as_of(exec::block_timestamp())
    }

    pub fn current_price(state: State) -> u128 {
        state.as_of(exec::block_timestamp()).current_price
    }
}
