//! An arcade game's tournaments and rewards.

#![no_std]

mod admin;
mod game;
mod queries;
mod rewards;
mod scoring;
mod tournaments;

use game::VaraMan;
use gearkit_program::{StateCell, decode, or_refuse, query};

static GAME: StateCell<VaraMan> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    GAME.start(|call| or_refuse(VaraMan::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&GAME);
    if let Some(inheritor) = GAME.with(|game| game.last_will()) {
        gstd::exec::exit(inheritor);
    }
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&GAME);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    GAME.with(|game| query::serve(|| game.state(), |query, now| game.answer(query, now)));
}
