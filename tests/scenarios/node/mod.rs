//! `gearkit node`, through unmodified clients.

mod bad_input;
mod blocks;
mod calls;
mod clerk;
mod development;
mod forks;
mod methods;
mod pallets;
mod saved;

use gclient::{Event, EventProcessor, GearApi, GearEvent};
use gearkit_testing::{ActorId, Node, VARA, artifact};
use gsdk::ext::{gear_core::ids, subxt::utils::H256};
use jsonrpsee::{
    core::{ClientError, client::ClientT, params::ArrayParams},
    rpc_params,
    ws_client::{WsClient, WsClientBuilder},
};
use parity_scale_codec::{DecodeAll, Encode};
use serde_json::Value as Json;
use std::collections::BTreeMap;

/// gclient's addresses are of an older gear-core than the contracts'.
type ProgramId = ids::ActorId;

const GAS: u64 = 20_000_000_000;

async fn connect(url: &str) -> GearApi {
    GearApi::builder().uri(url).build().await.unwrap()
}

async fn rpc(url: &str) -> WsClient {
    WsClientBuilder::new().max_request_size(u32::MAX).build(url).await.unwrap()
}

async fn skip(url: &str, blocks: u32) -> u32 {
    rpc(url).await.request("dev_skipBlocks", rpc_params![blocks]).await.unwrap()
}

async fn ask(client: &WsClient, method: &str, params: ArrayParams) -> Json {
    client.request(method, params).await.unwrap()
}

fn to_hex(bytes: impl AsRef<[u8]>) -> Json {
    format!("0x{}", hex::encode(bytes)).into()
}

fn bytes(text: &Json) -> Vec<u8> {
    hex::decode(&text.as_str().unwrap()[2..]).unwrap()
}

/// All of storage under `prefix`.
async fn entries(client: &WsClient, prefix: Vec<u8>) -> BTreeMap<Vec<u8>, Vec<u8>> {
    entries_at(client, prefix, None).await
}

async fn entries_at(
    client: &WsClient,
    prefix: Vec<u8>,
    at: Option<&Json>,
) -> BTreeMap<Vec<u8>, Vec<u8>> {
    let mut found = BTreeMap::new();
    loop {
        let page = rpc_params![to_hex(&prefix), 25, found.keys().next_back().map(to_hex), at];
        let keys = ask(client, "state_getKeysPaged", page).await;
        if keys[0].is_null() {
            return found;
        }
        let values = ask(client, "state_queryStorageAt", rpc_params![keys, at]).await;
        let pairs = values[0]["changes"].as_array().unwrap();
        found.extend(pairs.iter().map(|pair| (bytes(&pair[0]), bytes(&pair[1]))));
    }
}

fn address(api: &GearApi) -> ActorId {
    <[u8; 32]>::from(api.account_id().clone()).into()
}

fn actor(program: ProgramId) -> ActorId {
    program.into_bytes().into()
}

/// Uploads a program with exactly the estimated gas.
async fn upload(api: &GearApi, name: &str, init: impl Encode) -> ProgramId {
    let code = artifact(format!("{name}.opt.wasm"));
    let gas = api.calculate_upload_gas(None, code.clone(), init.encode(), 0, true).await.unwrap();
    let (mut listener, salt) =
        (api.subscribe().await.unwrap(), gclient::now_micros().to_le_bytes());
    let (message, program, _) =
        api.upload_program(code, salt, init, gas.min_limit, 0).await.unwrap();
    assert!(listener.message_processed(message).await.unwrap().succeed());
    program
}

async fn upload_token(api: &GearApi) -> ProgramId {
    let init = fungible_token_io::Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 12 };
    upload(api, "fungible_token", init).await
}

/// Sends an action with exactly the estimated gas, and returns the reply and its value.
async fn send<R: DecodeAll>(
    api: &GearApi,
    to: ProgramId,
    action: impl Encode,
    value: u128,
) -> (R, u128) {
    let gas = api.calculate_handle_gas(None, to, action.encode(), value, true).await.unwrap();
    let mut listener = api.subscribe().await.unwrap();
    let (message, _) = api.send_message(to, action, gas.min_limit, value).await.unwrap();
    let (_, reply, value) = listener.reply_bytes_on(message).await.unwrap();
    (R::decode_all(&mut &reply.unwrap()[..]).unwrap(), value)
}

async fn token_balance(api: &GearApi, token: ProgramId, account: ActorId) -> u128 {
    use fungible_token_io::{StateQuery, StateReply};
    match api.read_state(token, StateQuery::BalanceOf(account).encode()).await.unwrap() {
        StateReply::BalanceOf(amount) => amount,
        other => panic!("{other:?}"),
    }
}

async fn gear_events(api: &GearApi, block: H256) -> Vec<GearEvent> {
    let events = api.events_at(block).await.unwrap().into_iter();
    events
        .filter_map(|event| if let Event::Gear(event) = event { Some(event) } else { None })
        .collect()
}

#[track_caller]
fn assert_fails<T>(result: gclient::Result<T>, cause: &str) {
    // gclient's words for an RPC error leave out its data.
    let error = result.err().map(|error| format!("{error} {error:?}")).expect("it fails");
    assert!(error.contains(cause), "expected `{cause}` in: {error}");
}

/// The code and the text of a request's error.
async fn refusal(client: &WsClient, method: &str, params: ArrayParams) -> (i32, String) {
    match client.request::<Json, _>(method, params).await {
        Err(ClientError::Call(error)) => (
            error.code(),
            format!("{} {}", error.message(), error.data().map_or("", |data| data.get())),
        ),
        other => panic!("{method}: {other:?}"),
    }
}
