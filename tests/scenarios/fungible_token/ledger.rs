use super::*;
use gearkit_testing::Failure;

#[test]
fn init_names_its_limits_and_returns_value() {
    let world = World::default();
    let admin = world.user();
    let upload = |name: usize, symbol: usize| {
        let init = Init { name: "n".repeat(name), symbol: "s".repeat(symbol), decimals: 0 };
        world.try_deploy::<FungibleTokenMetadata>("fungible_token", admin, init.encode(), 5 * VARA)
    };
    assert_eq!(upload(257, 1).err(), Some(Failure::Panic("NameTooLong { max: 256 }".into())));
    assert_eq!(upload(1, 65).err(), Some(Failure::Panic("SymbolTooLong { max: 64 }".into())));
    assert_eq!(world.balance(upload(256, 64).unwrap().id), VARA);
}

#[test]
fn mint_transfer_and_burn_move_balances_and_supply() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    let moved = |from, to, amount| Ok(Event::Transferred { from, to, amount });
    assert_eq!(token.send(alice, &mint(bob, 50)), moved(ZERO, bob, 50));
    assert_eq!(token.send(bob, &transfer(bob, carol, 20)), moved(bob, carol, 20));
    assert_eq!(token.send(alice, &burn(carol, 5)), moved(carol, ZERO, 5));
    assert_eq!([alice, bob, carol].map(|account| balance(&token, account)), [1_000, 30, 15]);
    assert_eq!(token.query(&StateQuery::TotalSupply), StateReply::TotalSupply(1_045));
    assert_eq!(
        token.send(carol, &Action::BalanceOf(bob)),
        Ok(Event::Balance { account: bob, amount: 30 })
    );
}

#[test]
fn value_comes_back_and_a_call_without_an_id_sends_no_event() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let sent = token.call(alice, &transfer(alice, bob, 1)).value(7 * VARA).run();
    assert_eq!((sent.paid, sent.events.len(), world.balance(token.id)), (0, 0, VARA));
    assert_eq!(balance(&token, bob), 1);
}

#[test]
fn the_zero_address_is_refused_everywhere() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let recipients = vec![(bob, 1), (ZERO, 1)];
    for action in [
        transfer(alice, ZERO, 1),
        transfer(ZERO, bob, 0),
        approve(ZERO, 1),
        mint(ZERO, 1),
        burn(ZERO, 0),
        Action::MintBatch { tx_id: None, recipients: recipients.clone() },
        Action::TransferBatch { tx_id: None, from: alice, recipients },
        Action::GrantAdminRole { to: ZERO },
        Action::GrantMinterRole { to: ZERO },
    ] {
        assert_refused(&token, alice, &action, Error::ZeroAddress);
    }
}

#[test]
fn nobody_spends_more_than_is_held_and_supply_is_capped() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    assert_refused(&token, alice, &transfer(alice, bob, 1_001), Error::NotEnoughBalance);
    assert_refused(&token, alice, &burn(alice, 1_001), Error::NotEnoughBalance);
    token.send(alice, &mint(bob, u128::MAX - 1_000)).unwrap();
    assert_refused(&token, alice, &mint(alice, 1), Error::SupplyOverflow);
    token.send(alice, &transfer(alice, bob, 1_000)).unwrap();
    assert_eq!(balance(&token, bob), u128::MAX);
}

#[test]
fn a_transfer_to_oneself_changes_no_balance() {
    let world = World::default();
    let (token, [alice, ..]) = funded(&world);
    for amount in [0, 400, 1_000] {
        token.send(alice, &transfer(alice, alice, amount)).unwrap();
        assert_eq!(balance(&token, alice), 1_000);
    }
    assert_refused(&token, alice, &transfer(alice, alice, 1_001), Error::NotEnoughBalance);
}

