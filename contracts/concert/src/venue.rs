//! The concert's rules.

use crate::tickets::{Serial, Tickets, UNCLAIMED};
use concert_io::{ConcertAction as Action, ConcertError as Error, ConcertEvent as Event, *};
use gearkit_program::{Call, query::page};
use gearkit_settlement::{Multi, Plan, Response, Settlement, Settles, Then};
use gearkit_storage::PagedMap;
use gearkit_transactions::short_hash;
use gstd::{Vec, vec};
use parity_scale_codec::{Decode, Encode};

/// The most tickets that one operation converts.
const TICKETS_AN_OPERATION: usize = 20;
/// A `Hold` message's share, and what a buyer and each ticket use of it. A unit is about a billion
/// gas, with the longest metadata.
const SHARE: u32 = 550;
const BUYER_WEIGHT: u32 = 9;
const TICKET_WEIGHT: u32 = 2;

pub struct Venue {
    owner_id: ActorId,
    token: Multi,
    concert: Concert,
    /// Every concert's ticket id, and the reverse.
    ticket_ids: PagedMap<u128, u128, 24>,
    used_ids: PagedMap<u128, (), 24>,
    tickets: Tickets,
    /// The last ticket that `Hold` has come to.
    cursor: Option<(ActorId, Serial)>,
    /// Why `Hold` last had to leave a buyer's tickets for another pass.
    setback: Option<Cause>,
    settlement: Settlement,
}

#[derive(Encode, Decode)]
pub enum Deal {
    Purchase {
        buyer: ActorId,
        metadata: Vec<TokenMetadata>,
    },
    /// Asking how many tickets the holder still has.
    Count(Lot),
    /// Burning that many.
    Burn(Lot),
}

/// Tickets that an operation has taken off a list.
#[derive(Clone, Encode, Decode)]
pub struct Lot {
    concert_id: u128,
    token_id: u128,
    holder: ActorId,
    /// Whose list they came from.
    listed_under: ActorId,
    serials: Vec<Serial>,
}

