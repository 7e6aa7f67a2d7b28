//! A board game that four programs play against each other, on reserved gas.

#![no_std]

mod board;
mod driver;
mod game;
mod master;
mod turns;

use gearkit_program::{StateCell, answer_or_wait, decode, query};
use gstd::msg;
use master::Master;

static MASTER: StateCell<Master> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    MASTER.start(|call| Master::new(call.deployer()));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    answer_or_wait(|call| MASTER.with(|master| master.run(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    if let (Ok(question), Ok(code)) = (msg::reply_to(), msg::reply_code()) {
        MASTER.with(|master| master.hear(question, code.is_success()));
    }
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    MASTER.with(|master| query::serve(|| master.state(), |query, _| master.answer(query)));
}
