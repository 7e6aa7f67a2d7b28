use super::*;

#[test]
fn single_calls_reply_with_lists_of_one() {
    let world = World::default();
    let (token, [alice, bob, carol]) = stocked(&world);
    let (id, amount) = (U256::MAX - 1, U256::MAX / 3);
    let (ids, amounts) = (vec![id], vec![amount]);
    let minted = token.send(alice, &Action::Mint { to: bob, id, amount, token_metadata: None });
    assert_eq!(minted, Ok(Event::Minted { to: bob, ids: ids.clone(), amounts: amounts.clone() }));
    let send = Action::TransferFrom { from: bob, to: carol, id, amount };
    let moved = token.call(bob, &send).value(VARA).run();
    assert_eq!(
        moved.reply,
        Ok(Ok(Event::Transfer {
            from: bob,
            to: carol,
            ids: ids.clone(),
            amounts: amounts.clone()
        }))
    );
    assert_eq!(moved.paid, 0);
    assert_refused(&token, bob, &send, Error::NotEnoughBalance);
    assert_eq!(
        token.send(alice, &Action::Burn { from: carol, id, amount }),
        Ok(Event::Burned { from: carol, ids, amounts })
    );
    assert_eq!(token.query(&StateQuery::SupplyOf { id }), StateReply::SupplyOf(0.into()));
}

#[test]
fn a_whole_balance_and_an_nft_can_be_sent_in_one_batch() {
    let world = World::default();
    let (token, [_, bob, carol]) = stocked(&world);
    token.send(bob, &transfer(bob, bob, &[(1, 100), (2, 1)])).unwrap();
    let (ids, amounts) = lists(&[(1, 100), (2, 1)]);
    let moved = token.send(bob, &transfer(bob, carol, &[(1, 100), (2, 1)]));
    assert_eq!(moved, Ok(Event::Transfer { from: bob, to: carol, ids, amounts }));
    assert_eq!(
        token.state::<State>().balances,
        [(carol, 1.into(), 100.into()), (carol, 2.into(), 1.into())]
    );
}

#[test]
fn a_repeated_id_cannot_spend_more_than_is_held() {
    let world = World::default();
    let (token, [alice, bob, carol]) = stocked(&world);
    for items in [&[(1, 60), (2, 1), (1, 60)][..], &[(2, 1), (2, 1)]] {
        assert_refused(&token, bob, &transfer(bob, carol, items), Error::NotEnoughBalance);
        assert_refused(&token, bob, &transfer(bob, bob, items), Error::NotEnoughBalance);
        assert_refused(&token, alice, &burn(bob, items), Error::NotEnoughBalance);
    }
    token.send(bob, &transfer(bob, carol, &[(1, 60), (1, 40)])).unwrap();
    assert_eq!(balance(&token, carol, 1), 100);
}

#[test]
fn an_id_never_changes_its_kind_and_an_nft_is_minted_once() {
    let world = World::default();
    let (token, [alice, bob, _]) = stocked(&world);
    let long = Some(TokenMetadata { media: Some("x".repeat(32 * 1024 + 1)), ..Default::default() });
    let refusals = [
        (vec![(1, 1, sword())], Error::IdIsFungible),
        (vec![(3, 5, None), (3, 1, sword())], Error::IdIsFungible),
        (vec![(2, 1, sword())], Error::NftAlreadyMinted),
        (vec![(1, 5, None), (2, 1, None)], Error::NftAlreadyMinted),
        (vec![(3, 1, sword()), (3, 1, sword())], Error::NftAlreadyMinted),
        (vec![(3, 2, sword())], Error::NftAmountNotOne),
        (vec![(3, 0, sword())], Error::NftAmountNotOne),
        (vec![(3, 1, long)], Error::MetadataTooLong { max: 32 * 1024 }),
    ];
    let check = || {
        refusals
            .iter()
            .for_each(|(items, error)| assert_refused(&token, alice, &mint(bob, items), *error))
    };
    check();
    token.send(alice, &burn(bob, &[(2, 0)])).unwrap();
    assert_eq!(
        token.query(&StateQuery::TokenMetadata { id: 2.into() }),
        StateReply::TokenMetadata(sword())
    );
    token.send(alice, &burn(bob, &[(1, 100), (2, 1)])).unwrap();
    assert_eq!(
        token.query(&StateQuery::TokenMetadata { id: 2.into() }),
        StateReply::TokenMetadata(None)
    );
    check();
}

