//! How a command speaks, and how it ends.

use gearkit_codec::printable;
use std::{
    fmt::Display,
    io::{self, Write},
};

/// Why a command stopped.
pub enum Stop {
    /// Its input cannot be used, and nothing was sent.
    Unusable(anyhow::Error),
    /// It started, and something failed.
    Failed(anyhow::Error),
}

impl<E: Into<anyhow::Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Unusable(error.into())
    }
}

/// Prints a line. A reader that has gone, as `head` does, must not stop a run half-way.
pub fn say(line: impl Display) {
    let _ = writeln!(io::stdout(), "{line}");
}

pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "{}", printable(&line.to_string()));
}
