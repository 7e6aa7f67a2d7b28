use crate::{Fixed, PagedMap};
use alloc::vec::Vec;
use core::marker::PhantomData;
use parity_scale_codec::{Decode, Encode};

/// Small enough to waste little on a short value, and large enough that most take two.
const CHUNK_BYTES: usize = 96;

/// Room for most values, so that their buffer is allocated once.
const BUFFER_BYTES: usize = 6 * CHUNK_BYTES;

struct Chunk([u8; CHUNK_BYTES]);

impl Fixed for Chunk {
    const WORDS: usize = CHUNK_BYTES / 8;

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
        let mut bytes = Vec::new();
        for (_, chunk) in self.chunks.iter_under(key, None) {
            bytes.reserve(BUFFER_BYTES.saturating_sub(bytes.len()));
            bytes.extend_from_slice(&chunk.0);
        }
        // An encoding knows its own end, so the last chunk's padding is left unread.
        (!bytes.is_empty()).then(|| V::decode(&mut &bytes[..]).ok()).flatten()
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
        let mut bytes = Vec::with_capacity(BUFFER_BYTES);
        value.encode_to(&mut bytes);
        let mut count = 0;
        for part in bytes.chunks(CHUNK_BYTES) {
            let mut chunk = [0; CHUNK_BYTES];
            chunk[..part.len()].copy_from_slice(part);
            self.chunks.insert((key, count), Chunk(chunk));
            count += 1;
        }
        self.truncate(key, count);
    }

    /// Removes `key`, if it is there.
    pub fn remove(&mut self, key: K) {
        self.truncate(key, 0);
    }

    /// An upper bound on the bytes of all values, unless that is more than `limit`.
    pub fn bytes_up_to(&self, limit: usize) -> Option<usize> {
        Some(self.chunks.count_up_to(limit / CHUNK_BYTES)? * CHUNK_BYTES)
    }

    fn truncate(&mut self, key: K, mut kept: u64) {
        while self.chunks.remove(&(key, kept)) {
            kept += 1;
        }
    }
}
