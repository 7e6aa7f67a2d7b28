//! Reading a transaction's receipt, without copying it.

use crate::Hash;
use alloc::vec::Vec;
use alloy_rlp::{Decodable, EMPTY_LIST_CODE, Header};

const BLOOM_BYTES: usize = 256;

/// What came of a transaction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Receipt<'a> {
    /// Whether it ran to its end.
    pub succeeded: bool,
    /// What the receipts trie holds for it.
    pub trie_value: &'a [u8],
    logs: &'a [u8],
}

/// An event of a contract.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Log<'a> {
    pub address: [u8; 20],
    pub topics: Vec<Hash>,
    pub data: &'a [u8],
}

fn list<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    Header::decode_bytes(input, true).ok()
}

fn string<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    Header::decode_bytes(input, false).ok()
}

/// What `read` takes from `input`, if that is all of it.
fn whole<'a>(mut input: &'a [u8], read: fn(&mut &'a [u8]) -> Option<&'a [u8]>) -> Option<&'a [u8]> {
    read(&mut input).filter(|_| input.is_empty())
}

impl<'a> Receipt<'a> {
    /// Reads a legacy receipt, which is an RLP list, or a typed one inside an RLP string.
    pub fn decode(receipt_rlp: &'a [u8]) -> Option<Self> {
        let (trie_value, untyped) = if *receipt_rlp.first()? >= EMPTY_LIST_CODE {
            (receipt_rlp, receipt_rlp)
        } else {
            let typed @ [0x01..=0x7f, untyped @ ..] = whole(receipt_rlp, string)? else {
                return None;
            };
            (typed, untyped)
        };
        let mut fields = whole(untyped, list)?;
        let succeeded = bool::decode(&mut fields).ok()?;
        let _cumulative_gas = u64::decode(&mut fields).ok()?;
        string(&mut fields).filter(|bloom| bloom.len() == BLOOM_BYTES)?;
        Some(Self { succeeded, trie_value, logs: whole(fields, list)? })
    }

    /// Its logs in order, unless one is malformed.
    pub fn logs(&self) -> Option<Vec<Log<'a>>> {
        let (mut rest, mut logs) = (self.logs, Vec::new());
        while !rest.is_empty() {
            let mut fields = list(&mut rest)?;
            let address = Decodable::decode(&mut fields).ok()?;
            let topics = Decodable::decode(&mut fields).ok()?;
            logs.push(Log { address, topics, data: whole(fields, string)? });
        }
        Some(logs)
    }
}
