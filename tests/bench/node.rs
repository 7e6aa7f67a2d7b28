//! The development node under load.

use crate::report::publish;
use anyhow::{Context, Result, ensure};
use fungible_token_io::{Action, ActorId, Init, StateQuery, StateReply};
use futures::future::try_join_all;
use gclient::GearApi;
use gearkit_testing::{Node, VARA, artifact};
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
const ROUNDS: u64 = 3;
const GAS: u64 = 5_000_000_000;
const MIN_RATE: f64 = 200.0;
/// The first round fills the history. After it, memory may only drift by this fraction.
const MAX_GROWTH: f64 = 0.05;

pub fn write() -> Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(run())
}

async fn run() -> Result<()> {
    let started = Instant::now();
    let node = Node::start(&[]);
    let start_up = started.elapsed().as_secs_f64();
    let admin = GearApi::builder().uri(&node.url).build().await?;
    let init = Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 12 };
    let (_, token, _) =
        admin.upload_program(artifact("fungible_token.opt.wasm"), [], init, GAS, 0).await?;

    let (api, mut clients) = (Api::new(&node.url).await?, Vec::new());
    for number in 0..CLIENTS {
        let signer = api.clone().signer(&format!("//Client{number}"), None)?;
        let to = <[u8; 32]>::from(signer.account_id().clone());
        admin.transfer_keep_alive(to.into(), 1_000 * VARA).await?;
        admin
            .send_message(token, Action::Mint { tx_id: None, to: to.into(), amount: VARA }, GAS, 0)
            .await?;
        clients.push((signer, WsClientBuilder::new().build(&node.url).await?));
    }

    let mut table =
        String::from("| Transfers so far | Lost | A second | Memory, MiB |\n|--:|--:|--:|--:|\n");
    let (sink, mut rates, mut memory) = (ActorId::from(7), Vec::new(), Vec::new());
    for round in 0..ROUNDS {
        let share = TRANSFERS / CLIENTS;
        let sign_all = |signer| {
            (round * share..(round + 1) * share)
                .map(|nonce| sign(signer, token.into_bytes(), sink, nonce))
                .collect()
        };
        let signed: Vec<Vec<_>> =
            clients.iter().map(|(signer, _)| sign_all(signer)).collect::<Result<_>>()?;
        let started = Instant::now();
        try_join_all(
            clients.iter().zip(signed).map(|((_, client), signed)| submit_in_turn(client, signed)),
        )
        .await?;
        let (rate, resident) =
            (TRANSFERS as f64 / started.elapsed().as_secs_f64(), resident_mib(&node)?);

        let sent = (round + 1) * TRANSFERS;
        let arrived: StateReply =
            admin.read_state(token, StateQuery::BalanceOf(sink).encode()).await?;
        let StateReply::BalanceOf(arrived) = arrived else { anyhow::bail!("{arrived:?}") };
        let lost = i128::from(sent) - arrived as i128;
        table += &format!("| {} | {lost} | {rate:.0} | {resident:.0} |\n", with_commas(sent));
        ensure!(lost == 0, "{lost} transfers were lost");
        rates.push(rate);
        memory.push(resident);
    }
    let cores = std::thread::available_parallelism()?;
    publish(
        PAGE,
        &format!(
            "{table}\nThe node took {start_up:.1} s to start. It shared {cores} cores with the clients.\n"
        ),
    )?;
    ensure!(rates.iter().all(|rate| *rate >= MIN_RATE), "the target is {MIN_RATE} a second");
    ensure!(
        memory.iter().all(|now| *now <= memory[0] * (1.0 + MAX_GROWTH)),
        "memory keeps growing"
    );
    Ok(())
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

fn resident_mib(node: &Node) -> Result<f64> {
    let output = Command::new("ps")
        .args(["-o", "rss=", "-p", &node.pid().to_string()])
        .output()
        .context("ps")?;
    Ok(String::from_utf8(output.stdout)?.trim().parse::<f64>()? / 1024.0)
}
