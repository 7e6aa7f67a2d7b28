//! Stores drand beacons, and verifies them on chain.

#![no_std]

mod oracle;
mod wishes;

use gearkit_program::{StateCell, answer_or_wait, decode, or_refuse, query};
use oracle::Oracle;

static ORACLE: StateCell<Oracle> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    ORACLE.start(|call| or_refuse(Oracle::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    answer_or_wait(|call| ORACLE.with(|oracle| oracle.run(call, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    ORACLE.with(|oracle| query::serve(|| oracle.state(), |query, _| oracle.answer(query)));
}
