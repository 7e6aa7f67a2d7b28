//! The contract on Ethereum that holds the queue's roots and delivers its messages.

use crate::{
    Error, Ethereum, Progress, Wallet, abi,
    json::{self, bytes, each, field, number},
};
use alloy_primitives::{Address, B256, U256};
use alloy_sol_types::{SolCall, SolEvent};
use anyhow::{Result, anyhow};
use gearkit_remote::{QueueProof, QueuedMessage};
use serde_json::{Value as Json, json};

/// About a week of Ethereum's blocks.
const BLOCKS_SEARCHED: u64 = 50_000;
/// Providers limit the range of one request for logs.
const BLOCKS_A_REQUEST: u64 = 2_000;

/// The root of the queue at the end of a Gear block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub struct MerkleRoot {
    pub block: u32,
    pub root: B256,
}

/// A message queue contract.
#[allow(missing_docs)]
pub struct MessageQueue<'a> {
    pub ethereum: &'a Ethereum,
    pub address: Address,
    /// The first Ethereum block to search for later roots. By default, that of a week ago.
    pub from_block: Option<u64>,
}

fn read_root(log: &Json) -> Result<MerkleRoot> {
    let decoded = abi::MerkleRoot::abi_decode_data(&field(log, "data", bytes)?);
    let (block, root) = decoded.map_err(|_| anyhow!("it is not a MerkleRoot event"))?;
    Ok(MerkleRoot { block: block.saturating_to(), root })
}

impl MessageQueue<'_> {
    fn view<C: SolCall>(&self, call: C) -> Result<C::Return, Error> {
        let call = json!({"to": json::hex(self.address), "data": json::hex(call.abi_encode())});
        let returned = self.ethereum.ask("eth_call", json!([call, "latest"]), bytes)?;
        let decoded = C::abi_decode_returns(&returned);
        Ok(decoded.map_err(|_| anyhow!("there is no message queue at {}", self.address))?)
    }

    /// Whether the message with this nonce has been delivered.
    pub fn is_processed(&self, nonce: U256) -> Result<bool, Error> {
        self.view(abi::isProcessedCall { messageNonce: nonce })
    }

    /// The root that it holds for exactly this block.
    pub fn root_at(&self, block: u32) -> Result<Option<MerkleRoot>, Error> {
        let root = self.view(abi::getMerkleRootCall { blockNumber: U256::from(block) })?;
        Ok((!root.is_zero()).then_some(MerkleRoot { block, root }))
    }

    /// The roots for `block` or later that were announced from the Ethereum block `cursor` on,
    /// lowest first. It moves the cursor past them.
    pub(crate) fn new_roots(
        &self,
        block: u32,
        cursor: &mut Option<u64>,
    ) -> Result<Vec<MerkleRoot>, Error> {
        let latest = self.ethereum.ask("eth_blockNumber", json!([]), number)?;
        let next =
            cursor.get_or_insert(self.from_block.unwrap_or(latest.saturating_sub(BLOCKS_SEARCHED)));
        let mut roots = Vec::new();
        while *next <= latest {
            let last = latest.min(*next + BLOCKS_A_REQUEST - 1);
            let filter = json!([{
                "address": json::hex(self.address),
                "topics": [json::hex(abi::MerkleRoot::SIGNATURE_HASH)],
                "fromBlock": format!("{next:#x}"),
                "toBlock": format!("{last:#x}"),
            }]);
            roots.extend(self.ethereum.ask("eth_getLogs", filter, |logs| each(logs, read_root))?);
            *next = last + 1;
        }
        roots.retain(|root| root.block >= block);
        roots.sort_unstable();
        Ok(roots)
    }

    pub(crate) fn process(
        &self,
        wallet: &Wallet,
        block: u32,
        message: &QueuedMessage,
        proof: &QueueProof,
        progress: Progress,
    ) -> Result<B256, Error> {
        let call = abi::processMessageCall {
            blockNumber: U256::from(block),
            totalLeaves: U256::from(proof.leaves),
            leafIndex: U256::from(proof.index),
            message: abi::VaraMessage {
                nonce: U256::from_limbs(message.nonce),
                source: message.source.into(),
                destination: message.destination.into(),
                payload: message.payload.clone().into(),
            },
            proof: proof.path.iter().map(B256::from).collect(),
        };
        wallet.transact(self.ethereum, self.address, &call.abi_encode(), progress)
    }

    /// Gives a root to a queue that trusts `wallet` for them, which Vara's own does not. It returns
    /// the transaction, or none if the queue has that root already.
    pub fn submit_root(
        &self,
        wallet: &Wallet,
        root: MerkleRoot,
        progress: Progress,
    ) -> Result<Option<B256>, Error> {
        if self.root_at(root.block)? == Some(root) {
            return Ok(None);
        }
        let call = abi::submitMerkleRootCall {
            blockNumber: U256::from(root.block),
            merkleRoot: root.root,
        };
        wallet.transact(self.ethereum, self.address, &call.abi_encode(), progress).map(Some)
    }
}
