//! The `dev_` methods, the estimator, and Substrate's other names for methods.

use super::*;
use crate::{
    engine::{call, handler},
    fungible_token as ft,
};
use gearkit_chain::MAX_GAS;

async fn deploy(api: &GearApi, code: Vec<u8>) -> ProgramId {
    api.upload_program(code, [], (), GAS, 0).await.unwrap().1
}

#[tokio::test]
async fn a_revert_makes_a_new_block_with_the_old_state() {
    let node = Node::start(&[]);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let (token, me) = (upload_token(&api).await, address(&api));
    let observe = async || {
        let (native, time) =
            (api.free_balance(api.account_id()).await, api.last_block_timestamp().await);
        (
            token_balance(&api, token, me).await,
            native.unwrap(),
            time.unwrap(),
            api.rpc_nonce().await.unwrap(),
        )
    };
    let (before, snapshot) = (observe().await, ask(&client, "dev_snapshot", rpc_params![]).await);
    for height in [3, 5] {
        let mut listener = api.subscribe().await.unwrap();
        let (message, _) = api.send_message(token, ft::mint(me, 7), GAS, 0).await.unwrap();
        assert!(listener.message_processed(message).await.unwrap().succeed());
        assert_eq!(observe().await.0, 7);
        assert_eq!(ask(&client, "dev_revert", rpc_params![&snapshot]).await, height);
        assert_eq!(observe().await, before);
    }
    assert!(
        refusal(&client, "dev_revert", rpc_params![9]).await.1.contains("there is no snapshot 9")
    );
}

#[tokio::test]
async fn a_balance_and_the_time_can_be_set() {
    let node = Node::start(&[]);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let new = api.clone().with("//New").unwrap();
    let (account, tomorrow) =
        (address(&new).to_string(), api.last_block_timestamp().await.unwrap() + 86_400_000);
    ask(&client, "dev_setBalance", rpc_params![&account, (5 * VARA).to_string()]).await;
    ask(&client, "dev_setTime", rpc_params![tomorrow]).await;
    assert_eq!(api.last_block_timestamp().await.unwrap(), tomorrow);
    new.transfer_keep_alive(ProgramId::from(9), VARA).await.unwrap();
    assert_eq!(new.free_balance(new.account_id()).await.unwrap(), 4 * VARA);
    assert_eq!(api.last_block_timestamp().await.unwrap(), tomorrow + 3_000);

    for (method, params, cause) in [
        ("dev_setBalance", rpc_params![&account, 5], "less than the 1 VARA"),
        ("dev_setBalance", rpc_params![&account, u128::MAX.to_string()], "the value is too large"),
        ("dev_setBalance", rpc_params!["Alice", 0], "expected an SS58"),
        ("dev_setTime", rpc_params![tomorrow], "the time cannot go back"),
        ("dev_setTime", rpc_params![u64::MAX], "before the year 10000"),
        ("dev_traceMessage", rpc_params![&account], "has not run"),
    ] {
        let (_, error) = refusal(&client, method, params).await;
        assert!(error.contains(cause), "{method}: {error}");
    }
}

#[tokio::test]
async fn a_trace_follows_a_message_into_later_blocks() {
    let node = Node::start(&[]);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let token = upload_token(&api).await;
    let late =
        deploy(&api, handler(&[call("read", &[0, 32, 0, 100]), call("send", &[0, 64, 1, 5, 100])]))
            .await;
    let (message, _) = api.send_message(late, token, GAS, 0).await.unwrap();
    skip(&node.url, 5).await;
    let trace = ask(&client, "dev_traceMessage", rpc_params![hex::encode(message)]).await;
    let call = &trace[0]["children"][0];
    assert_eq!((&trace[0]["pages_written"], &call["block"]), (&1.into(), &8.into()));
    assert_eq!(
        (&call["program"], &call["end"]),
        (&actor(token).to_string().into(), &"trapped".into())
    );
    assert!(call["detail"].as_str().unwrap().contains("InvalidPayload"), "{call}");
}

#[tokio::test]
async fn an_estimate_leaves_out_what_follows_a_wait() {
    // It waits two blocks the first time, and ends the second.
    let once = format!(
        "(if (i32.eqz (i32.load (i32.const 0))) (then (i32.store (i32.const 0) (i32.const 1)) {}))",
        call("wait_for", &[2])
    );
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let estimate = async |program| api.calculate_handle_gas(None, program, vec![], 0, true).await;
    let open = estimate(deploy(&api, handler(&[call("wait", &[])])).await).await.unwrap();
    assert!(open.waited && open.min_limit > MAX_GAS / 2, "{open:?}");
    let curious = estimate(deploy(&api, handler(&[call("gas_available", &[0])])).await).await;
    assert_fails(curious, "forbidden");

    let sleeper = deploy(&api, handler(std::slice::from_ref(&once))).await;
    let gas = estimate(sleeper).await.unwrap();
    let (message, block) = api.send_message(sleeper, (), gas.min_limit, 0).await.unwrap();
    let is_wait =
        |event: &GearEvent| matches!(event, GearEvent::MessageWaited { id, .. } if *id == message);
    assert!(gas.waited && gear_events(&api, block).await.iter().any(is_wait));
    skip(&node.url, 2).await;
    let mut events = api.events_at(api.last_block_hash().await.unwrap()).await.unwrap();
    assert!(events.message_processed(message).await.unwrap().failed());
}

#[tokio::test]
async fn equal_transfers_give_unequal_events_under_both_names_of_the_method() {
    let node = Node::start(&[]);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let key = hex::encode(gsdk::gear::storage().system().events().to_root_bytes());
    let mut seen = Vec::new();
    for _ in 0..2 {
        api.transfer_keep_alive(ProgramId::from(9), VARA).await.unwrap();
        let head = ask(&client, "chain_getHead", rpc_params![]).await;
        seen.push(ask(&client, "state_getStorageAt", rpc_params![&key, head]).await);
    }
    assert_ne!(seen[0], seen[1]);
    assert_eq!(seen[1], ask(&client, "state_getStorage", rpc_params![&key]).await);
}
