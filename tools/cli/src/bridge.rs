//! `bridge`: the relayer's commands.

mod prove;
mod to_eth;
mod to_vara;

use crate::Stop;
use anyhow::{Context, Result};
use gearkit_bridge::{B256, Ethereum};
use std::time::Duration;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Prove an Ethereum transaction, and send its receipt through a proxy to a program
    #[command(
        after_help = "Example:\n  gearkit bridge to-vara $TX --proxy $PROXY --client $BRIDGE --key //Alice"
    )]
    ToVara(to_vara::Relay),
    /// Deliver a queued message on Ethereum
    #[command(after_help = "Example:\n  gearkit bridge to-eth --nonce 0 --block 12 --queue $QUEUE")]
    ToEth(to_eth::Relay),
    /// Wait until the message queue has a root for a block or a later one
    #[command(after_help = "Example:\n  gearkit bridge wait-root --block 12 --queue $QUEUE")]
    WaitRoot(to_eth::WaitRoot),
    /// Build a receipt's proof from JSON files, offline
    #[command(
        after_help = "Example:\n  gearkit bridge prove --block block.json --receipts receipts.json --headers header-*.json --index 0"
    )]
    Prove(prove::Arguments),
    /// As an eth-proxy's keeper, store a final beacon block as a checkpoint
    #[command(after_help = "Example:\n  gearkit bridge checkpoint --proxy $PROXY --key //Alice")]
    Checkpoint(to_vara::AddCheckpoint),
    /// As a message queue's root supplier, give it the root of a block that queued a message
    #[command(after_help = "Example:\n  gearkit bridge submit-root --block 12 --queue $QUEUE")]
    SubmitRoot(to_eth::SubmitRoot),
}

#[derive(clap::Args)]
struct ExecutionNode {
    /// An Ethereum execution node
    #[arg(long, value_name = "URL", env = "ETH_RPC_URL", hide_env_values = true)]
    eth_rpc: String,
}

impl ExecutionNode {
    fn client(&self) -> Result<Ethereum> {
        Ethereum::new(&self.eth_rpc).context("--eth-rpc")
    }
}

#[derive(clap::Args)]
struct Patience {
    /// How long to wait for a checkpoint or a root. With 0, it must be there already
    #[arg(long, value_name = "SECONDS", default_value = "3600")]
    wait: u32,
}

impl Patience {
    fn duration(&self) -> Duration {
        Duration::from_secs(self.wait.into())
    }
}

fn hash(text: &str) -> Result<B256> {
    text.trim().parse().ok().context("expected 0x and 64 hex digits")
}

fn failed(error: impl Into<anyhow::Error>) -> Stop {
    Stop::Failed(error.into())
}

pub fn run(command: &Command) -> Result<(), Stop> {
    match command {
        Command::ToVara(arguments) => to_vara::relay(arguments),
        Command::ToEth(arguments) => to_eth::relay(arguments),
        Command::WaitRoot(arguments) => to_eth::wait_root(arguments),
        Command::Prove(arguments) => prove::print_proof(arguments),
        Command::Checkpoint(arguments) => to_vara::checkpoint(arguments),
        Command::SubmitRoot(arguments) => to_eth::submit_root(arguments),
    }
}
