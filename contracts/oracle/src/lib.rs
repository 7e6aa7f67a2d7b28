//! Asks its manager for a value.

#![no_std]

mod oracle;

use gearkit_program::{StateCell, decode, or_refuse, query};
use oracle::Oracle;

static ORACLE: StateCell<Oracle> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    ORACLE.start(|call| or_refuse(Oracle::new(decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&ORACLE);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&ORACLE);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    ORACLE.with(|oracle| query::serve(|| oracle.state(), |query, _| oracle.answer(query)));
}
