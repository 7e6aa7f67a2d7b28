//! The Ethereum bridge. Each figure sums every execution of a call, the client's and the token's
//! included. The builtin's own gas is left out, because gtest charges none.

#[path = "../scenarios/bridge/blocks.rs"]
mod blocks;
#[path = "../scenarios/bridge/site.rs"]
mod site;

use crate::measure::{Row, Run, gas_of, new_world};
use blocks::{BUILTIN, ERC20, Segment, deposit, redirect};
use eth_proxy_io::{Event, MAX_HEADERS};
use gearkit_ethereum::{Proof, Receipt};
use parity_scale_codec::Decode;
use site::Site;
use token_bridge_io::Error;

/// Checkpoints come once an epoch, so a proof has half an epoch's headers on average.
const HEADERS: u64 = 16;

pub fn all() -> Vec<Row> {
    [crossings(1_000), limits(), holesky()].into_iter().flatten().collect()
}

/// The gas of a proof that the bridge must answer with `outcome`.
fn relay(site: &Site, proof: &Proof, outcome: Result<(), Error>) -> u64 {
    let sent = site.proxy.call(site.admin, &redirect(proof, site.bridge.id)).run();
    let Ok(Ok(Event::Relayed { reply, .. })) = sent.reply else { panic!("{:?}", sent.reply) };
    assert_eq!(Decode::decode(&mut &reply[..]), Ok(outcome));
    sent.gas
}

pub fn crossings(count: usize) -> Vec<Row> {
    let world = new_world();
    let site = Site::new(&world, BUILTIN, None);
    let (mut inward, mut outward) = (Run::default(), Run::default());
    for _ in 0..count {
        let holder = world.user();
        inward.push(relay(&site, &site.mine(&[deposit(ERC20, holder, 2)], HEADERS), Ok(())));
        outward.push(gas_of(site.send_back(holder, 1)));
    }
    vec![
        Row::new("bridge deposit, 16 headers", count, "deposits", &inward),
        Row::new("bridge `RequestBridging`", count, "deposits", &outward),
    ]
}

/// Both limits at once, which must fit in a message.
fn limits() -> Vec<Row> {
    let world = new_world();
    let (site, mut run) = (Site::new(&world, BUILTIN, None), Run::default());
    let mut filler = deposit(ERC20, site.admin, 1);
    filler["data"] = blocks::hex(vec![1; 440_000]).into();
    let proof = site.mine(&[filler, deposit(ERC20, site.admin, 1)], MAX_HEADERS.into());
    run.push(relay(&site, &proof, Ok(())));
    vec![
        Row::new("bridge deposit, the largest proof", 1_024, "headers", &run)
            .target(750_000, 750_000),
    ]
}

/// The successful receipts of a real block, if its files are there. None of them is a deposit.
fn holesky() -> Vec<Row> {
    let Some(segment) = Segment::holesky() else { return Vec::new() };
    let world = new_world();
    let (site, mut run) = (Site::new(&world, BUILTIN, None), Run::default());
    site.trust(&segment);
    for proof in (0..59).map(|index| segment.proof(index)) {
        if Receipt::decode(&proof.receipt_rlp).is_some_and(|receipt| receipt.succeeded) {
            run.push(relay(&site, &proof, Err(Error::NoDeposit)));
        }
    }
    vec![Row::new("proxy `Redirect`, a Holesky block, 8 headers", 59, "receipts", &run)]
}
