//! The crowdsale's rules.

use crowdsale_io::*;
use gearkit_io::U256;
use gearkit_program::{
    Call,
    query::{Budget, collect, page},
};
use gearkit_settlement::{Fungible, Plan, Response, Settlement, Settles, Then};
use gearkit_storage::PagedMap;
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};

/// Held while the tokens are being taken into escrow.
const START: u128 = 0;

pub struct Crowdsale {
    sale: Sale,
    bought: PagedMap<ActorId, u128, 128>,
    /// Tokens that no operation is sending yet. Its first entry is the payout cursor.
    owed: PagedMap<ActorId, u128, 128>,
    all_paid: bool,
    settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    /// The sale as it will be, but for its start time.
    Start {
        operation: OperationId,
        sale: Sale,
    },
    Payout,
}

impl Settles for Crowdsale {
    type Action = IcoAction;
    type Event = IcoEvent;
    type Error = Error;
    type Deal = Deal;

    const FAILED: Option<fn(Error) -> IcoEvent> = Some(IcoEvent::Failed);

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: IcoAction) -> Result<Response<Self>, Error> {
        Ok(match action {
            IcoAction::StartSale {
                duration,
                start_price,
                tokens_goal,
                price_increase_step,
                time_increase_step,
            } => {
                let ico_state = IcoState { ico_started: true, duration, ..Default::default() };
                let sale = Sale {
                    ico_state,
                    start_price,
                    tokens_goal,
                    price_increase_step,
                    time_increase_step,
                    ..self.sale
                };
                self.start(call, sale)?.into()
            }
            IcoAction::Buy(amount) => Response::Reply(self.buy(call, amount)?),
            IcoAction::EndSale => self.end(call)?,
            IcoAction::Claim => {
                self.require_over(call.now)?;
                self.payout(call.caller).ok_or(Error::NothingToClaim)?.into()
            }
            IcoAction::Resume(id) => Response::Resume(id),
            IcoAction::Withdraw => {
                Response::Reply(IcoEvent::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            IcoAction::Query(query) => {
                Response::Reply(IcoEvent::Answer(self.answer(query, call.now)))
            }
        })
    }

    fn commit(&mut self, deal: &mut Deal, _: U256, now: u64) -> Result<Then<IcoEvent>, Error> {
        let Deal::Start { operation, sale } = *deal else { unreachable!("a payout has no steps") };
        self.sale = sale;
        self.sale.ico_state.start_time = now;
        let started = IcoEvent::SaleStarted {
            transaction_id: operation,
            duration: sale.ico_state.duration,
            start_price: sale.start_price,
            tokens_goal: sale.tokens_goal,
            price_increase_step: sale.price_increase_step,
            time_increase_step: sale.time_increase_step,
        };
        Ok(Then::Done(started, Vec::new()))
    }

    fn undone_reply(deal: &Deal, error: Error) -> Result<IcoEvent, Error> {
        match *deal {
            Deal::Start { operation, .. } => Ok(IcoEvent::TransactionFailed(operation)),
            Deal::Payout => Err(error),
        }
    }

    fn next_party(&mut self) -> Option<Plan<Self>> {
        let (account, _) = self.owed.iter().next()?;
        self.payout(account)
    }

    fn batch_reply(&mut self, complete: bool) -> Result<IcoEvent, Error> {
        self.all_paid |= complete;
        Ok(if complete {
            IcoEvent::SaleEnded(self.settlement.next_id())
        } else {
            IcoEvent::PayoutsLeft
        })
    }
}

impl Crowdsale {
    pub fn new(IcoInit { token_address, owner }: IcoInit) -> Result<Self, Error> {
        if token_address.is_zero() || owner.is_zero() {
            return Err(Error::ZeroAddress);
        }
        Ok(Self {
            sale: Sale { token_address, owner, ..Default::default() },
            bought: PagedMap::new(),
            owed: PagedMap::new(),
            all_paid: false,
            settlement: Settlement::default(),
        })
    }

    fn start(&mut self, call: &Call, sale: Sale) -> Result<Plan<Self>, Error> {
        if call.caller != sale.owner {
            return Err(Error::NotOwner);
        }
        if self.sale.ico_state.ico_started {
            return Err(Error::AlreadyStarted);
        }
        let duration = sale.ico_state.duration.into();
        if [
            duration,
            sale.start_price,
            sale.tokens_goal,
            sale.price_increase_step,
            sale.time_increase_step,
        ]
        .contains(&0)
        {
            return Err(Error::ZeroParameter);
        }
        self.require_free(START, call.now)?;
        let escrow = Fungible(sale.token_address).collect(sale.owner, sale.tokens_goal);
        let deal = Deal::Start { operation: self.settlement.next_id(), sale };
        Ok(Plan::new(sale.owner, deal, [escrow]).locking(START))
    }

    fn buy(&mut self, call: &mut Call, amount: u128) -> Result<IcoEvent, Error> {
        let (buyer, left) = (call.caller, self.sale.tokens_left());
        if self.is_out_of_time(call.now)? {
            return Err(Error::SaleOver);
        }
        if amount == 0 {
            return Err(Error::ZeroParameter);
        }
        if amount > left {
            return Err(Error::NotEnoughTokens { left });
        }
        let cost = self.sale.price_at(call.now).saturating_mul(amount);
        call.value = call.value.checked_sub(cost).ok_or(Error::NotEnoughValue { cost })?;
        self.sale.tokens_sold += amount;
        self.sale.raised += cost;
        self.bought.update(buyer, |bought| Some(bought + amount));
        self.owed.update(buyer, |owed| Some(owed + amount));
        Ok(IcoEvent::Bought { buyer, amount, change: call.value })
    }

    fn end(&mut self, call: &Call) -> Result<Response<Self>, Error> {
        let Sale { ico_state, owner, raised, .. } = self.sale;
        if self.all_paid {
            return Err(Error::AlreadyEnded);
        }
        if !ico_state.ico_ended {
            if call.caller != owner {
                return Err(Error::NotOwner);
            }
            self.require_over(call.now)?;
            self.sale.ico_state.ico_ended = true;
            // Added, because the owner may have bought some too.
            let unsold = self.sale.tokens_left();
            self.owed.update(owner, |owed| Some(owed + unsold));
            self.settlement.pay(owner, raised);
        }
        Ok(Response::Batch(PARTIES_A_MESSAGE))
    }

    /// Moves what `account` is owed into an operation, so that nothing else can send it too.
    fn payout(&mut self, account: ActorId) -> Option<Plan<Self>> {
        let amount = self.owed.get(&account)?;
        self.owed.remove(&account);
        let delivery = Fungible(self.sale.token_address).pay(account, amount);
        Some(Plan::paying(account, Deal::Payout, IcoEvent::Claimed { account, amount }, [delivery]))
    }

    fn is_out_of_time(&self, now: u64) -> Result<bool, Error> {
        let IcoState { ico_started, start_time, duration, .. } = self.sale.ico_state;
        ico_started.then(|| now - start_time >= duration).ok_or(Error::NotStarted)
    }

    fn require_over(&self, now: u64) -> Result<(), Error> {
        let over = self.is_out_of_time(now)? || self.sale.tokens_left() == 0;
        over.then_some(()).ok_or(Error::SaleNotOver)
    }

    pub fn state(&self) -> State {
        let buyers = Budget::new("the Sale and Buyers queries").entries(&self.bought, 32 + 16);
        State {
            sale: self.sale,
            token_holders: collect(self.bought.iter(), buyers),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Sale => StateReply::Sale(self.sale),
            StateQuery::CurrentPrice => StateReply::CurrentPrice(self.sale.price_at(now)),
            StateQuery::TokensLeft => StateReply::TokensLeft(self.sale.tokens_left()),
            StateQuery::BalanceOf(account) => {
                StateReply::BalanceOf(self.bought.get(&account).unwrap_or(0))
            }
            StateQuery::Unclaimed(account) => {
                StateReply::Unclaimed(self.owed.get(&account).unwrap_or(0))
            }
            StateQuery::Buyers { after, limit } => {
                StateReply::Buyers(collect(self.bought.iter_after(after.as_ref()), page(limit)))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
        }
    }
}
