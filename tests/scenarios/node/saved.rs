//! `--state`: a chain that outlives its node. Dropping a `Node` kills it with signal 9.

use super::{clerk::COUNT, *};
use crate::cli::gearkit;
use futures::future::join_all;
use gsdk::{
    Api, ext::subxt::config::polkadot::PolkadotExtrinsicParamsBuilder, gear::tx, signer::Signer,
};
use jsonrpsee::core::client::SubscriptionClientT;
use rand::{Rng, SeedableRng, rngs::StdRng};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Duration,
};
use tempfile::{TempDir, tempdir};
use tokio::{sync::Notify, time::sleep};

const FILE: &str = "chain-v1.redb";
const KILLS: usize = 50;

fn start(folder: &TempDir) -> Node {
    Node::start(&["--state", folder.path().to_str().unwrap()])
}

fn sample_file() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("scenarios/node").join(FILE)
}

fn sample() -> TempDir {
    let folder = tempdir().unwrap();
    fs::copy(sample_file(), folder.path().join(FILE)).unwrap();
    folder
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    files.map(|file| (file.clone(), fs::read(file).unwrap())).collect()
}

#[track_caller]
pub fn assert_refused(folder: &Path, flags: &[&str], cause: &str) {
    let (before, name) = (contents(folder), folder.to_str().unwrap());
    let output = gearkit(&[&["node", "--port", "0", "--state", name], flags].concat());
    assert_eq!(output.status, 2, "{}", output.stderr);
    assert!(output.stderr.contains(name) && output.stderr.contains(cause), "{}", output.stderr);
    assert!(contents(folder) == before, "the folder has changed");
}

#[tokio::test]
async fn a_killed_chain_goes_on_with_its_history_timers_mail_and_vouchers() {
    let folder = tempdir().unwrap();
    let observe = async |node: &Node| {
        let client = rpc(&node.url).await;
        let mut seen = Vec::new();
        for number in 0..=6 {
            let hash = ask(&client, "chain_getBlockHash", rpc_params![number]).await;
            let block = ask(&client, "chain_getBlock", rpc_params![&hash]).await;
            seen.push((block, entries_at(&client, Vec::new(), Some(&hash)).await));
        }
        seen
    };
    let node = start(&folder);
    clerk::open_office(&connect(&node.url).await).await;
    let before = observe(&node).await;
    drop(node);
    let node = start(&folder);
    assert!(observe(&node).await == before);
    clerk::close_office(&node.url).await;
}

#[tokio::test]
async fn a_revert_and_a_long_skip_are_saved() {
    let folder = sample();
    let node = start(&folder);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let snapshot = ask(&client, "dev_snapshot", rpc_params![]).await;
    assert_eq!(skip(&node.url, 10_000).await, 10_006);
    api.transfer_keep_alive(ProgramId::from(9), VARA).await.unwrap();
    ask(&client, "dev_revert", rpc_params![&snapshot]).await;
    let before = entries(&client, Vec::new()).await;
    drop(node);

    let node = start(&folder);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let hashes = gsdk::gear::storage().system().block_hash_iter().to_root_bytes();
    let [before, after] = [before, entries(&client, Vec::new()).await].map(|mut all| {
        all.retain(|key, _| !key.starts_with(&hashes));
        all
    });
    assert!(before == after);
    assert_eq!(
        (api.last_block_number().await.unwrap(), clerk::count(&client, None).await),
        (10_008, 4)
    );
    ask(&client, "dev_snapshot", rpc_params![]).await;
    assert!(refusal(&client, "dev_revert", rpc_params![snapshot]).await.1.contains("no snapshot"));
}

#[tokio::test]
async fn the_sample_of_format_1_opens() {
    let folder = sample();
    clerk::close_office(&start(&folder).url).await;
}

#[tokio::test]
#[ignore = "it makes the sample of a new format"]
async fn make_the_sample() {
    let folder = tempdir().unwrap();
    let node = start(&folder);
    clerk::open_office(&connect(&node.url).await).await;
    drop(node);
    fs::write(sample_file(), fs::read(folder.path().join(FILE)).unwrap()).unwrap();
}

#[test]
fn a_locked_newer_foreign_or_damaged_folder_is_refused_and_left_as_it_is() {
    let folder = sample();
    let node = start(&folder);
    assert_refused(folder.path(), &[], "it is locked: another node is using it");
    drop(node);

    let file = folder.path().join(FILE);
    let good = fs::read(&file).unwrap();
    let name = b"Welcome to the clerk's memory".repeat(9);
    for damaged in [&[][..], &good[..good.len() / 4], &good[1..], &name] {
        fs::write(&file, damaged).unwrap();
        assert_refused(folder.path(), &[], "it is damaged");
    }
    fs::write(&file, &good).unwrap();
    fs::rename(&file, folder.path().join("chain-v2.redb")).unwrap();
    assert_refused(folder.path(), &[], "newer gearkit: it has format 2, and this one reads 1");
    fs::rename(folder.path().join("chain-v2.redb"), folder.path().join("notes.txt")).unwrap();
    assert_refused(folder.path(), &[], "it has no chain, and other files");
}

