//! Guards that bind a message to the terms that its sender saw, and keep assets from being lost.
//!
//! A message is signed against one state and runs against a later one. `docs/design/agreed-terms.md` has
//! the rules, and `gearkit_io::convert_guard_errors!` turns the refusals into a contract's own.

#![no_std]
#![warn(missing_docs)]

mod notice;
mod returns;

pub use notice::Notice;
pub use returns::{check_recipient, send_back, spare_value};

use gearkit_io::terms::TermsChanged;

/// Fails unless what the message names, such as a lot or a set of rules, is what is on offer.
pub fn same<T: PartialEq>(named: T, actual: T) -> Result<(), TermsChanged> {
    (named == actual).then_some(()).ok_or(TermsChanged)
}

/// Fails if a price or a time is above the limit that the message names.
pub fn at_most<T: PartialOrd>(actual: T, limit: T) -> Result<(), TermsChanged> {
    (actual <= limit).then_some(()).ok_or(TermsChanged)
}
