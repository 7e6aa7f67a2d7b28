//! Sells one NFT at a time, at a price that falls until someone buys.

#![no_std]

mod auction;

use auction::Auction;
use gearkit_program::{StateCell, query};

static AUCTION: StateCell<Auction> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    AUCTION.start(|call| Auction::new(call.deployer()));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&AUCTION);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&AUCTION);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    AUCTION.with(|auction| {
        query::serve(
            || auction.state(gstd::exec::block_timestamp()),
            |query, now| auction.answer(query, now),
        )
    });
}
