//! The development node under load.

use crate::{
    engine::{self, Speeds},
    report::publish,
};
use anyhow::{Context, Result, ensure};
use fungible_token_io::{Action, ActorId, Init, StateQuery, StateReply};
use futures::future::try_join_all;
use gclient::GearApi;
use gearkit_testing::{Node, VARA, artifact, dist};
use gearkit_workflow::with_commas;
use gsdk::{
    Api, ext::subxt::config::polkadot::PolkadotExtrinsicParamsBuilder, gear::tx, signer::Signer,
};
use jsonrpsee::{
    core::client::SubscriptionClientT,
    rpc_params,
    ws_client::{WsClient, WsClientBuilder},
};
use parity_scale_codec::Encode;
use serde_json::Value as Json;
use std::{process::Command, time::Instant};

const PAGE: &str = "docs/reference/node.md";
const CLIENTS: u64 = 20;
const TRANSFERS: u64 = 5_000;
const ROUNDS: u64 = 5;
const GAS: u64 = 5_000_000_000;
const MIN_RATE: f64 = 200.0;
const MAX_REWIND: f64 = 10.0;
/// The first round fills the history of blocks, and the second that of 10,000 traces.
const FULL_AFTER: usize = 2;
/// After that, memory may only drift by this fraction.
const MAX_GROWTH: f64 = 0.05;

/// A node, a token on it, and the clients that hold some.
struct Market {
    node: Node,
    admin: GearApi,
    token: [u8; 32],
    clients: Vec<(Signer, WsClient)>,
}

#[derive(Clone, Copy)]
struct Round {
    rate: f64,
    mib: f64,
}

pub fn write() -> Result<()> {
    let Speeds { engine, gtest, rewind } = engine::measure()?;
    let rounds =
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(run())?;
    let mut text = String::from(
        "| Transfers so far | A second | Memory, MiB | A second, with `--state` | Memory, with `--state` |\n|--:|--:|--:|--:|--:|\n",
    );
    for (count, [plain, saved]) in (1..).zip(&rounds) {
        let sent = with_commas(count * TRANSFERS);
        text += &format!(
            "| {sent} | {:.0} | {:.0} | {:.0} | {:.0} |\n",
            plain.rate, plain.mib, saved.rate, saved.mib
        );
    }
    let cores = std::thread::available_parallelism()?;
    text += &format!(
        "\nNone was lost. The node shared {cores} cores with the clients.\n\n\
         | With no node, at 100,000 holders | |\n|---|--:|\n\
         | Transfers a second on the engine | {engine:.0} |\n\
         | Transfers a second on gtest | {gtest:.0} |\n\
         | A snapshot and a revert, in transfers | {rewind:.2} |\n"
    );
    publish(PAGE, &text)?;

    ensure!(engine >= gtest, "the engine is slower than gtest");
    ensure!(rewind < MAX_REWIND, "a snapshot and a revert cost over {MAX_REWIND} transfers");
    let full = rounds[FULL_AFTER - 1];
    for [plain, saved] in &rounds {
        ensure!(plain.rate >= MIN_RATE, "the target is {MIN_RATE} a second");
        ensure!(saved.rate >= plain.rate / 2.0, "--state costs over half the speed");
        let is_flat = |now: &Round, first: Round| now.mib <= first.mib * (1.0 + MAX_GROWTH);
        ensure!(is_flat(plain, full[0]) && is_flat(saved, full[1]), "memory keeps growing");
    }
    Ok(())
}

/// Each round in memory, and then with `--state`.
async fn run() -> Result<Vec<[Round; 2]>> {
    // The system's folder for temporary files may be in memory.
    let folder = tempfile::tempdir_in(dist())?;
    let plain = Market::open(&[]).await?;
    let saved = Market::open(&["--state", &folder.path().to_string_lossy()]).await?;
    let mut rounds = Vec::new();
    for round in 0..ROUNDS {
        rounds.push([plain.trade(round).await?, saved.trade(round).await?]);
    }
    Ok(rounds)
}

impl Market {
    async fn open(flags: &[&str]) -> Result<Self> {
        let node = Node::start(flags);
        let admin = GearApi::builder().uri(&node.url).build().await?;
        let init = Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 12 };
        let (_, token, _) =
            admin.upload_program(artifact("fungible_token.opt.wasm"), [], init, GAS, 0).await?;
        let (api, mut clients) = (Api::new(&node.url).await?, Vec::new());
        for number in 0..CLIENTS {
            let signer = api.clone().signer(&format!("//Client{number}"), None)?;
            let to = <[u8; 32]>::from(signer.account_id().clone());
            admin.transfer_keep_alive(to.into(), 1_000 * VARA).await?;
            let mint = Action::Mint { tx_id: None, to: to.into(), amount: VARA };
            admin.send_message(token, mint, GAS, 0).await?;
            clients.push((signer, WsClientBuilder::new().build(&node.url).await?));
        }
        Ok(Self { node, admin, token: token.into_bytes(), clients })
    }

    async fn trade(&self, round: u64) -> Result<Round> {
        let (sink, share) = (ActorId::from(7), TRANSFERS / CLIENTS);
        let sign_all = |signer| {
            let nonces = round * share..(round + 1) * share;
            nonces.map(|nonce| sign(signer, self.token, sink, nonce)).collect()
        };
        let signed: Vec<Vec<_>> =
            self.clients.iter().map(|(signer, _)| sign_all(signer)).collect::<Result<_>>()?;
        let (started, work) = (Instant::now(), self.clients.iter().zip(signed));
        try_join_all(work.map(|((_, client), signed)| submit_in_turn(client, signed))).await?;
        let (rate, mib) =
            (TRANSFERS as f64 / started.elapsed().as_secs_f64(), resident_mib(self.node.pid())?);

        let query = StateQuery::BalanceOf(sink).encode();
        let arrived: StateReply = self.admin.read_state(self.token.into(), query).await?;
        let sent = StateReply::BalanceOf(((round + 1) * TRANSFERS).into());
        ensure!(arrived == sent, "transfers were lost: {arrived:?}");
        Ok(Round { rate, mib })
    }
}

fn sign(signer: &Signer, token: [u8; 32], to: ActorId, nonce: u64) -> Result<String> {
    let from = <[u8; 32]>::from(signer.account_id().clone()).into();
    let transfer = Action::Transfer { tx_id: None, from, to, amount: 1 };
    let call = tx().gear().send_message(token.into(), transfer.encode(), GAS, 0, false);
    let params = PolkadotExtrinsicParamsBuilder::new().nonce(nonce).immortal().build();
    let mut unsigned = signer.api().tx().create_v4_partial_offline(&call, params)?;
    Ok(format!("0x{}", hex::encode(unsigned.sign(signer.signer()).encoded())))
}

/// Each extrinsic waits for the one before to be final.
async fn submit_in_turn(client: &WsClient, extrinsics: Vec<String>) -> Result<()> {
    for extrinsic in extrinsics {
        let watch = client.subscribe::<Json, _>(
            "author_submitAndWatchExtrinsic",
            rpc_params![extrinsic],
            "author_unwatchExtrinsic",
        );
        let mut statuses = watch.await?;
        while statuses
            .next()
            .await
            .context("the node closed the watch")??
            .get("finalized")
            .is_none()
        {}
    }
    Ok(())
}

pub fn resident_mib(process: u32) -> Result<f64> {
    let output = Command::new("ps")
        .args(["-o", "rss=", "-p", &process.to_string()])
        .output()
        .context("ps")?;
    Ok(String::from_utf8(output.stdout)?.trim().parse::<f64>()? / 1024.0)
}
