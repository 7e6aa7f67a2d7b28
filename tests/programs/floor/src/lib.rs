//! The least that a transfer can do: write two pages, and reply with as many bytes as the token.

#![no_std]

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

#[repr(align(16384))]
struct Page(AtomicU32);

static PAGES: [Page; 2] = [const { Page(AtomicU32::new(0)) }; 2];

#[unsafe(no_mangle)]
extern "C" fn handle() {
    let mut reply = [0; 82];
    for (page, byte) in PAGES.iter().zip(&mut reply) {
        let count = page.0.load(Relaxed).wrapping_add(1);
        page.0.store(count, Relaxed);
        *byte = count as u8;
    }
    let _ = gstd::msg::reply_bytes(reply, 0);
}
