//! The interface to a Gear chain, and two chains in this process that run on Gear's own executor:
//! [`Local`], under Vara's rules, and [`Embedded`], on gtest.

#![warn(missing_docs)]

mod account;
mod chain;
mod embedded;
mod executions;
mod journal;
pub mod lineage;
mod local;
mod message;
mod outcome;
mod refusal;
pub mod wasm;

pub use account::{Account, is_signed_by};
pub use chain::{Chain, Presence, Told};
pub use embedded::Embedded;
pub use executions::{Executions, Tree};
pub use gearkit_engine as engine;
pub use gprimitives::{ActorId, CodeId, MessageId};
pub use journal::Journal;
pub use local::{Local, new_seed};
pub use message::{Call, Gas, Mail, Message, Post, Target, code_id, created_id, program_id};
pub use outcome::{Activity, Event, Failure, Outcome, Unsettled};
pub use refusal::Refusal;

/// One VARA in the native token's smallest unit. It is also the existential deposit.
pub const VARA: u128 = engine::rules::VARA;
/// The most gas that one message may be given.
pub const MAX_GAS: u64 = engine::rules::MAX_GAS;
/// The native value that one unit of gas costs.
pub const GAS_PRICE: u128 = engine::rules::GAS_PRICE;
/// The largest payload, in bytes.
pub const MAX_PAYLOAD: usize = gear_core::buffer::MAX_PAYLOAD_SIZE;
/// The time between blocks, in milliseconds.
pub const BLOCK_MS: u64 = engine::rules::BLOCK_MS;
/// How long a reply is waited for: ten times gstd's own timeout.
pub const MAX_WAIT_BLOCKS: u32 = 1_000;
/// Who asks a query that names nobody. Any account can, whatever it holds.
pub const ASKER: ActorId = ActorId::new([1; 32]);

const STARTING_BALANCE: u128 = 1_000_000 * VARA;
