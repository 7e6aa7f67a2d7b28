//! Giving the executor a program's pages as it touches them.

use crate::{error::Fault, layout::PAGES, storage::Storage};
use gear_lazy_pages::{LazyPagesStorage, LazyPagesVersion};
use gear_lazy_pages_common::LazyPagesInitContext;
use std::cell::{Cell, RefCell};

#[derive(Default)]
pub struct PageCounts {
    pub read: u32,
    pub written: u32,
}

thread_local! {
    static IS_SET_UP: Cell<bool> = const { Cell::new(false) };
    static LENT: RefCell<Storage> = RefCell::default();
    static TOUCHED: Cell<u32> = const { Cell::new(0) };
}

/// Makes the pages in `storage` the memory of whatever runs next on this thread.
pub fn lend(storage: Storage) -> Result<(), Fault> {
    if !IS_SET_UP.get() {
        let prefix = PAGES.prefix().try_into().expect("two hashes of 16 bytes");
        let context = LazyPagesInitContext::new(prefix);
        gear_lazy_pages::init(LazyPagesVersion::Version1, context, LentPages)
            .map_err(|error| Fault(format!("cannot set up program memory: {error}")))?;
        IS_SET_UP.set(true);
    }
    LENT.set(storage);
    Ok(())
}

pub fn take_back() -> PageCounts {
    LENT.take();
    match TOUCHED.take() {
        // The executor's own list may then be an earlier execution's.
        0 => PageCounts::default(),
        read => {
            let written = gear_lazy_pages::write_accessed_pages().map_or(0, |pages| pages.len());
            PageCounts { read, written: written as u32 }
        }
    }
}

#[derive(Debug)]
struct LentPages;

impl LazyPagesStorage for LentPages {
    /// The executor asks this once for each page that a program touches.
    fn page_exists(&self, key: &[u8]) -> bool {
        TOUCHED.set(TOUCHED.get() + 1);
        LENT.with_borrow(|storage| storage.get(key).is_some())
    }

    fn load_page(&mut self, key: &[u8], buffer: &mut [u8]) -> Option<u32> {
        LENT.with_borrow(|storage| {
            match storage.get(key)? {
                page if page.len() == buffer.len() => buffer.copy_from_slice(&page),
                page => storage.raise(format!("a page of memory has {} bytes", page.len())),
            }
            Some(buffer.len() as u32)
        })
    }
}
