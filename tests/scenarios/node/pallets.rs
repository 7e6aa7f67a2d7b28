//! Storage, events and fees, as Vara's pallets have them.

use super::{clerk::COUNT, *};
use crate::engine::{call, handler};
use gearkit_chain::{
    GAS_PRICE, Gas, Local, Message, Target,
    engine::rules::{BANK, SCHEDULE, TREASURY},
};
use gsdk::{
    Api,
    ext::subxt::{
        config::polkadot::PolkadotExtrinsicParamsBuilder, dynamic, tx::Payload, utils::AccountId32,
    },
    gear::{
        constants,
        runtime_types::{pallet_balances::pallet::Call as BalancesCall, vara_runtime::RuntimeCall},
        storage, tx,
    },
    signer::Signer,
};

fn account(id: ActorId) -> AccountId32 {
    AccountId32(id.into_bytes())
}

/// Those of the latest block, without the inherents' ends.
async fn event_names(api: &GearApi) -> String {
    let api = Signer::from(api.clone()).api().clone();
    let events = (*api).events().at_latest().await.unwrap();
    let name = |event: Result<gsdk::ext::subxt::events::EventDetails<_>, _>| {
        event.unwrap().variant_name().to_owned()
    };
    events.iter().map(name).collect::<Vec<_>>()[1..].join(" ")
}

#[tokio::test]
async fn every_entry_has_the_type_that_the_metadata_gives_and_the_books_balance() {
    let node = Node::start(&[]);
    clerk::open_office(&connect(&node.url).await).await;
    let (api, client) = (Api::new(&node.url).await.unwrap(), rpc(&node.url).await);
    let (metadata, mut all) = (api.metadata(), entries(&client, Vec::new()).await);
    let mut found = Vec::new();
    for pallet in metadata.pallets() {
        for item in pallet.storage().map_or(&[][..], |storage| storage.entries()) {
            let prefix = dynamic::storage(pallet.name(), item.name(), ()).to_root_bytes();
            for (_, value) in all.extract_if(.., |key, _| key.starts_with(&prefix)) {
                let (kind, rest) = (item.entry_type().value_ty(), &mut &value[..]);
                gsdk::ext::scale_value::scale::decode_as_type(rest, kind, metadata.types())
                    .unwrap();
                assert!(rest.is_empty(), "{} has bytes left over", item.name());
                found.push(item.name());
            }
        }
    }
    assert_eq!(all.len(), 0, "some keys belong to no item");
    for name in [
        "Waitlist",
        "DispatchStash",
        "Mailbox",
        "TaskPool",
        "GasNodes",
        "MemoryPages",
        "Locks",
        "Bank",
        "BlockHash",
        "Vouchers",
        "InstrumentedCodeStorage",
    ] {
        assert!(found.contains(&name), "{name} is empty");
    }

    let at = api.storage().at_latest().await.unwrap();
    let (mut accounts, mut balances) =
        (at.iter(storage().system().account_iter()).await.unwrap(), 0);
    while let Some(entry) = accounts.next().await {
        balances += entry.unwrap().value.data.free;
    }
    assert_eq!(at.fetch(&storage().balances().total_issuance()).await.unwrap(), Some(balances));
    let alice = address(&connect(&node.url).await);
    let held = at.fetch(&storage().gear_bank().bank(account(alice))).await.unwrap().unwrap();
    let gas = at.fetch(&storage().gear_gas().total_issuance()).await.unwrap().unwrap();
    let [bank, program] =
        [BANK, actor(clerk::id())].map(|id| storage().system().account(account(id)));
    let (bank, program) =
        (at.fetch(&bank).await.unwrap().unwrap(), at.fetch(&program).await.unwrap().unwrap());
    assert_eq!((held.gas, held.value), (u128::from(gas) * GAS_PRICE, 0));
    assert_eq!(
        (bank.data.free, program.data.frozen, program.consumers),
        (VARA + held.gas, VARA, 1)
    );
}

