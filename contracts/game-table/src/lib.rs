//! A table of draw-card, for two players. Another game's program differs only in its `Rules`.

#![no_std]

use draw_card::Rules;
use gearkit_program::StateCell;
use gearkit_table_host::{self as host, Host};

static TABLE: StateCell<Host<Rules>> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    host::init(&TABLE);
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    host::handle(&TABLE);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    host::handle_reply(&TABLE);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    host::state(&TABLE);
}
