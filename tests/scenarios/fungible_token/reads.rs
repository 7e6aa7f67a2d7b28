use super::*;

#[test]
fn queries_messages_and_metawasm_functions_agree() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    token.send(alice, &transfer(alice, bob, 700)).unwrap();
    token.send(alice, &approve(carol, 9)).unwrap();
    let state: State = token.state();
    for (query, reply) in [
        (StateQuery::All, StateReply::All(state.clone())),
        (StateQuery::Name, StateReply::Name(token.view("name", ()))),
        (StateQuery::Symbol, StateReply::Symbol(token.view("symbol", ()))),
        (StateQuery::Decimals, StateReply::Decimals(token.view("decimals", ()))),
        (StateQuery::TotalSupply, StateReply::TotalSupply(token.view("total_supply", ()))),
        (StateQuery::BalanceOf(bob), StateReply::BalanceOf(token.view("balance_of", bob))),
        (StateQuery::BalanceOf(carol), StateReply::BalanceOf(token.view("balance_of", carol))),
        (
            StateQuery::Allowance { spender: carol, account: alice },
            StateReply::Allowance(token.view("allowance", (carol, alice))),
        ),
        (StateQuery::Roles, StateReply::Roles(token.view("roles", ()))),
        (StateQuery::Config, StateReply::Config(token.view("config", ()))),
    ] {
        assert_eq!(token.query(&query), reply);
        assert_eq!(token.send(carol, &Action::Query(query)), Ok(Event::Answer(reply)));
    }
    assert_eq!((&*state.name, &*state.symbol, state.decimals), ("Gold", "GLD", 12));
    assert_eq!((state.total_supply, state.allowances), (1_000, vec![(alice, carol, 9)]));
    assert_eq!(token.view::<Vec<(ActorId, u128)>>("top_holders", 1_u32), [(bob, 700)]);
}

#[test]
fn pages_cover_each_list_once_in_order() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    let recipients = (1..=1_000).map(|number| (ActorId::from(number), number.into())).collect();
    token.send(alice, &Action::MintBatch { tx_id: None, recipients }).unwrap();
    for (owner, spender) in [(alice, bob), (bob, alice), (alice, carol)] {
        token.send(owner, &approve(spender, 1)).unwrap();
    }
    let state: State = token.state();
    assert!(state.balances.is_sorted() && state.balances.len() == 1_001);

    let mut after = None;
    for expected in state.balances.chunks(300).chain([&[][..]]) {
        assert_eq!(
            token.query(&StateQuery::Balances { after, limit: 300 }),
            StateReply::Balances(expected.into())
        );
        after = expected.last().map(|holder| holder.0);
    }
    let (owner, spender, _) = state.allowances[0];
    let second = token.query(&StateQuery::Allowances { after: Some((owner, spender)), limit: 1 });
    assert_eq!(second, StateReply::Allowances(vec![state.allowances[1]]));
    let too_long = StateQuery::Balances { after: None, limit: 1_001 };
    assert_eq!(
        token.read_raw(&too_long.encode()),
        Err("panic: PageTooLarge: the limit is 1000".into())
    );
}
