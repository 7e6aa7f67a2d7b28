//! What a relayer needs of a node: the bridge's queue, and where a message of its own landed.

use crate::{Remote, connection::hex};
use anyhow::{Context, Result, anyhow};
use gearkit_chain::{Account, Failure, Message, MessageId, Post};
use gsdk::{
    ext::subxt::{ext::subxt_rpcs::rpc_params, utils::H256},
    gear::gear_eth_bridge::events::{MessageQueued, QueueMerkleRootChanged},
};
use serde_json::Value as Json;
use std::collections::HashSet;

/// A message that is in a block, and its reply.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Delivery {
    pub block_hash: [u8; 32],
    pub extrinsic_hash: [u8; 32],
    pub message: MessageId,
    pub is_finalized: bool,
    pub reply: Result<Vec<u8>, Failure>,
}

/// A message for Ethereum.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct QueuedMessage {
    /// The least significant word first.
    pub nonce: [u64; 4],
    pub source: [u8; 32],
    pub destination: [u8; 20],
    pub payload: Vec<u8>,
}

/// What a block did to the bridge's queue.
#[derive(Clone, Debug, Default)]
pub struct BridgeBlock {
    /// The messages that it added.
    pub messages: Vec<QueuedMessage>,
    /// The queue's root at its end, if it changed that.
    pub root: Option<[u8; 32]>,
}

/// A message's place in the queue's Merkle tree.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct QueueProof {
    pub path: Vec<[u8; 32]>,
    pub leaves: u64,
    pub index: u64,
}

impl QueueProof {
    fn read(json: &Json) -> Option<Self> {
        let path: Vec<H256> = serde_json::from_value(json["proof"].clone()).ok()?;
        Some(Self {
            path: path.into_iter().map(|hash| hash.0).collect(),
            leaves: json["number_of_leaves"].as_u64()?,
            index: json["leaf_index"].as_u64()?,
        })
    }
}

impl Remote {
    /// Sends one message, and waits for its block to be final and for its reply.
    pub fn deliver(&self, from: &Account, message: &Message) -> Result<Delivery> {
        let posts = [(from, &Post::from(message))];
        self.runtime.block_on(async {
            let verdicts = self.node.queue(&posts).await?;
            let included = verdicts[0].as_ref().map_err(|failure| match failure {
                Failure::NotSent(_) => anyhow!(failure.clone()),
                _ => anyhow!("not sent, because it fails in the gas estimate: {failure}"),
            })?;
            let outcome = self.node.collect(&posts, &verdicts, &HashSet::new()).await?.remove(0);
            Ok(Delivery {
                block_hash: included.block_hash.0,
                extrinsic_hash: included.hash.0,
                message: outcome.message.context("it was sent, and the node reports no message")?,
                is_finalized: true,
                reply: outcome.reply,
            })
        })
    }

    /// Reads the bridge's events in a block. It gives none if the node has no such final block.
    pub fn bridge_block(&self, number: u32) -> Result<Option<BridgeBlock>> {
        self.runtime.block_on(async {
            let is_final = number <= self.node.finalized().await?;
            let Some(hash) = self.hash_of(number).await?.filter(|_| is_final) else {
                return Ok(None);
            };
            let mut block = BridgeBlock::default();
            for event in self.node.events(hash).await?.iter() {
                let event = event?;
                if let Some(MessageQueued { message, .. }) = event.as_event()? {
                    block.messages.push(QueuedMessage {
                        nonce: message.nonce.0,
                        source: message.source.0,
                        destination: message.destination.0,
                        payload: message.payload,
                    });
                } else if let Some(QueueMerkleRootChanged { root, .. }) = event.as_event()? {
                    block.root = Some(root.0);
                }
            }
            Ok(Some(block))
        })
    }

    /// The proof of `leaf` in the queue at the end of a block, or why the node has none.
    pub fn queue_proof(&self, leaf: [u8; 32], block: u32) -> Result<Result<QueueProof, String>> {
        self.runtime.block_on(async {
            let Some(hash) = self.hash_of(block).await? else {
                return Ok(Err(format!("the node has no block {block}")));
            };
            let asked = self.node.ask("gearEthBridge_merkleProof", rpc_params![hex(leaf), hash]);
            let read = |json| QueueProof::read(&json).ok_or("the node gives no proof".into());
            Ok(asked.await?.and_then(read))
        })
    }

    async fn hash_of(&self, block: u32) -> Result<Option<H256>> {
        self.node.get("chain_getBlockHash", rpc_params![block]).await
    }
}
