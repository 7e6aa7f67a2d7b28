//! The least that a contract on the settlement library can be: it asks for none of the guards.
//!
//! Its init is a token. Its state is how much bookkeeping the library holds.

#![no_std]

mod messages;

use gearkit_io::{ActorId, U256};
use gearkit_program::{Call, StateCell, decode, reply};
use gearkit_settlement::{Fungible, Plan, Response, Settlement, Settles, Then};
use gstd::Vec;
use messages::{Action, Error};

const COUNTER: u128 = 0;

struct Kiosk {
    token: ActorId,
    sales: u32,
    settlement: Settlement,
}

static KIOSK: StateCell<Kiosk> = StateCell::empty();

impl Settles for Kiosk {
    type Action = Action;
    type Event = u32;
    type Error = Error;
    type Deal = ();

    fn settlement(&mut self) -> &mut Settlement {
        &mut self.settlement
    }

    fn run(&mut self, call: &mut Call, action: Action) -> Result<Response<Self>, Error> {
        match action {
            Action::Buy(amount) => {
                self.require_free(COUNTER, call.now)?;
                let payment = Fungible(self.token).collect(call.caller, amount);
                Ok(Plan::new(call.caller, (), [payment]).locking(COUNTER).into())
            }
            Action::Resume(id) => Ok(Response::Resume(id)),
        }
    }

    fn commit(&mut self, (): &mut (), _: U256, _: u64) -> Result<Then<u32>, Error> {
        self.sales += 1;
        Ok(Then::Done(self.sales, Vec::new()))
    }
}

#[unsafe(no_mangle)]
extern "C" fn init() {
    KIOSK.start(|call| Kiosk {
        token: decode(call.payload),
        sales: 0,
        settlement: Settlement::default(),
    });
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    gearkit_settlement::handle(&KIOSK);
}

#[unsafe(no_mangle)]
extern "C" fn handle_reply() {
    gearkit_settlement::handle_reply(&KIOSK);
}

#[unsafe(no_mangle)]
extern "C" fn state() {
    KIOSK.with(|kiosk| reply(&(kiosk.settlement.bookkeeping() as u32), 0));
}
