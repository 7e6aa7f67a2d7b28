//! Deposits and withdrawals, and the protocol's fee, which is settled with each.

use crate::{
    deal::{Deal, Order, Terms},
    pair::Pair,
};
use dex_factory_io::{FEE_TO_REPLY, FactoryAction};
use dex_pair_io::{ActorId, Error, Event, LOCKED_SHARES, Pool, SwapKind, U256};
use gearkit_settlement::{Plan, Step, Then, address_in, ask_address};
use gstd::{Encode, exec, vec};

fn at_least(amounts: [u128; 2], minimums: [u128; 2]) -> Result<[u128; 2], Error> {
    match amounts {
        [a, b] if a < minimums[0] || b < minimums[1] => Err(Error::BelowMinimum),
        // One empty side is allowed, or a token that wipes its reserve would trap the other.
        [0, 0] => Err(Error::AmountTooSmall),
        _ => Ok(amounts),
    }
}

impl Pair {
    pub fn add(
        &mut self,
        terms: Terms,
        desired: [u128; 2],
        minimums: [u128; 2],
    ) -> Result<Plan<Self>, Error> {
        let amounts = at_least(self.pool.deposit(desired)?, minimums)?;
        self.pool.shares_for(amounts)?;
        Ok(self.plan(terms, Order::Add { minimums }, amounts, self.ask_factory()))
    }

    /// The price may have moved since the tokens were sent for. What no longer matches it goes back.
    pub fn commit_add(
        &mut self,
        deal: &mut Deal,
        minimums: [u128; 2],
        fee_to: Option<ActorId>,
    ) -> Result<Then<Event>, Error> {
        let (Terms { sender, to, .. }, collected) = (deal.terms, deal.claims);
        let mut pool = self.with_protocol_shares(fee_to);
        let fee = pool.total_shares - self.pool.total_shares;
        // Amounts that still match are kept, because matching them again would round twice.
        let still_match = pool.quote(SwapKind::BForA, collected[1]) == Ok(collected[0]);
        let matched = if still_match { collected } else { pool.deposit(collected)? };
        let amounts @ [amount_a, amount_b] = at_least(matched, minimums)?;
        let liquidity = pool.shares_for(amounts)?;
        let locked = if pool.total_shares == 0 { LOCKED_SHARES } else { 0 };
        let sum = |a: u128, b: u128| a.checked_add(b).ok_or(Error::Overflow);
        pool.total_shares = sum(pool.total_shares, liquidity + locked)?;
        pool.reserves = [sum(pool.reserves[0], amount_a)?, sum(pool.reserves[1], amount_b)?];

        self.shares.mint(&[(to, liquidity), (exec::program_id(), locked)])?;
        self.adopt(pool, fee_to, fee)?;
        let event = Event::AddedLiquidity { sender, to, amount_a, amount_b, liquidity };
        Ok(self.pay_out(deal, event, [0, 1].map(|side| (sender, collected[side] - amounts[side]))))
    }

    /// The shares stay the sender's until the commit burns them, so there is nothing to undo.
    pub fn remove(
        &mut self,
        terms: Terms,
        shares: u128,
        minimums: [u128; 2],
        now: u64,
    ) -> Result<Plan<Self>, Error> {
        let order = Order::Remove { shares, minimums };
        self.withdrawal(&self.pool, terms.sender, shares, minimums)?;
        if let Some(question) = self.ask_factory() {
            return Ok(self.plan(terms, order, [0; 2], Some(question)));
        }
        let mut deal = Deal { terms, order, claims: [0; 2] };
        self.pool.accumulate(now);
        let then = self.commit_remove(&mut deal, shares, minimums, None)?;
        Ok(Plan::starting(terms.sender, deal, then))
    }

    pub fn commit_remove(
        &mut self,
        deal: &mut Deal,
        liquidity: u128,
        minimums: [u128; 2],
        fee_to: Option<ActorId>,
    ) -> Result<Then<Event>, Error> {
        let Terms { sender, to, .. } = deal.terms;
        let mut pool = self.with_protocol_shares(fee_to);
        let fee = pool.total_shares - self.pool.total_shares;
        let amounts @ [amount_a, amount_b] = self.withdrawal(&pool, sender, liquidity, minimums)?;
        pool.total_shares -= liquidity;
        pool.reserves = [pool.reserves[0] - amount_a, pool.reserves[1] - amount_b];

        self.shares.burn(sender, liquidity)?;
        self.adopt(pool, fee_to, fee)?;
        let event = Event::RemovedLiquidity { sender, to, amount_a, amount_b, liquidity };
        Ok(self.pay_out(deal, event, amounts.map(|amount| (to, amount))))
    }

    fn withdrawal(
        &self,
        pool: &Pool,
        holder: ActorId,
        shares: u128,
        minimums: [u128; 2],
    ) -> Result<[u128; 2], Error> {
        if self.shares.balance_of(holder) < shares {
            return Err(Error::NotEnoughBalance);
        }
        at_least(pool.worth_of(shares)?, minimums)
    }

    fn ask_factory(&self) -> Option<Step> {
        self.factory
            .map(|factory| ask_address(factory, FactoryAction::FeeTo.encode(), vec![FEE_TO_REPLY]))
    }

    /// Who gets the protocol's fee, given the result of an operation's last step. An address that would
    /// lose it counts as none.
    pub fn fee_to(&self, result: U256) -> Option<ActorId> {
        self.factory
            .map(|_| address_in(result))
            .filter(|account| self.check_recipient(*account).is_ok())
    }

    /// A copy of the pool to work on, in which the protocol's new shares are counted.
    fn with_protocol_shares(&self, fee_to: Option<ActorId>) -> Pool {
        let fee = fee_to.map_or(0, |_| self.pool.protocol_shares());
        Pool { total_shares: self.pool.total_shares + fee, ..self.pool }
    }

    /// Makes the working copy the pool, and mints the protocol's shares, for which it has room.
    fn adopt(&mut self, pool: Pool, fee_to: Option<ActorId>, fee: u128) -> Result<(), Error> {
        self.pool = Pool { k_last: fee_to.map_or(U256::zero(), |_| pool.k()), ..pool };
        fee_to.map_or(Ok(()), |fee_to| Ok(self.shares.mint(&[(fee_to, fee)])?))
    }
}
