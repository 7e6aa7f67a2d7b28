//! An engine that starts from another node's state.
//!
//! It sends that node nothing, and asks it only for block hashes, headers, storage values and keys.

#![warn(missing_docs)]

mod client;

use anyhow::{Context, Result, anyhow};
use client::Client;
use gearkit_chain::{
    Local,
    engine::{Engine, RunSeed, Source},
};
use serde_json::{Value as Json, json};
use std::{fmt, sync::Arc};

/// One block of another node's chain.
pub struct Fork {
    client: Client,
    /// The block's number.
    pub number: u32,
    /// The block's hash.
    pub hash: [u8; 32],
}

/// A chain in this process that goes on from `block`, or the last final one, of the node at `url`.
pub fn local(url: &str, block: Option<u32>, seed: u64) -> Result<Local> {
    let fork = Fork::open(url, block)?;
    Ok(Local::forked(fork.engine(seed)?, fork.to_string()))
}

fn to_hex(bytes: &[u8]) -> Json {
    format!("0x{}", hex::encode(bytes)).into()
}

fn from_hex(value: &Json) -> Option<Vec<u8>> {
    hex::decode(value.as_str()?.strip_prefix("0x")?).ok()
}

impl Fork {
    /// Finds `block`, or the last final one, on the node at `url`.
    pub fn open(url: &str, block: Option<u32>) -> Result<Arc<Self>> {
        let client = Client::new(url)?;
        let ask = |method, params| client.ask(method, params).map_err(|cause| anyhow!(cause));
        let find = || {
            let hash = match block {
                Some(number) => Some(ask("chain_getBlockHash", vec![number.into()])?)
                    .filter(|hash| !hash.is_null())
                    .with_context(|| format!("it has no block {number}"))?,
                None => ask("chain_getFinalizedHead", Vec::new())?,
            };
            let header = ask("chain_getHeader", vec![hash.clone()])?;
            let digits = header["number"].as_str().and_then(|text| text.strip_prefix("0x"));
            let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
            let hash = from_hex(&hash).and_then(|bytes| bytes.try_into().ok());
            number.zip(hash).context("it does not answer as a Substrate node does")
        };
        let (number, hash) = find().with_context(|| format!("cannot fork {}", client.name))?;
        Ok(Arc::new(Self { client, number, hash }))
    }

    /// An engine with that block's state. Its randomness follows from `seed`.
    pub fn engine(self: &Arc<Self>, seed: u64) -> Result<Engine> {
        Engine::fork(self.clone(), RunSeed(seed))
            .with_context(|| format!("cannot fork {}", self.client.name))
    }

    fn read<T>(
        &self,
        method: &'static str,
        mut params: Vec<Json>,
        parse: impl FnOnce(&Json) -> Option<T>,
    ) -> Result<T, String> {
        params.push(to_hex(&self.hash));
        let answer = self.client.ask(method, params).and_then(|answer| {
            parse(&answer).ok_or_else(|| format!("its answer to {method} is malformed"))
        });
        answer.map_err(|cause| {
            // Substrate's words for a block whose state it has pruned.
            let is_pruned = cause.contains("UnknownBlock") || cause.contains("already discarded");
            let advice = if is_pruned { "; fork a later block, or an archive node" } else { "" };
            format!("cannot read the state of {self}: {cause}{advice}")
        })
    }
}

impl fmt::Display for Fork {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at block {}", self.client.name, self.number)
    }
}

impl Source for Fork {
    fn get(&self, key: &[u8]) -> Result<Option<Vec<u8>>, String> {
        self.read("state_getStorage", vec![to_hex(key)], |value| match value {
            Json::Null => Some(None),
            value => from_hex(value).map(Some),
        })
    }

    fn keys(
        &self,
        prefix: &[u8],
        after: Option<&[u8]>,
        count: usize,
    ) -> Result<Vec<Vec<u8>>, String> {
        let params = vec![to_hex(prefix), count.into(), json!(after.map(to_hex))];
        self.read("state_getKeysPaged", params, |keys| {
            keys.as_array()?.iter().map(from_hex).collect()
        })
    }
}
