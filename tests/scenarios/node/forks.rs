//! `--fork` and a forked `Local`, with another `gearkit node` as the source.

use super::{clerk::COUNT, saved::assert_refused, *};
use crate::{cli::gearkit, fungible_token as ft};
use gearkit_chain::{Account, Chain, Gas, Message, Target};
use gsdk::{
    ext::subxt::config::polkadot::PolkadotExtrinsicParamsBuilder, gear::tx, signer::Signer,
};
use tempfile::tempdir;

async fn office() -> (Node, GearApi) {
    let source = Node::start(&[]);
    let api = connect(&source.url).await;
    clerk::open_office(&api).await;
    (source, api)
}

fn count_once() -> Message {
    let (target, gas) = (Target::Program(actor(clerk::id())), Gas::Limit(GAS));
    Message { target, payload: vec![COUNT], value: 0, gas }
}

#[tokio::test]
async fn a_fork_goes_on_with_the_timers_mail_and_vouchers_and_leaves_its_source_alone() {
    let (source, _) = office().await;
    let client = rpc(&source.url).await;
    let before = entries(&client, Vec::new()).await;
    clerk::close_office(&Node::start(&["--fork", &source.url]).url).await;
    assert!(entries(&client, Vec::new()).await == before);
}

#[tokio::test]
async fn a_fork_does_what_its_source_does_and_stays_at_its_block() {
    let source = Node::start(&[]);
    let there = connect(&source.url).await;
    let (token, me) = (upload_token(&there).await, address(&there));
    there.send_message(token, ft::mint(me, 100), GAS, 0).await.unwrap();
    let fork = Node::start(&["--fork", &source.url]);
    let early = Node::start(&["--fork", &source.url, "--fork-block", "1"]);
    let mut results = Vec::new();
    for api in [&there, &connect(&fork.url).await] {
        let transfer = ft::transfer(me, 7.into(), 30);
        let gas = api.calculate_handle_gas(None, token, transfer.encode(), 0, true).await.unwrap();
        api.send_message(token, transfer, GAS, 0).await.unwrap();
        let (number, native) =
            (api.last_block_number().await, api.free_balance(api.account_id()).await);
        results.push((gas, token_balance(api, token, me).await, number.unwrap(), native.unwrap()));
    }
    assert_eq!((results[0].1, &results[0]), (70, &results[1]));
    assert_eq!(token_balance(&connect(&early.url).await, token, me).await, 0);
}

#[tokio::test]
async fn what_is_signed_for_a_fork_is_not_good_on_its_source() {
    let source = Node::start(&["--seed", "1"]);
    let fork = Node::start(&["--seed", "1", "--fork", &source.url]);
    let signer = Signer::from(connect(&fork.url).await);
    let call = tx().gear().upload_code(clerk::code());
    let params = PolkadotExtrinsicParamsBuilder::new().nonce(0).immortal().build();
    let mut unsigned = signer.api().tx().create_v4_partial_offline(&call, params).unwrap();
    let signed = rpc_params![to_hex(unsigned.sign(signer.signer()).encoded())];
    let (_, error) =
        refusal(&rpc(&source.url).await, "author_submitExtrinsic", signed.clone()).await;
    assert!(error.contains("bad signature"), "{error}");
    ask(&rpc(&fork.url).await, "author_submitExtrinsic", signed).await;
}

#[tokio::test]
async fn a_source_that_is_gone_gives_errors_and_no_blocks_until_it_is_back() {
    let folder = tempdir().unwrap();
    let state = folder.path().to_str().unwrap();
    let source = Node::start(&["--state", state]);
    clerk::open_office(&connect(&source.url).await).await;
    let (fork, url) = (Node::start(&["--fork", &source.url]), source.url.clone());
    let (api, client) = (connect(&fork.url).await, rpc(&fork.url).await);
    // Now all but the program's memory has been read, which the executor asks for as it runs.
    api.calculate_handle_gas(None, clerk::id(), vec![], u128::MAX, true).await.unwrap_err();
    api.send_message(clerk::id(), COUNT, 1, 0).await.unwrap();
    for prefix in ["CodeMetadataStorage", "InstrumentedCodeStorage", "AllocationsStorage"] {
        let name = gsdk::ext::sp_core::twox_128;
        let id = match prefix {
            "AllocationsStorage" => clerk::id().into_bytes(),
            _ => gearkit_chain::code_id(&clerk::code()).into_bytes(),
        };
        let key = (name(b"GearProgram"), name(prefix.as_bytes()), id).encode();
        ask(&client, "state_getStorage", rpc_params![to_hex(key)]).await;
    }
    drop(source);

    let cause = format!("cannot read the state of {url} at block 6");
    assert_fails(api.read_state_bytes(clerk::id(), vec![]).await, &cause);
    assert_fails(api.calculate_handle_gas(None, clerk::id(), vec![COUNT], 0, true).await, &cause);
    assert_fails(api.send_message(clerk::id(), COUNT, GAS, 0).await, &cause);
    assert_fails(api.free_balance(ProgramId::from(9)).await, &cause);
    assert_eq!((api.last_block_number().await.unwrap(), api.rpc_nonce().await.unwrap()), (7, 7));

    let _back =
        Node::start_at(url.rsplit(':').next().unwrap().parse().unwrap(), &["--state", state]);
    api.send_message(clerk::id(), COUNT, GAS, 0).await.unwrap();
    assert_eq!(clerk::count(&client, None).await, 5);
}