impl Settles for Venue {
    type Action = Action;
    type Event = Event;
    type Error = Error;
    type Deal = Deal;

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        Ok(match action {
            Action::Create { creator, name, description, number_of_tickets, date, token_id } => {
                let concert = Concert {
                    creator,
                    name,
                    description,
                    number_of_tickets,
                    date,
                    token_id,
                    ..Default::default()
                };
                Response::Reply(self.create(call.caller, concert)?)
            }
            Action::Hold => self.hold(call.caller)?,
            Action::BuyTickets { amount, metadata } => {
                self.buy(call.caller, amount, metadata)?.into()
            }
            Action::Redeem { concert_id } => self.redeem(call.caller, concert_id)?.into(),
            Action::Resume(id) => Response::Resume(id),
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query))),
        })
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, _: u64) -> Result<Then<Event>, Error> {
        match deal {
            // The next concert cannot be created while this operation is open.
            Deal::Purchase { buyer, metadata } => {
                let (concert_id, amount) = (self.concert.concert_id, metadata.len() as u128);
                metadata
                    .drain(..)
                    .for_each(|metadata| self.tickets.issue(concert_id, *buyer, &metadata));
                Ok(Then::Done(Event::Purchase { concert_id, amount }, Vec::new()))
            }
            Deal::Count(_) if result.is_zero() => Err(Error::NothingToRedeem),
            Deal::Count(lot) => {
                if lot.listed_under == UNCLAIMED {
                    // Only now, so that someone with no ticket cannot keep seats from those who have.
                    let count = result.min(TICKETS_AN_OPERATION.into()).as_usize();
                    lot.serials = self.tickets.take(lot.concert_id, UNCLAIMED, 0, count);
                }
                if lot.serials.is_empty() {
                    return Err(Error::NothingToRedeem);
                }
                let held = result.min(lot.serials.len().into());
                let passed_on = lot.serials.split_off(held.as_usize());
                self.tickets.put_back(lot.concert_id, UNCLAIMED, &passed_on);
                let burn = self.token.burn(lot.holder, lot.token_id.into(), held);
                *deal = Deal::Burn(lot.clone());
                Ok(Then::Steps(vec![burn.into()]))
            }
            Deal::Burn(Lot { concert_id, holder, serials, .. }) => {
                let nfts: Vec<_> =
                    serials.iter().map(|serial| self.tickets.convert(*serial)).collect();
                let nft_ids = nfts.iter().map(|(id, _)| *id).collect();
                let event = Event::Converted { concert_id: *concert_id, holder: *holder, nft_ids };
                Ok(Then::Done(event, vec![self.token.mint_nfts(*holder, nfts)]))
            }
        }
    }

    fn release(&mut self, deal: &Deal, error: &Error) {
        match (deal, *error) {
            (Deal::Purchase { metadata, .. }, _) => {
                self.concert.tickets_left += metadata.len() as u128
            }
            // The token is at fault, not the buyer, so they stay the buyer's for another pass.
            (Deal::Count(lot) | Deal::Burn(lot), Error::TokenRefused(cause))
                if cause != Cause::NotEnoughBalance =>
            {
                self.tickets.put_back(lot.concert_id, lot.listed_under, &lot.serials);
                self.setback = Some(cause);
            }
            (Deal::Count(lot) | Deal::Burn(lot), _) => {
                self.tickets.put_back(lot.concert_id, UNCLAIMED, &lot.serials)
            }
        }
    }

    fn epoch(&self, _: &Action) -> u64 {
        self.concert.concert_id as u64
    }

    fn next_party(&mut self) -> Option<Plan<Self>> {
        let concert_id = Some(self.concert.concert_id).filter(|_| self.concert.sale_closed)?;
        // Two lots of one buyer at once would both count the same tickets, so the second waits for
        // another pass.
        let (buyer, first, lock) = loop {
            let (buyer, first) = self.tickets.next_buyer(concert_id, self.cursor)?;
            let lock = short_hash(buyer.as_ref());
            if !self.settlement.is_locked(lock) {
                break (buyer, first, lock);
            }
            self.cursor = Some((buyer, Serial::MAX));
        };
        let serials = self.tickets.take(concert_id, buyer, first, TICKETS_AN_OPERATION);
        self.cursor = Some((buyer, *serials.last()?));
        let weight = BUYER_WEIGHT + TICKET_WEIGHT * serials.len() as u32;
        let lot = Lot {
            concert_id,
            token_id: self.concert.token_id,
            holder: buyer,
            listed_under: buyer,
            serials,
        };
        Some(self.conversion(lot).weighing(weight).locking(lock))
    }

    fn batch_reply(&mut self, complete: bool) -> Result<Event, Error> {
        let concert_id = self.concert.concert_id;
        // A slow message may wake only after another has finished its concert and the next is on sale.
        if !self.concert.sale_closed {
            return Err(Error::NoSuchOperation);
        }
        if !complete {
            return Ok(Event::TicketsLeft { concert_id });
        }
        self.cursor = None;
        match (self.tickets.next_buyer(concert_id, None), self.setback.take()) {
            (None, _) => self.concert.running = false,
            (Some(_), Some(cause)) => return Err(Error::TokenRefused(cause)),
            (Some(_), None) => return Ok(Event::TicketsLeft { concert_id }),
        }
        Ok(Event::Hold { concert_id })
    }
}

impl Venue {
    pub fn new(InitConcert { owner_id, mtk_contract }: InitConcert) -> Result<Self, Error> {
        if owner_id.is_zero() || mtk_contract.is_zero() {
            return Err(Error::ZeroAddress);
        }
        Ok(Self {
            owner_id,
            token: Multi(mtk_contract),
            concert: Concert::default(),
            ticket_ids: PagedMap::new(),
            used_ids: PagedMap::new(),
            tickets: Tickets::default(),
            cursor: None,
            setback: None,
            settlement: Settlement::default(),
        })
    }

