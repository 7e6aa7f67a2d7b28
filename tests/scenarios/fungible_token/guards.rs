//! What keeps a holder from losing tokens to a wrong address or a quick spender.

use super::*;

#[test]
fn the_token_is_no_recipient_of_its_own_and_holds_no_role() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let (to, amount) = (token.id, 5);
    for tx_id in [None, Some(1)] {
        let recipients = vec![(bob, amount), (to, amount)];
        for action in [
            Action::Transfer { tx_id, from: alice, to, amount },
            Action::Mint { tx_id, to, amount },
            Action::TransferBatch { tx_id, from: alice, recipients: recipients.clone() },
            Action::MintBatch { tx_id, recipients },
        ] {
            assert_refused(&token, alice, &action, Error::InvalidRecipient);
        }
    }
    assert_refused(&token, alice, &Action::GrantAdminRole { to }, Error::InvalidRecipient);
}

#[test]
fn an_allowance_is_not_replaced_once_its_spender_has_used_it() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    let lower = |tx_id, current| Action::ReplaceAllowance { tx_id, to: bob, current, amount: 40 };
    token.send(alice, &approve(bob, 100)).unwrap();
    let raced = [token.call(bob, &transfer(alice, bob, 70)), token.call(alice, &lower(None, 100))];
    assert_eq!(world.together(&raced)[1], Ok(Err(Error::TermsChanged)));
    assert_eq!(allowance(&token, alice, bob), 30);

    let approved = Event::Approved { from: alice, to: bob, amount: 40 };
    assert_eq!(token.send(alice, &lower(Some(0), 30)), Ok(approved));
    token.send(bob, &transfer(alice, bob, 10)).unwrap();
    assert_refused(&token, alice, &lower(Some(0), 30), Error::TxAlreadyExists);
}

#[test]
fn giving_up_every_role_fixes_the_supply_and_transfers_go_on() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    token.send(alice, &Action::Handover(Handover::GiveUp)).unwrap();
    assert_eq!(token.state::<State>().roles, Members::default());
    assert_refused(&token, alice, &mint(bob, 1), Error::NotMinter);
    assert_refused(&token, alice, &burn(alice, 1), Error::NotBurner);
    assert_refused(&token, alice, &Action::GrantMinterRole { to: bob }, Error::NotAdmin);
    token.send(alice, &transfer(alice, bob, 5)).unwrap();
    assert_eq!(balance(&token, bob), 5);
}
