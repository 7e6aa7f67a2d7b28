//! Metawasm views of the concert.

#![no_std]

use concert_io::{ActorId, Concert, Ticket};
use gstd::Vec;

#[gmeta::metawasm]
pub mod metafns {
    pub type State = concert_io::State;

    pub fn current_concert(state: State) -> Concert {
        state.concert
    }

    /// Everyone whose tickets have not become NFTs yet.
    pub fn buyers(state: State) -> Vec<ActorId> {
        let mut buyers: Vec<_> = state.tickets.iter().map(|ticket| ticket.buyer).collect();
        buyers.dedup();
        buyers.retain(|buyer| !buyer.is_zero());
        buyers
    }

    pub fn user_tickets(state: State, user: ActorId) -> Vec<Ticket> {
        state.tickets.into_iter().filter(|ticket| ticket.buyer == user).collect()
    }
}
