//! The pages that hold every node but the root. All of the crate's `unsafe` is here.
//!
//! A branch owns its children as a `Box` would: each address that [`Node::adopt`] stores stands
//! in exactly one cell until [`Node::disown`] takes it out, so a borrow of the branch is a borrow
//! of its children. The tree moves such cells between branches and never copies or alters them.

use crate::node::{Header, Node, Shape};
use core::{
    mem::ManuallyDrop,
    ops::{Deref, DerefMut},
    ptr::{self, NonNull},
};

/// The unit in which Gear charges for memory.
const PAGE_BYTES: usize = 16 * 1024;
/// Tests use tiny nodes, so that a few thousand keys make a deep tree.
pub const BODY_WORDS: usize = if cfg!(test) { 128 } else { PAGE_BYTES / 8 - 2 };

type PageNode = Node<[u64; BODY_WORDS]>;
const _: () = assert!(size_of::<PageNode>() <= PAGE_BYTES);

/// A node that no branch owns.
pub struct Page(NonNull<PageNode>);

impl Page {
    pub fn new(shape: Shape) -> Self {
        let mut page = Self(pool::take());
        page.header = Header::empty(shape, BODY_WORDS);
        page
    }
}

impl Deref for Page {
    type Target = Node;

    fn deref(&self) -> &Node {
        // SAFETY: the pool gave this memory to us alone, and any bytes are a valid node.
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for Page {
    fn deref_mut(&mut self) -> &mut Node {
        // SAFETY: as in `deref`.
        unsafe { self.0.as_mut() }
    }
}

impl Drop for Page {
    /// Frees this page alone: the tree empties a branch before it drops it.
    fn drop(&mut self) {
        // SAFETY: the page came from the pool and nothing else points to it.
        unsafe { pool::give_back(self.0) }
    }
}

impl Node {
    fn child_pointer(&self, index: usize) -> NonNull<PageNode> {
        assert!(!self.is_leaf() && index < self.len());
        let address = self.cell(index)[usize::from(self.header.shape.key_words)];
        NonNull::new(ptr::with_exposed_provenance_mut(address as usize)).expect("a child")
    }

    pub fn child(&self, index: usize) -> &Node {
        // SAFETY: this branch owns the child, and is borrowed for as long as the result.
        unsafe { self.child_pointer(index).as_ref() }
    }

    pub fn child_mut(&mut self, index: usize) -> &mut Node {
        // SAFETY: as in `child`, and the borrow is exclusive.
        unsafe { self.child_pointer(index).as_mut() }
    }

    /// The children at `index` and `index + 1`.
    pub fn siblings_mut(&mut self, index: usize) -> (&mut Node, &mut Node) {
        let (mut left, mut right) = (self.child_pointer(index), self.child_pointer(index + 1));
        // SAFETY: as in `child_mut`, and two cells never hold one address.
        unsafe { (left.as_mut(), right.as_mut()) }
    }

    /// Makes `page` the child at `index`, and returns its key for the caller to fill.
    pub fn adopt(&mut self, index: usize, page: Page) -> &mut [u64] {
        assert!(!self.is_leaf());
        let (address, key) = self.insert(index).split_last_mut().expect("a cell");
        *address = ManuallyDrop::new(page).0.as_ptr().expose_provenance() as u64;
        key
    }

    /// Takes the child at `index` out of this branch.
    pub fn disown(&mut self, index: usize) -> Page {
        let page = Page(self.child_pointer(index));
        self.remove(index);
        page
    }
}

/// Tells whether any map has taken or freed a page between two moments of a call. Work that can
/// wait, such as pruning, should stay out of a call that has already paid for a split.
#[derive(PartialEq, Eq)]
pub struct PageMark((usize, usize));

impl PageMark {
    /// The pool of pages as it is now.
    pub fn now() -> Self {
        Self(pool::position())
    }
}

/// Takes memory from the runtime itself. The general allocator would write its own bookkeeping
/// pages, and its headers would push each node across a page boundary.
#[cfg(target_arch = "wasm32")]
mod pool {
    use super::{PAGE_BYTES, PageNode};
    use core::{
        ptr::{self, NonNull},
        sync::atomic::{AtomicUsize, Ordering::Relaxed},
    };

    const WASM_PAGE_BYTES: usize = 64 * 1024;

    /// The latest freed page, or 0. Each freed page begins with the address of the one before.
    static FREED: AtomicUsize = AtomicUsize::new(0);
    /// The next untouched page of the latest wasm page. On a boundary, that one is used up.
    static FRESH: AtomicUsize = AtomicUsize::new(0);

    #[link(wasm_import_module = "env")]
    unsafe extern "C" {
        /// Gear's syscall: the number of the first new wasm page, or `u32::MAX`.
        #[link_name = "alloc"]
        safe fn allocate_wasm_pages(count: u32) -> u32;
    }

    pub fn position() -> (usize, usize) {
        (FREED.load(Relaxed), FRESH.load(Relaxed))
    }

    pub fn take() -> NonNull<PageNode> {
        let mut address = FREED.load(Relaxed);
        if address != 0 {
            // SAFETY: `give_back` wrote the link, and a program has one thread.
            let before = unsafe { ptr::with_exposed_provenance::<usize>(address).read() };
            FREED.store(before, Relaxed);
        } else {
            address = FRESH.load(Relaxed);
            if address.is_multiple_of(WASM_PAGE_BYTES) {
                let number = allocate_wasm_pages(1);
                assert!(number != u32::MAX, "OutOfMemory");
                address = number as usize * WASM_PAGE_BYTES;
            }
            FRESH.store(address + PAGE_BYTES, Relaxed);
        }
        NonNull::new(ptr::with_exposed_provenance_mut(address)).expect("a page")
    }

    /// # Safety
    /// `page` came from [`take`] and is not used again.
    pub unsafe fn give_back(page: NonNull<PageNode>) {
        // SAFETY: the caller has given the page up, and it is aligned for a link.
        unsafe { page.cast().write(FREED.load(Relaxed)) };
        FREED.store(page.as_ptr().expose_provenance(), Relaxed);
    }
}

/// Off chain, pages cost nothing and come from the heap.
#[cfg(not(target_arch = "wasm32"))]
mod pool {
    use super::PageNode;
    use alloc::alloc::{Layout, alloc_zeroed, dealloc};
    use core::ptr::NonNull;

    const LAYOUT: Layout = Layout::new::<PageNode>();

    pub fn position() -> (usize, usize) {
        (0, 0)
    }

    pub fn take() -> NonNull<PageNode> {
        // SAFETY: the layout is not empty.
        NonNull::new(unsafe { alloc_zeroed(LAYOUT) }.cast()).expect("OutOfMemory")
    }

    /// # Safety
    /// `page` came from [`take`] and is not used again.
    pub unsafe fn give_back(page: NonNull<PageNode>) {
        // SAFETY: `take` allocated it with this layout.
        unsafe { dealloc(page.as_ptr().cast(), LAYOUT) }
    }
}
