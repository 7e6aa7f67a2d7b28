//! Sails' parsers of both generations, as a wasm module that answers in the JSON of
//! `src/sails/parsed.ts`. An instance reads one file, so nothing is freed.
//!
//! The allocator and the panic handler are those of `sails-idl-parser`.

#![no_std]

extern crate alloc;

mod headers;
mod json;
mod strings;

use alloc::{boxed::Box, string::ToString, vec};
use serde_json::json;

/// Makes room for a text of `length` bytes.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    vec![0; length].leak().as_mut_ptr()
}

/// Gives the address and the length of the answer, which is `{errors}` if neither parser reads it.
///
/// # Safety
///
/// `text` and `length` are those of a call of [`reserve`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn parse(text: *const u8, length: usize) -> *const [usize; 2] {
    // SAFETY: `reserve` leaked these bytes, and initialised them.
    let text = unsafe { core::slice::from_raw_parts(text, length) };
    let text = str::from_utf8(text).unwrap_or_default();
    let answer = match sails_idl_parser::ast::parse_idl(text) {
        Ok(program) => strings::describe(&program),
        Err(older) => match sails_idl_parser_v2::parse_idl(text) {
            Ok(document) => headers::describe(&document),
            Err(newer) => json!({ "errors": [older.to_string(), newer.to_string()] }),
        },
    };
    let answer = answer.to_string().leak();
    Box::leak(Box::new([answer.as_ptr() as usize, answer.len()]))
}
