//! Follows items from producer to consumer, with their NFTs and payments in escrow.

#![no_std]

mod chain;
mod delivery;
mod item;
mod purchase;
mod queries;
mod trade;

use chain::Chain;
use gearkit_program::{StateCell, decode, or_refuse, query};

static CHAIN: StateCell<Chain> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    CHAIN.start(|call| or_refuse(Chain::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&CHAIN);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&CHAIN);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    CHAIN.with(|chain| query::serve(|| chain.state(), |query, _| chain.answer(query)));
}
