//! Sets and maps in the order of Rust's `Ord`, so that each has one encoding.

use crate::{Error, Result, Value, quoted};
use num_bigint::BigInt;

/// Compares as the value that it was made from does under a derived `Ord`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Number(BigInt),
    Bytes(Vec<u8>),
    Parts(Vec<Rank>),
}

/// A pattern that leaves something open has no rank.
fn rank(value: &Value) -> Option<Rank> {
    Some(match value {
        Value::Bool(value) => Rank::Number(u8::from(*value).into()),
        Value::Char(value) => Rank::Number(u32::from(*value).into()),
        Value::Integer(value, _) => Rank::Number(value.clone()),
        Value::Text(text) => Rank::Bytes(text.clone().into()),
        Value::Bytes { bytes, .. } => Rank::Bytes(bytes.clone()),
        Value::List { items, .. } => parts(items)?,
        Value::Map(entries) => parts(entries.iter().flat_map(|(key, value)| [key, value]))?,
        Value::Option(value) => parts(value.as_deref())?,
        Value::Struct(fields) => parts(fields.iter().map(|(_, value)| value))?,
        Value::Variant { index, fields, .. } => {
            Rank::Parts(vec![Rank::Number((*index).into()), parts(fields.as_deref())?])
        }
        _ => return None,
    })
}

fn parts<'a>(values: impl IntoIterator<Item = &'a Value>) -> Option<Rank> {
    values.into_iter().map(rank).collect::<Option<_>>().map(Rank::Parts)
}

fn sorted<T>(what: &str, items: Vec<T>, key: impl Fn(&T) -> &Value) -> Result<Vec<T>> {
    let Some(ranks) = items.iter().map(|item| rank(key(item))).collect::<Option<Vec<_>>>() else {
        return Ok(items);
    };
    let mut ranked: Vec<_> = ranks.into_iter().zip(items).collect();
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    match ranked.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(pair) => Err(repeated(what, key(&pair[0].1).to_json())),
        None => Ok(ranked.into_iter().map(|(_, item)| item).collect()),
    }
}

fn repeated(what: &str, value: impl ToString) -> Error {
    Error::new(format!("the {what} {} is given twice", quoted(&value.to_string())))
}

/// The map with these entries.
pub fn map(entries: Vec<(Value, Value)>) -> Result<Value> {
    sorted("key", entries, |(key, _)| key).map(Value::Map)
}

/// The set with the members of this list.
pub fn set(members: Value) -> Result<Value> {
    match members {
        Value::List { items, counted } => {
            Ok(Value::List { items: sorted("member", items, |item| item)?, counted })
        }
        Value::Bytes { mut bytes, counted } => {
            bytes.sort_unstable();
            match bytes.windows(2).find(|pair| pair[0] == pair[1]) {
                Some(pair) => Err(repeated("member", pair[0])),
                None => Ok(Value::Bytes { bytes, counted }),
            }
        }
        other => Ok(other),
    }
}
