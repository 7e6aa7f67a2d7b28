//! What the program remembers.

use crate::io::{Fault, Movement, State};
use alloc::collections::BTreeMap;
use gearkit_io::ActorId;
use gstd::msg;

#[derive(Default)]
pub struct Program {
    pub fault: Fault,
    pub token: ActorId,
    pub state: State,
    pub painting_held_for: Option<ActorId>,
    /// Each user's movement that is under way, with its transaction id.
    pub movements: BTreeMap<ActorId, (u64, Movement)>,
    pub last_tx: u64,
}

static mut PROGRAM: Option<Program> = None;

pub fn program() -> &'static mut Program {
    let cell = &raw mut PROGRAM;
    // SAFETY: a program has one thread, and no caller keeps the reference over another call.
    unsafe { (*cell).get_or_insert_default() }
}

pub fn has(fault: Fault) -> bool {
    program().fault == fault
}

pub fn caller() -> ActorId {
    msg::source().into_bytes().into()
}

pub fn balance(holder: ActorId) -> u128 {
    program().state.balances.get(&holder).copied().unwrap_or(0)
}

pub fn set_balance(holder: ActorId, balance: u128) {
    program().state.balances.insert(holder, balance);
}
