//! Giving the executor a program's pages as it touches them.

use crate::{error::Fault, state::Pages};
use gear_lazy_pages::{LazyPagesStorage, LazyPagesVersion};
use gear_lazy_pages_common::LazyPagesInitContext;
use gprimitives::ActorId;
use parity_scale_codec::DecodeAll;
use std::cell::{Cell, RefCell};

#[derive(Default)]
pub struct PageCounts {
    pub read: u32,
    pub written: u32,
}

thread_local! {
    static IS_SET_UP: Cell<bool> = const { Cell::new(false) };
    static PAGES: RefCell<Pages> = RefCell::default();
    static TOUCHED: Cell<u32> = const { Cell::new(0) };
}

/// Makes `pages` the memory of whatever runs next on this thread.
pub fn lend(pages: Pages) -> Result<(), Fault> {
    if !IS_SET_UP.get() {
        let context = LazyPagesInitContext::new([0; 32]);
        gear_lazy_pages::init(LazyPagesVersion::Version1, context, LentPages)
            .map_err(|error| Fault(format!("cannot set up program memory: {error}")))?;
        IS_SET_UP.set(true);
    }
    PAGES.set(pages);
    Ok(())
}

pub fn take_back() -> PageCounts {
    PAGES.take();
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

/// A storage key is a prefix, the program, its memory's infix and the page.
fn page_in(mut key: &[u8]) -> Option<(ActorId, u32)> {
    let (_, program, _, page) = <([u8; 32], ActorId, u32, u32)>::decode_all(&mut key).ok()?;
    Some((program, page))
}

impl LazyPagesStorage for LentPages {
    /// The executor asks this once for each page that a program touches.
    fn page_exists(&self, key: &[u8]) -> bool {
        TOUCHED.set(TOUCHED.get() + 1);
        page_in(key).is_some_and(|page| PAGES.with_borrow(|pages| pages.contains(&page)))
    }

    fn load_page(&mut self, key: &[u8], buffer: &mut [u8]) -> Option<u32> {
        PAGES.with_borrow(|pages| {
            buffer.copy_from_slice(pages.get(&page_in(key)?)?);
            Some(buffer.len() as u32)
        })
    }
}
