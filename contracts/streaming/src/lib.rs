//! Profiles, a schedule of streams, and subscriptions. The video itself never touches the chain.

#![no_std]

mod queries;
mod studio;

use gearkit_program::{Call, StateCell, decode, query, reply_event};
use studio::Studio;

static STUDIO: StateCell<Studio> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    STUDIO.start(|call| Studio::new(call.deployer()));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| {
        reply_event(STUDIO.with(|studio| studio.run(call, decode(call.payload))), call)
    });
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    STUDIO.with(|studio| query::serve(|| studio.state(), |query, _| studio.answer(query)));
}
