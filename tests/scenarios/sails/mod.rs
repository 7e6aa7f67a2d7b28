//! Sails' `.idl` files, and programs that Sails itself built from `tests/peer`.

mod limits;
mod programs;
mod reading;

use gearkit_codec::{Metadata, Node, Slot};
use gearkit_testing::dist;
use serde_json::Value as Json;

fn idl(name: &str) -> Metadata {
    gearkit_idl::load(&dist().join(format!("{name}.idl"))).unwrap()
}

fn encode(metadata: &Metadata, slot: Slot, text: &str) -> Result<Vec<u8>, String> {
    metadata.encode(slot, &Node::parse(text).unwrap()).map_err(|error| error.to_string())
}

fn decode(metadata: &Metadata, slot: Slot, bytes: &[u8]) -> Result<Json, String> {
    let value = metadata.get(slot).unwrap().decode(bytes);
    value.map(|value| value.to_json()).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_error<T>(result: Result<T, impl ToString>, expected: &str) {
    let message = result.err().expect("it should be refused").to_string();
    assert!(message.contains(expected), "expected `{expected}` in: {message}");
    assert_eq!(message.lines().count(), 1, "{message}");
}
