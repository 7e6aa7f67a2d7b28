//! Maps unique names to programs.

#![no_std]

mod names;

use gearkit_program::{Call, StateCell, decode, query, reply_result};
use names::Names;

static NAMES: StateCell<Names> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    NAMES.start(|call| Names::new(call.deployer()));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        reply_result(NAMES.with(|names| names.run(call, decode(call.payload))), call)
    });
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    NAMES.with(|names| query::serve(|| names.state(), |query, _| names.answer(query)));
}
