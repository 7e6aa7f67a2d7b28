//! What the descriptions of both generations share.

use alloc::{format, string::String, vec::Vec};
use core::fmt::Debug;
use serde_json::{Value, json};

/// A field's name, type and docs.
pub type Field<'a> = (Option<&'a str>, Value, &'a [String]);

pub fn each<T>(items: impl IntoIterator<Item = T>, describe: impl Fn(T) -> Value) -> Value {
    items.into_iter().map(describe).collect()
}

/// Both parsers name the variants of their primitive types as Rust names the types.
pub fn primitive(name: impl Debug) -> Value {
    json!({ "primitive": format!("{name:?}") })
}

/// A struct, or a tuple if its fields have no names.
pub fn record(fields: Vec<Field>) -> Value {
    if fields.iter().all(|field| field.0.is_none()) {
        return json!({ "tuple": each(fields, |field| field.1) });
    }
    let field = |(name, ty, docs)| json!({ "name": name, "type": ty, "docs": docs });
    json!({ "fields": each(fields, field) })
}

/// The same, but one field with no name stands for itself.
pub fn unwrapped(mut fields: Vec<Field>) -> Value {
    match &mut fields[..] {
        [(None, only, _)] => only.take(),
        _ => record(fields),
    }
}
