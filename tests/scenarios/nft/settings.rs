//! Roles, royalties and limits.

use super::*;
use gearkit_testing::Failure;
use parity_scale_codec::Encode;

#[test]
fn roles_work_as_in_the_token_and_minting_can_be_opened() {
    on_each(|nft, [alice, bob, carol]| {
        for (role, grant, revoke) in [
            (
                Role::Minter,
                Action::GrantMinterRole { to: bob },
                Action::RevokeMinterRole { from: bob },
            ),
            (
                Role::Burner,
                Action::GrantBurnerRole { to: bob },
                Action::RevokeBurnerRole { from: bob },
            ),
            (
                Role::Admin,
                Action::GrantAdminRole { to: bob },
                Action::RevokeAdminRole { from: bob },
            ),
        ] {
            assert_refused(nft, bob, &grant, Error::NotAdmin);
            assert_eq!(nft.send(alice, &grant), Event::RoleGranted { role, account: bob });
            let Members { admins, minters, burners } = state(nft).roles;
            assert_eq!(
                [admins, minters, burners].iter().position(|holders| holders.contains(&bob)),
                Some(role as usize)
            );
            assert_eq!(nft.send(alice, &revoke), Event::RoleRevoked { role, account: bob });
        }
        assert_refused(nft, alice, &Action::RevokeAdminRole { from: alice }, Error::LastAdmin);
        assert_refused(nft, alice, &Action::GrantAdminRole { to: ZERO }, Error::ZeroAddress);
        assert_refused(nft, alice, &Action::GrantBurnerRole { to: ZERO }, Error::ZeroAddress);

        nft.send(alice, &Action::GrantMinterRole { to: ZERO });
        nft.send(carol, &mint(carol));
        nft.send(alice, &Action::RevokeMinterRole { from: ZERO });
        assert_refused(nft, carol, &mint(carol), Error::NotMinter);
    });
}

#[test]
fn a_role_has_a_limit() {
    let world = World::default();
    let admin = world.user();
    let nft: Nft = world.deploy("nft", admin, &init(None));
    (1..1_000)
        .for_each(|number| drop(nft.send(admin, &Action::GrantBurnerRole { to: number.into() })));
    assert_refused(
        &nft,
        admin,
        &Action::GrantBurnerRole { to: 1_000.into() },
        Error::TooManyRoleMembers { max: 1_000 },
    );
}

#[test]
fn the_mint_limit_counts_burnt_tokens() {
    let world = World::default();
    let admin = world.user();
    let nft: Nft = world.deploy("nft", admin, &init(Some(2)));
    nft.send(admin, &mint(admin));
    nft.send(admin, &mint(admin));
    nft.send(admin, &Action::Burn { token_id: 0 });
    assert_refused(&nft, admin, &mint(admin), Error::MintLimitReached { max: 2 });
}

#[test]
fn text_has_limits_and_the_largest_is_kept_whole() {
    on_each(|nft, [alice, ..]| {
        let sized =
            |bytes: usize| TokenMetadata { media: "é".repeat(bytes / 2), ..Default::default() };
        let too_long = Action::Mint { to: alice, token_metadata: sized(32 * 1024 + 2) };
        assert_refused(nft, alice, &too_long, Error::MetadataTooLong { max: 32 * 1024 });
        nft.send(alice, &Action::Mint { to: alice, token_metadata: sized(32 * 1024) });
        assert_eq!(
            nft.query(&StateQuery::TokenMetadata { token_id: 1 }),
            StateReply::TokenMetadata(Some(sized(32 * 1024)))
        );
    });
    let world = World::default();
    let text = |bytes| "x".repeat(bytes);
    for (payload, error) in [
        ((text(257), "", None::<u128>).encode(), Error::NameTooLong { max: 256 }),
        (
            ("", text(32 * 1024 + 1), None::<u128>).encode(),
            Error::MetadataTooLong { max: 32 * 1024 },
        ),
        (("New", "Cats", text(65)).encode(), Error::SymbolTooLong { max: 64 }),
    ] {
        let upload = world.try_deploy::<()>("nft", world.user(), payload, 0);
        assert_eq!(upload.err(), Some(Failure::Panic(format!("{error:?}"))));
    }
}

#[test]
fn a_state_too_large_for_one_reply_points_to_the_pages() {
    on_each(|nft, [alice, ..]| {
        let token_metadata = TokenMetadata { media: "x".repeat(32_000), ..Default::default() };
        let large = Action::Mint { to: alice, token_metadata };
        (0..50).for_each(|_| drop(nft.send(alice, &large)));
        assert_eq!(state(nft).token_id, 51);
        nft.send(alice, &large);
        let refusal =
            "panic: StateTooLarge: read it in pages with the Tokens and OwnerTokensPage queries";
        assert_eq!(nft.read_raw(&[]), Err(refusal.into()));
    });
}

#[test]
fn a_tokens_royalty_overrides_the_default_and_goes_with_it() {
    on_each(|nft, [alice, bob, carol]| {
        let set = |token_id, recipient, basis_points| Action::SetRoyalty {
            token_id,
            royalty: Some(Royalty { recipient, basis_points }),
        };
        let due = |price| nft.send(bob, &Action::GetRoyalty { token_id: 0, price });
        assert_eq!(due(1_000), Event::RoyaltyDue { recipient: ZERO, amount: 0 });
        assert_refused(nft, bob, &set(Some(0), bob, 1), Error::NotAdmin);
        assert_refused(nft, alice, &set(None, ZERO, 1), Error::ZeroAddress);
        assert_refused(
            nft,
            alice,
            &set(None, alice, 10_001),
            Error::RoyaltyTooHigh { max: 10_000 },
        );

        let default = Some(Royalty { recipient: alice, basis_points: 250 });
        assert_eq!(
            nft.send(alice, &set(None, alice, 250)),
            Event::RoyaltySet { token_id: None, royalty: default }
        );
        assert_eq!(due(1_039), Event::RoyaltyDue { recipient: alice, amount: 25 });
        nft.send(alice, &set(Some(0), carol, 10_000));
        assert_eq!(due(u128::MAX), Event::RoyaltyDue { recipient: carol, amount: u128::MAX });
        nft.send(alice, &Action::SetRoyalty { token_id: Some(0), royalty: None });
        assert_eq!(nft.query(&StateQuery::Royalty { token_id: 0 }), StateReply::Royalty(default));

        nft.send(alice, &set(Some(0), carol, 1));
        nft.send(bob, &Action::Burn { token_id: 0 });
        assert_eq!(state(nft).royalties, []);
    });
}
