//! Sells a fungible token for native value, at a price that rises in steps.

#![no_std]

mod buyers;
mod payouts;
mod queries;
mod sale;
mod selling;

use crowdsale_io::IcoAction;
use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply_event};
use sale::Crowdsale;

static SALE: StateCell<Crowdsale> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    SALE.start(|call| or_refuse(Crowdsale::new(decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    // A purchase starts no operation and repeats none, so it is spared settlement's bookkeeping.
    let answered = Call::with(|call| {
        let IcoAction::Buy(amount) = decode(call.payload) else { return false };
        let bought = SALE.with(|sale| sale.buy(call, amount));
        reply_event(bought, call);
        true
    });
    if !answered {
        gearkit_settlement::handle(&SALE);
    }
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&SALE);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    SALE.with(|sale| query::serve(|| sale.state(), |query, now| sale.answer(query, now)));
}
