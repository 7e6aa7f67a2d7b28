//! Reading the JSON of Ethereum's nodes, with errors that name the field.

use alloy_primitives::U256;
use anyhow::{Context, Result, anyhow};
use serde_json::Value as Json;

/// Reads the field `name` with `read`.
pub fn field<'a, T>(
    json: &'a Json,
    name: &str,
    read: impl FnOnce(&'a Json) -> Result<T>,
) -> Result<T> {
    let value = json.get(name).with_context(|| format!("`{name}` is missing"))?;
    read(value).with_context(|| name.to_owned())
}

/// Reads each item of a list with `read`.
pub fn each<'a, T>(json: &'a Json, read: impl Fn(&'a Json) -> Result<T>) -> Result<Vec<T>> {
    let items = json.as_array().context("expected a list")?.iter().enumerate();
    items.map(|(at, item)| read(item).with_context(|| format!("item {at}"))).collect()
}

/// What is inside those of `wrappers` that are there, so that a whole answer and its content are
/// read alike.
pub fn inside<'a>(json: &'a Json, wrappers: &[&str]) -> &'a Json {
    wrappers.iter().fold(json, |json, name| json.get(name).unwrap_or(json))
}

/// A number, bare or as a string of digits or `0x` hex.
pub fn wide(json: &Json) -> Result<U256> {
    let text = json.as_str().filter(|text| !["", "0x"].contains(text));
    let number = json.as_u64().map(U256::from).or_else(|| text?.parse().ok());
    number.context("expected a whole number")
}

pub fn number(json: &Json) -> Result<u64> {
    wide(json)?.try_into().map_err(|_| anyhow!("expected a number of at most 64 bits"))
}

pub fn bytes(json: &Json) -> Result<Vec<u8>> {
    let digits = json.as_str().and_then(|text| text.strip_prefix("0x"));
    digits.and_then(|digits| hex::decode(digits).ok()).context("expected 0x hex")
}

pub fn array<const N: usize>(json: &Json) -> Result<[u8; N]> {
    bytes(json)?.try_into().map_err(|_| anyhow!("expected {N} bytes"))
}

pub fn hex(bytes: impl AsRef<[u8]>) -> String {
    format!("0x{}", hex::encode(bytes))
}
