//! `Skim` and `Sync`, for tokens that arrive or vanish outside the pair's own calls.
//!
//! A token answers in order, so by the time that its balance is heard here, every transfer that it
//! includes is in the reserve or still claimed by an open operation. What is beyond both is surplus.

use crate::{
    deal::{Deal, Order, Terms},
    pair::Pair,
};
use dex_pair_io::{Error, Event, U256};
use gearkit_settlement::{Plan, Step, Then};
use gstd::{Vec, exec, vec};

impl Pair {
    pub fn sync(&mut self, terms: Terms) -> Result<Plan<Self>, Error> {
        // A reserve with no shares would set a price that nobody has paid for.
        if self.pool.total_shares == 0 {
            return Err(Error::InsufficientLiquidity);
        }
        Ok(self.count_balances(terms, Order::Sync { side: 0 }))
    }

    pub fn count_balances(&mut self, terms: Terms, order: Order) -> Plan<Self> {
        self.plan(terms, order, [0; 2], Some(self.ask_balance(0)))
    }

    /// A surplus is claimed as soon as it is found, so that no other `Skim` finds it too.
    pub fn commit_skim(&mut self, deal: &mut Deal, side: usize, balance: U256) -> Then<Event> {
        let mut found = deal.claims;
        found[side] = self.surplus(side, balance);
        if side == 0 {
            self.claim(deal, found);
            deal.order = Order::Skim { side: 1 };
            return Then::Steps(vec![self.ask_balance(1)]);
        }
        let (to, [amount_a, amount_b]) = (deal.terms.to, found);
        self.pay_out(deal, Event::Skim { to, amount_a, amount_b }, found.map(|amount| (to, amount)))
    }

    pub fn commit_sync(&mut self, deal: &mut Deal, side: usize, balance: U256) -> Then<Event> {
        // A claim's tokens may be on their way, so it never lowers the reserve: anyone could plant
        // one to move the price.
        let backed = self.pool.reserves[side].min(balance.low_u128());
        self.pool.reserves[side] = backed + self.surplus(side, balance);
        if side == 0 {
            deal.order = Order::Sync { side: 1 };
            return Then::Steps(vec![self.ask_balance(1)]);
        }
        let [reserve_a, reserve_b] = self.pool.reserves;
        Then::Done(Event::Sync { reserve_a, reserve_b }, Vec::new())
    }

    fn ask_balance(&self, side: usize) -> Step {
        self.tokens[side].balance_of(exec::program_id())
    }

    fn surplus(&self, side: usize, balance: U256) -> u128 {
        balance.saturating_sub(self.claimed[side] + self.pool.reserves[side]).low_u128()
    }
}
