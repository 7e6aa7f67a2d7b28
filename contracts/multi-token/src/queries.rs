//! What can be read from the multi-token.

use crate::token::MultiToken;
use gearkit_program::query::{Budget, collect, page};
use gstd::Vec;
use multi_token_io::{ActorId, Error, State, StateQuery, StateReply, TokenId, U256};

fn budget() -> Budget {
    Budget::new("the Supplies, Balances and AllOperators queries")
}

impl MultiToken {
    pub fn state(&self) -> State {
        let (ledger, mut budget) = (&self.ledger, budget());
        // An NFT's id also stands before its metadata.
        let ids = budget.entries(ledger.issues(), 3 * 32);
        let balances = budget.entries(ledger.balances(), 3 * 32);
        let approvals = budget.entries(ledger.operators(), 2 * 32);
        budget.blobs(ledger.metadata());
        let total_supply = self.supplies(None, ids);
        State {
            name: self.name.clone(),
            symbol: self.symbol.clone(),
            decimals: self.decimals,
            token_metadata: total_supply
                .iter()
                .filter_map(|(id, _)| Some((*id, ledger.metadata().get(*id)?)))
                .collect(),
            total_supply,
            balances: self.balances(None, balances),
            approvals: collect(ledger.operators().iter().map(|(pair, ())| pair), approvals),
            roles: self.roles.members(),
            config: self.transactions.config(),
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> Result<StateReply, Error> {
        let (ledger, log) = (&self.ledger, &self.transactions);
        Ok(match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::BalanceOf { account, id } => {
                StateReply::BalanceOf(ledger.balance_of(account, id))
            }
            StateQuery::BalanceOfBatch { accounts, ids } => {
                StateReply::BalanceOfBatch(self.balance_of_batch(&accounts, &ids)?)
            }
            StateQuery::IsApproved { account, operator } => {
                StateReply::IsApproved(ledger.is_approved(account, operator))
            }
            StateQuery::Name => StateReply::Name(self.name.clone()),
            StateQuery::Symbol => StateReply::Symbol(self.symbol.clone()),
            StateQuery::Decimals => StateReply::Decimals(self.decimals),
            StateQuery::TotalSupply => StateReply::TotalSupply(self.total_supply()),
            StateQuery::TokenMetadata { id } => {
                StateReply::TokenMetadata(ledger.metadata().get(id))
            }
            StateQuery::SupplyOf { id } => StateReply::SupplyOf(
                ledger.issues().get(&id).map_or(U256::zero(), |issue| issue.supply),
            ),
            StateQuery::Supplies { after, limit } => {
                StateReply::Supplies(self.supplies(after, page(limit)))
            }
            StateQuery::Balances { after, limit } => {
                StateReply::Balances(self.balances(after, page(limit)))
            }
            StateQuery::TokensOf { account, after, limit } => StateReply::TokensOf(collect(
                ledger.balances().iter_under(account, after),
                page(limit),
            )),
            StateQuery::Operators { account, after, limit } => {
                let operators =
                    ledger.operators().iter_under(account, after).map(|(operator, ())| operator);
                StateReply::Operators(collect(operators, page(limit)))
            }
            StateQuery::Roles => StateReply::Roles(self.roles.members()),
            StateQuery::Config => StateReply::Config(log.config()),
            StateQuery::GetTxValidityTime { account, tx_id } => {
                StateReply::GetTxValidityTime(log.valid_until(account, tx_id, now))
            }
            StateQuery::IsTxUsed { account, tx_id } => {
                StateReply::IsTxUsed(log.is_used(account, tx_id))
            }
            StateQuery::Transactions { account, after, limit } => {
                StateReply::Transactions(collect(log.records(account, after), page(limit)))
            }
            StateQuery::Offers => StateReply::Offers(self.roles.offers()),
            StateQuery::PaymentsHeld => StateReply::PaymentsHeld(log.payments_held()),
            StateQuery::AllOperators { after, limit } => {
                let pairs = ledger.operators().iter_after(after.as_ref()).map(|(pair, ())| pair);
                StateReply::AllOperators(collect(pairs, page(limit)))
            }
        })
    }

    pub fn balance_of_batch(
        &self,
        accounts: &[ActorId],
        ids: &[TokenId],
    ) -> Result<Vec<U256>, Error> {
        // A wallet with nothing to ask about gets an empty answer.
        if !(accounts.is_empty() && ids.is_empty()) {
            gearkit_multi::check_batch(ids.len(), accounts.len())?;
        }
        let balances =
            accounts.iter().zip(ids).map(|(account, id)| self.ledger.balance_of(*account, *id));
        Ok(collect(balances, ids.len()))
    }

    pub fn total_supply(&self) -> Vec<(TokenId, U256)> {
        self.supplies(None, budget().entries(self.ledger.issues(), 2 * 32))
    }

    fn supplies(&self, after: Option<TokenId>, count: usize) -> Vec<(TokenId, U256)> {
        let issues = self.ledger.issues().iter_after(after.as_ref());
        collect(issues.map(|(id, issue)| (id, issue.supply)), count)
    }

    fn balances(
        &self,
        after: Option<(ActorId, TokenId)>,
        count: usize,
    ) -> Vec<(ActorId, TokenId, U256)> {
        let entries = self.ledger.balances().iter_after(after.as_ref());
        collect(entries.map(|((account, id), amount)| (account, id, amount)), count)
    }
}
