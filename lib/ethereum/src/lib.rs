//! What both ends of the Ethereum bridge agree on: receipts, the proof that one is in a final
//! block, and the Merkle tree of the messages that go the other way.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

pub mod beacon;
mod proof;
pub mod queue;
mod receipt;
pub mod ssz;
mod trie;

pub use proof::Proof;
pub use receipt::{Log, Receipt};

/// A SHA-256 or Keccak-256 hash.
pub type Hash = [u8; 32];
