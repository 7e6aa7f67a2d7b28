//! A development node: Substrate's and Gear's JSON-RPC over `gearkit-engine`.
//!
//! One thread makes the blocks (`producer`). The RPC handlers (`rpc`) hand it jobs, and read blocks
//! and their states from the shared `history`.

#![warn(missing_docs)]

mod block;
mod call;
mod events;
mod failed;
mod handle;
mod history;
mod invalid;
mod ledger;
mod pool;
mod producer;
mod publisher;
mod recent;
mod rpc;
mod rules;
mod runtime;
mod start;
mod storage;
mod store;
mod transaction;
mod weight;

pub use rules::{ACCOUNTS, Rules};

use anyhow::{Context, Result};
use handle::{Handle, STACK_BYTES};
use jsonrpsee::server::{BatchRequestConfig, RandomStringIdProvider, Server};
use producer::Producer;
use publisher::Publisher;
use start::Start;
use std::{net::SocketAddr, time::Duration};

/// Room for the largest payload, in hex.
const MAX_REQUEST_BYTES: u32 = 20 << 20;
/// Room for a block's events, which may hold several such payloads.
const MAX_RESPONSE_BYTES: u32 = 100 << 20;
const MAX_CONNECTIONS: u32 = 100;
const MAX_BATCH: u32 = 100;
/// How many estimates and state reads run at once.
const READERS: usize = 8;

/// How to run a node.
pub struct Options {
    /// Where to listen. Port 0 takes any free one.
    pub address: SocketAddr,
    /// Makes blocks on this timer, and not for each extrinsic.
    pub block_time: Option<Duration>,
}

/// A node that takes connections.
#[derive(Clone, Debug)]
pub struct Started {
    /// Where it listens.
    pub address: SocketAddr,
    /// What `exec::random` follows from.
    pub seed: u64,
    /// The node and the block that it is a fork of, for people.
    pub fork: Option<String>,
    /// The number of its last block, if it goes on with a saved chain.
    pub resumed_at: Option<u32>,
}

/// Serves until the process ends. `ready` is given the address once it takes connections.
pub fn serve(options: &Options, ready: impl FnOnce(SocketAddr)) -> Result<()> {
    serve_with(options, &Rules::default(), |started| ready(started.address))
}

/// Does what [`serve`] does, under these rules. It also ends if a block cannot be saved.
pub fn serve_with(options: &Options, rules: &Rules, ready: impl FnOnce(Started)) -> Result<()> {
    let mut runtime = tokio::runtime::Builder::new_multi_thread();
    runtime.enable_all().max_blocking_threads(READERS).thread_stack_size(STACK_BYTES);
    runtime.build()?.block_on(async {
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
        let Start { history, store, seed, fork, is_resumed } = start::start(rules)?;
        let resumed_at = is_resumed.then(|| history.head().number());
        let timed = options.block_time.is_some();
        let producer = Producer::new(Publisher::new(history, store), timed, rules.fees);
        let (handle, ended) = Handle::start(producer, options.block_time)?;
        let _running = server.start(rpc::methods(handle)?);
        ready(Started { address, seed, fork: fork.map(|fork| fork.to_string()), resumed_at });
        ended.await.context("the chain has stopped")?
    })
}
