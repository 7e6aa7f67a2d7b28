//! Mints tokens that are locked on Ethereum, and burns them to unlock them again.

#![no_std]

mod bridge;
mod inbound;
mod outbound;
mod receipt;
mod refunds;
mod unminted;

use bridge::Bridge;
use gearkit_program::{StateCell, decode, query};

static BRIDGE: StateCell<Bridge> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    BRIDGE.start(|call| Bridge::new(call.caller, decode(call.payload)));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&BRIDGE);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&BRIDGE);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    BRIDGE.with(|bridge| query::serve(|| bridge.state(), |query, _| bridge.answer(query)));
}
