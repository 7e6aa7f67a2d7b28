//! `bridge`: the relayer's commands.

mod arguments;
mod prove;
mod to_eth;
mod to_vara;

use crate::output::Stop;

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
