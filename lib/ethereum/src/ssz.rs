//! The hashing of Simple Serialize, by which the beacon chain names its blocks.

use crate::Hash;
use alloy_primitives::hex;
use sha2::{Digest, Sha256};

/// The roots of empty trees of 1, 2, 4 and 8 chunks: all that a program needs.
const EMPTY: [Hash; 4] = [
    [0; 32],
    hex!("f5a5fd42d16a20302798ef6ed309979b43003d2320d9f0e8ea9831a92759fb4b"),
    hex!("db56114e00fdd4c1f85c892bf35ac9a89289aaecb1ebd0a96cde606a748b5d71"),
    hex!("c78009fdf07fc56a11f122370658a353aaa542ed63e44c4bc15ff4cd105ab33c"),
];

fn parent(left: &Hash, right: &Hash) -> Hash {
    Sha256::new().chain_update(left).chain_update(right).finalize().into()
}

/// Up to 32 bytes, padded with zeros.
pub fn chunk(bytes: &[u8]) -> Hash {
    let mut chunk = [0; 32];
    chunk[..bytes.len()].copy_from_slice(bytes);
    chunk
}

/// The root of a number.
pub fn number(number: u64) -> Hash {
    chunk(&number.to_le_bytes())
}

/// The root of a list, given that of its contents.
pub fn with_length(contents: &Hash, length: usize) -> Hash {
    parent(contents, &number(length as u64))
}

/// The root of a container, given those of its fields.
pub fn container<const N: usize>(mut fields: [Hash; N]) -> Hash {
    merkleize(&mut fields, N as u64)
}

/// The root of a tree with room for `limit` chunks. It works in `chunks`, and so spoils them.
pub fn merkleize(chunks: &mut [Hash], limit: u64) -> Hash {
    assert!(chunks.len() as u64 <= limit, "the tree has no room for the chunks");
    let depth = limit.next_power_of_two().ilog2() as usize;
    let (mut width, mut empty) = (chunks.len(), EMPTY[0]);
    for level in 1..=depth {
        for at in 0..width.div_ceil(2) {
            chunks[at] = parent(&chunks[2 * at], chunks[..width].get(2 * at + 1).unwrap_or(&empty));
        }
        width = width.div_ceil(2);
        if level < depth || width == 0 {
            empty = EMPTY.get(level).copied().unwrap_or_else(|| parent(&empty, &empty));
        }
    }
    chunks.first().copied().unwrap_or(empty)
}
