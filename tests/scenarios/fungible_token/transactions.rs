use super::*;
use gearkit_testing::BLOCK_MS;

fn pay(tx_id: TxId, from: ActorId, to: ActorId, amount: u128) -> Action {
    Action::Transfer { tx_id: Some(tx_id), from, to, amount }
}

fn keep_for(token: &Token, admin: ActorId, blocks: u64, tx_payment: u128) {
    let config = Config { tx_storage_period: blocks * BLOCK_MS, tx_payment };
    assert_eq!(token.send(admin, &Action::SetConfig(config)), Ok(Event::ConfigSet(config)));
}

fn records(token: &Token, account: ActorId) -> Vec<TxRecord> {
    match token.query(&StateQuery::Transactions { account, after: None, limit: 1_000 }) {
        StateReply::Transactions(records) => records,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_action_with_an_id_runs_once_and_announces_once() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let recipients = vec![(bob, 1); 20];
    for action in [
        pay(0, alice, bob, 10),
        Action::Approve { tx_id: Some(1), to: bob, amount: 10 },
        Action::Mint { tx_id: Some(2), to: bob, amount: 10 },
        Action::Burn { tx_id: Some(3), from: bob, amount: 5 },
        Action::MintBatch { tx_id: Some(4), recipients: recipients.clone() },
        Action::TransferBatch { tx_id: Some(u64::MAX), from: alice, recipients },
    ] {
        let sent = token.call(alice, &action).run();
        assert_eq!(sent.announced::<Event>(), [sent.reply.unwrap().unwrap()]);
        assert_refused(&token, alice, &action, Error::TxAlreadyExists);
    }
    assert_eq!(balance(&token, bob), 55);
}

#[test]
fn a_reused_id_never_says_done() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    keep_for(&token, alice, 10, 0);
    token.send(alice, &pay(7, alice, bob, 10)).unwrap();
    let others = [
        pay(7, alice, bob, 11),
        pay(7, alice, carol, 10),
        Action::Mint { tx_id: Some(7), to: bob, amount: 10 },
    ];
    others.iter().for_each(|other| assert_refused(&token, alice, other, Error::TxIdReused));
    world.advance(10);
    others.iter().for_each(|other| assert_refused(&token, alice, other, Error::TxExpired));
}

#[test]
fn ids_belong_to_the_caller_and_a_failed_call_leaves_its_id_free() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    token.send(alice, &pay(1, alice, bob, 10)).unwrap();
    assert_refused(&token, bob, &pay(1, alice, bob, 10), Error::NotAllowedToTransfer);
    assert_eq!(
        token.query(&StateQuery::IsTxUsed { account: bob, tx_id: 1 }),
        StateReply::IsTxUsed(false)
    );
    token.send(alice, &approve(bob, 10)).unwrap();
    token.send(bob, &pay(1, alice, bob, 10)).unwrap();
    assert_eq!(balance(&token, bob), 20);
}

#[test]
fn a_record_expires_on_time_and_its_id_stays_used() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    keep_for(&token, alice, 3, 0);
    let (payment, until) = (pay(5, alice, bob, 10), world.next_time() + 3 * BLOCK_MS);
    let validity = || token.query(&StateQuery::GetTxValidityTime { account: alice, tx_id: 5 });
    assert_eq!(validity(), StateReply::GetTxValidityTime(None));
    token.send(alice, &payment).unwrap();
    assert_eq!(validity(), StateReply::GetTxValidityTime(Some(until)));
    world.advance(1);
    assert_refused(&token, alice, &payment, Error::TxAlreadyExists);
    assert_refused(&token, alice, &payment, Error::TxExpired);
    assert_eq!(validity(), StateReply::GetTxValidityTime(None));

    let cleared = Event::TransactionsCleared(Cleared { count: 1, refund: 0, next: None });
    assert_eq!(token.send(alice, &Action::ClearTransactions { after: None }), Ok(cleared));
    assert_eq!(records(&token, alice), []);
    assert_refused(&token, alice, &payment, Error::TxExpired);
    assert_eq!(
        token.query(&StateQuery::IsTxUsed { account: alice, tx_id: 5 }),
        StateReply::IsTxUsed(true)
    );
    token.send(alice, &pay(4, alice, bob, 1)).expect("a lower id that was never used still works");
}

#[test]
fn other_peoples_calls_prune_records_and_a_late_retry_pays_nothing() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    keep_for(&token, alice, 1, 0);
    token.send(alice, &transfer(alice, bob, 100)).unwrap();
    (0..20).for_each(|tx_id| drop(token.send(bob, &pay(tx_id, bob, alice, 1)).unwrap()));
    (0..100).for_each(|tx_id| drop(token.send(alice, &pay(tx_id, alice, alice, 1)).unwrap()));
    assert_eq!(records(&token, bob), []);
    (0..20).for_each(|tx_id| {
        assert_refused(&token, bob, &pay(tx_id, bob, alice, 1), Error::TxExpired)
    });
}

#[test]
fn the_payment_is_held_until_its_owner_clears_the_expired_record() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    keep_for(&token, alice, 10, 3 * VARA);
    let payment = pay(1, alice, bob, 10);
    assert_refused(&token, alice, &payment, Error::TxPaymentRequired { amount: 3 * VARA });
    let refused = token.call(alice, &pay(1, alice, bob, 5_000)).value(5 * VARA).run();
    assert_eq!((refused.reply, refused.paid), (Ok(Err(Error::NotEnoughBalance)), 0));
    assert_eq!(token.call(alice, &payment).value(5 * VARA).run().paid, 3 * VARA as i128);
    assert_refused(&token, alice, &payment, Error::TxAlreadyExists);

    let clear = |caller| token.call(caller, &Action::ClearTransactions { after: None }).run().paid;
    assert_eq!(clear(alice), 0, "the record has not expired");
    keep_for(&token, alice, 1, 0);
    (0..100).for_each(|tx_id| drop(token.send(bob, &pay(tx_id, bob, bob, 1)).unwrap()));
    assert_eq!(clear(bob), 0, "the record is not bob's");
    assert_eq!([clear(alice), clear(alice)], [-3 * VARA as i128, 0]);
    assert_eq!(world.balance(token.id), VARA);
}

#[test]
fn the_storage_period_has_limits() {
    let world = World::default();
    let (token, [alice, ..]) = funded(&world);
    let max = 365 * 24 * 3_600_000;
    for tx_storage_period in [0, max + 1] {
        let action = Action::SetConfig(Config { tx_storage_period, tx_payment: 0 });
        assert_refused(&token, alice, &action, Error::InvalidStoragePeriod { max });
    }
    let default = Config { tx_storage_period: 86_400_000, tx_payment: 0 };
    assert_eq!(token.query(&StateQuery::Config), StateReply::Config(default));
}

#[test]
fn running_out_of_gas_anywhere_pays_nothing_and_the_retry_pays_once() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let payment = pay(1, alice, bob, 10);
    let attempts = (1..).map(|step| token.call(alice, &payment).gas(step * 20_000_000).run());
    let failures =
        attempts.take_while(|sent| sent.reply == Err(gearkit_testing::Failure::OutOfGas)).count();
    assert!(failures > 20, "{failures}");
    assert_refused(&token, alice, &payment, Error::TxAlreadyExists);
    assert_eq!(balance(&token, bob), 10);
}
