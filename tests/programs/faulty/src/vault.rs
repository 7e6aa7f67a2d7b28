//! Keeps up to 1,000 tokens for each user.

use crate::{
    cell::{balance, caller, has, program, set_balance},
    io::{Error, Fault, Movement, Reply},
    token,
};

const MOST: u128 = 1_000;

pub async fn handle(movement: Movement) -> Reply {
    let user = caller();
    let tx = match program().movements.get(&user) {
        Some(&(tx, open)) if open == movement && !has(Fault::StaysLocked) => tx,
        Some(_) => return Err(Error::Locked),
        None => {
            if !has(Fault::PanicsAfterAwait) {
                balance_after(balance(user), movement)?;
            }
            program().last_tx += 1;
            let tx = program().last_tx;
            program().movements.insert(user, (tx, movement));
            tx
        }
    };
    let moved = match movement {
        Movement::Deposit(amount) => token::transfer(Some(tx), user, token::own_address(), amount),
        Movement::Withdraw(amount) => {
            let tx_id = (!has(Fault::PaysTwice)).then_some(tx);
            token::transfer(tx_id, token::own_address(), user, amount)
        }
    };
    let moved = moved.await;
    let is_open = program().movements.get(&user) == Some(&(tx, movement));
    if is_open && !matches!(moved, Err(Error::NoAnswer)) {
        program().movements.remove(&user);
        if moved.is_ok() {
            let after = balance_after(balance(user), movement);
            set_balance(user, after.unwrap_or_else(|_| panic!("the balance is out of range")));
        }
    }
    moved
}

fn balance_after(balance: u128, movement: Movement) -> Result<u128, Error> {
    match movement {
        Movement::Deposit(amount) if amount > MOST - balance => Err(Error::TooMuch),
        Movement::Deposit(amount) => Ok(balance + amount),
        Movement::Withdraw(amount) => balance.checked_sub(amount).ok_or(Error::TooLittle),
    }
}
