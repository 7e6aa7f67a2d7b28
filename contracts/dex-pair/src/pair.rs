//! The pair, and what all its operations share.
//!
//! Nothing is ever locked. An operation first collects its tokens; then, in a single execution, it
//! is priced and moves the reserves; then it pays out. So one that stalls holds up nobody.

use crate::deal::{Deal, Order, Terms};
use dex_pair_io::*;
use gearkit_fungible::Ledger;
use gearkit_program::{Call, emit};
use gearkit_roles::Owner;
use gearkit_settlement::{Fungible, Plan, Response, Settlement, Settles, Step, Then};
use gearkit_terms::check_recipient;
use gearkit_transactions::{Transactional, TxLog};
use gstd::Vec;

/// Small roots leave room on the page of statics for a swap's allocations.
type Shares = Ledger<32, 48>;

pub struct Pair {
    pub tokens: [Fungible; 2],
    pub factory: Option<ActorId>,
    /// Who may send back stray assets, if there is no factory.
    pub owner: Owner,
    pub pool: Pool,
    /// The claims of all open operations.
    pub claimed: [U256; 2],
    pub shares: Shares,
    transactions: TxLog,
    pub settlement: Settlement,
}

/// Named like the variants of `Error`. Printing that would put all its names on the page of statics.
#[derive(Debug)]
pub enum InitError {
    ZeroAddress,
    IdenticalTokens,
}

impl Transactional for Pair {
    fn log(&mut self) -> &mut TxLog {
        &mut self.transactions
    }
}

impl Settles for Pair {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        let (sender, now) = (call.caller, call.now);
        let terms = |to, deadline| {
            in_time(deadline, now)?;
            self.check_recipient(to).map(|()| Terms { sender, to, deadline })
        };
        Ok(match action {
            Action::Transfer { tx_id, from, to, amount } => {
                self.check_recipient(to)?;
                self.change_shares(call, tx_id, |shares| {
                    shares.transfer(sender, from, &[(to, amount)])?;
                    Ok(Event::Transferred { from, to, amount })
                })?
            }
            Action::Approve { tx_id, to, amount } => self.change_shares(call, tx_id, |shares| {
                shares.approve(sender, to, amount)?;
                Ok(Event::Approved { from: sender, to, amount })
            })?,
            Action::BalanceOf(account) => {
                Response::Reply(Event::Balance { account, amount: self.shares.balance_of(account) })
            }
            Action::AddLiquidity {
                amount_a_desired,
                amount_b_desired,
                amount_a_min,
                amount_b_min,
                to,
                deadline,
            } => self
                .add(
                    terms(to, deadline)?,
                    [amount_a_desired, amount_b_desired],
                    [amount_a_min, amount_b_min],
                )?
                .into(),
            Action::RemoveLiquidity { liquidity, amount_a_min, amount_b_min, to, deadline } => self
                .remove(terms(to, deadline)?, liquidity, [amount_a_min, amount_b_min], now)?
                .into(),
            Action::SwapExactTokensForTokens {
                swap_kind,
                amount_in,
                amount_out_min,
                to,
                deadline,
            } => self.sell(terms(to, deadline)?, swap_kind, amount_in, amount_out_min)?.into(),
            Action::SwapTokensForExactTokens {
                swap_kind,
                amount_out,
                amount_in_max,
                to,
                deadline,
            } => self.buy(terms(to, deadline)?, swap_kind, amount_out, amount_in_max)?.into(),
            Action::Skim(to) => {
                self.count_balances(terms(to, u64::MAX)?, Order::Skim { side: 0 }).into()
            }
            Action::Sync => self.sync(Terms { sender, to: sender, deadline: u64::MAX })?.into(),
            Action::Resume(id) => Response::Resume(id),
            Action::Cancel(id) => Response::Cancel(id),
            Action::Return { asset, to } => self.send_back(terms(to, u64::MAX)?, asset)?,
            Action::Handover(step) => {
                Response::Reply(Event::Handover(self.owner.hand_over(sender, step)?))
            }
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query, now))),
        })
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        in_time(deal.terms.deadline, now)?;
        self.pool.accumulate(now);
        match deal.order {
            Order::Add { minimums } => self.commit_add(deal, minimums, self.fee_to(result)),
            Order::Remove { shares, minimums } => {
                self.commit_remove(deal, shares, minimums, self.fee_to(result))
            }
            Order::Sell { kind, out_min } => self.commit_sell(deal, kind, out_min),
            Order::Buy { kind, amount_out, in_max, top_ups } => {
                self.commit_buy(deal, kind, amount_out, in_max, top_ups)
            }
            Order::Skim { side } => Ok(self.commit_skim(deal, side.into(), result)),
            Order::Sync { side } => Ok(self.commit_sync(deal, side.into(), result)),
            Order::Return(asset) => Self::commit_return(deal.terms, asset, result),
        }
    }

    fn closed(&mut self, deal: &Deal) {
        self.claimed = [0, 1].map(|side| self.claimed[side] - deal.claims[side]);
    }

    fn owes(&self, asset: &Asset) -> U256 {
        if self.is_pooled(asset) { U256::MAX } else { U256::zero() }
    }
}

