//! Roles, transaction ids and limits.

use super::*;
use gearkit_testing::{BLOCK_MS, Failure};
use parity_scale_codec::Encode;

#[test]
fn each_role_is_granted_used_and_revoked() {
    let world = World::default();
    let (token, [alice, bob, _]) = stocked(&world);
    for (role, grant, revoke, privilege, refusal) in [
        (
            Role::Minter,
            Action::GrantMinterRole { to: bob },
            Action::RevokeMinterRole { from: bob },
            mint(bob, &[(1, 1, None)]),
            Error::NotMinter,
        ),
        (
            Role::Burner,
            Action::GrantBurnerRole { to: bob },
            Action::RevokeBurnerRole { from: bob },
            burn(bob, &[(1, 1)]),
            Error::NotBurner,
        ),
        (
            Role::Admin,
            Action::GrantAdminRole { to: bob },
            Action::RevokeAdminRole { from: bob },
            Action::SetConfig(Config::default()),
            Error::NotAdmin,
        ),
    ] {
        assert_eq!(token.send(alice, &grant), Ok(Event::RoleGranted { role, account: bob }));
        token.send(bob, &privilege).unwrap();
        assert_eq!(token.send(alice, &revoke), Ok(Event::RoleRevoked { role, account: bob }));
        assert_refused(&token, bob, &privilege, refusal);
    }
    assert_refused(&token, alice, &Action::RevokeAdminRole { from: alice }, Error::LastAdmin);
    (1..1_000).for_each(|number| {
        drop(token.send(alice, &Action::GrantAdminRole { to: number.into() }).unwrap())
    });
    assert_refused(
        &token,
        alice,
        &Action::GrantAdminRole { to: bob },
        Error::TooManyRoleMembers { max: 1_000 },
    );
}

#[test]
fn calls_with_an_id_run_once_and_their_payments_come_back() {
    let world = World::default();
    let (token, [alice, bob, _]) = stocked(&world);
    let config = Config { tx_storage_period: 20 * BLOCK_MS, tx_payment: 3 * VARA };
    let instant = Action::SetConfig(Config { tx_storage_period: 0, ..config });
    assert_refused(&token, alice, &instant, Error::InvalidStoragePeriod { max: 31_536_000_000 });
    assert_eq!(token.send(alice, &Action::SetConfig(config)), Ok(Event::ConfigSet(config)));
    let (ids, amounts) = lists(&[(1, 5)]);
    let burn =
        |tx_id| Action::BurnTx { tx_id, from: bob, ids: ids.clone(), amounts: amounts.clone() };
    let actions = [
        Action::MintTx {
            tx_id: 0,
            to: alice,
            ids: ids.clone(),
            amounts: amounts.clone(),
            token_metadata: vec![None],
        },
        Action::TransferTx {
            tx_id: 1,
            from: alice,
            to: bob,
            ids: ids.clone(),
            amounts: amounts.clone(),
        },
        burn(2),
    ];
    for action in &actions {
        assert_refused(&token, alice, action, Error::TxPaymentRequired { amount: 3 * VARA });
        let sent = token.call(alice, action).value(4 * VARA).run();
        assert_eq!(
            (sent.announced::<Event>(), sent.paid),
            (vec![sent.reply.unwrap().unwrap()], 3 * VARA as i128)
        );
        assert_refused(&token, alice, action, Error::TxAlreadyExists);
    }
    assert_refused(&token, alice, &burn(1), Error::TxIdReused);
    world.advance(20);
    assert_eq!(
        token.call(alice, &Action::ClearTransactions { after: None }).run().paid,
        -9 * VARA as i128
    );
    actions.iter().for_each(|action| assert_refused(&token, alice, action, Error::TxExpired));
    assert_eq!([alice, bob].map(|account| balance(&token, account, 1)), [0, 100]);
}

#[test]
fn init_names_its_limits() {
    let world = World::default();
    for (name, symbol, error) in
        [(257, 1, "NameTooLong { max: 256 }"), (1, 65, "SymbolTooLong { max: 64 }")]
    {
        let init = Init { name: "n".repeat(name), symbol: "s".repeat(symbol), decimals: 0 };
        let upload = world.try_deploy::<()>("multi_token", world.user(), init.encode(), 0);
        assert_eq!(upload.err(), Some(Failure::Panic(error.into())));
    }
}
