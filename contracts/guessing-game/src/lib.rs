//! Awards an NFT to whoever guesses a number that drand decides.

#![no_std]

mod game;

use game::GuessingGame;
use gearkit_program::{StateCell, decode, or_refuse, query};

static GAME: StateCell<GuessingGame> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    GAME.start(|call| or_refuse(GuessingGame::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&GAME);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&GAME);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    GAME.with(|game| query::serve(|| game.state(), |query, _| game.answer(query)));
}
