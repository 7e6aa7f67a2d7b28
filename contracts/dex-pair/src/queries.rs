//! What can be read from the pair.

use crate::pair::Pair;
use dex_pair_io::{State, StateQuery, StateReply};
use gearkit_program::query::{Budget, collect, page};

impl Pair {
    pub fn state(&self) -> State {
        let holders =
            Budget::new("the Pool and Balances queries").entries(self.shares.balances(), 32 + 16);
        State {
            token_a: self.tokens[0].0,
            token_b: self.tokens[1].0,
            factory: self.factory,
            pool: self.pool,
            balances: collect(self.shares.balances().iter(), holders),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Tokens => StateReply::Tokens(self.tokens[0].0, self.tokens[1].0),
            StateQuery::Pool => {
                let mut pool = self.pool;
                pool.accumulate(now);
                StateReply::Pool(pool)
            }
            StateQuery::BalanceOf(account) => {
                StateReply::BalanceOf(self.shares.balance_of(account))
            }
            StateQuery::Allowance { spender, account } => {
                StateReply::Allowance(self.shares.allowance(account, spender))
            }
            StateQuery::Balances { after, limit } => StateReply::Balances(collect(
                self.shares.balances().iter_after(after.as_ref()),
                page(limit),
            )),
            StateQuery::AmountOut { swap_kind, amount_in } => {
                StateReply::AmountOut(self.pool.amount_out(swap_kind, amount_in))
            }
            StateQuery::AmountIn { swap_kind, amount_out } => {
                StateReply::AmountIn(self.pool.amount_in(swap_kind, amount_out))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Owner => StateReply::Owner(self.owner.get()),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
        }
    }
}
