//! The SSZ root of a value in the beacon API's JSON, given its type.

use crate::json::{self, each, field};
use anyhow::{Context, Result, ensure};
use gearkit_ethereum::{
    Hash,
    ssz::{self, chunk, merkleize, with_length},
};
use serde_json::Value as Json;

/// An SSZ type. A list's number is its limit.
#[derive(Clone, Copy)]
pub enum Type<'a> {
    Number,
    Numbers(u64),
    /// Also a vector of bits.
    Bytes(u64),
    ByteList(u64),
    Bitlist(u64),
    Vector(&'a Type<'a>, u64),
    List(&'a Type<'a>, u64),
    Container(&'a [(&'a str, Type<'a>)]),
}

/// The root of `bytes` in a tree with room for `limit` of them.
fn packed(bytes: &[u8], limit: u64) -> Hash {
    merkleize(&mut bytes.chunks(32).map(chunk).collect::<Vec<_>>(), limit.div_ceil(32))
}

fn at_most(length: usize, limit: u64) -> Result<usize> {
    ensure!(length as u64 <= limit, "has {length} items, and the limit is {limit}");
    Ok(length)
}

impl Type<'_> {
    pub fn root(self, value: &Json) -> Result<Hash> {
        Ok(match self {
            Self::Number => ssz::number(json::number(value)?),
            Self::Numbers(limit) => {
                let numbers = each(value, |item| json::number(item).map(u64::to_le_bytes))?;
                let length = at_most(numbers.len(), limit)?;
                with_length(&packed(numbers.as_flattened(), 8 * limit), length)
            }
            Self::Bytes(length) => {
                let bytes = json::bytes(value)?;
                ensure!(bytes.len() as u64 == length, "expected {length} bytes");
                packed(&bytes, length)
            }
            Self::ByteList(limit) => {
                let bytes = json::bytes(value)?;
                let length = at_most(bytes.len(), limit)?;
                with_length(&packed(&bytes, limit), length)
            }
            Self::Bitlist(limit) => {
                // The highest set bit marks the end, and is not one of the list's.
                let mut bytes = json::bytes(value)?;
                let last = bytes.pop().filter(|last| *last > 0).context("has no end bit")?;
                let length = at_most(8 * bytes.len() + last.ilog2() as usize, limit)?;
                bytes.extend((last > 1).then_some(last ^ (1 << last.ilog2())));
                with_length(&packed(&bytes, limit.div_ceil(8)), length)
            }
            Self::Vector(item, length) => {
                let mut roots = each(value, |value| item.root(value))?;
                ensure!(roots.len() as u64 == length, "expected {length} items");
                merkleize(&mut roots, length)
            }
            Self::List(item, limit) => {
                let length = at_most(value.as_array().map_or(0, Vec::len), limit)?;
                with_length(&merkleize(&mut each(value, |value| item.root(value))?, limit), length)
            }
            Self::Container(fields) => {
                let roots = fields.iter().map(|(name, kind)| kind.root_of(value, name));
                merkleize(&mut roots.collect::<Result<Vec<_>>>()?, fields.len() as u64)
            }
        })
    }

    /// The root of a container's field.
    pub fn root_of(self, container: &Json, name: &str) -> Result<Hash> {
        field(container, name, |value| self.root(value))
    }
}
