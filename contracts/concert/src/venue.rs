//! The concert's rules.

use crate::{
    sale::Sale,
    tickets::{Serial, Tickets, UNCLAIMED},
};
use concert_io::{ConcertAction as Action, ConcertError as Error, ConcertEvent as Event, *};
use gearkit_program::{Call, query::page};
use gearkit_roles::Owner;
use gearkit_settlement::{Multi, Plan, Response, Settlement, Settles, Then, ask_address};
use gearkit_terms::{check_recipient, same};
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
/// The multi-token's `Query(SupplyOf)` and `Ok(Answer(SupplyOf))`, by their frozen indices. Its own
/// enums would add code that every purchase pays for. The supply has the 32 bytes of an address.
const SUPPLY_QUERY: [u8; 2] = [11, 9];
const SUPPLY_ANSWER: [u8; 3] = [0, 9, 9];

pub struct Venue {
    owner: Owner,
    token: Multi,
    sale: Sale,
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
    /// Asking for the supply of the next concert's ticket id.
    Create {
        by: ActorId,
        concert: Concert,
    },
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

    gearkit_settlement::ways_out!();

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
                self.create(call.caller, concert)?.into()
            }
            Action::Hold => self.hold(call)?,
            Action::HoldConcert { concert_id } => {
                same(concert_id, self.sale.concert.concert_id)?;
                self.hold(call)?
            }
            Action::BuyTickets { amount, metadata } => {
                self.sale.notice.check(call.now)?;
                self.buy(call.caller, amount, metadata)?.into()
            }
            Action::BuyTicketsFor { concert_id, bought, metadata } => {
                same(
                    (concert_id, bought),
                    (self.sale.concert.concert_id, self.bought(call.caller)),
                )?;
                // The count moves only once the tickets are minted.
                let lock = short_hash(call.caller.as_ref());
                self.require_free(lock, call.now)?;
                self.buy(call.caller, metadata.len() as u128, metadata)?.locking(lock).into()
            }
            Action::Redeem { concert_id } => self.redeem(call.caller, concert_id)?.into(),
            Action::Resume(id) => Response::Resume(id),
            Action::Withdraw => {
                Response::Reply(Event::Withdrawn { amount: self.settlement.withdraw(call)? })
            }
            Action::Query(query) => Response::Reply(Event::Answer(self.answer(query))),
            Action::Cancel(id) => Response::Cancel(id),
            Action::Return { asset, to } => {
                self.require_owner(call.caller)?;
                check_recipient(to, &[self.token.0, asset.token().unwrap_or_default()])?;
                Response::Return(asset, to)
            }
            Action::Handover(step) => {
                Response::Reply(Event::Handover(self.owner.hand_over(call.caller, step)?))
            }
            Action::CreatorHandover(step) => {
                Response::Reply(self.sale.hand_over(call.caller, step)?)
            }
        })
    }

    /// Tickets and NFTs are minted straight to their holders.
    fn owes(&self, _: &Asset) -> U256 {
        U256::zero()
    }

    fn commit(&mut self, deal: &mut Deal, result: U256, now: u64) -> Result<Then<Event>, Error> {
        match deal {
            Deal::Create { .. } if !result.is_zero() => Err(Error::TokenIdUsed),
            Deal::Create { by, concert } => {
                self.require_owner(*by)?;
                Ok(Then::Done(self.sale.open(concert.clone(), now)?, Vec::new()))
            }
            // The next concert cannot be created while this operation is open.
            Deal::Purchase { buyer, metadata } => {
                let (concert_id, amount) = (self.sale.concert.concert_id, metadata.len() as u128);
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
            (Deal::Create { .. }, _) => {}
            (Deal::Purchase { buyer, metadata }, _) => self.sale.release(*buyer, metadata),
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

    fn next_party(&mut self) -> Option<Plan<Self>> {
        let concert_id =
            Some(self.sale.concert.concert_id).filter(|_| self.sale.concert.sale_closed)?;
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
            token_id: self.sale.concert.token_id,
            holder: buyer,
            listed_under: buyer,
            serials,
        };
        Some(self.conversion(lot).weighing(weight).locking(lock))
    }

    fn batch_reply(&mut self, complete: bool) -> Result<Event, Error> {
        let concert_id = self.sale.concert.concert_id;
        // A slow message may wake only after another has finished its concert and the next is on sale.
        if !self.sale.concert.sale_closed {
            return Err(Error::NoSuchOperation);
        }
        if !complete {
            return Ok(Event::TicketsLeft { concert_id });
        }
        self.cursor = None;
        match (self.tickets.next_buyer(concert_id, None), self.setback.take()) {
            (None, _) => self.sale.concert.running = false,
            (Some(_), Some(cause)) => return Err(Error::TokenRefused(cause)),
            (Some(_), None) => return Ok(Event::TicketsLeft { concert_id }),
        }
        Ok(Event::Hold { concert_id })
    }
}

impl Venue {
    pub fn new(InitConcert { owner_id, mtk_contract }: InitConcert) -> Result<Self, Error> {
        check_recipient(mtk_contract, &[])?;
        check_recipient(owner_id, &[mtk_contract])?;
        // It lays the heap out, so it comes first.
        let settlement = Settlement::default();
        Ok(Self {
            owner: Owner::new(owner_id),
            token: Multi(mtk_contract),
            sale: Sale::default(),
            tickets: Tickets::default(),
            cursor: None,
            setback: None,
            settlement,
        })
    }

    fn require_owner(&self, account: ActorId) -> Result<(), Error> {
        self.owner.is(account).then_some(()).ok_or(Error::NotOwner)
    }

    /// Asks the multi-token first, or free tickets could be minted into an id that has a value.
    fn create(&mut self, by: ActorId, concert: Concert) -> Result<Plan<Self>, Error> {
        self.require_owner(by)?;
        self.sale.check_next(&concert)?;
        check_recipient(concert.creator, &[self.token.0])?;
        let request = (SUPPLY_QUERY, U256::from(concert.token_id)).encode();
        let supply = ask_address(self.token.0, request, SUPPLY_ANSWER.into());
        Ok(Plan::new(by, Deal::Create { by, concert }, [supply]))
    }

    fn buy(
        &mut self,
        buyer: ActorId,
        amount: u128,
        metadata: Vec<Option<TokenMetadata>>,
    ) -> Result<Plan<Self>, Error> {
        let metadata: Vec<_> = metadata.into_iter().map(Option::unwrap_or_default).collect();
        self.sale.reserve(buyer, amount, &metadata)?;
        let mint = self.token.mint(buyer, self.sale.concert.token_id.into(), amount.into());
        Ok(Plan::new(buyer, Deal::Purchase { buyer, metadata }, [mint.into()]))
    }

    fn bought(&self, buyer: ActorId) -> u128 {
        self.tickets.count(self.sale.concert.concert_id, buyer)
    }

    fn hold(&mut self, call: &Call) -> Result<Response<Self>, Error> {
        self.sale.close(call.caller, &self.owner, call.now)?;
        Ok(Response::Batch(SHARE))
    }

    fn redeem(&mut self, holder: ActorId, concert_id: u128) -> Result<Plan<Self>, Error> {
        // Until everyone is served, a buyer could redeem with a ticket that `Hold` is yet to burn.
        let token_id = self.sale.past_ticket_id(concert_id).ok_or(Error::NothingToRedeem)?;
        Ok(self.conversion(Lot {
            concert_id,
            token_id,
            holder,
            listed_under: UNCLAIMED,
            serials: Vec::new(),
        }))
    }

    /// It does not expire, which would pass the holder's seats on to others.
    fn conversion(&self, lot: Lot) -> Plan<Self> {
        let count = self.token.balance_of(lot.holder, lot.token_id.into());
        Plan::new(lot.holder, Deal::Count(lot), [count]).lasting()
    }

    pub fn state(&self) -> State {
        State {
            owner_id: self.owner.get(),
            contract_id: self.token.0,
            concert: self.sale.concert.clone(),
            tickets: self.tickets.list(self.sale.concert.concert_id, None, usize::MAX),
            operations: self.settlement.first_operations(),
        }
    }

    pub fn answer(&self, query: StateQuery) -> StateReply {
        match query {
            StateQuery::All => StateReply::All(self.state()),
            StateQuery::Concert => StateReply::Concert(self.sale.concert.clone()),
            StateQuery::Tickets { concert_id, after, limit } => {
                StateReply::Tickets(self.tickets.list(concert_id, after, page(limit)))
            }
            StateQuery::Operations { after, limit } => {
                StateReply::Operations(self.settlement.operations(after, limit))
            }
            StateQuery::Credit(account) => StateReply::Credit(self.settlement.credit(account)),
            StateQuery::Offers => StateReply::Offers(self.owner.offers()),
            StateQuery::CreatorOffers => StateReply::CreatorOffers(self.sale.creator().offers()),
            StateQuery::Bought(buyer) => StateReply::Bought(self.bought(buyer)),
        }
    }
}
