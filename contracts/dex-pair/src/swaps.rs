//! Swaps. Each is quoted when it arrives, to refuse early, and priced when its tokens have.

use crate::{
    deal::{Deal, Order, Terms},
    pair::Pair,
};
use dex_pair_io::{Error, Event, SwapKind};
use gearkit_settlement::{Plan, Then};
use gstd::vec;

/// How often a swap for an exact amount goes back for more tokens because the price has risen.
const MAX_TOP_UPS: u8 = 2;

/// `amount` of the token that goes in, and none of the other.
fn going_in(kind: SwapKind, amount: u128) -> [u128; 2] {
    let mut amounts = [0; 2];
    amounts[kind.sides().0] = amount;
    amounts
}

impl Pair {
    pub fn sell(
        &mut self,
        terms: Terms,
        kind: SwapKind,
        amount_in: u128,
        out_min: u128,
    ) -> Result<Plan<Self>, Error> {
        self.proceeds(kind, amount_in, out_min)?;
        Ok(self.plan(terms, Order::Sell { kind, out_min }, going_in(kind, amount_in), None))
    }

    pub fn commit_sell(
        &mut self,
        deal: &mut Deal,
        kind: SwapKind,
        out_min: u128,
    ) -> Result<Then<Event>, Error> {
        let amount_in = deal.claims[kind.sides().0];
        self.swap(deal, kind, amount_in, self.proceeds(kind, amount_in, out_min)?)
    }

    /// It collects today's cost and not the maximum, which the buyer may neither hold nor approve.
    pub fn buy(
        &mut self,
        terms: Terms,
        kind: SwapKind,
        amount_out: u128,
        in_max: u128,
    ) -> Result<Plan<Self>, Error> {
        let cost = going_in(kind, self.cost(kind, amount_out, in_max)?);
        Ok(self.plan(terms, Order::Buy { kind, amount_out, in_max, top_ups: 0 }, cost, None))
    }

    pub fn commit_buy(
        &mut self,
        deal: &mut Deal,
        kind: SwapKind,
        amount_out: u128,
        in_max: u128,
        top_ups: u8,
    ) -> Result<Then<Event>, Error> {
        let (side, cost) = (kind.sides().0, self.cost(kind, amount_out, in_max)?);
        let missing = cost.saturating_sub(deal.claims[side]);
        if missing == 0 {
            return self.swap(deal, kind, cost, amount_out);
        }
        if top_ups == MAX_TOP_UPS {
            return Err(Error::PriceKeepsMoving);
        }
        deal.order = Order::Buy { kind, amount_out, in_max, top_ups: top_ups + 1 };
        self.claim(deal, going_in(kind, cost));
        Ok(Then::Steps(vec![self.tokens[side].collect(deal.terms.sender, missing)]))
    }

    fn proceeds(&self, kind: SwapKind, amount_in: u128, out_min: u128) -> Result<u128, Error> {
        let amount_out = self.pool.amount_out(kind, amount_in)?;
        (amount_out >= out_min).then_some(amount_out).ok_or(Error::BelowMinimum)
    }

    fn cost(&self, kind: SwapKind, amount_out: u128, in_max: u128) -> Result<u128, Error> {
        let amount_in = self.pool.amount_in(kind, amount_out)?;
        (amount_in <= in_max).then_some(amount_in).ok_or(Error::AboveMaximum)
    }

    /// The one place where a swap moves the reserves. What was collected beyond `amount_in` goes back.
    fn swap(
        &mut self,
        deal: &mut Deal,
        kind: SwapKind,
        amount_in: u128,
        amount_out: u128,
    ) -> Result<Then<Event>, Error> {
        let ((into, out_of), Terms { sender, to, .. }, k) =
            (kind.sides(), deal.terms, self.pool.k());
        self.pool.reserves[into] =
            self.pool.reserves[into].checked_add(amount_in).ok_or(Error::Overflow)?;
        self.pool.reserves[out_of] -= amount_out;
        assert!(self.pool.k() >= k, "k would fall");

        let mut payouts = [(to, amount_out); 2];
        payouts[into] = (sender, deal.claims[into] - amount_in);
        Ok(self.pay_out(deal, Event::Swap { kind, sender, to, amount_in, amount_out }, payouts))
    }
}
