//! What can be read from the crowdsale.

use crate::sale::Crowdsale;
use crowdsale_io::{State, StateQuery, StateReply, cost_of};
use gearkit_program::query::{collect, page};

impl Crowdsale {
    pub fn state(&self) -> State {
        State {
            sale: self.sale,
            token_holders: collect(self.buyers.list(None), self.buyers.count()),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Sale => StateReply::Sale(self.sale),
            StateQuery::CurrentPrice => StateReply::CurrentPrice(self.sale.price_at(now)),
            StateQuery::TokensLeft => StateReply::TokensLeft(self.sale.tokens_left()),
            StateQuery::BalanceOf(account) => StateReply::BalanceOf(self.buyers.bought(account)),
            StateQuery::Unclaimed(account) => StateReply::Unclaimed(self.unclaimed(account)),
            StateQuery::Buyers { after, limit } => {
                StateReply::Buyers(collect(self.buyers.list(after), page(limit)))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Unit => StateReply::Unit(self.unit),
            StateQuery::CostOf(amount) => {
                StateReply::CostOf(cost_of(amount, self.sale.price_at(now), self.unit))
            }
            StateQuery::RefundFrom(account) => StateReply::RefundFrom(
                self.open_payout(account).and_then(|id| self.refund_from(id)),
            ),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
        }
    }
}
