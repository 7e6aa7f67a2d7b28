//! A Gear chain as a value: Gear's executor and gas tree, under Vara's rules.
//!
//! An [`Engine`] holds all of a chain's state in a [`Storage`] whose copies share their contents, so
//! a clone is a snapshot, and assigning it back is a revert. Each call returns the [`Event`]s that it
//! caused, and each [`Block`] its [`Execution`]s too. Nothing is logged or printed.

#![warn(missing_docs)]

mod account;
mod block;
pub mod builtins;
mod code;
pub mod diagnosis;
mod engine;
mod error;
mod estimate;
mod event;
mod executor;
pub mod fees;
mod gas;
mod item;
mod layout;
mod letter;
mod messages;
mod random;
pub mod rules;
mod source;
mod state;
mod storage;
mod trace;
mod transition;

pub use account::Account;
pub use block::Block;
pub use code::Code;
pub use engine::{Engine, Sent};
pub use error::{EstimateError, Fault, Refusal};
pub use estimate::Estimate;
pub use event::{Entry, Event, ProgramChange, ReadReason, Status, Wait, WakeReason};
pub use executor::{call_export, on_dedicated_thread};
pub use item::Item;
pub use layout::{Held, Program};
pub use letter::{Letter, Recipient};
pub use messages::Mail;
pub use random::{Randomness, RunSeed};
pub use source::Source;
pub use state::State;
pub use storage::{Slot, Storage};
pub use trace::{End, Execution, Outgoing};

pub use gear_core::{code::get_custom_section_data as custom_section, message::UserMessage};
pub use gear_core_errors::{ReplyCode, SignalCode};
pub use gprimitives::{ActorId, CodeId, MessageId};
