//! Deliveries. A buyer's money is the owner's only once the token has confirmed its payout, and goes
//! back if the token will not.

use crate::sale::{Crowdsale, Deal, Outcome, Payout};
use core::mem::take;
use crowdsale_io::{ActorId, Error, IcoEvent, OperationId, PARTIES_A_MESSAGE, REFUND_AFTER};
use gearkit_program::Call;
use gearkit_settlement::{Fungible, Plan, Response};

impl Crowdsale {
    pub fn end(&mut self, call: &Call) -> Outcome {
        if self.all_paid {
            return Err(Error::AlreadyEnded);
        }
        if !self.sale.ico_state.ico_ended {
            self.require_owner(call.caller)?;
            self.require_over(call.now)?;
            self.sale.ico_state.ico_ended = true;
            self.rest += self.sale.tokens_left();
        }
        Ok(Response::Batch(PARTIES_A_MESSAGE))
    }

    pub fn claim(&mut self, call: &Call) -> Outcome {
        self.require_over(call.now)?;
        match self.open_payout(call.caller) {
            Some(id) => Ok(Response::Resume(id)),
            None => Ok(self.payout(call.caller).ok_or(Error::NothingToClaim)?.into()),
        }
    }

    pub fn refund(&mut self, call: &Call) -> Outcome {
        match self.open_payout(call.caller).map(|id| (id, self.refund_from(id))) {
            Some((id, Some(from))) if call.now >= from => Ok(Response::Recall(id)),
            Some((_, Some(from))) => Err(Error::TooEarly { from }),
            _ => self.claim(call),
        }
    }

    /// The operation that is still sending `buyer` what it bought. It has one at most.
    pub fn open_payout(&self, buyer: ActorId) -> Option<OperationId> {
        self.buyers.latest_payout(buyer).filter(|id| self.settlement.attempted_at(*id).is_some())
    }

    pub fn refund_from(&self, payout: OperationId) -> Option<u64> {
        self.settlement.refused_since(payout).map(|since| since + REFUND_AFTER)
    }

    /// What `account` is owed that no operation is sending yet.
    pub fn unclaimed(&self, account: ActorId) -> u128 {
        self.buyers.owed(account).0 + if self.owner.is(account) { self.rest } else { 0 }
    }

    /// Moves what `account` is owed into an operation, so that nothing else can send it too.
    pub fn payout(&mut self, account: ActorId) -> Option<Plan<Self>> {
        let (bought, cost) = self.buyers.take_owed(account, self.settlement.next_id());
        let rest = self.owner.is(account).then(|| take(&mut self.rest));
        let amount = Some(bought + rest.unwrap_or(0)).filter(|amount| *amount > 0)?;
        let delivery = Fungible(self.sale.token_address).pay(account, amount);
        let claimed = IcoEvent::Claimed { account, amount };
        Some(Plan::paying(
            account,
            Deal::Payout(Payout { account, bought, cost, rest }),
            claimed,
            [delivery],
        ))
    }

    /// Undoes the purchase behind a payout that never ran, and leaves the owner nothing to earn by it.
    pub fn pay_back(&mut self, payout: &mut Payout) -> IcoEvent {
        let (buyer, amount, value) = (payout.account, payout.bought, take(&mut payout.cost));
        self.rest += amount + payout.rest.unwrap_or(0);
        self.sale.raised -= value;
        self.buyers.refunded(buyer, amount);
        self.settlement.pay(buyer, value);
        IcoEvent::Refunded { buyer, amount, value }
    }

    /// Tokens that cost this much have been delivered.
    pub fn earn(&mut self, cost: u128) {
        self.earned += cost;
        // While buyers are left, the batch pays the owner once for a message's share of them.
        if self.sale.ico_state.ico_ended && self.buyers.total_owed() == 0 {
            self.pay_owner();
        }
    }

    pub fn pay_owner(&mut self) {
        let earned = take(&mut self.earned);
        self.paid_out += earned;
        self.settlement.pay(self.sale.owner, earned);
    }

    fn require_over(&self, now: u64) -> Result<(), Error> {
        let over =
            self.is_out_of_time(now)? || self.sale.tokens_left() == 0 || self.is_open_ended();
        over.then_some(()).ok_or(Error::SaleNotOver)
    }
}
