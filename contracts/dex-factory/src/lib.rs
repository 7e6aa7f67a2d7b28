//! Deploys one exchange pair for each two tokens, and says where the protocol's fee goes.

#![no_std]

mod factory;

use factory::Factory;
use gearkit_program::{StateCell, decode, or_refuse, query};

static FACTORY: StateCell<Factory> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    FACTORY.start(|call| or_refuse(Factory::new(call.caller, decode(call.payload))));
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&FACTORY);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&FACTORY);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    FACTORY.with(|factory| query::serve(|| factory.state(), |query, _| factory.answer(query)));
}
