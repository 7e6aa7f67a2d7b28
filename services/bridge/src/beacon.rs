//! A beacon node's API.

use crate::{
    block::{read_block, read_header},
    http::Server,
    json::{field, inside, number},
};
use anyhow::{Context, Result, ensure};
use gearkit_ethereum::beacon::{Block, Header};
use serde_json::Value as Json;
use std::fmt::Display;

const SECONDS_A_SLOT: u64 = 12;

/// A beacon node.
pub struct Beacon(Server);

impl Beacon {
    /// The node at an `http://` or `https://` URL.
    pub fn new(url: &str) -> Result<Self> {
        Server::new(url).map(Self)
    }

    fn get<T>(&self, path: &str, read: impl FnOnce(&Json) -> Result<T>) -> Result<Option<T>> {
        let found = self.0.get(path)?.map(|json| read(&json)).transpose();
        found.with_context(|| format!("the answer of {} to {path}", self.0.name))
    }

    /// The slot of the execution block with this timestamp.
    pub fn slot_at(&self, timestamp: u64) -> Result<u64> {
        let read = |json: &Json| field(inside(json, &["data"]), "genesis_time", number);
        let genesis = self.get("/eth/v1/beacon/genesis", read)?;
        let genesis = genesis.with_context(|| format!("{} is not a beacon node", self.0.name))?;
        let elapsed = timestamp.checked_sub(genesis);
        Ok(elapsed.context("the beacon node is of another network")? / SECONDS_A_SLOT)
    }

    /// The block in `slot`.
    pub fn block(&self, slot: u64) -> Result<Block> {
        let block = self.get(&format!("/eth/v2/beacon/blocks/{slot}"), read_block)?;
        block.with_context(|| format!("{} has no block in slot {slot}", self.0.name))
    }

    /// The header of a slot, which may be empty, or of `finalized`.
    pub fn header(&self, id: impl Display) -> Result<Option<Header>> {
        self.get(&format!("/eth/v1/beacon/headers/{id}"), read_header)
    }

    /// The header of `slot` if that is final, or else the latest that is.
    pub fn final_header(&self, slot: Option<u64>) -> Result<Header> {
        let latest = self.header("finalized")?;
        let latest = latest.with_context(|| format!("{} has no final block", self.0.name))?;
        let Some(slot) = slot else { return Ok(latest) };
        ensure!(
            slot <= latest.slot,
            "slot {slot} is not final; the latest that is, is {}",
            latest.slot
        );
        self.header(slot)?.with_context(|| format!("slot {slot} has no block"))
    }
}
