//! The Merkle tree of the messages that are queued for Ethereum.
//!
//! Pairs are hashed in their order, and an odd last node moves up a level as it is.

use crate::Hash;
use alloc::vec::Vec;
use alloy_primitives::keccak256;

/// A message's leaf. The nonce is big-endian.
pub fn leaf(nonce: &[u8; 32], source: &[u8; 32], destination: &[u8; 20], payload: &[u8]) -> Hash {
    keccak256([nonce, source, &destination[..], payload].concat()).0
}

fn parent(left: &Hash, right: &Hash) -> Hash {
    keccak256([*left, *right].as_flattened()).0
}

/// The root of `leaves`, which is zero if there are none, and the path to it from the leaf at `index`.
pub fn root_and_path(leaves: &[Hash], mut index: usize) -> (Hash, Vec<Hash>) {
    let (mut level, mut path) = (leaves.to_vec(), Vec::new());
    while level.len() > 1 {
        path.extend(level.get(index ^ 1));
        let join = |pair: &[Hash]| pair.get(1).map_or(pair[0], |right| parent(&pair[0], right));
        level = level.chunks(2).map(join).collect();
        index /= 2;
    }
    (level.first().copied().unwrap_or_default(), path)
}

/// The root to which `path` leads from `leaf`, unless it does not fit that place in a tree.
pub fn root_from(leaf: Hash, mut index: u64, mut leaves: u64, path: &[Hash]) -> Option<Hash> {
    if index >= leaves {
        return None;
    }
    let (mut node, mut path) = (leaf, path.iter());
    while leaves > 1 {
        if index % 2 == 1 {
            node = parent(path.next()?, &node);
        } else if index + 1 < leaves {
            node = parent(&node, path.next()?);
        }
        (index, leaves) = (index / 2, leaves.div_ceil(2));
    }
    path.next().is_none().then_some(node)
}
