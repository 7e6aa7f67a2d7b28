mod budget;
mod faults;
mod on_a_node;
mod owner;
mod rules;
mod terms;

use crate::{
    multi_token::{self as multi, Multi},
    settlement::*,
};
use concert_io::{ConcertAction as Action, ConcertError as Error, ConcertEvent as Event, *};
use gearkit_testing::{Program, World};
use std::cell::Cell;

settling!(ConcertMetadata, Action, concert_io);

struct Hall<'w> {
    venue: Program<'w, ConcertMetadata>,
    token: Multi<'w>,
    owner: ActorId,
    /// The latest concert's ticket id.
    ticket_id: Cell<u128>,
}

fn seat(name: &str) -> TokenMetadata {
    TokenMetadata { title: Some(name.into()), ..Default::default() }
}

fn buy(seats: &[&str]) -> Action {
    Action::BuyTickets {
        amount: seats.len() as u128,
        metadata: seats.iter().map(|name| Some(seat(name))).collect(),
    }
}

fn buy_for(concert_id: u128, bought: u128, seats: &[&str]) -> Action {
    let metadata = seats.iter().map(|name| Some(seat(name))).collect();
    Action::BuyTicketsFor { concert_id, bought, metadata }
}

fn create(creator: ActorId, number_of_tickets: u128, token_id: u128) -> Action {
    Action::Create {
        creator,
        name: "Quartet".into(),
        description: "Live".into(),
        number_of_tickets,
        date: 7,
        token_id,
    }
}

impl<'w> Hall<'w> {
    fn new(world: &'w World) -> Self {
        let owner = world.user();
        let token = multi::deploy(world, owner);
        let venue: Program<ConcertMetadata> = world.deploy(
            "concert",
            owner,
            &InitConcert { owner_id: owner, mtk_contract: token.id },
        );
        token.send(owner, &multi_token_io::Action::GrantMinterRole { to: venue.id }).unwrap();
        token.send(owner, &multi_token_io::Action::GrantBurnerRole { to: venue.id }).unwrap();
        Self { venue, token, owner, ticket_id: Cell::new(0) }
    }

    /// Opens a concert with a new ticket id, and returns the concert's id.
    fn announce(&self, tickets: u128) -> u128 {
        self.ticket_id.set(self.ticket_id.get() + 1);
        match self.venue.send(self.owner, &create(self.owner, tickets, self.ticket_id.get())) {
            Ok(Event::Creation { concert_id, .. }) => concert_id,
            other => panic!("{other:?}"),
        }
    }

    #[track_caller]
    fn hold(&self) {
        let reply = self.venue.send(self.owner, &Action::Hold);
        assert!(matches!(reply, Ok(Event::Hold { .. })), "{reply:?}");
    }

    fn pass_on(&self, from: ActorId, to: ActorId, count: u64) {
        self.token
            .send(from, &multi::transfer(from, to, &[(self.ticket_id.get() as u64, count)]))
            .unwrap();
    }

    fn tickets(&self, account: ActorId) -> u64 {
        multi::balance(&self.token, account, self.ticket_id.get())
    }

    /// The seats of an account's NFTs, in the order of their ids.
    fn souvenirs(&self, account: ActorId) -> Vec<String> {
        use multi_token_io::{StateQuery, StateReply};
        let above_tickets =
            StateQuery::TokensOf { account, after: Some(u128::MAX.into()), limit: 1_000 };
        let StateReply::TokensOf(nfts) = self.token.query(&above_tickets) else { unreachable!() };
        let title = |(id, _)| match self.token.query(&StateQuery::TokenMetadata { id }) {
            StateReply::TokenMetadata(Some(metadata)) => metadata.title.unwrap_or_default(),
            other => panic!("{other:?}"),
        };
        nfts.into_iter().map(title).collect()
    }

    fn concert(&self) -> Concert {
        match self.venue.query(&StateQuery::Concert) {
            StateReply::Concert(concert) => concert,
            other => panic!("{other:?}"),
        }
    }
}
