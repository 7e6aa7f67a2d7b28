use super::*;

#[test]
fn each_role_is_granted_used_and_revoked() {
    let world = World::default();
    let (token, [alice, bob, carol]) = funded(&world);
    for (role, grant, revoke, privilege, refusal) in [
        (
            Role::Minter,
            Action::GrantMinterRole { to: bob },
            Action::RevokeMinterRole { from: bob },
            mint(bob, 1),
            Error::NotMinter,
        ),
        (
            Role::Burner,
            Action::GrantBurnerRole { to: bob },
            Action::RevokeBurnerRole { from: bob },
            burn(bob, 1),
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
        assert_refused(&token, bob, &privilege, refusal);
        assert_refused(&token, bob, &grant, Error::NotAdmin);
        for _ in 0..2 {
            assert_eq!(token.send(alice, &grant), Ok(Event::RoleGranted { role, account: bob }));
        }
        token.send(bob, &privilege).unwrap();
        assert_refused(&token, carol, &revoke, Error::NotAdmin);
        assert_eq!(token.send(alice, &revoke), Ok(Event::RoleRevoked { role, account: bob }));
        assert_refused(&token, bob, &privilege, refusal);
    }
}

#[test]
fn the_last_admin_stays() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    assert_refused(&token, alice, &Action::RevokeAdminRole { from: alice }, Error::LastAdmin);
    token.send(alice, &Action::GrantAdminRole { to: bob }).unwrap();
    token.send(alice, &Action::RevokeAdminRole { from: alice }).unwrap();
    assert_refused(&token, bob, &Action::RevokeAdminRole { from: bob }, Error::LastAdmin);
    let members = Members { admins: vec![bob], minters: vec![alice], burners: vec![alice] };
    assert_eq!(token.query(&StateQuery::Roles), StateReply::Roles(members));
}

#[test]
fn a_role_has_a_limit() {
    let world = World::default();
    let (token, [alice, bob, _]) = funded(&world);
    for number in 1..1_000 {
        token.send(alice, &Action::GrantMinterRole { to: number.into() }).unwrap();
    }
    assert_refused(
        &token,
        alice,
        &Action::GrantMinterRole { to: bob },
        Error::TooManyRoleMembers { max: 1_000 },
    );
}
