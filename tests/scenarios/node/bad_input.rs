//! The node refuses each with its cause, and goes on.

use super::*;
use gsdk::{
    ext::subxt::{config::polkadot::PolkadotExtrinsicParamsBuilder, tx::Payload},
    gear::{
        runtime_types::{pallet_utility::pallet::Call as UtilityCall, vara_runtime::RuntimeCall},
        tx,
    },
    signer::Signer,
};
use std::{io::Write, net::TcpStream};

const SUBMIT: &str = "author_submitExtrinsic";

async fn signed(api: &GearApi, call: impl Payload, nonce: u64) -> Vec<u8> {
    let (signer, params) =
        (Signer::from(api.clone()), PolkadotExtrinsicParamsBuilder::new().nonce(nonce).build());
    signer.api().tx().create_signed(&call, signer.signer(), params).await.unwrap().into_encoded()
}

fn payment(value: u128) -> impl Payload {
    tx().balances().transfer_keep_alive(gsdk::ext::subxt::utils::AccountId32([7; 32]).into(), value)
}

#[tokio::test]
async fn an_extrinsic_that_cannot_be_included_is_refused() {
    let (node, other) = (Node::start(&[]), Node::start(&[]));
    let (api, client) = (connect(&node.url).await, rpc(&node.url).await);
    let refuse = async |bytes: &[u8], code, cause| {
        let error = refusal(&client, SUBMIT, rpc_params![hex::encode(bytes)]).await;
        assert!(error.0 == code && error.1.contains(cause), "expected {code} `{cause}`: {error:?}");
    };
    let good = signed(&api, payment(VARA), 0).await;
    let mut forged = good.clone();
    *forged.last_mut().unwrap() ^= 1;
    refuse(&forged, 1010, "bad signature").await;
    refuse(&signed(&connect(&other.url).await, payment(VARA), 0).await, 1010, "bad signature")
        .await;
    refuse(&good[..good.len() - 1], 1001, "length prefix").await;
    refuse(&[], 1001, "Not enough data").await;
    refuse(&vec![4_u8, 0, 0].encode(), 1010, "not signed").await;
    refuse(
        &signed(&api.clone().with("//Nobody").unwrap(), payment(VARA), 0).await,
        1010,
        "balance too low",
    )
    .await;
    refuse(
        &signed(&api, tx().system().remark(vec![]), 0).await,
        1010,
        "does not support the call System.remark",
    )
    .await;
    let nested =
        (0..20).fold(vec![], |calls, _| vec![RuntimeCall::Utility(UtilityCall::batch { calls })]);
    refuse(&signed(&api, tx().utility().batch(nested), 0).await, 1001, "recursion depth").await;
    assert_eq!(api.last_block_number().await.unwrap(), 0);

    client.request::<H256, _>(SUBMIT, rpc_params![hex::encode(&good)]).await.unwrap();
    refuse(&good, 1010, "outdated").await;
    client
        .request::<H256, _>(SUBMIT, rpc_params![hex::encode(signed(&api, payment(1), 5).await)])
        .await
        .unwrap();
    refuse(&signed(&api, payment(2), 5).await, 1014, "has this nonce").await;
    assert_eq!(api.free_balance(ProgramId::from([7; 32])).await.unwrap(), VARA);
}

#[tokio::test]
async fn a_call_that_cannot_run_fails_with_the_runtimes_error() {
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let token = upload_token(&api).await;
    for code in [b"not wasm".to_vec(), artifact("fungible_token.meta.wasm")] {
        assert_fails(api.upload_code(&code).await, "ProgramConstructionFailed");
        assert_fails(api.upload_program(&code, [], (), GAS, 0).await, "ProgramConstructionFailed");
        assert_fails(api.calculate_upload_gas(None, code, vec![], 0, true).await, "the code is");
    }
    assert_fails(api.send_message(token, (), u64::MAX, 0).await, "GasLimitTooHigh");
    assert_fails(api.send_message(token, (), GAS, u128::MAX).await, "InsufficientBalance");
    assert_fails(api.send_message(ProgramId::from(9), (), GAS, 5).await, "cannot exist with the");
    assert_fails(api.upload_code(vec![0; 513 << 10]).await, "CodeTooLarge");
    assert_fails(
        api.calculate_handle_gas(None, token, vec![], u128::MAX, true).await,
        "the value is too large",
    );
    assert_fails(
        api.calculate_reply_for_handle(None, ProgramId::from(9), vec![], GAS, 0).await,
        "there is no program",
    );
    assert_fails(api.read_state_bytes(token, vec![200]).await, "InvalidPayload");
    assert_fails(api.read_metahash(ProgramId::from(9)).await, "Program not found");
    assert_eq!(token_balance(&api, token, address(&api)).await, 0);
}

#[tokio::test]
async fn a_malformed_request_names_its_fault() {
    let node = Node::start(&[]);
    let (client, id) = (rpc(&node.url).await, H256([1; 32]));
    for (method, params, code, cause) in [
        ("gear_unheardOf", rpc_params![], -32601, "Method not found"),
        ("gear_readState", rpc_params![], -32602, "program_id: expected bytes"),
        ("gear_readState", rpc_params!["0x01", "0x"], -32602, "program_id: expected 32 bytes"),
        ("gear_readState", rpc_params![id, "0xzz"], -32602, "payload: expected bytes"),
        (
            "gear_calculateGasForHandle",
            rpc_params![id, id, "0x", -1, true],
            -32602,
            "value: expected a whole number",
        ),
        ("state_getStorage", rpc_params!["0x00", id], 4003, "UnknownBlock"),
        ("state_getKeysPaged", rpc_params!["0x", 1_001], -32602, "the limit is 1000"),
        (
            "state_call",
            rpc_params!["BabeApi_configuration", "0x"],
            8000,
            "no runtime call BabeApi_configuration",
        ),
        ("system_accountNextIndex", rpc_params!["Alice"], -32602, "expected an SS58"),
        ("dev_skipBlocks", rpc_params![1_000_001], -32602, "the limit is 1000000"),
    ] {
        let error = refusal(&client, method, params).await;
        assert!(error.0 == code && error.1.contains(cause), "{method}: {error:?}");
    }

    // Over HTTP, because a WebSocket client cannot match an error that has no id to its request.
    let post = |length: usize, body: &str| {
        let mut socket = TcpStream::connect(&node.url["ws://".len()..]).unwrap();
        let head = "POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nConnection: close";
        write!(socket, "{head}\r\nContent-Length: {length}\r\n\r\n{body}").unwrap();
        std::io::read_to_string(socket).unwrap()
    };
    assert!(post(21 << 20, "").contains("Request is too big"));
    assert!(post(5, "{oops").contains("Parse error"));
    assert_eq!(skip(&node.url, 1).await, 1);
}
