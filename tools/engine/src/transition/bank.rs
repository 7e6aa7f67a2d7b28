//! The bank holds what a message carries, and what pays for its gas, by Vara's rules for it.

use super::Transition;
use crate::{
    error::{Fault, Refusal},
    layout::{DEPOSITS, Deposits, NodeId, PAYOUTS, UNUSED_VALUE},
    rules::{BANK, RENT_POOL, TREASURY, VARA},
};
use gprimitives::ActorId;

/// What a deposit is for.
#[derive(Clone, Copy)]
pub(super) enum Purse {
    Gas,
    Value,
}

impl Transition {
    fn book(
        &mut self,
        owner: ActorId,
        purse: Purse,
        change: impl FnOnce(u128) -> Option<u128>,
    ) -> Result<(), Fault> {
        let mut deposits = DEPOSITS.get(&self.state.storage, owner).unwrap_or_default();
        let held = match purse {
            Purse::Gas => &mut deposits.gas,
            Purse::Value => &mut deposits.value,
        };
        *held = change(*held).ok_or_else(|| Fault::missing("a deposit in the bank"))?;
        if deposits == Deposits::default() {
            DEPOSITS.remove(&mut self.state.storage, owner);
        } else {
            DEPOSITS.set(&mut self.state.storage, owner, &deposits);
        }
        Ok(())
    }

    pub(super) fn pay_in(
        &mut self,
        (owner, keep_alive): (ActorId, bool),
        purse: Purse,
        value: u128,
    ) -> Result<(), Refusal> {
        if value > 0 {
            self.transfer(owner, BANK, value, keep_alive)?;
            self.book(owner, purse, |held| held.checked_add(value))?;
        }
        Ok(())
    }

    /// What cannot lift the account to 1 VARA stays in the bank for ever.
    fn pay_out(&mut self, to: ActorId, value: u128) -> Result<(), Fault> {
        if value < VARA && self.state.balance(to) + value < VARA {
            let unused = UNUSED_VALUE.get(&self.state.storage, ()).unwrap_or(0);
            UNUSED_VALUE.set(&mut self.state.storage, (), &(unused + value));
            return Ok(());
        }
        self.transfer(BANK, to, value, true).map_err(|refusal| Fault(refusal.to_string()))
    }

    /// Pays out the value of a message from `from`.
    pub(super) fn deliver(&mut self, from: ActorId, to: ActorId, value: u128) -> Result<(), Fault> {
        if value > 0 {
            self.book(from, Purse::Value, |held| held.checked_sub(value))?;
            self.pay_out(to, value)?;
        }
        Ok(())
    }

    /// Keeps the value of a failed message for the error reply that `to` sends.
    pub(super) fn rebook(&mut self, from: ActorId, to: ActorId, value: u128) -> Result<(), Fault> {
        if value > 0 {
            self.book(from, Purse::Value, |held| held.checked_sub(value))?;
            self.book(to, Purse::Value, |held| held.checked_add(value))?;
        }
        Ok(())
    }

    /// Spends gas. `payee` gets its price at the end of the block.
    pub(super) fn spend(&mut self, node: NodeId, gas: u64, payee: ActorId) -> Result<(), Fault> {
        if gas > 0 {
            let (payer, value) = self.state.spend_gas(node, gas)?;
            self.book(payer, Purse::Gas, |held| held.checked_sub(value))?;
            let owed = PAYOUTS.get(&self.state.storage, payee).unwrap_or(0);
            PAYOUTS.set(&mut self.state.storage, payee, &(owed + value));
        }
        Ok(())
    }

    /// Ends a message or a reservation, and refunds the gas that nothing else can use.
    pub(super) fn consume(&mut self, node: NodeId) -> Result<(), Fault> {
        if let Some((payer, value @ 1..)) = self.state.consume_gas(node)? {
            self.book(payer, Purse::Gas, |held| held.checked_sub(value))?;
            self.pay_out(payer, value)?;
        }
        Ok(())
    }

    /// Pays for the gas that the block has spent.
    pub fn settle(&mut self) -> Result<(), Fault> {
        for payee in [TREASURY, RENT_POOL] {
            if let Some(value) = PAYOUTS.take(&mut self.state.storage, payee) {
                self.pay_out(payee, value)?;
            }
        }
        Ok(())
    }
}