#[tokio::test]
async fn a_source_that_has_pruned_the_block_says_so() {
    let (source, _) = office().await;
    skip(&source.url, 1).await;
    let mut local = gearkit_fork::local(&source.url, None, 0).unwrap();
    skip(&source.url, 5_000).await;
    let alice = Account::from_secret("//Alice").unwrap();
    for error in [
        local.read_state(actor(clerk::id()), &[]).unwrap_err(),
        local.balance(alice.address()).unwrap_err(),
        local.send(&[(&alice, &count_once())]).unwrap_err(),
    ] {
        let words = format!("{error:#}");
        assert!(
            words.contains("State already discarded") && words.contains("archive node"),
            "{words}"
        );
    }
}

#[tokio::test]
async fn a_forked_local_sends_rewinds_and_runs_the_timers_of_the_programs_that_it_uses() {
    let (source, _) = office().await;
    let mut local = gearkit_fork::local(&format!("{}/key?secret", source.url), None, 0).unwrap();
    assert_eq!(local.describe(), format!("a fork of {} at block 6", source.url));
    let (alice, snapshot) = (Account::from_secret("//Alice").unwrap(), local.snapshot().unwrap());
    assert_eq!(local.advance(clerk::BLOCKS).unwrap().events.len(), 0);
    assert_eq!(local.read_state(actor(clerk::id()), &[]).unwrap(), 5_u32.encode());
    local.revert(snapshot).unwrap();
    let outcome = local.send(&[(&alice, &count_once())]).unwrap().remove(0);
    assert_eq!(outcome.reply.unwrap(), 5_u32.encode());
    assert_eq!(local.advance(clerk::BLOCKS).unwrap().events[0].payload, 3_u32.encode());
    assert_ne!(local.salt("token"), b"token");
    assert_eq!(clerk::count(&rpc(&source.url).await, None).await, 4);
}

#[tokio::test]
async fn a_saved_fork_keeps_its_changes_and_needs_the_same_source() {
    let ((source, there), folder) = (office().await, tempdir().unwrap());
    let flags = ["--state", folder.path().to_str().unwrap(), "--fork", &source.url];
    let fork = Node::start(&flags);
    let api = connect(&fork.url).await;
    api.claim_value(api.get_mailbox_messages(1).await.unwrap()[0].0.id()).await.unwrap();
    api.send_message(clerk::id(), COUNT, GAS, 0).await.unwrap();
    drop(fork);
    there.transfer_keep_alive(ProgramId::from(9), VARA).await.unwrap();

    let other = Node::start(&[]);
    skip(&other.url, 6).await;
    assert_refused(folder.path(), &[], "give that node with --fork");
    assert_refused(folder.path(), &["--fork", &other.url], "a fork of another chain");
    assert_refused(folder.path(), &["--fork", &source.url, "--fork-block", "5"], "at block 6");
    let fork = Node::start(&flags);
    let api = connect(&fork.url).await;
    assert_eq!(clerk::count(&rpc(&fork.url).await, None).await, 5);
    assert_eq!(api.get_mailbox_messages(1).await.unwrap().len(), 0);
    assert_fails(api.free_balance(ProgramId::from(9)).await, "StorageEntryNotFound");

    let plain = tempdir().unwrap();
    drop(Node::start(&["--state", plain.path().to_str().unwrap()]));
    assert_refused(plain.path(), &["--fork", &source.url], "its chain is no fork");
}

#[test]
fn a_source_that_cannot_be_forked_is_named_without_its_key() {
    let source = Node::start(&[]);
    let url = format!("{}/secret", source.url);
    let refuses = |flags: &[&str], cause: &str| {
        let output = gearkit(&[&["node", "--port", "0"], flags].concat());
        let error = output.stderr;
        assert!(
            output.status == 2 && error.contains(cause) && !error.contains("secret"),
            "{error}"
        );
    };
    refuses(&["--fork", &url, "--fork-block", "9"], "it has no block 9");
    refuses(&["--fork", "secret"], "must be a ws:// or wss:// URL");
    refuses(&["--fork-block", "9"], "--fork <URL>");
    let cause = format!("cannot fork {}: cannot connect", source.url);
    drop(source);
    refuses(&["--fork", &url], &cause);
}
