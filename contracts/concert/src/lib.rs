//! Sells fungible tickets, and turns them into NFTs when the concert is held.

#![no_std]

mod budget;
mod sale;
mod tickets;
mod venue;

use gearkit_program::{StateCell, decode, or_refuse, query};
use venue::Venue;

static VENUE: StateCell<Venue> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    VENUE.start(|call| or_refuse(Venue::new(decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&VENUE);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&VENUE);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    VENUE.with(|venue| query::serve(|| venue.state(), |query, _| venue.answer(query)));
}
