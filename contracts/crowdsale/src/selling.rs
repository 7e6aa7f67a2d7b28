//! Starting the sale, and buying in it.

use crate::sale::{Crowdsale, Deal, Outcome, START, Terms};
use crowdsale_io::{Error, IcoEvent, IcoState, MAX_DURATION, OperationId, cost_of};
use gearkit_program::Call;
use gearkit_settlement::{Fungible, Plan, Settles};
use gearkit_terms::at_most;

impl Crowdsale {
    pub fn start(&mut self, call: &Call, terms: &Terms) -> Outcome {
        self.require_owner(call.caller)?;
        if self.sale.ico_state.ico_started {
            return Err(Error::AlreadyStarted);
        }
        if [
            terms.duration.into(),
            terms.start_price,
            terms.tokens_goal,
            terms.price_increase_step,
            terms.time_increase_step,
            terms.unit,
        ]
        .contains(&0)
        {
            return Err(Error::ZeroParameter);
        }
        self.require_free(START, call.now)?;
        let escrow = Fungible(self.sale.token_address).collect(call.caller, terms.tokens_goal);
        let deal = Deal::Start(self.settlement.next_id(), *terms);
        Ok(Plan::new(call.caller, deal, [escrow]).locking(START).into())
    }

    /// The tokens are in escrow, so the clock starts.
    pub fn open(&mut self, transaction_id: OperationId, terms: &Terms, now: u64) -> IcoEvent {
        let Terms {
            duration,
            start_price,
            tokens_goal,
            price_increase_step,
            time_increase_step,
            unit,
        } = *terms;
        let sale = &mut self.sale;
        sale.ico_state =
            IcoState { ico_started: true, start_time: now, duration, ico_ended: false };
        (sale.start_price, sale.tokens_goal, self.unit) = (start_price, tokens_goal, unit);
        (sale.price_increase_step, sale.time_increase_step) =
            (price_increase_step, time_increase_step);
        IcoEvent::SaleStarted {
            transaction_id,
            duration,
            start_price,
            tokens_goal,
            price_increase_step,
            time_increase_step,
        }
    }

    /// What the caller lacks of `total`, if the sale is still on the terms that it names.
    pub fn still_to_buy(
        &self,
        call: &Call,
        total: u128,
        max_price: u128,
        deadline: u64,
    ) -> Result<u128, Error> {
        let bought = self.buyers.bought(call.caller);
        if bought > 0 && bought >= total {
            return Err(Error::AlreadyBought { bought });
        }
        if call.now > deadline {
            return Err(Error::DeadlineExceeded);
        }
        at_most(self.sale.price_at(call.now), max_price)?;
        Ok(total - bought)
    }

    pub fn buy(&mut self, call: &mut Call, amount: u128) -> Result<IcoEvent, Error> {
        let (buyer, left) = (call.caller, self.sale.tokens_left());
        if self.is_out_of_time(call.now)? || (self.sale.ico_state.ico_ended && left > 0) {
            return Err(Error::SaleOver);
        }
        if amount == 0 {
            return Err(Error::ZeroParameter);
        }
        if amount > left {
            return Err(Error::NotEnoughTokens { left });
        }
        // A buyer has one payout at a time, so that `Claim` and `Refund` need not say which.
        if self.is_open_ended()
            && let Some(operation) = self.open_payout(buyer)
        {
            return Err(Error::Busy { operation });
        }
        let cost = cost_of(amount, self.sale.price_at(call.now), self.unit).unwrap_or(u128::MAX);
        call.value = call.value.checked_sub(cost).ok_or(Error::NotEnoughValue { cost })?;
        self.sale.tokens_sold += amount;
        self.sale.raised += cost;
        self.buyers.add(buyer, amount, cost);
        Ok(IcoEvent::Bought { buyer, amount, change: call.value })
    }

    /// A sale that is too long to wait for holds nobody's assets.
    pub fn is_open_ended(&self) -> bool {
        self.sale.ico_state.duration > MAX_DURATION
    }

    pub fn is_out_of_time(&self, now: u64) -> Result<bool, Error> {
        let IcoState { ico_started, start_time, duration, .. } = self.sale.ico_state;
        ico_started.then(|| now - start_time >= duration).ok_or(Error::NotStarted)
    }
}
