//! Keeps keys out of errors. A slip of the hand can put one anywhere in a file, and errors quote
//! what they find.

use anyhow::{Error, anyhow};
use regex::{Captures, Regex};

/// Most of a seed, or as many of a mnemonic's words as fit in a quotation.
const KEY: &str = r"(?-u)(?:0x)?[0-9a-fA-F]{48,}|\b(?:[a-z]{3,8} ){7,}[a-z]+";

/// Cuts all that looks like a key down to its first characters.
pub fn without_keys(error: impl Into<Error>) -> Error {
    let shorten = |found: &Captures| match &found[0] {
        number if number.bytes().all(|byte| byte.is_ascii_digit()) => number.to_owned(),
        key => format!("{}…", &key[..2]),
    };
    let keys = Regex::new(KEY).expect("it is a pattern");
    anyhow!("{}", keys.replace_all(&format!("{:#}", error.into()), shorten))
}
