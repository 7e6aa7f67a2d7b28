//! What can be read from the token.

use crate::token::Token;
use fungible_token_io::{ActorId, State, StateQuery, StateReply};
use gearkit_program::query::{Budget, collect, page};
use gstd::Vec;

impl Token {
    pub fn state(&self) -> State {
        let mut budget = Budget::new("the Balances and Allowances queries");
        let holders = budget.entries(self.ledger.balances(), 32 + 16);
        let allowances = budget.entries(self.ledger.allowances(), 32 + 32 + 16);
        State {
            name: self.name.clone(),
            symbol: self.symbol.clone(),
            decimals: self.decimals,
            total_supply: self.ledger.total_supply(),
            balances: self.balances(None, holders),
            allowances: self.allowances(None, allowances),
            roles: self.roles.members(),
            config: self.transactions.config(),
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        let (ledger, log) = (&self.ledger, &self.transactions);
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Name => StateReply::Name(self.name.clone()),
            StateQuery::Symbol => StateReply::Symbol(self.symbol.clone()),
            StateQuery::Decimals => StateReply::Decimals(self.decimals),
            StateQuery::TotalSupply => StateReply::TotalSupply(ledger.total_supply()),
            StateQuery::BalanceOf(account) => StateReply::BalanceOf(ledger.balance_of(account)),
            StateQuery::Allowance { spender, account } => {
                StateReply::Allowance(ledger.allowance(account, spender))
            }
            StateQuery::GetTxValidityTime { account, tx_id } => {
                StateReply::GetTxValidityTime(log.valid_until(account, tx_id, now))
            }
            StateQuery::Roles => StateReply::Roles(self.roles.members()),
            StateQuery::Config => StateReply::Config(log.config()),
            StateQuery::Balances { after, limit } => {
                StateReply::Balances(self.balances(after, page(limit)))
            }
            StateQuery::Allowances { after, limit } => {
                StateReply::Allowances(self.allowances(after, page(limit)))
            }
            StateQuery::Transactions { account, after, limit } => {
                StateReply::Transactions(collect(log.records(account, after), page(limit)))
            }
            StateQuery::IsTxUsed { account, tx_id } => {
                StateReply::IsTxUsed(log.is_used(account, tx_id))
            }
            StateQuery::Offers => StateReply::Offers(self.roles.offers()),
            StateQuery::PaymentsHeld => StateReply::PaymentsHeld(log.payments_held()),
        }
    }

    fn balances(&self, after: Option<ActorId>, count: usize) -> Vec<(ActorId, u128)> {
        collect(self.ledger.balances().iter_after(after.as_ref()), count)
    }

    fn allowances(
        &self,
        after: Option<(ActorId, ActorId)>,
        count: usize,
    ) -> Vec<(ActorId, ActorId, u128)> {
        let entries = self.ledger.allowances().iter_after(after.as_ref());
        collect(entries.map(|((owner, spender), amount)| (owner, spender, amount)), count)
    }
}
