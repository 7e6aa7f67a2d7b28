//! Past state, other senders, Gear's subscriptions, and the names that methods go by.

use super::{clerk::COUNT, *};
use crate::engine::{call, handler, program};
use futures::{FutureExt, StreamExt};
use gsdk::{
    Api, UserMessageSentFilter,
    ext::{
        sp_runtime::{AccountId32, MultiSignature},
        subxt::config::polkadot::PolkadotExtrinsicParamsBuilder,
    },
    gear::{storage, tx},
};
use serde_json::json;
use std::{
    collections::HashSet,
    io::{BufRead, BufReader},
    panic::AssertUnwindSafe,
    process::{Command, Stdio},
};

#[tokio::test]
async fn storage_and_gears_methods_answer_at_any_block_of_the_history() {
    let node = Node::start(&[]);
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    clerk::open_office(&api).await;
    skip(&node.url, 100).await;
    let hashes = ask(&client, "chain_getBlockHash", rpc_params![[0, 1, 2, 3, 106]]).await;
    let (waiting, mut seen) =
        (storage().gear_messenger().waitlist_iter().to_root_bytes(), Vec::new());
    for at in hashes.as_array().unwrap()[1..].iter().map(Some) {
        let [from, to] = [address(&api), actor(clerk::id())].map(|id| to_hex(id.into_bytes()));
        let reply =
            ask(&client, "gear_calculateReplyForHandle", rpc_params![from, to, "0x00", GAS, 0, at])
                .await;
        let waits = entries_at(&client, waiting.clone(), at).await.len();
        seen.push((clerk::count(&client, at).await, bytes(&reply["payload"])[0], waits));
    }
    assert_eq!(seen, [(0, 1, 0), (1, 2, 1), (2, 3, 1), (5, 6, 0)]);
    let at_first = rpc_params![to_hex(clerk::id()), "0x", &hashes[0]];
    assert!(refusal(&client, "gear_readState", at_first).await.1.contains("there is no program"));
}

#[tokio::test]
async fn any_address_can_be_sent_as() {
    let node = Node::start(&[]);
    let (api, client) = (Api::new(&node.url).await.unwrap(), rpc(&node.url).await);
    connect(&node.url).await.upload_program(clerk::code(), [], (), GAS, 0).await.unwrap();
    let (whale, call) = (
        AccountId32::new([7; 32]),
        tx().gear().send_message(clerk::id(), vec![COUNT], GAS, 0, true),
    );
    let forged = |nonce| {
        let params = PolkadotExtrinsicParamsBuilder::new().nonce(nonce).immortal().build();
        let signature = MultiSignature::Sr25519([1; 64].into());
        let mut unsigned = api.tx().create_v4_partial_offline(&call, params).unwrap();
        rpc_params![to_hex(unsigned.sign_with_account_and_signature(&whale, &signature).encoded())]
    };
    let (address, submit) = (whale.to_string(), "author_submitExtrinsic");
    let send = rpc_params![&address, to_hex(api.tx().call_data(&call).unwrap())];
    assert!(refusal(&client, "dev_sendAs", send.clone()).await.1.contains("balance too low"));
    ask(&client, "dev_setBalance", rpc_params![&address, VARA]).await;
    assert!(
        refusal(&client, "dev_sendAs", send.clone())
            .await
            .1
            .contains("in block 3: InsufficientBalance")
    );
    ask(&client, "dev_setBalance", rpc_params![&address, 100 * VARA]).await;
    let sent = ask(&client, "dev_sendAs", send).await;
    let trace = ask(&client, "dev_traceMessage", rpc_params![&sent["messages"][0]]).await;
    assert_eq!(trace, ask(&client, "dev_traceBlocks", rpc_params![4, 5]).await);

    assert!(refusal(&client, submit, forged(2)).await.1.contains("bad signature"));
    ask(&client, "dev_impersonateAccount", rpc_params![&address]).await;
    ask(&client, submit, forged(2)).await;
    ask(&client, "dev_stopImpersonatingAccount", rpc_params![&address]).await;
    assert!(refusal(&client, submit, forged(3)).await.1.contains("bad signature"));
    assert_eq!(clerk::count(&client, None).await, 2);
}

