//! The NFT ledger, and the collection that the NFT programs compose.
//!
//! [`Nft::run`] answers every `nft` action. An extension keeps an [`Nft`] beside its own state,
//! passes those actions on, and looks at the event to see what happened.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

mod collection;
mod ledger;
mod queries;
mod royalties;

pub use collection::{Nft, minted, released};
pub use ledger::{Holding, Ledger};
