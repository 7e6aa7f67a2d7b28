//! Exactly-once operations across programs.
//!
//! A contract answers an action with a [`Plan`]: the token calls that must succeed first, each with
//! its undo. When they have, the library calls [`Settles::commit`], in which the contract changes
//! its own state and names what it pays out. If one is refused, the earlier ones are undone.
//!
//! An operation is data in the program's state, not a future. So wherever gas runs out, any later
//! message can carry it on, under the same transaction ids. `docs/design/settlement.md` has the protocol.

#![no_std]
#![warn(missing_docs)]

mod batch;
mod book;
mod clients;
mod contract;
mod driver;
mod entry;
mod ethereum;
mod halting;
mod heap;
mod notes;
mod order;
mod payment;
mod pots;
mod record;
mod repeats;
mod returns;
mod sending;
mod ways_out;
mod wire;

pub use book::Settlement;
pub use clients::{Fungible, Multi, NonFungible, address_in, ask, ask_address, create_program};
pub use contract::{Plan, ReadAnswer, Response, Settles, Then};
pub use entry::{handle, handle_reply};
pub use ethereum::{queued_in, send_to_ethereum};
pub use order::{Order, Step};
pub use pots::{check_bid, share_out};
pub use settlement_io::WayOutError;
pub use ways_out::WaysOut;