#[tokio::test]
async fn the_runtime_is_the_one_whose_gas_schedule_runs() {
    let node = Node::start(&[]);
    let api = Api::new(&node.url).await.unwrap();
    let version = api.constants().at(&constants().system().version()).unwrap();
    assert_eq!((api.runtime_version().spec_version, version.spec_version), (20_000, 20_000));
    let schedule = api.constants().at(&constants().gear().schedule()).unwrap();
    let (weights, own) = (schedule.instruction_weights, &SCHEDULE.instruction_weights);
    assert_eq!(
        (weights.version, weights.i64load, weights.r#if),
        (own.version, own.i64load, own.r#if)
    );
    assert_eq!(
        schedule.syscall_weights.gr_send.ref_time,
        SCHEDULE.syscall_weights.gr_send.ref_time
    );
    assert_eq!(
        api.constants().at(&constants().gear_bank().treasury_address()).unwrap(),
        account(TREASURY)
    );
}

#[tokio::test]
async fn value_and_gas_move_with_the_pallets_events() {
    let node = Node::start(&[]);
    let alice = connect(&node.url).await;
    let quitter = handler(&[call("source", &[0]), call("exit", &[0])]);
    let (_, program, _) = alice.upload_program(quitter, [], (), GAS, 0).await.unwrap();
    assert_eq!(
        event_names(&alice).await,
        "Transfer CodeChanged NewAccount Endowed Transfer Locked ProgramChanged MessageQueued ExtrinsicSuccess \
         UserMessageSent ProgramChanged Transfer MessagesDispatched ExtrinsicSuccess Transfer"
    );
    alice.send_message(program, (), GAS, 2 * VARA).await.unwrap();
    assert_eq!(
        event_names(&alice).await,
        "Transfer Transfer MessageQueued ExtrinsicSuccess \
         Transfer UserMessageSent ProgramChanged Transfer Unlocked KilledAccount Transfer MessagesDispatched ExtrinsicSuccess Transfer"
    );

    let new = alice.clone().with("//New").unwrap();
    let call =
        tx().gear().send_message(address(&new).into_bytes().into(), vec![1], 0, 3 * VARA, true);
    Signer::from(alice.clone()).run_tx(call).await.unwrap();
    assert_eq!(
        event_names(&alice).await,
        "NewAccount Endowed Transfer UserMessageSent ExtrinsicSuccess ExtrinsicSuccess"
    );
    new.transfer_allow_death(address(&alice).into_bytes().into(), 3 * VARA - 5).await.unwrap();
    assert_eq!(
        event_names(&alice).await,
        "KilledAccount DustLost Deposit Minted Transfer ExtrinsicSuccess ExtrinsicSuccess"
    );
    assert_eq!(new.rpc_nonce().await.unwrap(), 0);
}

/// Submits the call with a tip of 7, and returns its length, its quoted fee and what it cost.
async fn pay(url: &str, call: impl Payload) -> (u128, u128, u128) {
    let (api, client) = (connect(url).await, rpc(url).await);
    let (signer, params) =
        (Signer::from(api.clone()), PolkadotExtrinsicParamsBuilder::new().tip(7).build());
    let signed = signer.api().tx().create_signed(&call, signer.signer(), params).await.unwrap();
    let quote = signed.partial_fee_estimate().await.unwrap();
    let asked = rpc_params![to_hex(signed.encoded())];
    assert_eq!(
        ask(&client, "payment_queryInfo", asked.clone()).await["partialFee"],
        quote.to_string()
    );
    let details = ask(&client, "payment_queryFeeDetails", asked).await;
    let part = |part: &Json| u128::from_str_radix(&part.as_str().unwrap()[2..], 16).unwrap();
    assert_eq!(
        details["inclusionFee"].as_object().unwrap().values().map(part).sum::<u128>(),
        quote
    );
    let before = api.free_balance(api.account_id()).await.unwrap();
    signed.submit_and_watch().await.unwrap().wait_for_finalized().await.unwrap();
    (
        signed.encoded().len() as u128,
        quote,
        before - api.free_balance(api.account_id()).await.unwrap(),
    )
}

#[tokio::test]
async fn fees_are_always_quoted_and_charged_only_if_asked() {
    let (free, dear) = (Node::start(&[]), Node::start(&["--fees"]));
    let transfer = || tx().balances().transfer_keep_alive(account(7.into()).into(), VARA);
    let (length, quote, cost) = pay(&free.url, transfer()).await;
    assert_eq!((quote, cost), ((107_074_000 + 157_433_000 + length) * 100, VARA));
    assert_eq!(pay(&dear.url, transfer()).await, (length, quote, VARA + quote + 7));
    let api = connect(&dear.url).await;
    assert_eq!(
        event_names(&api).await,
        "Withdraw NewAccount Endowed Transfer Deposit Deposit TransactionFeePaid ExtrinsicSuccess ExtrinsicSuccess"
    );
    assert_eq!(
        api.free_balance(ProgramId::from(TREASURY.into_bytes())).await.unwrap(),
        VARA + quote + 7
    );

    let target = Target::New { code: clerk::code().into(), salt: vec![1] };
    let local = Local::fee(&Message { target, payload: vec![], value: 0, gas: Gas::Limit(GAS) });
    let (_, quote, _) =
        pay(&dear.url, tx().gear().upload_program(clerk::code(), vec![1], vec![], GAS, 0, true))
            .await;
    assert!(quote > VARA && quote.abs_diff(local) <= 2 * GAS_PRICE, "{quote} {local}");

    let too_much = || {
        RuntimeCall::Balances(BalancesCall::transfer_keep_alive {
            dest: account(7.into()).into(),
            value: u128::MAX,
        })
    };
    let (_, quote, cost) = pay(&dear.url, tx().utility().batch(vec![too_much(), too_much()])).await;
    assert_eq!(cost, quote + 7 - (157_433_000 + 2_135_264) * 100, "the second call is refunded");
    assert_fails(
        api.send_message_bytes(clerk::id(), vec![0; 3 << 20], GAS, 0).await,
        "would exhaust the block",
    );
}

#[tokio::test]
async fn a_voucher_pays_the_fee_and_an_account_with_only_its_deposit_cannot() {
    let node = Node::start(&["--fees"]);
    let alice = connect(&node.url).await;
    let poor = alice.clone().with("//Poor").unwrap();
    alice.upload_program(clerk::code(), [], (), GAS, 0).await.unwrap();
    alice.transfer_keep_alive(address(&poor).into_bytes().into(), VARA).await.unwrap();
    assert_fails(poor.send_message(clerk::id(), COUNT, 0, 0).await, "Inability to pay some fees");
    let (voucher, _) = alice
        .issue_voucher(address(&poor).into_bytes().into(), 10 * VARA, None, false, 100)
        .await
        .unwrap();
    poor.send_message_with_voucher(voucher.clone(), clerk::id(), COUNT, GAS, 0, true)
        .await
        .unwrap();
    assert_eq!(poor.free_balance(poor.account_id()).await.unwrap(), VARA);
    let spent = 10 * VARA - alice.free_balance(ProgramId::from(voucher.0)).await.unwrap();
    assert!(spent > VARA / 10, "{spent}");
}
