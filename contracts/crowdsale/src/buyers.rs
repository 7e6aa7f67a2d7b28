//! What each buyer has bought and is still owed. It is one map, so that a purchase writes one page.

use crowdsale_io::{ActorId, OperationId};
use gearkit_program::query::Budget;
use gearkit_storage::PagedMap;

/// The most buyers who have claimed that one search for the next passes over.
const MAX_SKIPPED: usize = 10_000;

/// Tokens that no operation is sending yet, and what they cost.
type Owed = (u128, u128);

/// What a buyer has bought and is owed, and its latest payout. That is 0 if it has had none, since
/// the start comes first.
type Account = ((u128, Owed), OperationId);

#[derive(Default)]
pub struct Buyers {
    accounts: PagedMap<ActorId, Account, 226>,
    /// The sum of the tokens that they are owed.
    owed: u128,
    /// Nobody up to this address is owed anything.
    cursor: Option<ActorId>,
}

impl Buyers {
    pub fn bought(&self, buyer: ActorId) -> u128 {
        self.get(buyer).0.0
    }

    pub fn owed(&self, buyer: ActorId) -> Owed {
        self.get(buyer).0.1
    }

    pub fn latest_payout(&self, buyer: ActorId) -> Option<OperationId> {
        Some(self.get(buyer).1).filter(|id| *id > 0)
    }

    pub fn total_owed(&self) -> u128 {
        self.owed
    }

    pub fn add(&mut self, buyer: ActorId, amount: u128, cost: u128) {
        self.owed += amount;
        self.change(buyer, &mut |((bought, (owed, paid)), _)| {
            (*bought, *owed, *paid) = (*bought + amount, *owed + amount, *paid + cost);
        });
    }

    /// The operation `payout` takes over what `buyer` is owed, if that is anything.
    pub fn take_owed(&mut self, buyer: ActorId, payout: OperationId) -> Owed {
        let mut taken = (0, 0);
        self.change(buyer, &mut |((_, owed), latest)| {
            if owed.0 > 0 {
                (taken, *latest) = (core::mem::take(owed), payout);
            }
        });
        self.owed -= taken.0;
        taken
    }

    pub fn refunded(&mut self, buyer: ActorId, amount: u128) {
        self.change(buyer, &mut |((bought, _), latest)| (*bought, *latest) = (*bought - amount, 0));
    }

    /// The next buyer that is owed tokens, unless it is far off. Only for a sale that has ended.
    pub fn next_owed(&mut self) -> Option<ActorId> {
        for (buyer, ((_, (owed, _)), _)) in
            self.accounts.iter_after(self.cursor.as_ref()).take(MAX_SKIPPED)
        {
            self.cursor = Some(buyer);
            if owed > 0 {
                return Some(buyer);
            }
        }
        None
    }

    /// Each buyer above `after`, with what it has bought.
    pub fn list(&self, after: Option<ActorId>) -> impl Iterator<Item = (ActorId, u128)> {
        self.accounts.iter_after(after.as_ref()).map(|(buyer, ((bought, _), _))| (buyer, bought))
    }

    /// How many there are, if the whole state can list them.
    pub fn count(&self) -> usize {
        Budget::new("the Sale and Buyers queries").entries(&self.accounts, 32 + 16)
    }

    fn get(&self, buyer: ActorId) -> Account {
        self.accounts.get(&buyer).unwrap_or_default()
    }

    /// Not generic, because every message pays for each copy of the map's code.
    #[inline(never)]
    fn change(&mut self, buyer: ActorId, change: &mut dyn FnMut(&mut Account)) {
        self.accounts.update(buyer, |mut account| {
            change(&mut account);
            Some(account)
        });
    }
}