/// The last commit matters most: a store that took it for unfinished would lose a reported block.
#[tokio::test]
async fn a_changed_byte_is_noticed_even_in_the_last_block() {
    let (folder, copy) = (sample(), tempdir().unwrap());
    let node = start(&folder);
    let payload = [&[COUNT][..], b"the last word"].concat();
    connect(&node.url).await.send_message_bytes(clerk::id(), &payload, GAS, 0).await.unwrap();
    drop(node);
    for mark in [&payload[..], &clerk::code()[..64]] {
        let mut bytes = fs::read(folder.path().join(FILE)).unwrap();
        let places = bytes.windows(mark.len()).enumerate().filter(|(_, part)| *part == mark);
        for at in places.map(|(at, _)| at).collect::<Vec<_>>() {
            bytes[at + 3] ^= 1;
        }
        fs::write(copy.path().join(FILE), bytes).unwrap();
        assert_refused(copy.path(), &[], "it is damaged");
    }
}

/// Sends until the node is gone. Returns each extrinsic that it reported in a block, with that.
async fn keep_sending(
    client: WsClient,
    signer: &Signer,
    first: u64,
    busy: &Notify,
) -> Vec<(Json, Json)> {
    let mut reported = Vec::new();
    for nonce in first.. {
        let call = tx().gear().send_message(clerk::id(), vec![COUNT], GAS, 0, true);
        let params = PolkadotExtrinsicParamsBuilder::new().nonce(nonce).immortal().build();
        let mut unsigned = signer.api().tx().create_v4_partial_offline(&call, params).unwrap();
        let extrinsic = to_hex(unsigned.sign(signer.signer()).encoded());
        let (watch, unwatch) = ("author_submitAndWatchExtrinsic", "author_unwatchExtrinsic");
        let Ok(mut statuses) =
            client.subscribe::<Json, _>(watch, rpc_params![&extrinsic], unwatch).await
        else {
            break;
        };
        loop {
            let Some(Ok(status)) = statuses.next().await else { return reported };
            if let Some(block) = status.get("inBlock") {
                reported.push((extrinsic, block.clone()));
                busy.notify_one();
                break;
            }
        }
    }
    reported
}

#[tokio::test]
async fn a_busy_node_that_is_killed_at_50_moments_loses_nothing() {
    let (folder, mut random) = (tempdir().unwrap(), StdRng::seed_from_u64(17));
    let kill_while_starting = async |after| {
        let mut command = Command::new(gearkit_testing::dist().join("gearkit"));
        command.args(["node", "--port", "0", "--state"]).arg(folder.path()).stdout(Stdio::null());
        let mut process = command.spawn().unwrap();
        sleep(Duration::from_millis(after)).await;
        process.kill().and_then(|()| process.wait()).unwrap();
    };
    kill_while_starting(40).await;
    let mut node = start(&folder);
    connect(&node.url).await.upload_program(clerk::code(), [], (), GAS, 0).await.unwrap();
    let api = Api::new(&node.url).await.unwrap();
    let signers =
        ["//Bob", "//Charlie", "//Dave"].map(|key| api.clone().signer(key, None).unwrap());
    let (mut nonces, mut total) = ([0; 3], 0);
    for _ in 0..KILLS {
        let (busy, moment) = (Notify::new(), Duration::from_micros(random.gen_range(0..60_000)));
        let mut senders = Vec::new();
        for (signer, nonce) in signers.iter().zip(nonces) {
            senders.push(keep_sending(rpc(&node.url).await, signer, nonce, &busy));
        }
        let kill = async {
            busy.notified().await;
            sleep(moment).await;
            drop(node);
        };
        let (reported, ()) = tokio::join!(join_all(senders), kill);
        if random.gen_bool(0.2) {
            kill_while_starting(random.gen_range(0..150)).await;
        }

        node = start(&folder);
        let client = rpc(&node.url).await;
        for ((signer, nonce), reported) in signers.iter().zip(&mut nonces).zip(reported) {
            let (least, account) =
                (*nonce + reported.len() as u64, signer.account_id().to_string());
            total += reported.len();
            for (extrinsic, block) in reported {
                let block = ask(&client, "chain_getBlock", rpc_params![block]).await;
                assert_eq!(block["block"]["extrinsics"][1], extrinsic);
            }
            *nonce = ask(&client, "system_accountNextIndex", rpc_params![account])
                .await
                .as_u64()
                .unwrap();
            assert!(
                (least..=least + 1).contains(nonce),
                "{least} were reported, and {nonce} are there"
            );
        }
        assert_eq!(u64::from(clerk::count(&client, None).await), nonces.iter().sum::<u64>());
    }
    assert!(total >= KILLS);
}
