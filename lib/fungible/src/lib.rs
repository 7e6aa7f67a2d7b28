//! Balances, allowances and supply of a fungible token.
//!
//! The ledger knows nothing of roles or transaction ids. A method that fails has changed nothing.

#![no_std]
#![warn(missing_docs)]

use fungible_token_io::{ActorId, Error, MAX_BATCH, UNLIMITED};
use gearkit_storage::PagedMap;

/// What each spender may spend, by owner and then spender.
pub type Allowances<const ROOT: usize> = PagedMap<(ActorId, ActorId), u128, ROOT>;

/// A ledger whose balances always add up to its supply. The parameters size the roots of its two
/// maps, which a program that mostly does other things can make smaller.
#[derive(Default)]
pub struct Ledger<const ROOT: usize = 768, const ALLOWANCES: usize = 96> {
    total_supply: u128,
    /// Empty accounts take no space.
    balances: PagedMap<ActorId, u128, ROOT>,
    allowances: Allowances<ALLOWANCES>,
}

impl<const ROOT: usize, const ALLOWANCES: usize> Ledger<ROOT, ALLOWANCES> {
    /// The sum of all balances.
    pub fn total_supply(&self) -> u128 {
        self.total_supply
    }

    /// What `account` holds.
    pub fn balance_of(&self, account: ActorId) -> u128 {
        self.balances.get(&account).unwrap_or(0)
    }

    /// What `spender` may still spend of the tokens of `owner`.
    pub fn allowance(&self, owner: ActorId, spender: ActorId) -> u128 {
        self.allowances.get(&(owner, spender)).unwrap_or(0)
    }

    /// Every balance, for paging.
    pub fn balances(&self) -> &PagedMap<ActorId, u128, ROOT> {
        &self.balances
    }

    /// Every allowance, for paging.
    pub fn allowances(&self) -> &Allowances<ALLOWANCES> {
        &self.allowances
    }

    /// Replaces the allowance of `spender`.
    pub fn approve(&mut self, owner: ActorId, spender: ActorId, amount: u128) -> Result<(), Error> {
        nonzero(spender)?;
        self.allowances.set((owner, spender), amount);
        Ok(())
    }

    /// Creates tokens for every recipient, or for none.
    pub fn mint(&mut self, recipients: &[(ActorId, u128)]) -> Result<(), Error> {
        let total = checked_total(recipients)?.ok_or(Error::SupplyOverflow)?;
        self.update(None, total, recipients)
    }

    /// Destroys tokens of `from`.
    pub fn burn(&mut self, from: ActorId, amount: u128) -> Result<(), Error> {
        self.update(Some(nonzero(from)?), amount, &[])
    }

    /// Pays every recipient from the balance of `from`, or none of them.
    ///
    /// A caller other than `from` spends its allowance. It needs one even to move nothing, so that
    /// strangers cannot plant transfers in an account's history.
    pub fn transfer(
        &mut self,
        caller: ActorId,
        from: ActorId,
        recipients: &[(ActorId, u128)],
    ) -> Result<(), Error> {
        nonzero(from)?;
        let total = checked_total(recipients)?.ok_or(Error::NotEnoughBalance)?;
        let allowance = if caller == from { UNLIMITED } else { self.allowance(from, caller) };
        if allowance < total.max(1) {
            return Err(Error::NotAllowedToTransfer);
        }
        self.update(Some(from), total, recipients)?;
        if allowance != UNLIMITED {
            self.allowances.set((from, caller), allowance - total);
        }
        Ok(())
    }

    /// The one place where balances change. It takes `total` from `from`, or from new supply, and
    /// gives it to the recipients, or destroys it if there are none.
    fn update(
        &mut self,
        from: Option<ActorId>,
        total: u128,
        recipients: &[(ActorId, u128)],
    ) -> Result<(), Error> {
        if let Some(from) = from {
            let debited = self.balances.update(from, |held| held.checked_sub(total));
            debited.ok_or(Error::NotEnoughBalance)?;
        } else {
            let supply = self.total_supply.checked_add(total);
            self.total_supply = supply.ok_or(Error::SupplyOverflow)?;
        }
        if recipients.is_empty() {
            self.total_supply -= total;
        }
        for &(to, amount) in recipients {
            // After the debit, so that paying oneself nets to nothing. The supply bounds the sum.
            self.balances.update(to, |held| Some(held + amount));
        }
        Ok(())
    }
}

fn nonzero(account: ActorId) -> Result<ActorId, Error> {
    if account.is_zero() {
        return Err(Error::ZeroAddress);
    }
    Ok(account)
}

/// Checks a list of recipients, and returns what they get in all unless that overflows.
fn checked_total(recipients: &[(ActorId, u128)]) -> Result<Option<u128>, Error> {
    if recipients.is_empty() {
        return Err(Error::EmptyBatch);
    }
    if recipients.len() > MAX_BATCH as usize {
        return Err(Error::BatchTooLarge { max: MAX_BATCH });
    }
    let mut total = Some(0_u128);
    for &(to, amount) in recipients {
        nonzero(to)?;
        total = total.and_then(|total| total.checked_add(amount));
    }
    Ok(total)
}
