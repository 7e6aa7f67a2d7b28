//! Native value, by the rules of the Balances pallet.

use super::Transition;
use crate::{
    error::Refusal,
    event::Event,
    layout::{ACCOUNTS, ISSUANCE, LOCKS, Lock},
    rules::{DUST_POOL, VARA},
};
use gprimitives::ActorId;

/// The lock that keeps a program's deposit in it.
const PROGRAM_LOCK: [u8; 8] = *b"glock/ed";
const FOR_ALL_REASONS: u8 = 2;

impl Transition {
    /// Opens an account that reaches 1 VARA, and wipes one that falls below it.
    fn write_balance(&mut self, id: ActorId, balance: u128) {
        let mut account = self.state.account(id);
        let existed = account.exists();
        account.providers = (account.providers + u32::from(balance >= VARA))
            .saturating_sub(u32::from(account.free >= VARA));
        let dust = if balance < VARA && account.reserved == 0 { balance } else { 0 };
        account.free = balance - dust;
        if account.exists() {
            ACCOUNTS.set(&mut self.state.storage, id.into(), &account);
            self.events.extend((!existed).then_some(Event::AccountOpened { account: id, balance }));
        } else if existed {
            ACCOUNTS.remove(&mut self.state.storage, id.into());
            self.events.push(Event::AccountWiped(id));
        }
        if dust > 0 {
            self.events.push(Event::DustLost { account: id, value: dust });
            match self.state.balance(DUST_POOL) {
                0 => self.set_issuance(self.state.total_value().saturating_sub(dust)),
                pooled => self.write_balance(DUST_POOL, pooled + dust),
            }
        }
    }

    fn set_issuance(&mut self, total: u128) {
        ISSUANCE.set(&mut self.state.storage, (), &total);
    }

    /// Makes or destroys value. While the total fits, no sum of balances overflows.
    pub fn set_balance(&mut self, id: ActorId, balance: u128) -> Result<(), Refusal> {
        let account = self.state.account(id);
        if balance < VARA && (balance > 0 || account.consumers > 0 || self.state.is_active(id)) {
            return Err(Refusal::BelowMinimum(id));
        }
        let others = self.state.total_value().saturating_sub(account.free);
        self.set_issuance(others.checked_add(balance).ok_or(Refusal::TooMuchValue)?);
        self.write_balance(id, balance);
        Ok(())
    }

    /// What `account` would have left after paying `value`.
    fn after_paying(&self, id: ActorId, value: u128, keep_alive: bool) -> Result<u128, Refusal> {
        let account = self.state.account(id);
        match account.spendable(keep_alive) {
            spendable if value > spendable => {
                Err(Refusal::InsufficientBalance { account: id, spendable, needed: value })
            }
            _ => Ok(account.free - value),
        }
    }

    pub fn transfer(
        &mut self,
        from: ActorId,
        to: ActorId,
        value: u128,
        keep_alive: bool,
    ) -> Result<(), Refusal> {
        if value == 0 {
            return Ok(());
        }
        let left = self.after_paying(from, value, keep_alive)?;
        if from == to {
            return Ok(());
        }
        if self.state.balance(to) + value < VARA {
            return Err(Refusal::BelowMinimum(to));
        }
        self.write_balance(from, left);
        self.write_balance(to, self.state.balance(to) + value);
        self.events.push(Event::Transferred { from, to, value });
        Ok(())
    }

    /// Takes a fee out of an account, which has to stay alive.
    pub fn withdraw(&mut self, account: ActorId, value: u128) -> Result<(), Refusal> {
        let left = self.after_paying(account, value, true)?;
        self.set_balance(account, left)?;
        self.events.push(Event::Withdrawn { account, value });
        Ok(())
    }

    pub fn deposit(&mut self, account: ActorId, value: u128) -> Result<(), Refusal> {
        let balance = self.state.balance(account).checked_add(value);
        self.events.push(Event::Deposited { account, value });
        self.set_balance(account, balance.ok_or(Refusal::TooMuchValue)?)
    }

    /// Locks a program's deposit for as long as it lives, or frees it.
    pub(super) fn lock_deposit(&mut self, program: ActorId, is_locked: bool) {
        let (mut account, storage) = (self.state.account(program), &mut self.state.storage);
        let mut locks = LOCKS.take(storage, program.into()).unwrap_or_default();
        locks.retain(|lock| lock.id != PROGRAM_LOCK);
        let lock = Lock { id: PROGRAM_LOCK, amount: VARA, reasons: FOR_ALL_REASONS };
        locks.extend(is_locked.then_some(lock));
        if !locks.is_empty() {
            LOCKS.set(storage, program.into(), &locks);
        }
        let (before, after) = (account.frozen, locks.iter().map(|lock| lock.amount).max());
        account.frozen = after.unwrap_or(0);
        if account.reserved == 0 {
            account.consumers = (account.consumers + u32::from(after.is_some()))
                .saturating_sub(u32::from(before > 0));
        }
        ACCOUNTS.set(storage, program.into(), &account);
        let value = account.frozen.abs_diff(before);
        self.events.extend((value > 0).then_some(match is_locked {
            true => Event::Locked { account: program, value },
            false => Event::Unlocked { account: program, value },
        }));
    }
}