    fn create(&mut self, caller: ActorId, concert: Concert) -> Result<Event, Error> {
        let Concert { creator, number_of_tickets, date, token_id, .. } = concert;
        let refusals = [
            (caller != self.owner_id, Error::NotOwner),
            (self.concert.running, Error::AlreadyRunning),
            (creator.is_zero(), Error::ZeroAddress),
            (number_of_tickets == 0, Error::ZeroTickets),
            (
                concert.name.len() + concert.description.len() > MAX_TEXT as usize,
                Error::TextTooLong { max: MAX_TEXT },
            ),
            // Tickets that were passed on and never redeemed would count for the new concert.
            (self.used_ids.get(&token_id).is_some(), Error::TokenIdUsed),
        ];
        first_of(&refusals)?;
        let concert_id = self.concert.concert_id + u128::from(self.concert.sale_closed);
        self.ticket_ids.insert(concert_id, token_id);
        self.used_ids.insert(token_id, ());
        self.concert =
            Concert { concert_id, tickets_left: number_of_tickets, running: true, ..concert };
        Ok(Event::Creation { creator, concert_id, number_of_tickets, date })
    }

    fn buy(
        &mut self,
        buyer: ActorId,
        amount: u128,
        metadata: Vec<Option<TokenMetadata>>,
    ) -> Result<Plan<Self>, Error> {
        let Concert { running, sale_closed, tickets_left: left, token_id, .. } = self.concert;
        let too_long = metadata
            .iter()
            .flatten()
            .any(|metadata| metadata.text_len() > MAX_TICKET_METADATA as usize);
        first_of(&[
            (!running, Error::NotRunning),
            (sale_closed, Error::SaleClosed),
            (amount == 0, Error::ZeroTickets),
            (amount > left, Error::NotEnoughTickets { left }),
            (amount > MAX_PURCHASE.into(), Error::TooManyTickets { max: MAX_PURCHASE }),
            (amount != metadata.len() as u128, Error::MetadataMismatch),
            (too_long, Error::TextTooLong { max: MAX_TICKET_METADATA }),
        ])?;
        // Taken now, so that a buyer who comes while the mint is on its way cannot have them too.
        self.concert.tickets_left -= amount;
        let metadata = metadata.into_iter().map(Option::unwrap_or_default).collect();
        let mint = self.token.mint(buyer, token_id.into(), amount.into());
        Ok(Plan::new(buyer, Deal::Purchase { buyer, metadata }, [mint.into()]))
    }

    fn hold(&mut self, caller: ActorId) -> Result<Response<Self>, Error> {
        let Concert { running, sale_closed, creator, .. } = self.concert;
        first_of(&[
            (!running, Error::NotRunning),
            (!sale_closed && caller != creator, Error::NotCreator),
        ])?;
        self.concert.sale_closed = true;
        Ok(Response::Batch(SHARE))
    }

    fn redeem(&mut self, holder: ActorId, concert_id: u128) -> Result<Plan<Self>, Error> {
        // Until everyone is served, a buyer could redeem with a ticket that `Hold` is yet to burn.
        let is_over = concert_id != self.concert.concert_id || !self.concert.running;
        let token_id =
            self.ticket_ids.get(&concert_id).filter(|_| is_over).ok_or(Error::NothingToRedeem)?;
        Ok(self.conversion(Lot {
            concert_id,
            token_id,
            holder,
            listed_under: UNCLAIMED,
            serials: Vec::new(),
        }))
    }

    fn conversion(&self, lot: Lot) -> Plan<Self> {
        let count = self.token.balance_of(lot.holder, lot.token_id.into());
        Plan::new(lot.holder, Deal::Count(lot), [count])
    }

    pub fn state(&self) -> State {
        State {
            owner_id: self.owner_id,
            contract_id: self.token.0,
            concert: self.concert.clone(),
            tickets: self.tickets.list(self.concert.concert_id, None, usize::MAX),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Concert => StateReply::Concert(self.concert.clone()),
            StateQuery::Tickets { concert_id, after, limit } => {
                StateReply::Tickets(self.tickets.list(concert_id, after, page(limit)))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
        }
    }
}

/// The error of the first check that applies.
fn first_of(checks: &[(bool, Error)]) -> Result<(), Error> {
    checks.iter().find(|(applies, _)| *applies).map_or(Ok(()), |(_, error)| Err(*error))
}
