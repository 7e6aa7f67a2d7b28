//! The rules of renting, around an ordinary collection.

use gearkit_io::Extended::{Base, Own};
use gearkit_nft::{Nft, released};
use gearkit_program::{
    Call, emit,
    query::{collect, page},
};
use gearkit_storage::PagedMap;
use gstd::Vec;
use nft_io::{ActorId, Error, TokenId, TxId};
use rentable_nft_io::{
    Event, RentEvent, RentQuery, RentReply, State, StateQuery, StateReply, UserInfo,
};

pub struct Rentals {
    pub nft: Nft,
    /// Each rented token's user, and when the rental ends.
    users: PagedMap<TokenId, (ActorId, u64), 48>,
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
        let event = self.nft.run(call, action)?;
        if let Some(token_id) = released(&event)
            && self.users.remove(&token_id)
        {
            emit(&RentEvent::UpdateUser { token_id, address: ActorId::zero(), expires: 0 });
        }
        Ok(event)
    }

    pub fn set_user(
        &mut self,
        call: &mut Call,
        tx_id: TxId,
        token_id: TokenId,
        address: ActorId,
        expires: u64,
    ) -> Result<Event, Error> {
        let ticket = match self.nft.transactions.begin(call, tx_id) {
            Ok(ticket) => ticket,
            Err(error) => return Nft::repeated(error).map(Base),
        };
        self.nft.ledger.controlled_by(call.caller, token_id)?;
        let expires = if address.is_zero() { 0 } else { expires };
        self.users.set(token_id, (address, expires));
        self.nft.transactions.commit(call, ticket, None);
        let event = RentEvent::UpdateUser { token_id, address, expires };
        emit(&event);
        Ok(Own(event))
    }

    pub fn user_of(&self, token_id: TokenId, now: u64) -> ActorId {
        let current = self.users.get(&token_id).filter(|(_, expires)| now < *expires);
        current.map_or(ActorId::zero(), |(address, _)| address)
    }

    pub fn expires(&self, token_id: TokenId) -> u64 {
        self.users.get(&token_id).map_or(0, |(_, expires)| expires)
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
        })
    }

    fn list(&self, after: Option<TokenId>, count: usize) -> Vec<(TokenId, UserInfo)> {
        let rentals = self.users.iter_after(after.as_ref());
        collect(rentals.map(|(id, (address, expires))| (id, UserInfo { address, expires })), count)
    }
}
