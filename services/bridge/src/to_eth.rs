//! Relaying a queued message to Ethereum.

use crate::{Error, MerkleRoot, MessageQueue, Progress, Wallet, poll, wallet::MINED_WITHIN};
use alloy_primitives::{B256, U256};
use anyhow::{Context, anyhow};
use gearkit_ethereum::queue;
use gearkit_remote::Remote;
use std::time::Duration;

/// Which message to relay.
#[derive(Clone, Copy, Debug)]
pub struct VaraToEth {
    /// The message's nonce.
    pub nonce: U256,
    /// The Gear block in which it was queued.
    pub block: u32,
    /// How long to wait for a root that covers it.
    pub wait: Duration,
}

/// A message that Ethereum has delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Processed {
    /// Its leaf in the queue.
    pub message_hash: B256,
    /// The transaction that delivered it, unless that was an earlier or another relayer's.
    pub transaction: Option<B256>,
}

/// Offers `accept` each root for `block` or later as it appears, until it takes one.
fn find_root<T>(
    queue: &MessageQueue,
    block: u32,
    wait: Duration,
    mut accept: impl FnMut(MerkleRoot) -> Result<Option<T>, Error>,
) -> Result<Option<T>, Error> {
    if let Some(found) = queue.root_at(block)?.map(&mut accept).transpose()?.flatten() {
        return Ok(Some(found));
    }
    let mut cursor = None;
    poll(wait, || {
        let mut roots = queue.new_roots(block, &mut cursor)?.into_iter();
        roots.find_map(|root| accept(root).transpose()).transpose()
    })
}

/// Waits until the message queue has a root for `block` or a later one, and returns it.
pub fn wait_for_merkle_root(
    queue: &MessageQueue,
    block: u32,
    wait: Duration,
) -> Result<MerkleRoot, Error> {
    find_root(queue, block, wait, |root| Ok(Some(root)))?.ok_or(Error::MerkleRootNotFound { block })
}

/// Finds a queued message, waits for a root that covers it, and has the message queue deliver it.
pub fn relay_vara_to_eth(
    vara: &Remote,
    queue: &MessageQueue,
    wallet: &Wallet,
    VaraToEth { nonce, block, wait }: VaraToEth,
    progress: Progress,
) -> Result<Processed, Error> {
    progress(&format!("Looking for message {nonce} in block {block}"));
    let queued = vara.bridge_block(block)?;
    let queued = queued.with_context(|| format!("the node has no final block {block}"))?.messages;
    let message = queued.into_iter().find(|message| message.nonce == *nonce.as_limbs());
    let message = message.ok_or(Error::MessageNotFound { nonce, block })?;
    let leaf =
        queue::leaf(&nonce.to_be_bytes(), &message.source, &message.destination, &message.payload);
    let processed = |transaction| Ok(Processed { message_hash: leaf.into(), transaction });
    if queue.is_processed(nonce)? {
        return processed(None);
    }

    progress(&format!("Waiting for a root for block {block} or later"));
    // A chain empties its queue now and then, so a later root need not cover the message.
    let mut last_miss = None;
    let found = find_root(queue, block, wait, |MerkleRoot { block, root }| {
        let cause = match vara.queue_proof(leaf, block)? {
            Ok(proof)
                if queue::root_from(leaf, proof.index, proof.leaves, &proof.path)
                    == Some(root.0) =>
            {
                return Ok(Some((block, proof)));
            }
            Ok(_) => "the node has another root".into(),
            Err(cause) => cause,
        };
        last_miss = Some(anyhow!("no root covers the message yet; for block {block}, {cause}"));
        Ok(None)
    })?;
    let (root_block, proof) =
        found.ok_or_else(|| last_miss.map_or(Error::MerkleRootNotFound { block }, Error::Other))?;

    progress(&format!("Proving it under the root of block {root_block}"));
    match queue.process(wallet, root_block, &message, &proof, progress) {
        Ok(transaction) => processed(Some(transaction)),
        // Another relayer, or an earlier run of this one, came first.
        Err(_) if queue.is_processed(nonce).unwrap_or(false) => processed(None),
        // The node already counts such a transaction, though it is not mined yet.
        Err(Error::Reverted(name)) if name == "MessageAlreadyProcessed" => {
            progress("Waiting for an earlier transaction to be mined");
            let mined = poll(MINED_WITHIN, || Ok(queue.is_processed(nonce)?.then_some(())))?;
            mined.context("an earlier transaction has the message, and is not mined yet")?;
            processed(None)
        }
        Err(error) => Err(error),
    }
}
