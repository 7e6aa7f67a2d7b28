//! State reads.

use crate::{Call, decode, reply};
use gearkit_io::MAX_PAGE;
use gearkit_storage::{BlobMap, Fixed, PagedMap};
use gstd::Vec;
use parity_scale_codec::{Decode, Encode};

/// Serves the `state` entry point. An empty payload gets the bare state, which is what metawasm
/// functions take, and anything else is a query, which is answered as of the block's time.
pub fn serve<Query: Decode, State: Encode, Reply: Encode>(
    whole: impl FnOnce() -> State,
    answer: impl FnOnce(Query, u64) -> Reply,
) {
    Call::with(|call| match call.payload {
        [] => reply(&whole(), 0),
        query => reply(&answer(decode(query), call.now), 0),
    });
}

/// Checks a paged query's `limit`. One above [`MAX_PAGE`] is refused and not cut, because a short
/// page tells the reader that the list has ended.
pub fn page(limit: u32) -> usize {
    const { assert!(MAX_PAGE == 1_000, "the refusal names the limit") };
    assert!(limit <= MAX_PAGE, "PageTooLarge: the limit is 1000");
    limit as usize
}

/// The first `count` items, in a vector that never has to grow: a state read has little memory.
pub fn collect<T>(items: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let mut list = Vec::with_capacity(count);
    items.take(count).for_each(|item| list.push(item));
    list
}

/// Gathering a blob runs out of a read's gas well before it fills the reply, so its bytes count
/// several times. Asking for the gas that is left is no option: a node forbids that while it
/// estimates gas.
const BLOB_WEIGHT: usize = 5;

/// The room left in a reply that lists things whole. Running out of it refuses the read.
pub struct Budget {
    left: usize,
    paged_queries: &'static str,
}

impl Budget {
    /// The runtime's 8 MiB, less 256 KiB for the names, roles and settings around the lists. The
    /// refusal points to `paged_queries`.
    pub fn new(paged_queries: &'static str) -> Self {
        Self { left: 8 * 1024 * 1024 - 256 * 1024, paged_queries }
    }

    /// Takes room for `bytes`.
    pub fn spend(&mut self, bytes: usize) {
        self.left = self.left.checked_sub(bytes).unwrap_or_else(|| self.refuse());
    }

    /// Takes room for one blob of `bytes`.
    pub fn blob(&mut self, bytes: usize) {
        self.spend(bytes.next_multiple_of(96) * BLOB_WEIGHT);
    }

    /// Takes `bytes_each` for every entry of `map`, and returns how many there are.
    pub fn entries<K: Fixed, V: Fixed, const ROOT: usize>(
        &mut self,
        map: &PagedMap<K, V, ROOT>,
        bytes_each: usize,
    ) -> usize {
        let count = map.count_up_to(self.left / bytes_each).unwrap_or_else(|| self.refuse());
        self.left -= count * bytes_each;
        count
    }

    /// Takes room for every value of `map`.
    pub fn blobs<K: Fixed + Copy + PartialEq, V: Encode + Decode, const ROOT: usize>(
        &mut self,
        map: &BlobMap<K, V, ROOT>,
    ) {
        let bytes = map.bytes_up_to(self.left / BLOB_WEIGHT).unwrap_or_else(|| self.refuse());
        self.left -= bytes * BLOB_WEIGHT;
    }

    fn refuse(&self) -> ! {
        panic!("StateTooLarge: read it in pages with {}", self.paged_queries)
    }
}
