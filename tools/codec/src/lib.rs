//! JSON and YAML to SCALE and back, driven by a program's types alone: those of a `meta.txt`, or
//! those that `gearkit-idl` finds in a Sails `.idl`.
//!
//! A [`Node`] keeps each scalar as the text that was typed, and the type that it is read as decides
//! what it means. So `NO` stays a string and a 40-digit number stays exact.

#![warn(missing_docs)]

mod bounds;
mod decode;
mod describe;
mod document;
mod edges;
mod error;
mod gas;
mod meta_txt;
mod metadata;
mod names;
mod order;
mod path;
mod read;
mod routes;
pub mod scalars;
mod state_functions;
#[cfg(test)]
mod tests;
pub mod text;
mod types;
mod value;

pub use bounds::amount_pattern;
pub use document::{Kind, Node};
pub use edges::Substitutes;
pub use error::{Error, Result, printable, quoted};
pub use metadata::{Metadata, Slot};
pub use names::{find_name, same_name, unknown_name};
pub use path::ValuePath;
pub use routes::{Route, RouteKind};
pub use state_functions::{Signature, StateFunctions};
pub use types::Type;
pub use value::Value;

/// How deep a document or a decoded value may nest.
pub const MAX_DEPTH: usize = 64;
