use crate::{
    Fixed, PagedMap,
    map::with_words,
    node::{MAX_CELL_WORDS, Node},
    tree,
};
use alloc::vec::Vec;
use core::marker::PhantomData;
use parity_scale_codec::{Decode, Encode, Output};

/// Small enough to waste little on a short value, and large enough that most take two.
const CHUNK_BYTES: usize = 96;

const CHUNK_WORDS: usize = CHUNK_BYTES / 8;

/// Most values are gathered on the stack, which is free. A longer one goes to the heap.
const STACK_WORDS: usize = 8 * CHUNK_WORDS;

struct Chunk([u8; CHUNK_BYTES]);

impl Fixed for Chunk {
    const WORDS: usize = CHUNK_WORDS;

    fn store(&self, words: &mut [u64]) {
        bytemuck::cast_slice_mut(words).copy_from_slice(&self.0);
    }

    fn load(words: &[u64]) -> Self {
        let mut bytes = [0; CHUNK_BYTES];
        bytes.copy_from_slice(bytemuck::cast_slice(words));
        Self(bytes)
    }
}

/// A map for values of any length, such as metadata.
///
/// A value's encoding is cut into chunks that lie next to each other in a [`PagedMap`], so it is
/// never left on the heap, where each allocation would write pages at random.
pub struct BlobMap<K, V, const ROOT: usize = 96> {
    chunks: PagedMap<(K, u64), Chunk, ROOT>,
    values: PhantomData<V>,
}

impl<K: Fixed, V, const ROOT: usize> Default for BlobMap<K, V, ROOT> {
    fn default() -> Self {
        Self { chunks: PagedMap::new(), values: PhantomData }
    }
}

impl<K: Fixed + Copy + PartialEq, V: Encode + Decode, const ROOT: usize> BlobMap<K, V, ROOT> {
    /// The value under `key`.
    pub fn get(&self, key: K) -> Option<V> {
        let (mut stack, mut heap) = ([0; STACK_WORDS], Vec::new());
        let mut bytes =
            with_words(&key, |key| gather(&self.chunks.root, key, &mut stack, &mut heap))?;
        // An encoding knows its own end, so the last chunk's padding is left unread.
        V::decode(&mut bytes).ok()
    }

    /// Whether it holds no value.
    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    /// The first key above `cursor`, or the first of all.
    pub fn key_after(&self, cursor: Option<K>) -> Option<K> {
        let cursor = cursor.map(|key| (key, u64::MAX));
        self.chunks.iter_after(cursor.as_ref()).next().map(|((key, _), _)| key)
    }

    /// The values whose keys are above `cursor`, or all of them, in key order.
    pub fn values_after(&self, cursor: Option<K>) -> impl Iterator<Item = V> {
        let keys = core::iter::successors(self.key_after(cursor), |key| self.key_after(Some(*key)));
        keys.filter_map(|key| self.get(key))
    }

    /// Stores `value` under `key`, in place of any earlier one.
    pub fn insert(&mut self, key: K, value: &V) {
        let mut cursor = with_words(&key, |key| Cursor::new(&mut self.chunks.root, key));
        // Replies are encoded through the same type, so a program holds one encoder for each value.
        value.encode_to(&mut cursor as &mut dyn Output);
        cursor.finish();
    }

    /// Removes `key`, if it is there.
    pub fn remove(&mut self, key: K) {
        with_words(&key, |key| Cursor::new(&mut self.chunks.root, key)).finish();
    }

    /// An upper bound on the bytes of all values, unless that is more than `limit`.
    pub fn bytes_up_to(&self, limit: usize) -> Option<usize> {
        Some(self.chunks.count_up_to(limit / CHUNK_BYTES)? * CHUNK_BYTES)
    }
}

/// The chunks under `key`, joined in `stack` if they fit and otherwise in `heap`.
fn gather<'a>(
    root: &Node,
    key: &[u64],
    stack: &'a mut [u64; STACK_WORDS],
    heap: &'a mut Vec<u64>,
) -> Option<&'a [u8]> {
    let mut len = 0;
    let mut first = [0; MAX_CELL_WORDS];
    first[..key.len()].copy_from_slice(key);
    for cell in tree::Cells::starting_at(root, &first[..=key.len()], true) {
        if cell.iter().zip(key).any(|(ours, theirs)| ours != theirs) {
            break;
        }
        let chunk = &cell[key.len() + 1..];
        if len < STACK_WORDS {
            stack[len..][..CHUNK_WORDS].copy_from_slice(chunk);
        } else {
            if heap.is_empty() {
                heap.extend_from_slice(stack);
            }
            heap.extend_from_slice(chunk);
        }
        len += CHUNK_WORDS;
    }
    (len > 0).then(|| bytemuck::cast_slice(stack.get(..len).unwrap_or(heap)))
}

/// Writes one value over its earlier chunks. It is untyped, so that all maps share its code.
struct Cursor<'a> {
    root: &'a mut Node,
    /// The value's key, the chunk's number, and the chunk.
    cell: [u64; MAX_CELL_WORDS],
    key_words: usize,
    filled: usize,
}

impl<'a> Cursor<'a> {
    fn new(root: &'a mut Node, key: &[u64]) -> Self {
        let mut cell = [0; MAX_CELL_WORDS];
        cell[..key.len()].copy_from_slice(key);
        Self { root, cell, key_words: key.len(), filled: 0 }
    }

    fn store_chunk(&mut self) {
        tree::insert(self.root, &self.cell[..self.key_words + 1 + CHUNK_WORDS]);
        self.cell[self.key_words] += 1;
        self.filled = 0;
    }

    /// Stores the last chunk, and removes any that an earlier value had beyond it.
    fn finish(&mut self) {
        if self.filled > 0 {
            self.store_chunk();
        }
        while tree::remove(self.root, &self.cell[..=self.key_words]) {
            self.cell[self.key_words] += 1;
        }
    }
}

impl Output for Cursor<'_> {
    fn write(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let chunk: &mut [u8] = bytemuck::cast_slice_mut(&mut self.cell[self.key_words + 1..]);
            let (part, rest) = bytes.split_at(bytes.len().min(CHUNK_BYTES - self.filled));
            chunk[self.filled..][..part.len()].copy_from_slice(part);
            (self.filled, bytes) = (self.filled + part.len(), rest);
            if self.filled == CHUNK_BYTES {
                self.store_chunk();
            }
        }
    }

    /// A call to `memcpy` would cost many times as much.
    fn push_byte(&mut self, byte: u8) {
        bytemuck::cast_slice_mut(&mut self.cell[self.key_words + 1..])[self.filled] = byte;
        self.filled += 1;
        if self.filled == CHUNK_BYTES {
            self.store_chunk();
        }
    }
}
