//! The crowdsale's state, and what each action and each end of an operation does to it.

use crate::buyers::Buyers;
use crowdsale_io::*;
use gearkit_io::U256;
use gearkit_program::Call;
use gearkit_roles::Owner;
use gearkit_settlement::{Plan, Response, Settlement, Settles, Then};
use gearkit_terms::check_recipient;
use gstd::{Vec, msg};
use parity_scale_codec::{Decode, Encode};

/// Held while the tokens are being taken into escrow.
pub const START: u128 = 0;

pub type Outcome = Result<Response<Crowdsale>, Error>;

pub struct Crowdsale {
    pub sale: Sale,
    /// How many of the token's smallest units a price is for.
    pub unit: u128,
    pub owner: Owner,
    pub buyers: Buyers,
    /// The owner's tokens that no operation is sending yet: the unsold and the refunded.
    pub rest: u128,
    /// The price of delivered tokens, which the owner has yet to get.
    pub earned: u128,
    /// How much of what was raised the owner has got.
    pub paid_out: u128,
    pub all_paid: bool,
    pub settlement: Settlement,
}

/// What one account is sent.
#[derive(Encode, Decode)]
pub struct Payout {
    pub account: ActorId,
    pub bought: u128,
    pub cost: u128,
    /// What it gets besides if it is the owner. A plain number would lengthen every buyer's
    /// record, which costs gas.
    pub rest: Option<u128>,
}

/// What a start names.
#[derive(Clone, Copy, Encode, Decode)]
pub struct Terms {
    pub duration: u64,
    pub start_price: u128,
    pub tokens_goal: u128,
    pub price_increase_step: u128,
    pub time_increase_step: u128,
    pub unit: u128,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Start(OperationId, Terms),
    Payout(Payout),
}

impl Settles for Crowdsale {
    type Action = IcoAction;
    type Event = IcoEvent;
    type Error = Error;
    type Deal = Deal;

