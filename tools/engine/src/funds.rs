//! Native value. What a message carries, and what pays for its gas, is in escrow meanwhile.

use crate::{
    error::{Fault, Refusal},
    rules::VARA,
    table::Table,
};
use gprimitives::ActorId;

#[derive(Clone, Default)]
pub struct Funds {
    /// None is below 1 VARA.
    balances: Table<ActorId, u128>,
    escrow: u128,
    /// The balances and the escrow together. While this fits, no sum of them overflows.
    total: u128,
}

impl Funds {
    pub fn balance(&self, account: ActorId) -> u128 {
        self.balances.get(&account).copied().unwrap_or(0)
    }

    pub fn escrow(&self) -> u128 {
        self.escrow
    }

    pub fn total(&self) -> u128 {
        self.total
    }

    pub fn set_balance(&mut self, account: ActorId, balance: u128) -> Result<(), Refusal> {
        if (1..VARA).contains(&balance) {
            return Err(Refusal::BelowMinimum(account));
        }
        let others = self.total - self.balance(account);
        self.total = others.checked_add(balance).ok_or(Refusal::TooMuchValue)?;
        self.store(account, balance);
        Ok(())
    }

    /// Moves value into escrow, and leaves the account at least `keep`.
    pub fn hold(&mut self, account: ActorId, value: u128, keep: u128) -> Result<(), Refusal> {
        let balance = self.balance(account);
        let spendable = balance.saturating_sub(keep);
        if value > spendable {
            return Err(Refusal::InsufficientBalance { account, spendable, needed: value });
        }
        self.escrow += value;
        self.store(account, balance - value);
        Ok(())
    }

    /// Pays out of escrow. What cannot lift the account to 1 VARA is lost.
    pub fn release(&mut self, account: ActorId, value: u128) -> Result<(), Fault> {
        if value > 0 {
            self.leave_escrow(value)?;
            self.store(account, self.balance(account) + value);
        }
        Ok(())
    }

    /// Destroys value in escrow. On Vara it would go to the validators and the treasury.
    pub fn burn(&mut self, value: u128) -> Result<(), Fault> {
        self.leave_escrow(value)?;
        self.total -= value;
        Ok(())
    }

    fn leave_escrow(&mut self, value: u128) -> Result<(), Fault> {
        self.escrow = self.escrow.checked_sub(value).ok_or_else(|| Fault::missing("escrow"))?;
        Ok(())
    }

    fn store(&mut self, account: ActorId, balance: u128) {
        if balance >= VARA {
            self.balances.insert(account, balance);
        } else {
            self.balances.remove(&account);
            self.total -= balance;
        }
    }
}
