//! The bridge's state and settings, and which rule answers which action.

use crate::outbound::Transfer;
use gearkit_program::Call;
use gearkit_settlement::{Response, Settlement, Settles, Then};
use gearkit_storage::PagedMap;
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};
use token_bridge_io::*;

/// A transaction's slot and index.
pub type ReceiptKey = (u64, u64);

pub struct Bridge {
    admin: ActorId,
    pub config: Config,
    pub pairs: Vec<Pair>,
    /// The operation that mints each deposit, by its receipt and its log's position. Never pruned,
    /// because a proof never expires.
    pub processed: PagedMap<(ReceiptKey, u64), OperationId>,
    pub settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Minting,
    Burning(Transfer),
    /// The tokens are burnt, and no longer count as locked.
    Queueing(Transfer),
}

impl Settles for Bridge {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    const SENDS_TO_ETHEREUM: bool = true;

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        let is_proxy = call.caller == self.config.proxy;
        Ok(match action {
            Action::SubmitReceipt { .. } if !is_proxy => return Err(Error::NotProxy),
            Action::SubmitReceipt { slot, transaction_index, receipt_rlp } => {
                self.mint_deposits(call, (slot, transaction_index), &receipt_rlp)?
            }
            _ if is_proxy => return Err(Error::NotForProxy),
            Action::RequestBridging { token, amount, receiver } => {
                self.burn(call, token, amount, receiver)?.into()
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

    fn commit(&mut self, deal: &mut Deal, result: U256, _: u64) -> Result<Then<Event>, Error> {
        match *deal {
            Deal::Minting => unreachable!("minting has no steps"),
            Deal::Burning(transfer) => {
                let request = self.queue(&transfer)?;
                *deal = Deal::Queueing(transfer);
                Ok(Then::Steps([request].into()))
            }
            Deal::Queueing(transfer) => Ok(Then::Done(self.queued(&transfer, result), Vec::new())),
        }
    }

    /// A receipt is always looked at afresh, so that a token which refuses one of its deposits does
    /// not hold up the rest.
    fn epoch(&self, action: &Action) -> u64 {
        if matches!(action, Action::SubmitReceipt { .. }) { self.settlement.next_id() } else { 0 }
    }

    fn release(&mut self, deal: &Deal, _: &Error) {
        if let Deal::Queueing(transfer) = deal {
            self.keep_locked(transfer);
        }
    }

    fn undone_reply(deal: &Deal, error: Error) -> Result<Event, Error> {
        Err(if matches!(deal, Deal::Queueing(_)) { Error::BuiltinRefused } else { error })
    }
}

impl Bridge {
    pub fn new(admin: ActorId, config: Config) -> Result<Self, Error> {
        if config.proxy.is_zero() || config.locker.is_zero() || config.builtin.is_zero() {
            return Err(Error::ZeroAddress);
        }
        Ok(Self {
            admin,
            config,
            pairs: Vec::new(),
            processed: PagedMap::new(),
            settlement: Settlement::default(),
        })
    }

    fn add_token(&mut self, caller: ActorId, erc20: H160, token: ActorId) -> Result<Event, Error> {
        self.require_admin(caller)?;
        if erc20.is_zero() || token.is_zero() {
            return Err(Error::ZeroAddress);
        }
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
        if admin.is_zero() {
            return Err(Error::ZeroAddress);
        }
        self.admin = admin;
        Ok(Event::AdminSet(admin))
    }

    fn require_admin(&self, caller: ActorId) -> Result<(), Error> {
        (caller == self.admin).then_some(()).ok_or(Error::NotAdmin)
    }

    pub fn state(&self) -> State {
        State {
            admin: self.admin,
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
        }
    }
}
