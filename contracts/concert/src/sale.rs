//! The latest concert: who may open and close its sale, and what a purchase takes from it.

use crate::budget::MetadataBudget;
use concert_io::{ConcertError as Error, ConcertEvent as Event, *};
use gearkit_roles::Owner;
use gearkit_storage::PagedMap;
use gearkit_terms::Notice;
use gstd::Box;

#[derive(Default)]
pub struct Sale {
    pub concert: Concert,
    /// Its holder is also in the concert.
    creator: Owner,
    opened_at: u64,
    pub notice: Notice,
    budget: MetadataBudget,
    /// Every concert's ticket id, and the reverse. No purchase reads them, so they are kept off the
    /// page of statics.
    ticket_ids: Box<PagedMap<u128, u128, 512>>,
    used_ids: Box<PagedMap<u128, (), 512>>,
}

impl Sale {
    pub fn check_next(&self, next: &Concert) -> Result<(), Error> {
        first_of(&[
            (self.concert.running, Error::AlreadyRunning),
            (next.number_of_tickets == 0, Error::ZeroTickets),
            (
                next.name.len() + next.description.len() > MAX_TEXT as usize,
                Error::TextTooLong { max: MAX_TEXT },
            ),
            // Tickets that were passed on and never redeemed would count for the new concert.
            (self.used_ids.get(&next.token_id).is_some(), Error::TokenIdUsed),
        ])
    }

    pub fn open(&mut self, next: Concert, now: u64) -> Result<Event, Error> {
        self.check_next(&next)?;
        let Concert { creator, number_of_tickets, date, token_id, .. } = next;
        let concert_id = self.concert.concert_id + u128::from(self.concert.sale_closed);
        self.ticket_ids.insert(concert_id, token_id);
        self.used_ids.insert(token_id, ());
        self.concert =
            Concert { concert_id, tickets_left: number_of_tickets, running: true, ..next };
        self.opened_at = now;
        self.creator.set(creator);
        self.notice.show(now, true);
        self.budget.renew();
        Ok(Event::Creation { creator, concert_id, number_of_tickets, date })
    }

    /// Takes the tickets at once, so that a buyer who comes while the mint is on its way cannot have
    /// them too.
    pub fn reserve(
        &mut self,
        buyer: ActorId,
        amount: u128,
        metadata: &[TokenMetadata],
    ) -> Result<(), Error> {
        let Concert { concert_id, running, sale_closed, tickets_left: left, .. } = self.concert;
        let too_long =
            metadata.iter().any(|metadata| metadata.text_len() > MAX_TICKET_METADATA as usize);
        first_of(&[
            (!running, Error::NotRunning),
            (sale_closed, Error::SaleClosed),
            (amount == 0, Error::ZeroTickets),
            (amount > left, Error::NotEnoughTickets { left }),
            (amount > MAX_PURCHASE.into(), Error::TooManyTickets { max: MAX_PURCHASE }),
            (amount != metadata.len() as u128, Error::MetadataMismatch),
            (too_long, Error::TextTooLong { max: MAX_TICKET_METADATA }),
        ])?;
        self.budget.take(concert_id, buyer, metadata)?;
        self.concert.tickets_left -= amount;
        Ok(())
    }

    pub fn release(&mut self, buyer: ActorId, metadata: &[TokenMetadata]) {
        self.budget.give_back(self.concert.concert_id, buyer, metadata);
        self.concert.tickets_left += metadata.len() as u128;
    }

    /// Ends the sale, if it has not ended yet.
    pub fn close(&mut self, caller: ActorId, owner: &Owner, now: u64) -> Result<(), Error> {
        let Concert { running, sale_closed, tickets_left, number_of_tickets, .. } = self.concert;
        let is_orphaned = owner.get().is_zero() && self.creator.get().is_zero();
        let is_for_anyone = sale_closed || is_orphaned || now >= self.opened_at + MAX_SALE;
        first_of(&[
            (!running, Error::NotRunning),
            (!(is_for_anyone || self.creator.is(caller) || owner.is(caller)), Error::NotCreator),
        ])?;
        // A concert that ends with no ticket sold was called off, and not held.
        match tickets_left == number_of_tickets {
            true => self.notice.withdraw(now),
            false => self.notice.conclude(),
        }
        self.concert.sale_closed = true;
        Ok(())
    }

    /// The ticket id of a concert whose every buyer has been served.
    pub fn past_ticket_id(&self, concert_id: u128) -> Option<u128> {
        let is_over = concert_id != self.concert.concert_id || !self.concert.running;
        self.ticket_ids.get(&concert_id).filter(|_| is_over)
    }

    pub fn creator(&self) -> &Owner {
        &self.creator
    }

    pub fn hand_over(&mut self, caller: ActorId, step: Handover) -> Result<Event, Error> {
        let handed = self.creator.hand_over(caller, step)?;
        self.concert.creator = self.creator.get();
        Ok(Event::CreatorHandover(handed))
    }
}

/// The error of the first check that applies.
fn first_of(checks: &[(bool, Error)]) -> Result<(), Error> {
    checks.iter().find(|(applies, _)| *applies).map_or(Ok(()), |(_, error)| Err(*error))
}
