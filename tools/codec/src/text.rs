//! The one place where users' files are read.

use crate::{Error, Result};
use std::{fs::File, io::Read, path::Path};

/// The largest file that is read, in bytes.
pub const MAX_FILE: usize = 16 * 1024 * 1024;

/// A file's bytes. Errors do not repeat the path.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error| Error::new(format!("cannot be read: {error}"));
    // Opening a pipe that nobody writes to would wait for ever.
    if !path.metadata().map_err(unreadable)?.is_file() {
        return Err(Error::new("is not a regular file"));
    }
    read_all(File::open(path).map_err(unreadable)?)
}

/// All of `source`, up to [`MAX_FILE`].
pub fn read_all(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = source.take(MAX_FILE as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|error| Error::new(format!("cannot be read: {error}")))?;
    if bytes.len() > MAX_FILE {
        return Err(Error::new(format!("is larger than the limit of {} MiB", MAX_FILE >> 20)));
    }
    Ok(bytes)
}

/// A text file's contents.
pub fn read(path: &Path) -> Result<String> {
    decode(&read_bytes(path)?)
}

/// UTF-8 or UTF-16 text, without its byte-order mark and with `\n` for every line end.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Error::new("is UTF-32; save it as UTF-8"));
        }
        [0, b'a', b's', b'm', ..] => return Err(Error::new("is a wasm file, not text")),
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            Error::new("is not UTF-8; save it as UTF-8")
                .on_line(line_at(bytes, error.utf8_error().valid_up_to()))
        })?,
    };
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    // The YAML parser would take a NUL for the end and drop the rest.
    match text.find('\0') {
        Some(at) => {
            Err(Error::new("has a NUL byte, so it is not text")
                .on_line(line_at(text.as_bytes(), at)))
        }
        None => Ok(text),
    }
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes[..offset].iter().filter(|byte| **byte == b'\n').count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, odd) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    match text {
        Ok(text) if odd.is_empty() => Ok(text),
        _ => Err(Error::new("is damaged UTF-16; save it as UTF-8")),
    }
}
