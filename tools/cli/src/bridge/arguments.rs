//! What the relayer's commands have in common.

use crate::output::Stop;
use anyhow::{Context, Result};
use gearkit_bridge::{B256, Ethereum};
use std::time::Duration;

#[derive(clap::Args)]
pub struct ExecutionNode {
    /// An Ethereum execution node
    #[arg(long, value_name = "URL", env = "ETH_RPC_URL", hide_env_values = true)]
    eth_rpc: String,
}

impl ExecutionNode {
    pub fn client(&self) -> Result<Ethereum> {
        Ethereum::new(&self.eth_rpc).context("--eth-rpc")
    }
}

#[derive(clap::Args)]
pub struct Patience {
    /// How long to wait for a checkpoint or a root. With 0, it must be there already
    #[arg(long, value_name = "SECONDS", default_value = "3600")]
    wait: u32,
}

impl Patience {
    pub fn duration(&self) -> Duration {
        Duration::from_secs(self.wait.into())
    }
}

pub fn hash(text: &str) -> Result<B256> {
    text.trim().parse().ok().context("expected 0x and 64 hex digits")
}

pub fn failed(error: impl Into<anyhow::Error>) -> Stop {
    Stop::Failed(error.into())
}
