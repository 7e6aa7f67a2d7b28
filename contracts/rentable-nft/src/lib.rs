//! An NFT that can have a user, apart from its owner, for a limited time.

#![no_std]

mod rentals;

use gearkit_io::Extended::{Base, Own};
use gearkit_nft::Nft;
use gearkit_program::{Call, StateCell, decode, or_refuse, query, reply_event};
use gstd::String;
use rentable_nft_io::{Action, Error, Event, RentAction, RentEvent};
use rentals::{Rental, Rentals};

static RENTALS: StateCell<Rentals> = StateCell::empty();

gearkit_program::export_metahash!();

#[unsafe(no_mangle)]
extern "C" fn init() {
    RENTALS.start(|call| {
        let nft = or_refuse(Nft::new(call.caller, decode(call.payload), String::new()));
        Rentals::new(nft)
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    Call::with(|call| RENTALS.with(|rentals| reply_event(run(rentals, call), call)));
}

fn run(rentals: &mut Rentals, call: &mut Call) -> Result<Event, Error> {
    match decode::<Action>(call.payload) {
        Base(action) => rentals.run_nft(call, action).map(Base),
        Own(RentAction::SetUser { token_id, address, expires, transaction_id }) => {
            let rental = Rental { user: address, expires, is_lease: false };
            rentals.rent(call, transaction_id, token_id, rental)
        }
        Own(RentAction::Lease { token_id, address, expires, transaction_id }) => {
            let rental = Rental { user: address, expires, is_lease: true };
            rentals.rent(call, transaction_id, token_id, rental)
        }
        Own(RentAction::UserOf { token_id }) => {
            rentals.nft.ledger.holding(token_id).map_err(Base)?;
            Ok(Own(RentEvent::UserOf { address: rentals.user_of(token_id, call.now) }))
        }
        Own(RentAction::UserExpires { token_id }) => {
            rentals.nft.ledger.holding(token_id).map_err(Base)?;
            Ok(Own(RentEvent::UserExpires { expires: rentals.expires(token_id) }))
        }
        Own(RentAction::Query(query)) => {
            Ok(Own(RentEvent::Answer(rentals.answer(query, call.now))))
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    RENTALS
        .with(|rentals| query::serve(|| rentals.state(), |query, now| rentals.answer(query, now)));
}