fn in_time(deadline: u64, now: u64) -> Result<(), Error> {
    (now <= deadline).then_some(()).ok_or(Error::DeadlineExceeded)
}

impl Pair {
    pub fn new(deployer: ActorId, init: InitPair) -> Result<Self, InitError> {
        let InitPair { token_a, token_b, factory } = init;
        if token_a.is_zero()
            || token_b.is_zero()
            || factory.is_some_and(|factory| factory.is_zero())
        {
            return Err(InitError::ZeroAddress);
        }
        if token_a == token_b {
            return Err(InitError::IdenticalTokens);
        }
        Ok(Self {
            tokens: [token_a, token_b].map(Fungible),
            factory,
            owner: factory.map_or(Owner::new(deployer), |_| Owner::default()),
            pool: Pool::default(),
            claimed: Default::default(),
            shares: Shares::default(),
            transactions: TxLog::default(),
            settlement: Settlement::default(),
        })
    }

    /// Refuses an address at which tokens or shares would be lost.
    pub fn check_recipient(&self, to: ActorId) -> Result<(), Error> {
        let [a, b] = self.tokens;
        Ok(check_recipient(to, &[a.0, b.0, self.factory.unwrap_or_default()])?)
    }

    fn change_shares(
        &mut self,
        call: &mut Call,
        tx_id: Option<TxId>,
        change: impl FnOnce(&mut Shares) -> Result<Event, Error>,
    ) -> Result<Response<Self>, Error> {
        let event = self.once(call, tx_id, |pair, _| change(&mut pair.shares))?;
        if tx_id.is_some() {
            emit(&event);
        }
        Ok(Response::Reply(event))
    }

    /// An operation that collects `amounts` from the sender, and then runs `last`.
    pub fn plan(
        &mut self,
        terms: Terms,
        order: Order,
        amounts: [u128; 2],
        last: Option<Step>,
    ) -> Plan<Self> {
        let mut deal = Deal { terms, order, claims: [0; 2] };
        self.claim(&mut deal, amounts);
        let sides = (0..2).filter(|side| amounts[*side] > 0);
        let mut steps = Vec::with_capacity(sides.clone().count() + last.iter().len());
        steps.extend(sides.map(|side| self.tokens[side].collect(terms.sender, amounts[side])));
        steps.extend(last);
        Plan::new(terms.sender, deal, steps)
    }

    /// Replaces an operation's claims.
    pub fn claim(&mut self, deal: &mut Deal, claims: [u128; 2]) {
        self.claimed = [0, 1].map(|side| self.claimed[side] - deal.claims[side] + claims[side]);
        deal.claims = claims;
    }

    /// Ends an operation with `event`, by paying one account in token A and one in token B.
    pub fn pay_out(
        &mut self,
        deal: &mut Deal,
        event: Event,
        payouts: [(ActorId, u128); 2],
    ) -> Then<Event> {
        self.claim(deal, payouts.map(|(_, amount)| amount));
        let due = self.tokens.iter().zip(payouts).filter(|(_, (_, amount))| *amount > 0);
        Then::Done(event, due.map(|(token, (to, amount))| token.pay(to, amount)).collect())
    }
}
