//! Reads a Sails `.idl` into the same [`Metadata`] as a `meta.txt`, with Sails' own parsers.
//!
//! Before Sails 1 a payload begins with the names of its service and function. Since then it begins
//! with a binary header, and the IDL has another syntax. Both are read.

#![warn(missing_docs)]

mod hashing;
mod header_routes;
mod header_types;
mod interface;
mod scan;
mod source;
mod string_routes;

use gearkit_codec::{Metadata, Result, scalars, text};
use source::Source;
use std::path::{Path, PathBuf};

pub use scan::MAX_NESTING;
pub use source::MAX_SIZE;

/// Reads a `meta.txt`, or an `.idl` with the files that it includes. Errors do not repeat the path.
pub fn load(path: &Path) -> Result<Metadata> {
    let text = text::read(path)?;
    let is_hex = scalars::hex(&text).is_ok_and(|bytes| !bytes.is_empty());
    if scan::is_idl(&text) || (source::is_named_idl(path) && !is_hex) {
        read(&Source::new(&text, Some(path))?)
    } else {
        Metadata::parse(&text)
    }
}

/// Parses the text of a `meta.txt`, or of an `.idl` that includes no other file.
pub fn parse(text: &str) -> Result<Metadata> {
    let text = text::decode(text.as_bytes())?;
    if scan::is_idl(&text) { read(&Source::new(&text, None)?) } else { Metadata::parse(&text) }
}

/// The `meta.txt`, or else the `.idl`, that lies beside a program's `.opt.wasm` or `.wasm`.
pub fn beside(wasm: &Path) -> Option<PathBuf> {
    let stem = wasm.with_extension("");
    let mut found = ["meta.txt", "idl"].into_iter().map(|end| stem.with_extension(end));
    found.find(|path| path.exists())
}

fn read(source: &Source) -> Result<Metadata> {
    let interface = if scan::check(source)?.has_header_syntax {
        header_routes::read(source)
    } else {
        // Services that are empty, or have only events, look much the same in both.
        string_routes::read(source).or_else(|error| header_routes::read(source).map_err(|_| error))
    };
    source.explain_missing(interface.and_then(|interface| interface.finish()))
}
