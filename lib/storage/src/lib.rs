//! Ordered maps whose gas cost stays flat as they grow.
//!
//! Gear charges for each 16 KiB page that a call reads, and four times as much for each that it
//! writes. [`PagedMap`] is a B+tree whose nodes are those pages: a change reads one page a level
//! and usually writes one, whatever the keys are and however many there are.

#![cfg_attr(not(test), no_std)]
#![warn(missing_docs)]

extern crate alloc;

mod blobs;
mod fixed;
mod map;
mod node;
mod page;
#[cfg(test)]
mod tests;
mod tree;

pub use blobs::BlobMap;
pub use fixed::Fixed;
pub use map::PagedMap;
pub use page::PageMark;
