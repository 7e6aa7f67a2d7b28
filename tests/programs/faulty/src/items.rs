//! Many kinds of item, which move in batches.

use crate::{
    cell::{caller, has, program},
    io::{Error, Fault, Reply},
};
use gearkit_io::ActorId;

fn held(holder: ActorId, id: u8) -> u128 {
    let found = program().state.items.iter().find(|item| (item.0, item.1) == (holder, id));
    found.map_or(0, |item| item.2)
}

fn set(holder: ActorId, id: u8, amount: u128) {
    program().state.items.retain(|item| (item.0, item.1) != (holder, id));
    program().state.items.push((holder, id, amount));
}

pub fn mint(id: u8, amount: u32) -> Reply {
    program().state.supply += u128::from(amount);
    set(caller(), id, held(caller(), id) + u128::from(amount));
    Ok(())
}

pub fn transfer(to: ActorId, ids: &[u8], amounts: &[u32]) -> Reply {
    let from = caller();
    let batch = || ids.iter().copied().zip(amounts.iter().copied().map(u128::from));
    for (id, amount) in batch() {
        let whole = batch().filter(|other| other.0 == id).map(|other| other.1).sum();
        if held(from, id) < if has(Fault::SpendsRepeatedId) { amount } else { whole } {
            return Err(Error::TooLittle);
        }
    }
    for (id, amount) in batch() {
        set(from, id, held(from, id).saturating_sub(amount));
        set(to, id, held(to, id) + amount);
    }
    Ok(())
}
