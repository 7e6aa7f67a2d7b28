//! The builtin actors, at Vara's addresses and at gtest's.

use super::*;
use gearkit_chain::engine::{
    End,
    builtins::{BLS12_381, ETH_BRIDGE, GTEST_BLS12_381, GTEST_ETH_BRIDGE},
};
use gtest::{Bls12_381Request, EthBridgeRequest, EthBridgeResponse};
use parity_scale_codec::{Decode, Encode};

#[test]
fn the_curve_builtin_gives_one_answer_at_two_prices() {
    let vara = "0x6b6e292c382945e80bf51af2ba7fe9f458dcff81ae6075c46f9095e1bbecdc37";
    assert_eq!((BLS12_381.to_string(), GTEST_BLS12_381), (vara.into(), gtest::BLS12_381_ID));
    let request = Bls12_381Request::MapToG2Affine { message: vec![7; 100] }.encode();
    let mut engine = chain(0);
    let [paid, free] = [*BLS12_381, GTEST_BLS12_381]
        .map(|to| send(&mut engine, &Letter { value: 5, ..letter(to, &request) }));
    assert_eq!(reply(&paid).payload_bytes(), reply(&free).payload_bytes());
    assert_eq!((reply(&paid).payload_bytes()[0], reply(&paid).value()), (7, 5));
    // The mapping, and a little for decoding.
    let mapping = 480_170_089 + 681 * 100;
    assert!((mapping..mapping + 300_000).contains(&paid.executions[0].gas), "{paid:?}");
    assert_eq!(free.executions[0].gas, 0);

    let starved =
        send(&mut engine, &Letter { gas_limit: mapping - 1, ..letter(*BLS12_381, &request) });
    assert!(
        matches!(&starved.executions[0].end, End::Trapped(words) if words.contains("Not enough gas"))
    );
}

#[test]
fn only_varas_bridge_builtin_queues_and_charges() {
    assert_eq!(GTEST_ETH_BRIDGE, gtest::ETH_BRIDGE_ID);
    let request = |bytes| {
        EthBridgeRequest::SendEthMessage { destination: [9; 20].into(), payload: vec![1; bytes] }
            .encode()
    };
    let mut engine = chain(0);
    let [paid, free] =
        [*ETH_BRIDGE, GTEST_ETH_BRIDGE].map(|to| send(&mut engine, &letter(to, &request(16_384))));
    let [first, second] = [&paid, &free].map(|block| {
        let EthBridgeResponse::EthMessageQueued { hash, .. } =
            Decode::decode(&mut reply(block).payload_bytes()).unwrap();
        hash
    });
    assert_eq!((first, paid.executions[0].gas, free.executions[0].gas), (second, 784_453_000, 0));

    let refused = send(&mut engine, &letter(*ETH_BRIDGE, &request(16_385)));
    assert_eq!(reply(&refused).payload_bytes(), b"Send message: message max payload size exceeded");
    assert_eq!(engine.state().bridge_queue(), [first]);
}
