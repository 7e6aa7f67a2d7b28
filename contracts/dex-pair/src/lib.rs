//! A constant-product pool of two fungible tokens.

#![no_std]

mod deal;
mod liquidity;
mod pair;
mod queries;
mod reconcile;
mod strays;
mod swaps;

use gearkit_program::{StateCell, decode, or_refuse, query};
use pair::Pair;

static PAIR: StateCell<Pair> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    PAIR.start(|call| or_refuse(Pair::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&PAIR);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&PAIR);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    PAIR.with(|pair| query::serve(|| pair.state(), |query, now| pair.answer(query, now)));
}
