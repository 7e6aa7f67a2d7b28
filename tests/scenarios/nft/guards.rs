use super::*;

#[test]
fn the_collection_gets_no_token_no_royalty_and_no_role() {
    on_each(|nft, [alice, bob, _]| {
        let to = nft.id;
        for action in [transfer(to, 0), Action::TransferTx { tx_id: 0, from: bob, to, token_id: 0 }]
        {
            assert_refused(nft, bob, &action, Error::InvalidRecipient);
        }
        let royalty = Some(Royalty { recipient: to, basis_points: 100 });
        for action in [
            mint(to),
            Action::MintTx { tx_id: 0, to, token_metadata: metadata() },
            Action::SetRoyalty { token_id: None, royalty },
            Action::SetRoyalty { token_id: Some(0), royalty },
            Action::GrantAdminRole { to },
        ] {
            assert_refused(nft, alice, &action, Error::InvalidRecipient);
        }
    });
}

#[test]
fn a_dynamic_token_is_not_minted_to_its_collection() {
    use dynamic_nft_io::{DynamicAction, TokenMetadata};
    let world = World::default();
    let alice = world.user();
    let nft: Nft = world.deploy("dynamic_nft", alice, &init(None));
    let token_metadata = TokenMetadata { media: vec!["ipfs://egg".into()], ..Default::default() };
    let action = DynamicAction::MintDynamic { tx_id: None, to: nft.id, token_metadata };
    assert_refused(&nft, alice, &action, Error::InvalidRecipient);
}

#[test]
fn pages_list_every_operator_and_every_royalty() {
    on_each(|nft, [alice, bob, carol]| {
        nft.send(alice, &mint(bob));
        for (owner, operator) in [(carol, alice), (carol, bob), (alice, bob)] {
            nft.send(owner, &Action::SetOperator { operator, approved: true });
        }
        let share = |basis_points| Royalty { recipient: alice, basis_points };
        for (token_id, basis_points) in [(None, 1), (Some(0), 2), (Some(1), 3)] {
            nft.send(alice, &Action::SetRoyalty { token_id, royalty: Some(share(basis_points)) });
        }
        let all = state(nft).operators;
        for (query, reply) in [
            (
                StateQuery::AllOperators { after: None, limit: 2 },
                StateReply::AllOperators(all[..2].into()),
            ),
            (
                StateQuery::AllOperators { after: Some(all[1]), limit: 2 },
                StateReply::AllOperators(vec![all[2]]),
            ),
            (StateQuery::DefaultRoyalty, StateReply::DefaultRoyalty(Some(share(1)))),
            (
                StateQuery::Royalties { after: None, limit: 1 },
                StateReply::Royalties(vec![(0, share(2))]),
            ),
            (
                StateQuery::Royalties { after: Some(0), limit: 9 },
                StateReply::Royalties(vec![(1, share(3))]),
            ),
        ] {
            assert_eq!(nft.query(&query), reply);
        }
    });
}
