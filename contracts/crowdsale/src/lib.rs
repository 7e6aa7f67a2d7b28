//! Sells a fungible token for native value, at a price that rises in steps.

#![no_std]

mod sale;

use gearkit_program::{StateCell, decode, or_refuse, query};
use sale::Crowdsale;

static SALE: StateCell<Crowdsale> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    SALE.start(|call| or_refuse(Crowdsale::new(decode(call.payload))));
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
