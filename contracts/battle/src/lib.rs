//! Knock-out tournaments between warriors.

#![no_std]

mod application;
mod arena;
mod ballot;
mod bracket;
mod clock;
mod combat;
mod dice;
mod entry;
mod lobby;
mod queries;
mod record;
mod stage;

use arena::Arena;
use gearkit_program::{StateCell, decode, or_refuse, query};

static ARENA: StateCell<Arena> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    ARENA.start(|call| or_refuse(Arena::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&ARENA);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&ARENA);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    ARENA.with(|arena| query::serve(|| arena.state(), |query, _| arena.answer(query)));
}
