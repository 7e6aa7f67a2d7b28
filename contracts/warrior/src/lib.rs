//! A warrior for Battle. It belongs to its deployer, and looks as its init says.

#![no_std]

use battle_io::{Appearance, Error, WarriorAction, WarriorInfo, WarriorQuery, WarriorState};
use gearkit_program::{Call, StateCell, decode, query, refuse, reply};

static WARRIOR: StateCell<WarriorInfo> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    WARRIOR.start(|call| {
        let appearance: Appearance = decode(call.payload);
        if !appearance.is_valid() {
            refuse(&Error::InvalidAppearance);
        }
        WarriorInfo { owner: call.caller, appearance }
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| match decode(call.payload) {
        WarriorAction::Describe => WARRIOR.with(|warrior| reply(warrior, call.value)),
    });
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    WARRIOR.with(|warrior| {
        query::serve(|| &*warrior, |WarriorQuery::All, _| WarriorState::All(warrior.clone()))
    });
}
