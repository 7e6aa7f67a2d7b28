//! A program that acts as a user: it passes each `(destination, payload)` on, with its value.

#![no_std]

use gstd::{ActorId, Vec, msg};

#[unsafe(no_mangle)]
extern "C" fn handle() {
    let (destination, payload): (ActorId, Vec<u8>) =
        msg::load().expect("a destination and a payload");
    msg::send_bytes(destination, payload, msg::value()).expect("a message");
}
