//! A tiny program that leaves one of each thing that a chain has to remember.

use super::*;
use crate::engine::{call, program};
use gsdk::gear::storage;
use std::collections::BTreeMap;

/// Payloads. The clerk counts each execution, and replies with the count.
pub const COUNT: u8 = 0;
pub const WAIT: u8 = 1;
pub const MAIL: u8 = 2;
pub const DELAY: u8 = 3;
pub const RESERVE: u8 = 4;
/// The wait, the delay and the reservation each last this long.
pub const BLOCKS: u32 = 30;

pub fn code() -> Vec<u8> {
    let on = |payload: u8, steps: String| {
        format!("(if (i32.eq (i32.load8_u (i32.const 16)) (i32.const {payload})) (then {steps}))")
    };
    let (blocks, reply) = (BLOCKS.into(), call("reply", &[0, 4, 160, 256]));
    let wait_once = format!(
        "(if (i32.eqz (i32.load (i32.const 20))) (then (i32.store (i32.const 20) (i32.const 1)) {}))",
        call("wait_for", &[blocks])
    );
    let steps = [
        "(i32.store (i32.const 0) (i32.add (i32.load (i32.const 0)) (i32.const 1)))".into(),
        call("read", &[0, 1, 16, 256]),
        call("source", &[64]),
        on(WAIT, wait_once),
        on(MAIL, call("send_wgas", &[64, 0, 4, 100_000, 0, 256])),
        on(DELAY, call("send_wgas", &[64, 0, 4, 0, blocks, 256])),
        on(RESERVE, call("reserve_gas", &[1_000_000, blocks, 256])),
    ];
    let handle = steps.concat();
    program(&format!(
        r#"(func (export "handle") {handle} {reply}) (func (export "state") {reply})"#
    ))
}

pub fn id() -> ProgramId {
    gearkit_chain::program_id(&code(), b"").into_bytes().into()
}

pub async fn count(client: &WsClient, at: Option<&Json>) -> u32 {
    let state = ask(client, "gear_readState", rpc_params![H256(id().into_bytes()), "0x", at]).await;
    u32::decode_all(&mut &bytes(&state)[..]).unwrap()
}

/// Uploads it, has it do each thing once, and gives Bob a voucher. That takes six blocks.
pub async fn open_office(alice: &GearApi) {
    alice.upload_program(code(), [], (), GAS, 0).await.unwrap();
    for payload in [WAIT, MAIL, DELAY, RESERVE] {
        alice.send_message(id(), payload, GAS, 0).await.unwrap();
    }
    let bob = address(&alice.clone().with("//Bob").unwrap()).into_bytes().into();
    alice.issue_voucher(bob, 10 * VARA, None, false, 1_000).await.unwrap();
}

/// Checks that all that [`open_office`] began is there, and comes to its end.
pub async fn close_office(url: &str) {
    let (alice, client) = (connect(url).await, rpc(url).await);
    assert_eq!((count(&client, None).await, alice.rpc_nonce().await.unwrap()), (4, 6));
    let (mail, _) = alice.get_mailbox_messages(9).await.unwrap().remove(0);
    assert_eq!(mail.payload_bytes(), 2_u32.encode());
    alice.claim_value(mail.id()).await.unwrap();

    let vouchers = entries(&client, storage().gear_voucher().vouchers_iter().to_root_bytes()).await;
    let voucher = *vouchers.keys().next().unwrap().last_chunk().unwrap();
    let voucher = gsdk::gear::runtime_types::pallet_gear_voucher::internal::VoucherId(voucher);
    let bob = alice.clone().with("//Bob").unwrap();
    bob.send_message_with_voucher(voucher, id(), COUNT, GAS, 0, true).await.unwrap();
    assert_eq!(bob.free_balance(bob.account_id()).await.unwrap(), 1_000_000 * VARA);

    let start = alice.last_block_number().await.unwrap();
    let mut heard = Vec::new();
    for number in start + 1..=skip(url, BLOCKS).await {
        for event in gear_events(&alice, alice.get_block_hash(number).await.unwrap()).await {
            if let GearEvent::UserMessageSent { message, .. } = event {
                heard.push((number, u32::decode_all(&mut message.payload_bytes()).unwrap()));
            }
        }
    }
    assert_eq!(heard, [(2 + BLOCKS, 6), (4 + BLOCKS, 3)], "the wait's reply, and the delayed one");
    for prefix in [
        storage().gear_gas().gas_nodes_iter().to_root_bytes(),
        storage().gear_bank().bank_iter().to_root_bytes(),
        storage().gear_scheduler().task_pool_iter().to_root_bytes(),
        storage().gear_messenger().waitlist_iter().to_root_bytes(),
    ] {
        assert_eq!(entries(&client, prefix).await, BTreeMap::new());
    }
}
