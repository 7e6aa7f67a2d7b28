//! A token that anyone can mint.

use crate::{
    cell::{balance, caller, has, program, set_balance},
    io::{Error, Fault, Reply},
};
use gearkit_io::ActorId;

pub fn mint(to: ActorId, amount: u128) -> Reply {
    let (supply, has_wrapped) = program().state.supply.overflowing_add(amount);
    if has_wrapped && !has(Fault::Overflows) {
        return Err(Error::TooMuch);
    }
    program().state.supply = supply;
    set_balance(to, balance(to).wrapping_add(amount));
    Ok(())
}

pub fn transfer(to: ActorId, amount: u128) -> Reply {
    let (from, held_before) = (caller(), balance(to));
    set_balance(from, balance(from).checked_sub(amount).ok_or(Error::TooLittle)?);
    let held = if has(Fault::MintsOnSelfTransfer) { held_before } else { balance(to) };
    set_balance(to, held + amount);
    Ok(())
}
