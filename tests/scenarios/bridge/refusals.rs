//! Which proofs the built proxy takes, and with which error it refuses the others.

use super::*;
use crate::cli::gearkit;
use eth_proxy_io::{Action, Checkpoint, Error, Event, MAX_HEADERS, MAX_PROOF};
use gearkit_ethereum::beacon::Header;
use std::io::{Write, stdout};

const HOLESKY_CHECKPOINT: &str =
    "0xb89c6d200193f865b85a3f323b75d2b10346564a330229d8a5c695968206faf1";

/// `good` is the index of a successful receipt, and `failed` of one that is not.
fn assert_each_change_is_refused(site: &Site, segment: &Segment, good: usize, failed: usize) {
    let (proof, Checkpoint { slot: top, root }) = (segment.proof(good), segment.checkpoint());
    let refuse = |action: Action, error| assert_refused(&site.proxy, site.admin, &action, error);
    let changed = |change: &dyn Fn(&mut Proof), error| {
        let mut proof = proof.clone();
        change(&mut proof);
        refuse(redirect(&proof, site.bridge.id), error);
    };
    let bytes = |slot, proofs, error| {
        refuse(
            Action::Redirect { slot, proofs, client: site.bridge.id, client_route: vec![0] },
            error,
        )
    };

    changed(&|_| (), Error::MissingCheckpoint { slot: top });
    site.proxy
        .send(
            site.admin,
            &Action::AddCheckpoint(Checkpoint { slot: top, root: root ^ [1; 32].into() }),
        )
        .unwrap();
    changed(&|_| (), Error::CheckpointMismatch);
    site.proxy.send(site.admin, &Action::RemoveCheckpoint { slot: top }).unwrap();
    site.trust(segment);

    changed(&|proof| proof.receipt_rlp[100] ^= 1, Error::ReceiptMismatch);
    changed(&|proof| proof.receipt_rlp.push(0), Error::MalformedReceipt);
    changed(&|proof| proof.transaction_index += 1, Error::WrongTransactionIndex);
    changed(&|proof| proof.transaction_index = u64::MAX, Error::WrongTransactionIndex);
    changed(&|proof| proof.nodes[1][20] ^= 1, Error::InvalidReceiptProof);
    changed(&|proof| drop(proof.nodes.pop()), Error::InvalidReceiptProof);
    changed(&|proof| proof.nodes.clear(), Error::InvalidReceiptProof);
    changed(&|proof| proof.headers[1].state_root[0] ^= 1, Error::BrokenHeaderChain);
    changed(&|proof| proof.headers.swap(0, 1), Error::BrokenHeaderChain);
    changed(
        &|proof| proof.block.body.execution_payload.receipts_root[0] ^= 1,
        Error::InvalidBlockProof,
    );
    changed(&|proof| proof.block.slot += 1, Error::InvalidBlockProof);
    changed(
        &|proof| proof.block.body.execution_payload.extra_data = vec![0; 33],
        Error::MalformedProof,
    );
    changed(&|proof| proof.nodes = vec![vec![]; 20], Error::MalformedProof);
    let too_many = vec![Header::default(); MAX_HEADERS as usize + 1];
    changed(
        &|proof| proof.headers.clone_from(&too_many),
        Error::TooManyHeaders { max: MAX_HEADERS },
    );
    refuse(redirect(&segment.proof(failed), site.bridge.id), Error::FailedEthTransaction);

    let (slot, encoded) = (proof.block.slot, proof.encode());
    bytes(slot + 1, encoded.clone(), Error::WrongSlot);
    bytes(slot, encoded[..encoded.len() - 1].into(), Error::MalformedProof);
    bytes(slot, vec![], Error::MalformedProof);
    bytes(slot, vec![0; MAX_PROOF as usize + 1], Error::ProofTooLarge { max: MAX_PROOF });

    // Nothing but the value is wrong with this one.
    changed(&|_| (), Error::UnexpectedValue);
    assert_eq!(site.relay(&proof), Err(token_bridge_io::Error::NoDeposit));
}

#[test]
fn each_change_to_a_deneb_or_an_electra_proof_has_its_own_error() {
    let world = World::default();
    let (site, mut receipts) = (Site::standard(&world), vec![receipt(&[]); 20]);
    receipts[4]["status"] = 0.into();
    for slot in [100, 201] {
        assert_each_change_is_refused(&site, &Segment::new(slot, receipts.clone(), 4), 2, 4);
    }
}

#[test]
fn every_receipt_of_a_real_block_proves_and_the_successful_ones_are_forwarded() {
    let (Some(segment), Some(files)) = (Segment::holesky(), holesky_files()) else {
        // Written directly, because the test runner hides what a passing test prints.
        return writeln!(stdout(), "skipped: there is no ../shared/data/holesky").unwrap();
    };
    let world = World::default();
    let (site, checkpoint) = (Site::standard(&world), segment.checkpoint());
    assert_eq!((checkpoint.slot, &*hex(checkpoint.root)), (2_498_464, HOLESKY_CHECKPOINT));
    assert_each_change_is_refused(&site, &segment, 2, 4);

    let answer: serde_json::Value =
        serde_json::from_slice(&std::fs::read(&files[1]).unwrap()).unwrap();
    let receipts = answer["result"].as_array().unwrap();
    let mut forwarded = 0;
    for (index, receipt) in receipts.iter().enumerate() {
        let (proof, succeeded) = (segment.proof(index), receipt["status"] == "0x1");
        assert_eq!(proof.verify(|_| Some(checkpoint.root.0)).unwrap().succeeded, succeeded);
        let relayed = Event::Relayed {
            slot: 2_498_456,
            block_number: 2_301_317,
            transaction_index: index as u64,
            reply: Err::<(), _>(token_bridge_io::Error::NoDeposit).encode(),
        };
        let expected = succeeded.then_some(relayed).ok_or(Error::FailedEthTransaction);
        assert_eq!(site.redirect(&proof).run().reply, Ok(expected));
        forwarded += usize::from(succeeded);
    }
    assert_eq!((receipts.len(), forwarded), (59, 38));

    let [block, receipts, headers @ ..] = files.each_ref().map(|file| file.to_str().unwrap());
    let flags = ["bridge", "prove", "--index", "58", "--checkpoint", HOLESKY_CHECKPOINT];
    let files = ["--block", block, "--receipts", receipts, "--headers"];
    let proven = gearkit(&[&flags[..], &files, &headers].concat()).steps(0);
    assert_eq!(proven[0]["proofs"], hex(segment.proof(58).encode()));
}
