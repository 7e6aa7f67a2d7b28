//! Relaying an Ethereum transaction to a program.

use crate::{
    Beacon, Error, Ethereum, Progress, Proxy, ProxyError,
    json::{self, array, field, number},
    poll, prove,
};
use alloy_primitives::B256;
use anyhow::{Result, anyhow, ensure};
use eth_proxy_io::{Checkpoint, MAX_HEADERS};
use gearkit_chain::{Account, ActorId, MessageId};
use gearkit_ethereum::beacon::Header;
use gearkit_remote::Remote;
use parity_scale_codec::Encode;
use serde_json::json;
use std::time::Duration;

/// Which transaction to relay, and to whom.
#[derive(Clone, Debug)]
pub struct EthToVara {
    /// The Ethereum transaction's hash.
    pub transaction: B256,
    /// The program that verifies the proof.
    pub proxy: Proxy,
    /// The program that gets the receipt.
    pub client: ActorId,
    /// An enum's variant as one byte, or the SCALE of a Sails service's and method's names.
    pub route: Vec<u8>,
    /// How long to wait for a checkpoint that covers it.
    pub wait: Duration,
}

/// What came of a proof that was sent.
#[derive(Clone, Debug)]
pub struct RelayResult {
    /// The Gear block that has the message.
    pub block_hash: B256,
    /// The message to the proxy.
    pub msg_id: MessageId,
    /// The extrinsic that carried it.
    pub tx_hash: B256,
    /// Whether that block is final.
    pub is_finalized: bool,
    /// The client's reply, which may itself be a refusal.
    pub reply: Result<Vec<u8>, ProxyError>,
}

/// The headers after `slot`, up to the checkpoint.
fn headers_to(beacon: &Beacon, slot: u64, checkpoint: Checkpoint) -> Result<Vec<Header>> {
    let distance = checkpoint.slot.saturating_sub(slot);
    ensure!(
        distance <= MAX_HEADERS.into(),
        "the nearest checkpoint is {distance} slots after slot {slot}, and the limit is {MAX_HEADERS}: \
         ask the keeper for a nearer one"
    );
    (slot + 1..=checkpoint.slot).filter_map(|slot| beacon.header(slot).transpose()).collect()
}

/// Proves that a transaction succeeded, and sends the proof through the proxy to the client.
pub fn relay_eth_to_vara(
    ethereum: &Ethereum,
    beacon: &Beacon,
    vara: &Remote,
    signer: &Account,
    request: &EthToVara,
    progress: Progress,
) -> Result<RelayResult, Error> {
    let EthToVara { transaction, proxy, client, ref route, wait } = *request;
    progress(&format!("Fetching the receipt of {transaction}"));
    let receipt = ethereum.receipt(transaction)?.ok_or(Error::TransactionNotFound(transaction))?;
    if field(&receipt, "status", number)? != 1 {
        return Err(Error::FailedEthTransaction(transaction));
    }
    let block_hash = B256::new(field(&receipt, "blockHash", array)?);
    let params = json!([json::hex(block_hash), false]);
    let timestamp =
        ethereum.ask("eth_getBlockByHash", params, |block| field(block, "timestamp", number))?;
    let slot = beacon.slot_at(timestamp)?;

    progress(&format!("Waiting for a checkpoint at or after slot {slot}"));
    let checkpoint = poll(wait, || Ok(proxy.checkpoint_for(vara, signer.address(), slot)?))?;
    let checkpoint = checkpoint.ok_or(Error::MissingCheckpoint { slot })?;

    progress(&format!("Building the proof up to slot {}", checkpoint.slot));
    let block = beacon.block(slot)?;
    if block.body.execution_payload.block_hash != block_hash.0 {
        let cause = "the chain has reorganised, or the two nodes are of different networks";
        return Err(anyhow!("slot {slot} holds another block than {block_hash}: {cause}").into());
    }
    let receipts = ethereum.receipts(block_hash)?;
    let headers = headers_to(beacon, slot, checkpoint)?;
    let proof = prove(block, &receipts, receipts.index_of(transaction)?, headers)?;
    proof.verify(|slot| (slot == checkpoint.slot).then_some(checkpoint.root.0)).map_err(|_| {
        anyhow!(
            "CheckpointMismatch: the beacon node and the proxy disagree on slot {}",
            checkpoint.slot
        )
    })?;

    progress("Sending it to the proxy");
    let sent = proxy.redirect(vara, signer, (slot, proof.encode(), client, route.clone()))?;
    Ok(RelayResult {
        block_hash: sent.block_hash.into(),
        msg_id: sent.message,
        tx_hash: sent.extrinsic_hash.into(),
        is_finalized: sent.is_finalized,
        reply: sent.reply.map_err(ProxyError::Failed).and_then(|reply| proxy.client_reply(reply)),
    })
}