#[test]
fn malformed_batches_zero_addresses_and_overflow_are_refused() {
    let world = World::default();
    let (token, [alice, bob, _]) = stocked(&world);
    let one = || vec![U256::one()];
    for (action, error) in [
        (mint(bob, &[]), Error::EmptyBatch),
        (burn(bob, &[]), Error::EmptyBatch),
        (transfer(alice, bob, &[(1, 0); 501]), Error::BatchTooLarge { max: 500 }),
        (
            Action::BatchTransferFrom { from: alice, to: bob, ids: one(), amounts: vec![] },
            Error::LengthMismatch,
        ),
        (
            Action::MintBatch { to: bob, ids: one(), amounts: one(), token_metadata: vec![] },
            Error::LengthMismatch,
        ),
        (Action::BalanceOfBatch { accounts: vec![], ids: one() }, Error::LengthMismatch),
        (mint(ZERO, &[(1, 1, None)]), Error::ZeroAddress),
        (burn(ZERO, &[(1, 0)]), Error::ZeroAddress),
        (transfer(alice, ZERO, &[(1, 0)]), Error::ZeroAddress),
        (Action::Approve { to: ZERO }, Error::ZeroAddress),
        (
            Action::Mint { to: alice, id: 1.into(), amount: U256::MAX - 99, token_metadata: None },
            Error::SupplyOverflow,
        ),
    ] {
        assert_refused(&token, alice, &action, error);
    }
}

#[test]
fn an_operator_transfers_until_it_is_revoked() {
    let world = World::default();
    let (token, [_, bob, carol]) = stocked(&world);
    let take = transfer(bob, carol, &[(1, 10)]);
    assert_refused(&token, carol, &take, Error::NotAllowedToTransfer);
    assert_eq!(
        token.send(bob, &Action::Approve { to: carol }),
        Ok(Event::Approval { from: bob, to: carol })
    );
    token.send(carol, &take).unwrap();
    assert_refused(&token, bob, &transfer(carol, bob, &[(1, 10)]), Error::NotAllowedToTransfer);
    assert_eq!(
        token.send(bob, &Action::RevokeApproval { to: carol }),
        Ok(Event::ApprovalRevoked { from: bob, to: carol })
    );
    assert_refused(&token, carol, &take, Error::NotAllowedToTransfer);
}

#[test]
fn queries_messages_and_metawasm_functions_agree() {
    let world = World::default();
    let (token, [alice, bob, carol]) = stocked(&world);
    token.send(bob, &Action::Approve { to: carol }).unwrap();
    let [one, two, hundred] = [1, 2, 100].map(U256::from);
    let held = vec![(one, hundred), (two, one)];
    let (accounts, ids) = (vec![bob, alice], vec![one, one]);
    for (action, reply) in [
        (
            Action::BalanceOf { account: bob, id: one },
            StateReply::BalanceOf(token.view("balance_of", (bob, one))),
        ),
        (
            Action::BalanceOfBatch { accounts, ids },
            StateReply::BalanceOfBatch(vec![hundred, 0.into()]),
        ),
        (Action::IsApproved { account: bob, operator: carol }, StateReply::IsApproved(true)),
        (Action::Query(StateQuery::Name), StateReply::Name("Items".into())),
    ] {
        assert_eq!(token.send(alice, &action), Ok(Event::Answer(reply)));
    }
    for (query, reply) in [
        (StateQuery::All, StateReply::All(token.state())),
        (StateQuery::Symbol, StateReply::Symbol("ITM".into())),
        (StateQuery::Decimals, StateReply::Decimals(0)),
        (StateQuery::TotalSupply, StateReply::TotalSupply(held.clone())),
        (StateQuery::SupplyOf { id: one }, StateReply::SupplyOf(token.view("supply_of", one))),
        (
            StateQuery::Supplies { after: Some(one), limit: 5 },
            StateReply::Supplies(vec![(two, one)]),
        ),
        (
            StateQuery::Balances { after: Some((bob, one)), limit: 5 },
            StateReply::Balances(vec![(bob, two, one)]),
        ),
        (
            StateQuery::TokensOf { account: bob, after: None, limit: 5 },
            StateReply::TokensOf(token.view("tokens_for_owner", bob)),
        ),
        (
            StateQuery::Operators { account: bob, after: None, limit: 5 },
            StateReply::Operators(vec![carol]),
        ),
        (
            StateQuery::TokenMetadata { id: two },
            StateReply::TokenMetadata(token.view("token_metadata", two)),
        ),
    ] {
        assert_eq!(token.query(&query), reply);
    }
    assert_eq!(token.view::<Vec<(ActorId, U256)>>("holders_of", one), [(bob, hundred)]);
    assert_eq!(
        [(bob, carol), (carol, bob)].map(|pair| token.view::<bool>("is_approved", pair)),
        [true, false]
    );
}
