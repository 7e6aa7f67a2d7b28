//! The bridge's state and settings, and which rule answers which action.

use crate::{receipt::ReceiptKey, unminted::Listed};
use gearkit_program::Call;
use gearkit_roles::Owner;
use gearkit_settlement::{Response, Settlement, Settles, Then, queued_in};
use gearkit_storage::PagedMap;
use gearkit_terms::check_recipient;
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use token_bridge_io::*;

pub struct Bridge {
    admin: Owner,
    pub config: Config,
    pub pairs: Vec<Pair>,
    /// The operation that mints each deposit, by its receipt and its log's position. Never pruned,
    /// because a proof never expires.
    pub processed: PagedMap<(ReceiptKey, u64), OperationId, 48>,
    pub settlement: Settlement,
    /// The deposits that are listed for a refund.
    pub unminted: Listed,
    /// For each sender's request id, its operation and what the builtin answered.
    pub requests: PagedMap<(ActorId, u64), (OperationId, U256), 26>,
}

/// The deposits that one operation mints.
#[derive(Encode, Decode)]
pub struct Mints {
    pub operation: OperationId,
    pub receipt: ReceiptKey,
    /// Each with the position of its log.
    pub deposits: Vec<(u32, Deposit)>,
}

/// Tokens on their way to Ethereum.
#[derive(Clone, Copy, Encode, Decode)]
pub struct Transfer {
    pub sender: ActorId,
    pub receiver: H160,
    /// The pair's position, which never changes.
    pub pair: u32,
    pub amount: u128,
    pub terms: Option<Terms>,
}

/// What `RequestBridgingOnTerms` adds to a transfer.
#[derive(Clone, Copy, Encode, Decode)]
pub struct Terms {
    pub request_id: u64,
    pub deadline: u64,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Minting(Mints),
    Burning(Transfer),
    /// The tokens are burnt, and no longer count as locked.
    Queueing(Transfer),
    Refunding(ReceiptKey, Unminted),
}

impl Settles for Bridge {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    const SENDS_TO_ETHEREUM: bool = true;

    gearkit_settlement::ways_out!();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        let is_proxy = call.caller == self.config.proxy;
        Ok(match action {
            Action::SubmitReceipt { .. } | Action::SubmitForRefund { .. } if !is_proxy => {
                return Err(Error::NotProxy);
            }
            Action::SubmitReceipt { slot, transaction_index, receipt_rlp } => {
                self.mint_deposits(call, (slot, transaction_index), &receipt_rlp)?
            }
            Action::SubmitForRefund { slot, transaction_index, receipt_rlp } => {
                let key = (slot, transaction_index);
                Response::Reply(self.list_for_refund(key, &receipt_rlp, call.now)?)
            }
            _ if is_proxy => return Err(Error::NotForProxy),
            Action::RequestBridging { token, amount, receiver } => {
                let transfer = self.transfer(call.caller, token, amount, receiver)?;
                self.burn(transfer).charging(call.value).into()
            }
            Action::RequestBridgingOnTerms {
                request_id,
                token,
                amount,
                receiver,
                fee,
                deadline,
            } => {
                let transfer = self.transfer(call.caller, token, amount, receiver)?;
                self.burn_on_terms(call, transfer, Terms { request_id, deadline }, fee)?.into()
            }
            Action::Refund { slot, transaction_index, position } => {
                self.refund(call, (slot, transaction_index), position)?.into()
            }
            Action::Recall(id) => self.recall(id, call.now)?,
            Action::Cancel(id) => Response::Cancel(id),
            Action::Return { asset, to } => {
                self.require_admin(call.caller)?;
                self.check_holder(to)?;
                Response::Return(asset, to)
            }
            Action::Handover(step) => {
                Response::Reply(Event::Handover(self.admin.hand_over(call.caller, step)?))
            }
            Action::AddToken { erc20, token } => {
                Response::Reply(self.add_token(call.caller, erc20, token)?)
            }
            Action::SetAdmin(admin) => Response::Reply(self.set_admin(call.caller, admin)?),
            Action::Resume(id) => Response::Resume(id),
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query))),
        })
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        match *deal {
            Deal::Minting(_) => unreachable!("minting has no steps"),
            Deal::Burning(transfer) => {
                let request = self.queue(&transfer, now)?;
                *deal = Deal::Queueing(transfer);
                Ok(Then::Steps([request].into()))
            }
            Deal::Queueing(transfer) => Ok(Then::Done(self.queued(&transfer, result), Vec::new())),
            Deal::Refunding((slot, transaction_index), deposit) => {
                let (nonce, block) = queued_in(result);
                let event = Event::Refunded { nonce, block, slot, transaction_index, deposit };
                Ok(Then::Done(event, Vec::new()))
            }
        }
    }

    /// A receipt is always looked at afresh, so that a token which refuses one of its deposits does
    /// not hold up the rest.
    fn epoch(&self, action: &Action) -> u64 {
        if matches!(action, Action::SubmitReceipt { .. }) { self.settlement.next_id() } else { 0 }
    }

    fn release(&mut self, deal: &Deal, _: &Error) {
        match deal {
            Deal::Minting(_) => {}
            Deal::Burning(transfer) => self.free_request_id(transfer),
            Deal::Queueing(transfer) => {
                self.free_request_id(transfer);
                self.keep_locked(transfer);
            }
            Deal::Refunding(key, deposit) => self.list_again(*key, deposit),
        }
    }

    fn recalled(&mut self, deal: &mut Deal) -> Then<Event> {
        let Deal::Minting(mints) = deal else { unreachable!("only mints are recalled") };
        Then::Done(self.list_recalled(mints), Vec::new())
    }

    /// It mints and burns, and so holds nothing for anyone.
    fn owes(&self, _: &Asset) -> U256 {
        U256::zero()
    }

    fn undone_reply(deal: &Deal, error: Error) -> Result<Event, Error> {
        let asked_builtin = matches!(deal, Deal::Queueing(_) | Deal::Refunding(..));
        Err(if asked_builtin { Error::BuiltinRefused } else { error })
    }
}

