//! Proofs and trees, without a chain.

use super::*;
use crate::cli::gearkit;
use alloy_primitives::keccak256;
use eth_proxy_io::Error;
use gearkit_bridge::{Receipts, prove, read_block};
use gearkit_ethereum::{Receipt, queue};
use rand::{Rng, SeedableRng, rngs::StdRng};
use serde_json::{Value as Json, json};
use std::fs;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/ethereum/sample");

fn random_receipt(rng: &mut StdRng) -> Json {
    let log = |rng: &mut StdRng| {
        let topics: Vec<_> =
            (0..rng.gen_range(0..=4)).map(|_| hex(rng.r#gen::<[u8; 32]>())).collect();
        let data: Vec<u8> = (0..rng.gen_range(0..70)).map(|_| rng.r#gen()).collect();
        json!({"address": hex(rng.r#gen::<[u8; 20]>()), "topics": topics, "data": hex(data)})
    };
    let mut receipt = receipt(&(0..rng.gen_range(0..3)).map(|_| log(rng)).collect::<Vec<_>>());
    receipt["type"] = rng.gen_range(0..=4).into();
    receipt["status"] = rng.gen_range(0..=1).into();
    receipt
}

fn open(segment: &Segment, bytes: &[u8]) -> Result<Proof, Error> {
    let checkpoint = segment.checkpoint();
    Proof::open(bytes, segment.block.slot, |slot| {
        (slot == checkpoint.slot).then_some(checkpoint.root.0)
    })
}

#[test]
fn any_receipt_of_any_block_survives_proving_encoding_and_opening() {
    let rng = &mut StdRng::seed_from_u64(1);
    // The trie's keys change their form at 0, 128 and 256.
    for (slot, count) in (1..).zip([1, 2, 16, 17, 128, 129, 130, 258]) {
        let receipts: Vec<_> = (0..count).map(|_| random_receipt(rng)).collect();
        let segment = Segment::new(slot, receipts.clone(), slot % 3);
        for index in [0, 127, 128, count - 1, rng.gen_range(0..count)].map(|at| at % count) {
            let proof = segment.proof(index);
            assert_eq!(open(&segment, &proof.encode()).as_ref(), Ok(&proof));
            let receipt = Receipt::decode(&proof.receipt_rlp).unwrap();
            let logs = receipt.logs().unwrap().into_iter().map(|log| {
                let topics: Vec<_> = log.topics.iter().map(hex).collect();
                json!({"address": hex(log.address), "topics": topics, "data": hex(log.data)})
            });
            assert_eq!(logs.collect::<Json>(), receipts[index]["logs"]);
            assert_eq!(receipt.succeeded, receipts[index]["status"] == 1);
        }
    }
}

#[test]
fn no_byte_of_a_proof_can_be_changed_cut_or_added() {
    let rng = &mut StdRng::seed_from_u64(2);
    for slot in [1, 2] {
        let segment = Segment::new(slot, (0..3).map(|_| random_receipt(rng)).collect(), 1);
        let bytes = segment.proof(1).encode();
        for at in 0..bytes.len() {
            let mut changed = bytes.clone();
            changed[at] ^= rng.gen_range(1..=255);
            assert!(open(&segment, &changed).is_err(), "byte {at} of slot {slot}");
            assert_eq!(open(&segment, &bytes[..at]), Err(Error::MalformedProof));
        }
        assert_eq!(open(&segment, &[&bytes[..], &[0]].concat()), Err(Error::MalformedProof));
    }
}

#[test]
fn a_queue_path_leads_to_the_root_from_its_own_leaf_and_place_only() {
    let leaves: Vec<_> = (0..20_u8).map(|number| keccak256([number]).0).collect();
    let pair = |left: [u8; 32], right: [u8; 32]| keccak256([left, right].concat()).0;
    let of_three = pair(pair(leaves[0], leaves[1]), leaves[2]);
    assert_eq!(queue::root_and_path(&leaves[..3], 2), (of_three, vec![pair(leaves[0], leaves[1])]));
    for count in 1..=11 {
        for index in 0..count {
            let (root, path) = queue::root_and_path(&leaves[..count], index);
            let from = |leaf: usize, at: usize| {
                queue::root_from(leaves[leaf], at as u64, count as u64, &path)
            };
            assert!((0..=count).all(|at| (from(index, at) == Some(root)) == (at == index)));
            assert_ne!(from((index + 1) % 20, index), Some(root));
        }
    }
}

fn sample(name: &str) -> Json {
    serde_json::from_slice(&fs::read(format!("{SAMPLE}/{name}.json")).unwrap()).unwrap()
}

#[test]
fn an_electra_block_has_the_root_that_lodestar_gave_it() {
    let block = read_block(&sample("block")).unwrap();
    assert!(block.body.execution_requests.is_some());
    assert_eq!(
        hex(block.header().root()),
        sample("header-14")["data"]["header"]["message"]["parent_root"]
    );
}

#[test]
fn a_receipt_too_large_to_relay_is_refused_by_the_prover() {
    let mut log = deposit(ERC20, BUILTIN, 1);
    log["data"] = hex(vec![1; 500_000]).into();
    let Segment { block, receipts, .. } = Segment::new(1, vec![receipt(&[log])], 0);
    let error = prove(block, &receipts, 0, vec![]).unwrap_err().to_string();
    assert!(error.ends_with("and the limit is 1000000"), "{error}");
}

#[test]
fn prove_gives_the_proof_in_the_examples() {
    let [block, receipts, first, last] =
        ["block", "receipts", "header-14", "header-16"].map(|name| format!("{SAMPLE}/{name}.json"));
    let transaction = sample("receipts")["result"][0]["transactionHash"].clone();
    let files =
        ["bridge", "prove", "--block", &block, "--receipts", &receipts, "--headers", &last, &first];
    let proven =
        gearkit(&[&files[..], &["--transaction", transaction.as_str().unwrap()]].concat()).steps(0);
    assert_eq!(
        proven[0]["checkpoint"],
        json!({"slot": 16, "root": sample("header-16")["data"]["root"]})
    );
    let example = fs::read_to_string("../examples/token-bridge.yaml").unwrap();
    assert!(example.contains(&format!("proofs: {}\n", proven[0]["proofs"].as_str().unwrap())));

    let other = gearkit(&[&files[..], &["--index", "0", "--checkpoint", &hex([1; 32])]].concat());
    assert!(other.steps(1).is_empty() && other.stderr.contains("CheckpointMismatch"));
}

#[test]
fn prove_names_what_is_wrong_with_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let body = "/data/message/body";
    for (name, pointer, value, cause) in [
        ("block", "/version", json!("capella"), "it is a capella block"),
        ("block", &format!("{body}/graffiti"), json!("0x00"), "body: graffiti: expected 32 bytes"),
        (
            "block",
            &format!("{body}/attestations/0/aggregation_bits"),
            json!("0x00"),
            "item 0: aggregation_bits: has no end bit",
        ),
        (
            "block",
            &format!("{body}/deposits"),
            json!(vec![0; 17]),
            "has 17 items, and the limit is 16",
        ),
        (
            "block",
            "/data/message/proposer_index",
            json!("1"),
            "the header of slot 14 does not follow the block of slot 12",
        ),
        ("receipts", "/result/0/status", json!("0x0"), "the receipts are not this block's"),
        (
            "receipts",
            "/result/0/transactionIndex",
            json!("0x1"),
            "the receipt with index 0 is missing",
        ),
        ("receipts", "/result", json!([]), "there is no index 0 among 0 receipts"),
        ("header-14", "/data/header/message/slot", json!(1.5), "slot: expected a whole number"),
        ("header-14", "", json!({}), "`slot` is missing"),
    ] {
        let [block, receipts, header] = ["block", "receipts", "header-14"].map(|file| {
            let (mut json, path) = (sample(file), folder.path().join(file));
            if file == name {
                *json.pointer_mut(pointer).unwrap() = value.clone();
            }
            fs::write(&path, json.to_string()).unwrap();
            path.to_str().unwrap().to_owned()
        });
        let output = gearkit(&[
            "bridge",
            "prove",
            "--block",
            &block,
            "--receipts",
            &receipts,
            "--headers",
            &header,
            "--index",
            "0",
        ]);
        assert!(
            output.steps(2).is_empty() && output.stderr.contains(cause),
            "{cause}: {}",
            output.stderr
        );
    }
    let twice = json!([sample("receipts")["result"][0], sample("receipts")["result"][0]]);
    assert_eq!(
        Receipts::read(&twice).err().unwrap().to_string(),
        "the receipt with index 0 is there twice"
    );
}
