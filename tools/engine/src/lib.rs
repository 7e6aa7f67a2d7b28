//! A Gear chain as a value: Gear's executor and gas tree, under Vara's rules.
//!
//! An [`Engine`] holds all of a chain's state in tables that share their contents, so a clone is a
//! snapshot, and assigning it back is a revert. Each call returns the [`Event`]s that it caused, and
//! each [`Block`] its [`Execution`]s too. Nothing is logged or printed.

#![warn(missing_docs)]

pub mod builtins;
mod code;
pub mod diagnosis;
mod engine;
mod error;
mod estimate;
mod event;
mod executor;
mod funds;
mod gas;
mod letter;
mod random;
pub mod rules;
mod state;
mod table;
mod trace;
mod transition;

pub use code::Code;
pub use engine::{Block, Engine, Sent};
pub use error::{EstimateError, Fault, Refusal};
pub use estimate::Estimate;
pub use event::{Entry, Event, ProgramChange, ReadReason, Status, Wait, WakeReason};
pub use executor::call_export;
pub use letter::{Letter, Recipient};
pub use random::{Randomness, RunSeed};
pub use state::{Held, Mail, Program, State};
pub use trace::{End, Execution, Outgoing};

pub use gear_core::message::UserMessage;
pub use gear_core_errors::{ReplyCode, SignalCode};
pub use gprimitives::{ActorId, CodeId, MessageId};
