//! `bridge to-eth`, `bridge wait-root` and `bridge submit-root`.

use super::arguments::{ExecutionNode, Patience, failed};
use crate::{
    output::{Stop, note, say},
    program::Endpoint,
};
use anyhow::{Context, Result, anyhow, ensure};
use gearkit_bridge::{
    Address, Ethereum, MerkleRoot, MessageQueue, U256, VaraToEth, Wallet, relay_vara_to_eth,
    wait_for_merkle_root,
};
use gearkit_codec::{scalars, text};
use serde_json::json;
use std::{env, path::PathBuf};

const KEY_VARIABLE: &str = "GEARKIT_ETH_KEY";

#[derive(clap::Args)]
pub struct Relay {
    /// The message's nonce: a number, or its little-endian bytes as 0x hex
    #[arg(long, value_parser = nonce)]
    nonce: U256,
    #[command(flatten)]
    search: WaitRoot,
    #[command(flatten)]
    sender: Sender,
}

#[derive(clap::Args)]
pub struct WaitRoot {
    #[command(flatten)]
    place: Place,
    /// The first Ethereum block to search for later roots [default: 50,000 before the latest]
    #[arg(long, value_name = "NUMBER")]
    from_eth_block: Option<u64>,
    #[command(flatten)]
    patience: Patience,
}

#[derive(clap::Args)]
pub struct SubmitRoot {
    #[command(flatten)]
    place: Place,
    #[command(flatten)]
    sender: Sender,
}

#[derive(clap::Args)]
struct Place {
    /// The Gear block in which the message was queued
    #[arg(long, value_name = "NUMBER")]
    block: u32,
    /// The message queue's address on Ethereum
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    queue: Address,
    #[command(flatten)]
    ethereum: ExecutionNode,
}

#[derive(clap::Args)]
struct Sender {
    /// The file that holds the Ethereum key, as hex [default: the key in GEARKIT_ETH_KEY]
    #[arg(long, value_name = "FILE")]
    eth_key_file: Option<PathBuf>,
    #[command(flatten)]
    endpoint: Endpoint,
}

fn nonce(text: &str) -> Result<U256> {
    let text = text.trim();
    if scalars::hex_digits(text).is_some() {
        return U256::try_from_le_slice(&scalars::hex(text)?).context("expected at most 32 bytes");
    }
    ensure!(!text.is_empty(), "expected a whole number");
    U256::from_str_radix(text, 10).ok().context("expected a whole number")
}

fn address(text: &str) -> Result<Address> {
    text.trim().parse().ok().context("expected 0x and 40 hex digits")
}

impl Place {
    fn queue<'a>(&self, ethereum: &'a Ethereum, from_block: Option<u64>) -> MessageQueue<'a> {
        MessageQueue { ethereum, address: self.queue, from_block }
    }
}

impl Sender {
    /// No error repeats what was given, which may be the secret.
    fn wallet(&self) -> Result<Wallet> {
        let Some(file) = &self.eth_key_file else {
            let hint = format!("no Ethereum key: set {KEY_VARIABLE}, or pass --eth-key-file");
            return Wallet::from_secret(&env::var(KEY_VARIABLE).ok().context(hint)?)
                .context(KEY_VARIABLE);
        };
        let secret = text::read(file).map_err(|error| anyhow!("the file {error}"));
        secret.and_then(|secret| Wallet::from_secret(&secret)).context("--eth-key-file")
    }
}

pub fn relay(Relay { nonce, search, sender }: &Relay) -> Result<(), Stop> {
    let (ethereum, wallet) = (search.place.ethereum.client()?, sender.wallet()?);
    let (vara, queue) =
        (sender.endpoint.connect()?, search.place.queue(&ethereum, search.from_eth_block));
    let request =
        VaraToEth { nonce: *nonce, block: search.place.block, wait: search.patience.duration() };
    let done = relay_vara_to_eth(&vara, &queue, &wallet, request, &mut |step| note(step))
        .map_err(failed)?;
    say(json!({
        "message_hash": done.message_hash.to_string(),
        "transaction": done.transaction.map(|hash| hash.to_string()),
    }));
    Ok(())
}

pub fn wait_root(WaitRoot { place, from_eth_block, patience }: &WaitRoot) -> Result<(), Stop> {
    let ethereum = place.ethereum.client()?;
    let found = wait_for_merkle_root(
        &place.queue(&ethereum, *from_eth_block),
        place.block,
        patience.duration(),
    );
    let MerkleRoot { block, root } = found.map_err(failed)?;
    say(json!({"block": block, "root": root.to_string()}));
    Ok(())
}

pub fn submit_root(SubmitRoot { place, sender }: &SubmitRoot) -> Result<(), Stop> {
    let (ethereum, wallet, block) = (place.ethereum.client()?, sender.wallet()?, place.block);
    let changes = sender.endpoint.connect()?.bridge_block(block)?;
    let changes = changes.with_context(|| format!("the node has no final block {block}"))?;
    let root = changes.root.with_context(|| format!("block {block} queued no message"))?.into();
    let queue = place.queue(&ethereum, None);
    let sent = queue.submit_root(&wallet, MerkleRoot { block, root }, &mut |step| note(step));
    let transaction = sent.map_err(failed)?.map(|hash| hash.to_string());
    say(json!({"block": block, "root": root.to_string(), "transaction": transaction}));
    Ok(())
}
