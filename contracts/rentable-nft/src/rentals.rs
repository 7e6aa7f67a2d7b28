//! The rules of renting, around an ordinary collection.

use gearkit_io::Extended::{Base, Own};
use gearkit_nft::{Nft, released};
use gearkit_program::{
    Call, emit,
    query::{collect, page},
};
use gearkit_storage::{Fixed, PagedMap};
use gearkit_terms::check_recipient;
use gstd::Vec;
use nft_io::{ActorId, TokenId, TxId};
use rentable_nft_io::*;

#[derive(Clone, Copy, Default)]
pub struct Rental {
    pub user: ActorId,
    pub expires: u64,
    /// Whether only the user can end it early.
    pub is_lease: bool,
}

type Packed = (ActorId, (u64, u64));

impl Fixed for Rental {
    const WORDS: usize = Packed::WORDS;

    fn store(&self, words: &mut [u64]) {
        (self.user, (self.expires, u64::from(self.is_lease))).store(words);
    }

    fn load(words: &[u64]) -> Self {
        let (user, (expires, is_lease)) = Packed::load(words);
        Self { user, expires, is_lease: is_lease != 0 }
    }
}

impl Rental {
    fn leased_until(self, now: u64) -> Option<u64> {
        (self.is_lease && now < self.expires).then_some(self.expires)
    }

    fn require_no_lease(self, now: u64) -> Result<(), Error> {
        self.leased_until(now).map_or(Ok(()), |until| Err(Own(RentError::Leased { until })))
    }

    fn check(self, now: u64) -> Result<(), Error> {
        check_recipient(self.user, &[]).map_err(|error| Base(error.into()))?;
        if self.is_lease && !(1..=MAX_LEASE).contains(&self.expires.saturating_sub(now)) {
            return Err(Own(RentError::InvalidExpiry { max: MAX_LEASE }));
        }
        Ok(())
    }
}

pub struct Rentals {
    pub nft: Nft,
    users: PagedMap<TokenId, Rental, 48>,
}

impl Rentals {
    pub fn new(nft: Nft) -> Self {
        Self { nft, users: PagedMap::new() }
    }

    /// Runs an `nft` action. A token that leaves its owner leaves its user too.
    pub fn run_nft(
        &mut self,
        call: &mut Call,
        action: nft_io::Action,
    ) -> Result<nft_io::Event, Error> {
        let event = self.nft.run(call, action).map_err(Base)?;
        if let Some(token_id) = released(&event)
            && let Some(rental) = self.users.get(&token_id)
        {
            // A refusal is a panic, which undoes the action.
            rental.require_no_lease(call.now)?;
            self.users.remove(&token_id);
            emit(&RentEvent::UpdateUser { token_id, address: ActorId::zero(), expires: 0 });
        }
        Ok(event)
    }

    pub fn rent(
        &mut self,
        call: &mut Call,
        tx_id: TxId,
        token_id: TokenId,
        mut rental: Rental,
    ) -> Result<Event, Error> {
        let ticket = match self.nft.transactions.begin(call, tx_id) {
            Ok(ticket) => ticket,
            Err(error) => return Nft::repeated(error).map(Base).map_err(Base),
        };
        let (current, ends) = (self.rental(token_id), rental.user.is_zero() && !rental.is_lease);
        let user_leaves =
            ends && call.caller == current.user && current.leased_until(call.now).is_some();
        if !user_leaves {
            self.nft.ledger.controlled_by(call.caller, token_id).map_err(Base)?;
            current.require_no_lease(call.now)?;
        }
        if ends {
            rental.expires = 0;
            self.users.remove(&token_id);
        } else {
            rental.check(call.now)?;
            self.users.insert(token_id, rental);
        }
        self.nft.transactions.commit(call, ticket, None);
        let event =
            RentEvent::UpdateUser { token_id, address: rental.user, expires: rental.expires };
        emit(&event);
        Ok(Own(event))
    }

    pub fn user_of(&self, token_id: TokenId, now: u64) -> ActorId {
        let rental = self.rental(token_id);
        if now < rental.expires { rental.user } else { ActorId::zero() }
    }

    pub fn expires(&self, token_id: TokenId) -> u64 {
        self.rental(token_id).expires
    }

    fn rental(&self, token_id: TokenId) -> Rental {
        self.users.get(&token_id).unwrap_or_default()
    }

    pub fn state(&self) -> State {
        let mut budget = Nft::budget();
        let count = budget.entries(&self.users, 16 + 32 + 8);
        State { nft: self.nft.state(&mut budget), users_info: self.list(None, count) }
    }

    pub fn answer(&self, query: StateQuery, now: u64) -> StateReply {
        Own(match query {
            Base(query) => return Base(self.nft.answer(query, now)),
            Own(RentQuery::All) => RentReply::All(self.state()),
            Own(RentQuery::UserOf { token_id }) => RentReply::UserOf(self.user_of(token_id, now)),
            Own(RentQuery::UserExpires { token_id }) => {
                RentReply::UserExpires(self.expires(token_id))
            }
            Own(RentQuery::Users { after, limit }) => {
                RentReply::Users(self.list(after, page(limit)))
            }
            Own(RentQuery::LeasedUntil { token_id }) => {
                RentReply::LeasedUntil(self.rental(token_id).leased_until(now))
            }
        })
    }

    fn list(&self, after: Option<TokenId>, count: usize) -> Vec<(TokenId, UserInfo)> {
        let rentals = self.users.iter_after(after.as_ref());
        let info = |Rental { user, expires, .. }| UserInfo { address: user, expires };
        collect(rentals.map(|(token_id, rental)| (token_id, info(rental))), count)
    }
}
