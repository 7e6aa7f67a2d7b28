//! Each extrinsic that the node takes, and its events.

use super::*;
use crate::fungible_token as ft;
use dex_factory_io::{FactoryAction, FactoryEvent, InitFactory};
use gsdk::{
    gear::{
        runtime_types::{
            gear_common::event::{ProgramChangeKind, Reason},
            pallet_gear::pallet::Call as GearCall,
            vara_runtime::RuntimeCall,
        },
        tx,
    },
    signer::Signer,
};

fn changes(events: Vec<GearEvent>) -> Vec<(ProgramId, ProgramChangeKind<u32>)> {
    let change = |event| {
        if let GearEvent::ProgramChanged { id, change } = event { Some((id, change)) } else { None }
    };
    events.into_iter().filter_map(change).collect()
}

#[tokio::test]
async fn code_is_stored_once_and_programs_from_it_start_or_terminate() {
    let node = Node::start(&[]);
    let (api, code) = (connect(&node.url).await, artifact("nft.opt.wasm"));
    let (code_id, _) = api.upload_code(&code).await.unwrap();
    assert_fails(api.upload_code(&code).await, "CodeAlreadyExists");
    assert_eq!(api.original_code_at(code_id, None).await.unwrap(), code);
    let signer = Signer::from(api.clone());
    assert_eq!(
        signer.api().code_metadata_storage(code_id).await.unwrap().original_code_len() as usize,
        code.len()
    );

    let init = crate::nft::init(None);
    let gas =
        api.calculate_create_gas(None, code_id, init.encode(), 0, true).await.unwrap().min_limit;
    let (_, good, block) = api.create_program(code_id, "a", &init, gas, 0).await.unwrap();
    let (set, active) = (
        ProgramChangeKind::ProgramSet { expiration: u32::MAX },
        ProgramChangeKind::Active { expiration: api.last_block_number().await.unwrap() },
    );
    assert_eq!(changes(gear_events(&api, block).await), [(good, set.clone()), (good, active)]);
    assert_fails(api.create_program(code_id, "a", &init, gas, 0).await, "ProgramAlreadyExists");
    assert_fails(api.create_program([1; 32].into(), "a", &init, gas, 0).await, "CodeDoesntExist");

    let (message, bad, block) = api.create_program(code_id, "b", 7_u8, gas, 0).await.unwrap();
    assert_eq!(
        changes(gear_events(&api, block).await),
        [(bad, set), (bad, ProgramChangeKind::Terminated)]
    );
    assert!(api.events_at(block).await.unwrap().message_processed(message).await.unwrap().failed());
    assert_fails(api.send_message(bad, (), GAS, 0).await, "InactiveProgram");
}

#[tokio::test]
async fn an_estimate_covers_gas_that_is_only_set_aside() {
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let (code_id, _) = api.upload_code(artifact("dex_pair.opt.wasm")).await.unwrap();
    let init = InitFactory { fee_to_setter: address(&api), pair_code_hash: code_id.into() };
    let (factory, create) =
        (upload(&api, "dex_factory", init).await, FactoryAction::CreatePair(1.into(), 2.into()));
    let gas = api.calculate_handle_gas(None, factory, create.encode(), VARA, true).await.unwrap();
    assert!(gas.min_limit > 2 * gas.burned, "{gas:?}");

    let (FactoryEvent::PairCreated { pair_address, .. }, _) =
        send(&api, factory, create, VARA).await
    else {
        panic!("no pair was created");
    };
    let created = changes(gear_events(&api, api.last_block_hash().await.unwrap()).await);
    let (pair, expiration) =
        (pair_address.into_bytes().into(), api.last_block_number().await.unwrap());
    assert_eq!(
        created,
        [
            (pair, ProgramChangeKind::ProgramSet { expiration }),
            (pair, ProgramChangeKind::Active { expiration })
        ]
    );
    let hash = api.read_metahash(pair).await.unwrap();
    assert_eq!(
        Some(hash.0),
        gearkit_chain::wasm::metahash(&artifact("dex_pair.opt.wasm")).unwrap()
    );
}

#[tokio::test]
async fn mail_is_answered_claimed_or_expires_with_its_value() {
    let node = Node::start(&[]);
    let alice = connect(&node.url).await;
    let (bob, relay) =
        (alice.clone().with("//Bob").unwrap(), upload(&alice, "fixtures/relay", ()).await);
    let before = bob.free_balance(bob.account_id()).await.unwrap();
    let mut ids = Vec::new();
    for value in [2 * VARA, 3 * VARA, 5 * VARA] {
        let (_, block) = alice
            .send_message(relay, (address(&bob), b"hello".to_vec()), GAS, value)
            .await
            .unwrap();
        let mail = gear_events(&bob, block).await.into_iter().find_map(|event| match event {
            GearEvent::UserMessageSent { message, expiration: Some(expiration) } => {
                Some((message, expiration))
            }
            _ => None,
        });
        let (message, expiration) = mail.unwrap();
        assert_eq!((message.payload_bytes(), message.value()), (&b"hello"[..], value));
        ids.push((message.id(), expiration));
    }
    assert_eq!(bob.get_mailbox_messages(10).await.unwrap().len(), 3);
    assert_eq!(alice.get_mailbox_messages(10).await.unwrap().len(), 0);

    assert_fails(alice.claim_value(ids[0].0).await, "MessageNotFound");
    assert_eq!(bob.claim_value(ids[0].0).await.unwrap().0, 2 * VARA);
    assert_eq!(bob.free_balance(bob.account_id()).await.unwrap(), before + 2 * VARA);
    assert_fails(bob.claim_value(ids[0].0).await, "MessageNotFound");

    let gas = bob.calculate_reply_gas(None, ids[1].0, vec![1], 0, true).await.unwrap();
    let (reply, value, block) = bob.send_reply(ids[1].0, 1_u8, gas.min_limit, 0).await.unwrap();
    assert_eq!(value, 3 * VARA);
    assert!(bob.events_at(block).await.unwrap().message_processed(reply).await.unwrap().succeed());

    let (last, expiration) = ids[2];
    skip(&node.url, expiration - bob.last_block_number().await.unwrap()).await;
    let events = gear_events(&bob, bob.last_block_hash().await.unwrap()).await;
    assert!(
        matches!(events[0], GearEvent::UserMessageRead { id, reason: Reason::System(_) } if id == last),
        "{events:?}"
    );
    assert_eq!(bob.get_mailbox_messages(10).await.unwrap().len(), 0);
}

