//! A token as most are written, with its balances in a hash map. It knows only `Transfer`.

#![no_std]

use fungible_token_io::{Action, ActorId, Error, Event};
use gstd::{collections::HashMap, msg};

static mut BALANCES: Option<HashMap<ActorId, u128>> = None;

fn balances() -> &'static mut HashMap<ActorId, u128> {
    // SAFETY: a program has one thread, and each entry point calls this once.
    unsafe { gstd::static_mut!(BALANCES) }.get_or_insert_default()
}

#[unsafe(no_mangle)]
extern "C" fn init() {
    balances().insert(msg::source(), u128::MAX);
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    let Ok(Action::Transfer { to, amount, .. }) = msg::load() else {
        panic!("not a transfer");
    };
    let (from, balances) = (msg::source(), balances());
    let result = match balances.get_mut(&from).filter(|held| **held >= amount) {
        None => Err(Error::NotEnoughBalance),
        Some(held) => {
            *held -= amount;
            *balances.entry(to).or_default() += amount;
            Ok(Event::Transferred { from, to, amount })
        }
    };
    msg::reply(result, 0).expect("a reply");
}
