use super::*;

#[test]
fn the_program_is_no_recipient_of_its_own_and_holds_no_role() {
    let world = World::default();
    let (token, [alice, from, _]) = stocked(&world);
    let (to, (ids, amounts)) = (token.id, lists(&[(1, 5)]));
    let (id, amount) = (ids[0], amounts[0]);
    for action in [
        Action::TransferFrom { from, to, id, amount },
        transfer(from, to, &[(2, 1)]),
        Action::TransferTx { tx_id: 0, from, to, ids: ids.clone(), amounts: amounts.clone() },
    ] {
        assert_refused(&token, from, &action, Error::InvalidRecipient);
    }
    for action in [
        Action::Mint { to, id, amount, token_metadata: None },
        mint(to, &[(3, 1, sword())]),
        Action::MintTx { tx_id: 0, to, ids, amounts, token_metadata: vec![None] },
        Action::GrantAdminRole { to },
    ] {
        assert_refused(&token, alice, &action, Error::InvalidRecipient);
    }
}

#[test]
fn pages_list_the_operators_of_accounts_that_hold_nothing() {
    let world = World::default();
    let (token, [alice, bob, carol]) = stocked(&world);
    for (account, to) in [(alice, bob), (carol, alice), (carol, bob)] {
        token.send(account, &Action::Approve { to }).unwrap();
    }
    let all = token.state::<State>().approvals;
    for (after, page) in [(None, &all[..2]), (Some(all[1]), &all[2..3]), (Some(all[2]), &[])] {
        let read = token.query(&StateQuery::AllOperators { after, limit: 2 });
        assert_eq!(read, StateReply::AllOperators(page.into()));
    }
}