#[test]
fn an_allowance_is_replaced_and_spent() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    assert_refused(&token, bob, &transfer(alice, carol, 0), Error::NotAllowedToTransfer);
    token.send(alice, &approve(bob, 500)).unwrap();
    assert_eq!(
        token.send(alice, &approve(bob, 100)),
        Ok(Event::Approved { from: alice, to: bob, amount: 100 })
    );
    assert_refused(&token, bob, &transfer(alice, carol, 101), Error::NotAllowedToTransfer);
    assert_refused(&token, carol, &transfer(alice, carol, 1), Error::NotAllowedToTransfer);
    token.send(bob, &transfer(alice, carol, 60)).unwrap();
    assert_eq!((allowance(&token, alice, bob), allowance(&token, bob, alice)), (40, 0));
    assert_eq!(balance(&token, carol), 60);
}

#[test]
fn the_largest_allowance_is_unlimited() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    token.send(alice, &approve(bob, UNLIMITED)).unwrap();
    token.send(bob, &transfer(alice, bob, 60)).unwrap();
    assert_eq!(allowance(&token, alice, bob), UNLIMITED);
}

#[test]
fn a_refused_transfer_spends_no_allowance() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    token.send(alice, &approve(bob, 5_000)).unwrap();
    assert_refused(&token, bob, &transfer(alice, bob, 2_000), Error::NotEnoughBalance);
    assert_refused(&token, bob, &transfer(alice, ZERO, 1), Error::ZeroAddress);
    assert_eq!(allowance(&token, alice, bob), 5_000);
}

#[test]
fn empty_accounts_and_allowances_are_not_stored() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    token.send(alice, &approve(bob, 1_000)).unwrap();
    token.send(bob, &transfer(alice, bob, 1_000)).unwrap();
    token.send(bob, &transfer(bob, carol, 0)).unwrap();
    token.send(bob, &approve(carol, 0)).unwrap();
    let state: State = token.state();
    assert_eq!((state.balances, state.allowances), (vec![(bob, 1_000)], vec![]));
}

#[test]
fn a_batch_is_all_or_nothing() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    let pay = |recipients| Action::TransferBatch { tx_id: None, from: alice, recipients };
    let issue = |recipients| Action::MintBatch { tx_id: None, recipients };
    assert_refused(&token, alice, &pay(vec![(bob, 600), (bob, 600)]), Error::NotEnoughBalance);
    assert_refused(
        &token,
        alice,
        &pay(vec![(bob, u128::MAX), (carol, 2)]),
        Error::NotEnoughBalance,
    );
    assert_refused(
        &token,
        alice,
        &issue(vec![(bob, u128::MAX), (carol, 2)]),
        Error::SupplyOverflow,
    );
    for batch in [&pay as &dyn Fn(_) -> _, &issue] {
        assert_refused(&token, alice, &batch(vec![]), Error::EmptyBatch);
        assert_refused(
            &token,
            alice,
            &batch(vec![(bob, 0); 1_001]),
            Error::BatchTooLarge { max: 1_000 },
        );
    }
    assert_refused(&token, bob, &issue(vec![(bob, 1)]), Error::NotMinter);

    let recipients = vec![(bob, 10), (alice, 5), (bob, 20)];
    token.send(alice, &approve(carol, 34)).unwrap();
    assert_refused(&token, carol, &pay(recipients.clone()), Error::NotAllowedToTransfer);
    let paid = Event::BatchTransferred { from: alice, recipients: recipients.clone() };
    assert_eq!(token.send(alice, &pay(recipients.clone())), Ok(paid));
    let issued = Event::BatchTransferred { from: ZERO, recipients: recipients.clone() };
    assert_eq!(token.send(alice, &issue(recipients)), Ok(issued));
    assert_eq!([alice, bob].map(|account| balance(&token, account)), [975, 60]);
}

#[test]
fn a_malformed_payload_is_refused_and_its_value_returned() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let good = transfer(alice, bob, 1).encode();
    for (payload, error) in [
        ([&good[..], &[0]].concat(), "InvalidPayload"),
        (good[..good.len() - 1].to_vec(), "InvalidPayload"),
        (vec![], "InvalidPayload"),
        (vec![200], "InvalidPayload"),
        (vec![0; 1024 * 1024 + 1], "PayloadTooLarge"),
    ] {
        let sent = token.raw::<()>(alice, payload).value(VARA).run_raw();
        assert!(sent.panic().starts_with(error), "{}", sent.panic());
        assert_eq!(sent.paid, 0);
    }
    assert_eq!(balance(&token, bob), 0);
}
