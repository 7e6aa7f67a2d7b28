//! Sells a fungible token for native value, at a price that rises in steps.

#![no_std]

mod sale;

use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply};
use sale::Crowdsale;

static SALE: StateCell<Crowdsale> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    Call::with(|call| {
        SALE.init(or_refuse(Crowdsale::new(decode(call.payload))));
        reply(&(), call.value);
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&SALE);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&SALE);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    SALE.with(|sale| query::serve(|| sale.state(), |query, now| sale.answer(query, now)));
}