#[tokio::test]
async fn balances_move_within_the_existential_deposit() {
    let node = Node::start(&[]);
    let alice = connect(&node.url).await;
    let new = alice.clone().with("//New").unwrap();
    let (to, back): (ProgramId, ProgramId) =
        (address(&new).into_bytes().into(), address(&alice).into_bytes().into());
    assert_fails(alice.transfer_keep_alive(to, VARA - 1).await, "cannot exist with the funds");
    assert_fails(alice.transfer_keep_alive(to, u128::MAX).await, "Funds are unavailable");
    alice.transfer_keep_alive(to, 10 * VARA).await.unwrap();
    assert_fails(
        new.transfer_keep_alive(back, 10 * VARA).await,
        "would cause unwanted loss of account",
    );
    new.transfer_allow_death(back, 4 * VARA).await.unwrap();
    assert_eq!(new.free_balance(new.account_id()).await.unwrap(), 6 * VARA);
    new.transfer_all(back, false).await.unwrap();
    assert_eq!(alice.free_balance(alice.account_id()).await.unwrap(), 1_000_000 * VARA);
}

#[tokio::test]
async fn a_batch_stops_undoes_or_goes_on_at_a_failing_call() {
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let (token, signer, to) = (upload_token(&api).await, Signer::from(api.clone()), address(&api));
    let mint = |gas_limit, amount| {
        let payload = ft::mint(to, amount).encode();
        RuntimeCall::Gear(GearCall::send_message {
            destination: token,
            payload,
            gas_limit,
            value: 0,
            keep_alive: false,
        })
    };
    let calls = || vec![mint(GAS, 1), mint(u64::MAX, 0), mint(GAS, 10)];
    let utility = tx().utility();

    let undone = signer.run_tx(utility.batch_all(calls())).await.unwrap().wait_for_success().await;
    assert!(undone.unwrap_err().to_string().contains("GasLimitTooHigh"));
    assert_eq!(token_balance(&api, token, to).await, 0);

    let stopped =
        signer.run_tx(utility.batch(calls())).await.unwrap().wait_for_success().await.unwrap();
    let interrupted =
        stopped.find_first::<gsdk::gear::utility::events::BatchInterrupted>().unwrap();
    assert_eq!((interrupted.unwrap().index, token_balance(&api, token, to).await), (1, 1));

    let messages = [(GAS, 1), (u64::MAX, 0), (GAS, 10)]
        .map(|(gas, amount)| (token, ft::mint(to, amount).encode(), gas, 0));
    let (results, _) = api.send_message_bytes_batch(messages).await.unwrap();
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
    assert_eq!(token_balance(&api, token, to).await, 12);

    signer.run_tx(utility.batch_all(vec![mint(GAS, 100), mint(GAS, 200)])).await.unwrap();
    assert_eq!(token_balance(&api, token, to).await, 312);
}

/// A program that traps on a reply and, given an address, sends 1 byte there.
fn messenger() -> Vec<u8> {
    let text = r#"(module
            (import "env" "memory" (memory 1))
            (import "env" "gr_read" (func $read (param i32 i32 i32 i32)))
            (import "env" "gr_send" (func $send (param i32 i32 i32 i32 i32)))
            (func (export "handle")
                (call $read (i32.const 0) (i32.const 32) (i32.const 0) (i32.const 100))
                (call $send (i32.const 0) (i32.const 64) (i32.const 1) (i32.const 0) (i32.const 100)))
            (func (export "handle_reply") unreachable))"#;
    wat::parse_str(text).unwrap()
}

#[tokio::test]
async fn an_estimate_covers_what_a_message_sends_and_reports_the_traps_that_it_causes() {
    let node = Node::start(&[]);
    let api = connect(&node.url).await;
    let token = upload_token(&api).await;
    let (_, prompt, _) = api.upload_program(messenger(), [], (), GAS, 0).await.unwrap();
    let estimate = async |other_panics| {
        api.calculate_handle_gas(None, prompt, token.encode(), 0, other_panics).await
    };
    // The byte is no message of the token's, which shows that it ran with enough gas to say so.
    assert_fails(estimate(false).await, "InvalidPayload");
    let gas = estimate(true).await.unwrap();
    let to_a_user = api.calculate_handle_gas(None, prompt, address(&api).encode(), 0, true).await;
    assert!(gas.burned > to_a_user.unwrap().burned, "{gas:?}");

    api.send_message(prompt, address(&api), GAS, 0).await.unwrap();
    let (question, _) = api.get_mailbox_messages(1).await.unwrap().remove(0);
    assert_fails(
        api.calculate_reply_gas(None, question.id(), vec![], 0, true).await,
        "terminated with a trap",
    );
}