    const FAILED: Option<fn(Error) -> IcoEvent> = Some(IcoEvent::Failed);

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: IcoAction) -> Outcome {
        match action {
            IcoAction::StartSalePerUnit { duration, .. } if duration > MAX_DURATION => {
                Err(Error::InvalidDuration { max: MAX_DURATION })
            }
            IcoAction::StartSale {
                duration,
                start_price,
                tokens_goal,
                price_increase_step,
                time_increase_step,
            }
            | IcoAction::StartSalePerUnit {
                duration,
                start_price,
                tokens_goal,
                price_increase_step,
                time_increase_step,
                ..
            } => {
                let unit =
                    if let IcoAction::StartSalePerUnit { unit, .. } = action { unit } else { 1 };
                let terms = Terms {
                    duration,
                    start_price,
                    tokens_goal,
                    price_increase_step,
                    time_increase_step,
                    unit,
                };
                self.start(call, &terms)
            }
            IcoAction::Buy(amount) => self.buy(call, amount).map(Response::Reply),
            IcoAction::BuyUpTo { total, max_price, deadline } => {
                let amount = self.still_to_buy(call, total, max_price, deadline)?;
                self.buy(call, amount).map(Response::Reply)
            }
            IcoAction::EndSale => self.end(call),
            IcoAction::Claim => self.claim(call),
            IcoAction::Refund => self.refund(call),
            IcoAction::Resume(id) => Ok(Response::Resume(id)),
            IcoAction::Cancel(id) => Ok(Response::Cancel(id)),
            IcoAction::Return { asset, to } => {
                self.require_owner(call.caller)?;
                check_recipient(to, &[self.sale.token_address])?;
                Ok(Response::Return(asset, to))
            }
            IcoAction::Handover(step) => self.hand_over(call.caller, step),
            IcoAction::Withdraw => {
                Ok(Response::Reply(IcoEvent::Withdrawn { amount: self.settlement.withdraw(call)? }))
            }
            IcoAction::Query(query) => {
                Ok(Response::Reply(IcoEvent::Answer(self.answer(query, call.now))))
            }
        }
    }

    fn commit(&mut self, deal: &mut Deal, _: U256, now: u64) -> Result<Then<IcoEvent>, Error> {
        let Deal::Start(operation, terms) = deal else { unreachable!("a payout has no steps") };
        Ok(Then::Done(self.open(*operation, terms, now), Vec::new()))
    }

    fn undone_reply(deal: &Deal, error: Error) -> Result<IcoEvent, Error> {
        match (deal, error) {
            (Deal::Start(operation, _), Error::TokenRefused(_)) => {
                Ok(IcoEvent::TransactionFailed(*operation))
            }
            _ => Err(error),
        }
    }

    fn recalled(&mut self, deal: &mut Deal) -> Then<IcoEvent> {
        let Deal::Payout(payout) = deal else { unreachable!("only a payout is recalled") };
        Then::Done(self.pay_back(payout), Vec::new())
    }

    fn closed(&mut self, deal: &Deal) {
        if let Deal::Payout(payout) = deal {
            self.earn(payout.cost);
        }
    }

    /// Once the token has refused, a `Refund` is no repeat of the one that tried the payout.
    fn epoch(&self, action: &IcoAction) -> u64 {
        let IcoAction::Refund = action else { return 0 };
        self.open_payout(msg::source()).and_then(|id| self.refund_from(id)).is_some().into()
    }

    fn next_party(&mut self) -> Option<Plan<Self>> {
        // The owner is last, so that an escrow which has shrunk serves the buyers first.
        let next = match self.buyers.total_owed() {
            0 => Some(self.sale.owner),
            _ => self.buyers.next_owed(),
        };
        let payout = next.and_then(|account| self.payout(account));
        if payout.is_none() {
            self.pay_owner();
        }
        payout
    }

    fn batch_reply(&mut self, complete: bool) -> Result<IcoEvent, Error> {
        self.pay_owner();
        let complete = complete && self.buyers.total_owed() == 0;
        self.all_paid |= complete;
        Ok(if complete {
            IcoEvent::SaleEnded(self.settlement.next_id())
        } else {
            IcoEvent::PayoutsLeft
        })
    }

    fn owes(&self, asset: &Asset) -> U256 {
        match *asset {
            Asset::Native { .. } => (self.sale.raised - self.paid_out).into(),
            _ if asset.token() != Some(self.sale.token_address) => U256::zero(),
            Asset::Fungible { .. } => {
                let on_sale =
                    if self.sale.ico_state.ico_ended { 0 } else { self.sale.tokens_left() };
                (on_sale + self.buyers.total_owed() + self.rest).into()
            }
            _ => U256::MAX,
        }
    }
}

impl Crowdsale {
    pub fn new(IcoInit { token_address, owner }: IcoInit) -> Result<Self, Error> {
        check_recipient(token_address, &[])?;
        check_recipient(owner, &[token_address])?;
        Ok(Self {
            sale: Sale { token_address, owner, ..Default::default() },
            unit: 1,
            owner: Owner::new(owner),
            buyers: Buyers::default(),
            rest: 0,
            earned: 0,
            paid_out: 0,
            all_paid: false,
            settlement: Settlement::default(),
        })
    }

    pub fn require_owner(&self, caller: ActorId) -> Result<(), Error> {
        self.owner.is(caller).then_some(()).ok_or(Error::NotOwner)
    }

    fn hand_over(&mut self, caller: ActorId, step: Handover) -> Outcome {
        let begun = self.sale.ico_state.ico_started || self.settlement.is_locked(START);
        if step == Handover::GiveUp && self.owner.is(caller) && begun && !self.all_paid {
            return Err(HandoverError::InUse.into());
        }
        let handed = self.owner.hand_over(caller, step)?;
        self.sale.owner = self.owner.get();
        Ok(Response::Reply(IcoEvent::Handover(handed)))
    }
}
