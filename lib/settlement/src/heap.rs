//! Keeps an operation's short-lived allocations on one page.

use core::{hint::black_box, mem};
use gstd::Vec;

const PAGE_BYTES: usize = 16 * 1024;
/// Too large for the allocator's own buffer of small blocks.
const FENCE_BYTES: usize = 160;
/// The fence, and the allocator's headers around it.
const MARGIN: usize = 256;

/// Ends the heap's first free block on the page of statics, where the heap begins, and lets `cold`
/// allocate behind it what most messages never read.
///
/// The allocator reads the far end of each free block that it splits. Without a fence that is on
/// another page, which costs 38M gas in every execution.
pub fn fence<T>(cold: impl FnOnce() -> T) -> T {
    let block = |bytes| black_box(Vec::<u8>::with_capacity(bytes));
    let probe = block(FENCE_BYTES);
    let start = probe.as_ptr().addr();
    drop(probe);
    let _hole = (PAGE_BYTES - start % PAGE_BYTES).checked_sub(MARGIN).map(block);
    mem::forget(block(FENCE_BYTES));
    cold()
}