#[tokio::test]
async fn gears_subscriptions_tell_of_messages_and_programs() {
    let node = Node::start(&[]);
    let (alice, api) = (connect(&node.url).await, Api::new(&node.url).await.unwrap());
    let mut programs = api.subscribe_program_state_changes(None).await.unwrap();
    clerk::open_office(&alice).await;
    assert_eq!(programs.next().await.unwrap().unwrap().program_ids, []);
    assert_eq!(
        programs.next().await.unwrap().unwrap().program_ids,
        [H256(clerk::id().into_bytes())]
    );

    let filter = UserMessageSentFilter::new()
        .with_source(clerk::id())
        .with_payload_prefix([3])
        .from_block(1);
    let mut messages = api.subscribe_user_message_sent(filter).await.unwrap();
    skip(&node.url, clerk::BLOCKS).await;
    let (reply, delayed) =
        (messages.next().await.unwrap().unwrap(), messages.next().await.unwrap().unwrap());
    assert_eq!(
        (reply.reply.is_some(), delayed.reply, delayed.payload),
        (true, None, 3_u32.encode())
    );

    let [from, to] = [address(&alice), actor(clerk::id())].map(|id| to_hex(id.into_bytes()));
    let mail = rpc_params![from, to, [clerk::MAIL], GAS, 0];
    let result = ask(&rpc(&node.url).await, "gear_calculateReplyForHandleResult", mail).await;
    assert_eq!(
        (&result["reply"]["payload"], result["messages"].as_array().unwrap().len()),
        (&json!("0x06000000"), 1)
    );
}

#[tokio::test]
async fn a_method_answers_alike_under_each_of_its_names() {
    let node = Node::start(&[]);
    let client = rpc(&node.url).await;
    let (now, someone) = (to_hex(storage().timestamp().now().to_root_bytes()), to_hex([7; 32]));
    for (name, alias, params) in [
        ("state_getStorage", "state_getStorageAt", rpc_params![&now]),
        ("state_getStorageHash", "state_getStorageHashAt", rpc_params![&now]),
        ("state_getStorageSize", "state_getStorageSizeAt", rpc_params![&now]),
        ("state_getKeysPaged", "state_getKeysPagedAt", rpc_params!["0x", 5]),
        ("state_call", "state_callAt", rpc_params!["Core_version", "0x"]),
        ("state_getRuntimeVersion", "chain_getRuntimeVersion", rpc_params![]),
        ("chain_getBlockHash", "chain_getHead", rpc_params![]),
        ("chain_getFinalizedHead", "chain_getFinalisedHead", rpc_params![]),
        ("system_accountNextIndex", "account_nextIndex", rpc_params![&someone]),
    ] {
        let answer = ask(&client, name, params.clone()).await;
        assert!(!answer.is_null() && answer == ask(&client, alias, params).await, "{alias}");
    }
    let methods = ask(&client, "rpc_methods", rpc_params![]).await;
    for stem in [
        "chain_*NewHeads",
        "chain_*NewHead",
        "*_newHead",
        "chain_*FinalisedHeads",
        "chain_*RuntimeVersion",
    ] {
        for name in ["subscribe", "unsubscribe"].map(|verb| json!(stem.replace('*', verb))) {
            assert!(methods["methods"].as_array().unwrap().contains(&name), "{name}");
        }
    }
}

#[tokio::test]
async fn a_question_to_a_user_is_estimated_and_a_program_can_be_the_sender() {
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let asker = handler(&[
        call("source", &[0]),
        call("send", &[0, 64, 1, 0, 100]),
        call("wait_up_to", &[20]),
    ]);
    let (_, asker, _) = api.upload_program(asker, [], (), GAS, 0).await.unwrap();
    let gas = api.calculate_handle_gas(None, asker, vec![], 0, true).await.unwrap();
    assert_eq!((gas.waited, gas.reserved), (true, 3_000));

    api.upload_program(clerk::code(), [], (), GAS, 0).await.unwrap();
    let from = Some(H256(asker.into_bytes()));
    assert!(
        api.calculate_handle_gas(from, clerk::id(), vec![COUNT], 0, true).await.unwrap().burned > 0
    );
    assert_fails(api.read_state_bytes(asker, vec![]).await, "the program has no `state` export");
}

#[tokio::test]
async fn each_message_draws_anew_and_its_debug_line_shows_once() {
    let mut command = Command::new(gearkit_testing::dist().join("gearkit"));
    command.args(["node", "--port", "0"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut node = command.spawn().unwrap();
    let line = BufReader::new(node.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let rolling = AssertUnwindSafe(async move {
        let api = connect(line.rsplit(' ').next().unwrap()).await;
        let steps = [
            call("debug", &[900, 6]),
            call("random", &[0, 32]),
            call("reply", &[36, 32, 160, 256]),
        ];
        let die = program(&format!(
            r#"(data (i32.const 900) "rolled") (func (export "handle") {})"#,
            steps.concat()
        ));
        let (_, die, _) = api.upload_program(die, [], (), GAS, 0).await.unwrap();
        let mut faces = HashSet::new();
        for _ in 0..3 {
            faces.insert(send::<[u8; 32]>(&api, die, (), 0).await.0);
        }
        faces.len()
    });
    // The node is stopped even if that fails.
    let faces = rolling.catch_unwind().await;
    node.kill().unwrap();
    let output = String::from_utf8(node.wait_with_output().unwrap().stderr).unwrap();
    assert_eq!((faces.unwrap(), output.matches("rolled").count()), (3, 3), "{output}");
}