impl Bridge {
    pub fn new(admin: ActorId, config: Config) -> Self {
        let has_zero =
            config.proxy.is_zero() || config.locker.is_zero() || config.builtin.is_zero();
        // Printing the error would link in 7 KB of code, which every execution pays for.
        assert!(!has_zero, "ZeroAddress");
        Self {
            admin: Owner::new(admin),
            config,
            pairs: Vec::new(),
            processed: PagedMap::new(),
            settlement: Settlement::default(),
            unminted: Listed::default(),
            requests: PagedMap::new(),
        }
    }

    /// Refuses an address that could never spend what it got. The proxy's admin can send on what
    /// that gets.
    pub fn check_holder(&self, account: ActorId) -> Result<(), Error> {
        check_recipient(account, &[self.config.builtin])?;
        if self.pairs.iter().any(|pair| pair.token == account) {
            return Err(Error::InvalidRecipient);
        }
        Ok(())
    }

    fn add_token(&mut self, caller: ActorId, erc20: H160, token: ActorId) -> Result<Event, Error> {
        self.require_admin(caller)?;
        if erc20.is_zero() {
            return Err(Error::ZeroAddress);
        }
        check_recipient(token, &[self.config.proxy, self.config.builtin])?;
        if self.pairs.iter().any(|pair| pair.erc20 == erc20 || pair.token == token) {
            return Err(Error::AlreadyPaired);
        }
        if self.pairs.len() >= MAX_TOKENS as usize {
            return Err(Error::TooManyTokens { max: MAX_TOKENS });
        }
        self.pairs.push(Pair { erc20, token, locked: 0 });
        Ok(Event::TokenAdded { erc20, token })
    }

    fn set_admin(&mut self, caller: ActorId, admin: ActorId) -> Result<Event, Error> {
        self.require_admin(caller)?;
        self.check_holder(admin)?;
        check_recipient(admin, &[self.config.proxy])?;
        self.admin.set(admin);
        Ok(Event::AdminSet(admin))
    }

    fn require_admin(&self, caller: ActorId) -> Result<(), Error> {
        self.admin.is(caller).then_some(()).ok_or(Error::NotAdmin)
    }

    pub fn state(&self) -> State {
        State {
            admin: self.admin.get(),
            config: self.config,
            pairs: self.pairs.clone(),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Processed { slot, transaction_index } => {
                let logs = self.processed.iter_under((slot, transaction_index), None);
                StateReply::Processed(logs.map(|(position, _)| position as u32).collect())
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.admin.offers()),
            StateQuery::Refundable { slot, transaction_index } => {
                StateReply::Refundable(self.unminted.of((slot, transaction_index)))
            }
        }
    }
}
