//! JSON and YAML to SCALE and back, driven by `meta.txt` alone.
//!
//! A [`Node`] keeps each scalar as the text that was typed, and the type that it is read as decides
//! what it means. So `NO` stays a string and a 40-digit number stays exact.

#![warn(missing_docs)]

mod decode;
mod describe;
mod document;
mod error;
mod gas;
mod metadata;
mod names;
mod read;
pub mod scalars;
#[cfg(test)]
mod tests;
pub mod text;
mod types;
mod value;

pub use document::{Kind, Node};
pub use error::{Error, Result, printable, quoted};
pub use metadata::{Metadata, Signature, Slot, StateFunctions};
pub use names::{find_name, same_name, unknown_name};
pub use types::Type;
pub use value::Value;

/// How deep a document or a decoded value may nest.
pub const MAX_DEPTH: usize = 64;
