//! Answers the Sails routes of Vara's proxy, and of the event and checkpoint clients behind it.
//!
//! Its init is its one checkpoint. It calls no client, and gives the route as the client's reply.

#![no_std]

use gearkit_ethereum::{Hash, Proof};
use gstd::{ActorId, Decode, Encode, String, Vec, exec, msg};

static mut CHECKPOINT: (u64, Hash) = (0, [0; 32]);

/// `ProxyError::EthereumEventClient(InvalidBlockProof)`.
const INVALID_BLOCK_PROOF: [u8; 2] = [4, 6];
/// `CheckpointError::NotPresent`.
const NOT_PRESENT: u8 = 1;

#[unsafe(no_mangle)]
extern "C" fn init() {
    // SAFETY: a program has one thread.
    unsafe { CHECKPOINT = msg::load().expect("a checkpoint") };
}

#[unsafe(no_mangle)]
extern "C" fn handle() {
    // SAFETY: a program has one thread.
    let checkpoint = unsafe { CHECKPOINT };
    let payload = msg::load_bytes().expect("a payload");
    let input = &mut &payload[..];
    let (service, method) = <(String, String)>::decode(input).expect("a route");
    let result = match (&*service, &*method) {
        ("HistoricalProxy", "EndpointFor") => Ok::<_, ()>(exec::program_id()).encode(),
        ("EthereumEventClient", "CheckpointLightClientAddress") => exec::program_id().encode(),
        ("ServiceCheckpointFor", "Get") => {
            let slot = u64::decode(input).expect("a slot");
            (slot <= checkpoint.0).then_some(checkpoint).ok_or(NOT_PRESENT).encode()
        }
        ("HistoricalProxy", "Redirect") => {
            let (slot, proof, client, route) =
                <(u64, Vec<u8>, ActorId, Vec<u8>)>::decode(input).expect("the arguments");
            let root = |slot| (slot == checkpoint.0).then_some(checkpoint.1);
            match Proof::open(&proof, slot, root) {
                Ok(proof) if !client.is_zero() => Ok((proof.receipt_rlp, route)),
                Ok(_) => Err((1_u8, "the client is zero").encode()),
                Err(_) => Err(INVALID_BLOCK_PROOF.into()),
            }
            .map_or_else(|error| [&[1], &error[..]].concat(), |done| (0_u8, done).encode())
        }
        _ => panic!("Unknown route"),
    };
    msg::reply_bytes([(service, method).encode(), result].concat(), 0).expect("a reply");
}
