//! Looking a receipt up in a block's receipts trie.

use crate::Hash;
use alloc::vec::Vec;
use alloy_primitives::{Bytes, keccak256};
use alloy_rlp::Decodable;
use alloy_trie::{Nibbles, nodes::TrieNode, proof::verify_proof};
use eth_proxy_io::Error;

/// Checks that `nodes` lead from `root`, by way of `index`, to `value`.
pub fn verify(root: Hash, nodes: &[Vec<u8>], index: u64, value: &[u8]) -> Result<(), Error> {
    let path: Vec<_> = nodes.iter().map(|node| Bytes::copy_from_slice(node)).collect();
    let key = Nibbles::unpack(alloy_rlp::encode(index));
    verify_proof(root.into(), key, Some(value.into()), &path).map_err(|_| {
        match leaf_value(root, nodes) {
            None => Error::InvalidReceiptProof,
            Some(found) if found == value => Error::WrongTransactionIndex,
            Some(_) => Error::ReceiptMismatch,
        }
    })
}

/// The value in which the nodes end, if each is named by the one before. It only explains a refusal.
fn leaf_value(root: Hash, nodes: &[Vec<u8>]) -> Option<Vec<u8>> {
    let mut parent = &root[..];
    for node in nodes {
        let hash = keccak256(node);
        parent.windows(32).find(|bytes| *bytes == hash.as_slice())?;
        parent = node;
    }
    match TrieNode::decode(&mut &nodes.last()?[..]) {
        Ok(TrieNode::Leaf(leaf)) => Some(leaf.value),
        _ => None,
    }
}
