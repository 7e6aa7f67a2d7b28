//! Typed helpers for testing built programs on the embedded chain.
//!
//! They panic on anything that a test cannot have meant, such as a reply of the wrong type.

#![warn(missing_docs)]

mod estimates;
mod files;
mod node;
mod program;
mod seeds;
pub mod sweep;
mod world;

pub use files::{artifact, dist};
pub use gearkit_chain::{ActorId, BLOCK_MS, Failure, VARA};
pub use node::Node;
pub use program::{Contract, Program, Request, Sent};
pub use seeds::GtestSeeds;
pub use sweep::sweep_terms;
pub use world::World;
