//! The entry points of my-token. Its rules are in `token.rs`.

#![no_std]

extern crate alloc;

mod token;

use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply_result};
use token::Token;

static TOKEN: StateCell<Token> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    TOKEN.start(|call| or_refuse(Token::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        reply_result(TOKEN.with(|token| token.run(call, decode(call.payload))), call)
    });
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    TOKEN.with(|token| query::serve(|| token.state(), |query, _| token.answer(query)));
}
