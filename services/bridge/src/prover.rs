//! Building a proof from a block, its receipts and the headers after it.

use crate::json::{self, array, bytes, each, field, inside, number};
use alloy_primitives::{B256, Bytes};
use alloy_rlp::{EMPTY_LIST_CODE, RlpEncodable};
use alloy_trie::{HashBuilder, Nibbles, proof::ProofRetainer, root::adjust_index_for_rlp};
use anyhow::{Context, Result, anyhow, ensure};
use eth_proxy_io::{MAX_HEADERS, MAX_PROOF};
use gearkit_ethereum::{
    Hash, Proof,
    beacon::{Block, Header},
};
use parity_scale_codec::Encode;
use serde_json::Value as Json;

#[derive(RlpEncodable)]
struct Log {
    address: [u8; 20],
    topics: Vec<Hash>,
    data: Bytes,
}

#[derive(RlpEncodable)]
struct Receipt {
    status: u64,
    cumulative_gas_used: u64,
    bloom: [u8; 256],
    logs: Vec<Log>,
}

/// All the receipts of one block.
pub struct Receipts {
    transactions: Vec<B256>,
    /// As the trie holds them.
    values: Vec<Vec<u8>>,
}

fn read_log(json: &Json) -> Result<Log> {
    Ok(Log {
        address: field(json, "address", array)?,
        topics: field(json, "topics", |topics| each(topics, array))?,
        data: field(json, "data", bytes)?.into(),
    })
}

fn trie_value(json: &Json) -> Result<Vec<u8>> {
    let receipt = Receipt {
        status: field(json, "status", number)?,
        cumulative_gas_used: field(json, "cumulativeGasUsed", number)?,
        bloom: field(json, "logsBloom", array)?,
        logs: field(json, "logs", |logs| each(logs, read_log))?,
    };
    let kind = field(json, "type", number)?;
    ensure!(kind < 0x80, "type: expected a number below 0x80");
    Ok((kind > 0).then_some(kind as u8).into_iter().chain(alloy_rlp::encode(receipt)).collect())
}

impl Receipts {
    /// Reads an answer of `eth_getBlockReceipts`, or the list in it.
    pub fn read(json: &Json) -> Result<Self> {
        let mut receipts = each(inside(json, &["result"]), |receipt| {
            let transaction = B256::new(field(receipt, "transactionHash", array)?);
            Ok((field(receipt, "transactionIndex", number)?, transaction, trie_value(receipt)?))
        })?;
        receipts.sort_by_key(|(index, ..)| *index);
        for (expected, (index, ..)) in (0..).zip(&receipts) {
            ensure!(*index >= expected, "the receipt with index {index} is there twice");
            ensure!(*index == expected, "the receipt with index {expected} is missing");
        }
        let (transactions, values) = receipts.into_iter().map(|(_, hash, rlp)| (hash, rlp)).unzip();
        Ok(Self { transactions, values })
    }

    /// The position of a transaction in the block.
    pub fn index_of(&self, transaction: B256) -> Result<usize> {
        let index = self.transactions.iter().position(|hash| *hash == transaction);
        index.with_context(|| format!("the block has no transaction {transaction}"))
    }

    /// The root of their trie.
    pub fn root(&self) -> Hash {
        self.trie(0).0
    }

    /// The root, and the nodes from it to `index`.
    fn trie(&self, index: usize) -> (Hash, Vec<Vec<u8>>) {
        let key = |index: usize| Nibbles::unpack(alloy_rlp::encode(index));
        let mut trie =
            HashBuilder::default().with_proof_retainer(ProofRetainer::new(vec![key(index)]));
        // The builder takes its keys in their order as bytes.
        for at in (0..self.values.len()).map(|at| adjust_index_for_rlp(at, self.values.len())) {
            trie.add_leaf(key(at), &self.values[at]);
        }
        let root = trie.root().0;
        let nodes = trie.take_proof_nodes().matching_nodes_sorted(&key(index));
        (root, nodes.into_iter().map(|(_, node)| node.into()).collect())
    }
}

/// Proves the receipt at `index`. The `headers`, in any order, lead from the block to a checkpoint.
///
/// It fails unless the proof holds against the root of the last of them.
pub fn prove(
    block: Block,
    receipts: &Receipts,
    index: usize,
    mut headers: Vec<Header>,
) -> Result<Proof> {
    let count = receipts.values.len();
    let value = receipts.values.get(index);
    let value =
        value.with_context(|| format!("there is no index {index} among {count} receipts"))?;
    let ((root, nodes), expected) =
        (receipts.trie(index), block.body.execution_payload.receipts_root);
    ensure!(
        root == expected,
        "the receipts are not this block's: their root is {}, and it has {}",
        json::hex(root),
        json::hex(expected)
    );
    headers.sort_by_key(|header| header.slot);
    headers.dedup();
    headers.retain(|header| header.slot != block.slot || *header != block.header());
    ensure!(headers.len() <= MAX_HEADERS as usize, "the limit is {MAX_HEADERS} headers");
    let mut parent = block.header();
    for header in &headers {
        ensure!(
            header.parent_root == parent.root(),
            "the header of slot {} does not follow the block of slot {}: one is missing or changed",
            header.slot,
            parent.slot
        );
        parent = *header;
    }
    let is_legacy = value[0] >= EMPTY_LIST_CODE;
    let receipt_rlp = if is_legacy { value.clone() } else { alloy_rlp::encode(&value[..]) };
    let proof = Proof { block, headers, nodes, transaction_index: index as u64, receipt_rlp };
    let size = proof.encoded_size();
    ensure!(size <= MAX_PROOF as usize, "the proof has {size} bytes, and the limit is {MAX_PROOF}");
    proof.verify(|_| Some(parent.root())).map_err(|error| anyhow!("the proof fails: {error:?}"))?;
    Ok(proof)
}
