//! `bridge prove`: a proof from files.

use super::arguments::{failed, hash};
use crate::{
    output::{Stop, say},
    payloads::about,
};
use anyhow::{Context, Result, anyhow};
use gearkit_bridge::{B256, Receipts, prove, read_block, read_header};
use gearkit_codec::text;
use parity_scale_codec::Encode;
use serde_json::{Value as Json, json};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A beacon node's answer to /eth/v2/beacon/blocks/SLOT
    #[arg(long, value_name = "FILE")]
    block: PathBuf,
    /// An execution node's answer to eth_getBlockReceipts
    #[arg(long, value_name = "FILE")]
    receipts: PathBuf,
    /// The answers to /eth/v1/beacon/headers/SLOT, for each later block up to the checkpoint
    #[arg(long, value_name = "FILE", num_args = 1..)]
    headers: Vec<PathBuf>,
    /// The transaction's position in the block
    #[arg(long, required_unless_present = "transaction", conflicts_with = "transaction")]
    index: Option<usize>,
    /// Or else its hash
    #[arg(long, value_name = "HASH", value_parser = hash)]
    transaction: Option<B256>,
    /// Fail unless the proof ends in this root
    #[arg(long, value_name = "ROOT", value_parser = hash)]
    checkpoint: Option<B256>,
}

fn load<T>(file: &Path, read: impl FnOnce(&Json) -> Result<T>) -> Result<T> {
    let load = || read(&serde_json::from_str(&text::read(file)?).context("is not JSON")?);
    load().map_err(|error| about(file, error))
}

pub fn print_proof(arguments: &Arguments) -> Result<(), Stop> {
    let block = load(&arguments.block, read_block)?;
    let receipts = load(&arguments.receipts, Receipts::read)?;
    let headers = arguments.headers.iter().map(|file| load(file, read_header));
    let headers = headers.collect::<Result<_>>()?;
    let index = match arguments.transaction {
        Some(transaction) => receipts.index_of(transaction)?,
        None => arguments.index.unwrap_or_default(),
    };
    let proof = prove(block, &receipts, index, headers)?;
    let root =
        B256::new(proof.headers.last().copied().unwrap_or_else(|| proof.block.header()).root());
    let receipt = proof.verify(|_| Some(arguments.checkpoint.unwrap_or(root).0));
    let receipt =
        receipt.map_err(|error| failed(anyhow!("{error:?}: the proof ends in {root}")))?;
    say(json!({
        "slot": proof.block.slot,
        "transaction_index": index,
        "succeeded": receipt.succeeded,
        "checkpoint": {"slot": proof.checkpoint_slot(), "root": root.to_string()},
        "proofs": format!("0x{}", hex::encode(proof.encode())),
    }));
    Ok(())
}
