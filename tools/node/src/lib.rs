//! A development node: Substrate's and Gear's JSON-RPC over `gearkit-engine`.
//!
//! One thread owns the chain and makes the blocks (`engine`). The RPC handlers (`rpc`) hand it
//! jobs, and read finished blocks from the shared `history`.

#![warn(missing_docs)]

mod calls;
mod engine;
mod events;
mod history;
mod ledger;
mod pool;
mod recent;
mod rpc;
mod runtime;
mod storage;
mod transaction;

use anyhow::{Context, Result};
use engine::Handle;
use jsonrpsee::server::{BatchRequestConfig, RandomStringIdProvider, Server};
use std::{net::SocketAddr, time::Duration};

/// The accounts that start with 1,000,000 VARA each.
pub const ACCOUNTS: [&str; 6] = ["//Alice", "//Bob", "//Charlie", "//Dave", "//Eve", "//Ferdie"];

/// Room for the largest payload, in hex.
const MAX_REQUEST_BYTES: u32 = 20 << 20;
/// Room for a block's events, which may hold several such payloads.
const MAX_RESPONSE_BYTES: u32 = 100 << 20;
const MAX_CONNECTIONS: u32 = 100;
const MAX_BATCH: u32 = 100;

/// How to run a node.
pub struct Options {
    /// Where to listen. Port 0 takes any free one.
    pub address: SocketAddr,
    /// Makes blocks on this timer, and not for each extrinsic.
    pub block_time: Option<Duration>,
}

/// The rules of a node's chain.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// What `exec::random` follows from.
    pub seed: u64,
}

impl Default for Rules {
    fn default() -> Self {
        Self { seed: gearkit_chain::new_seed() }
    }
}

/// Serves until the process ends. `ready` is given the address once it takes connections.
pub fn serve(options: &Options, ready: impl FnOnce(SocketAddr)) -> Result<()> {
    serve_with(options, Rules::default(), ready)
}

/// Does what [`serve`] does, under these rules.
pub fn serve_with(options: &Options, rules: Rules, ready: impl FnOnce(SocketAddr)) -> Result<()> {
    tokio::runtime::Builder::new_multi_thread().enable_all().build()?.block_on(async {
        let server = Server::builder()
            .max_request_body_size(MAX_REQUEST_BYTES)
            .max_response_body_size(MAX_RESPONSE_BYTES)
            .max_connections(MAX_CONNECTIONS)
            .set_batch_request_config(BatchRequestConfig::Limit(MAX_BATCH))
            .set_id_provider(RandomStringIdProvider::new(16))
            .build(options.address)
            .await
            .with_context(|| format!("cannot listen on {}", options.address))?;
        let address = server.local_addr()?;
        let engine = Handle::start(options.block_time, rules.seed)?;
        let running = server.start(rpc::methods(engine)?);
        ready(address);
        running.stopped().await;
        Ok(())
    })
}
