//! A program's edges: its state cell, the incoming call, the chain's values, replies and events.
//!
//! Nothing here writes to the heap or to a static, because each page written costs gas.

#![no_std]
#![warn(missing_docs)]

mod call;
mod cell;
mod chain;
mod output;
pub mod query;
mod waiting;

pub use call::{Call, MAX_PAYLOAD, decode};
pub use cell::StateCell;
pub use chain::{existential_deposit, random_seed};
pub use output::{Raw, emit, encode, limbs, or_refuse, refuse, reply, reply_event, reply_result};
pub use waiting::{Outcome, answer_or_wait};

/// Exports `metahash`, by which IDEA checks that a `meta.txt` belongs to this program.
///
/// The crate's `build.rs` must call `gearkit_meta::write`.
#[macro_export]
macro_rules! export_metahash {
    () => {
        #[unsafe(no_mangle)]
        extern "C" fn metahash() {
            $crate::reply(include_bytes!(concat!(env!("OUT_DIR"), "/metahash")), 0);
        }
    };
}
