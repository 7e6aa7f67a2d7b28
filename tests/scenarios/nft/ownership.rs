use super::*;

fn tokens_of(nft: &Nft, owner: ActorId) -> StateReply {
    nft.query(&StateQuery::OwnerTokens { owner })
}

fn is_approved(nft: &Nft, to: ActorId) -> bool {
    match nft.send(nft.world.user(), &Action::CheckIfApproved { to, token_id: 0 }) {
        Event::CheckIfApproved { approved, .. } => approved,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_token_is_minted_transferred_and_burnt() {
    on_each(|nft, [alice, bob, carol]| {
        let minted = nft.call(alice, &mint(bob)).value(3 * VARA).run();
        assert_eq!(
            (minted.reply, minted.paid),
            (Ok(Event::Minted { to: bob, token_metadata: metadata() }), 0)
        );
        assert_eq!(tokens_of(nft, bob), StateReply::OwnerTokens(Some(vec![0, 1])));
        assert_eq!(
            nft.send(bob, &transfer(carol, 1)),
            Event::Transferred { from: bob, to: carol, token_id: 1 }
        );
        assert_eq!(
            nft.send(alice, &Action::GetOwner { token_id: 1 }),
            Event::Owner { owner: carol, token_id: 1 }
        );
        assert_eq!(nft.send(carol, &Action::Burn { token_id: 1 }), Event::Burnt { token_id: 1 });

        assert_eq!(
            (owner_of(nft, 1), tokens_of(nft, carol)),
            (None, StateReply::OwnerTokens(None))
        );
        assert_eq!(
            nft.query(&StateQuery::TokenMetadata { token_id: 1 }),
            StateReply::TokenMetadata(None)
        );
        assert_eq!(nft.query(&StateQuery::CurrentTokenId), StateReply::CurrentTokenId(2));
        assert_eq!(state(nft).token_metadata_by_id, [(0, metadata())]);
    });
}

#[test]
fn strangers_missing_tokens_and_the_zero_address_are_refused() {
    on_each(|nft, [alice, bob, carol]| {
        assert_refused(nft, bob, &mint(bob), Error::NotMinter);
        assert_refused(nft, alice, &transfer(carol, 0), Error::NotAllowedToTransfer);
        assert_refused(nft, alice, &approve(carol, 0), Error::NotOwner);
        assert_refused(nft, alice, &Action::Burn { token_id: 0 }, Error::NotOwner);
        assert_refused(nft, alice, &mint(ZERO), Error::ZeroAddress);
        assert_refused(nft, bob, &transfer(ZERO, 0), Error::ZeroAddress);
        assert_refused(
            nft,
            bob,
            &Action::SetOperator { operator: ZERO, approved: true },
            Error::ZeroAddress,
        );
        let token_id = 1 << 64;
        for action in [
            transfer(carol, token_id),
            approve(carol, token_id),
            Action::Burn { token_id },
            Action::GetOwner { token_id },
            Action::CheckIfApproved { to: bob, token_id },
            Action::GetRoyalty { token_id, price: 1 },
            Action::SetRoyalty { token_id: Some(token_id), royalty: None },
        ] {
            assert_refused(nft, alice, &action, Error::TokenNotFound);
        }
    });
}

#[test]
fn a_transfer_to_oneself_keeps_the_token_in_the_list() {
    on_each(|nft, [_, bob, _]| {
        nft.send(bob, &transfer(bob, 0));
        assert_eq!(tokens_of(nft, bob), StateReply::OwnerTokens(Some(vec![0])));
    });
}

#[test]
fn an_approval_is_replaced_cancelled_and_ended_by_a_transfer() {
    on_each(|nft, [alice, bob, carol]| {
        nft.send(bob, &approve(alice, 0));
        assert_eq!(
            nft.send(bob, &approve(carol, 0)),
            Event::Approved { owner: bob, approved_account: carol, token_id: 0 }
        );
        assert_eq!([alice, carol].map(|account| is_approved(nft, account)), [false, true]);
        assert_refused(nft, alice, &transfer(alice, 0), Error::NotAllowedToTransfer);
        assert_refused(nft, carol, &approve(alice, 0), Error::NotOwner);
        assert_refused(nft, carol, &Action::Burn { token_id: 0 }, Error::NotOwner);

        nft.send(bob, &approve(ZERO, 0));
        assert_eq!([carol, ZERO].map(|account| is_approved(nft, account)), [false, false]);

        nft.send(bob, &approve(carol, 0));
        nft.send(carol, &transfer(alice, 0));
        assert_eq!(
            nft.query(&StateQuery::TokenApprovals { token_id: 0 }),
            StateReply::TokenApprovals(None)
        );
        assert_refused(nft, carol, &transfer(carol, 0), Error::NotAllowedToTransfer);
    });
}

#[test]
fn an_operator_acts_for_one_owner_until_it_is_stopped() {
    on_each(|nft, [alice, bob, carol]| {
        let set = |approved| nft.send(bob, &Action::SetOperator { operator: carol, approved });
        nft.send(alice, &mint(bob));
        assert_eq!(set(true), Event::OperatorSet { owner: bob, operator: carol, approved: true });
        assert!(is_approved(nft, carol));
        assert_eq!(
            nft.query(&StateQuery::IsOperator { owner: bob, operator: carol }),
            StateReply::IsOperator(true)
        );
        assert_eq!(
            nft.query(&StateQuery::Operators { owner: bob, after: None, limit: 9 }),
            StateReply::Operators(vec![carol])
        );
        nft.send(carol, &approve(alice, 1));
        nft.send(carol, &transfer(alice, 1));
        assert_refused(nft, carol, &transfer(bob, 1), Error::NotAllowedToTransfer);
        set(false);
        assert_refused(nft, carol, &transfer(carol, 0), Error::NotAllowedToTransfer);
    });
}

#[test]
fn pages_and_metawasm_functions_agree_with_the_state() {
    on_each(|nft, [alice, bob, carol]| {
        [carol, bob, bob, carol].into_iter().for_each(|to| drop(nft.send(alice, &mint(to))));
        nft.send(bob, &approve(alice, 2));
        for (query, reply) in [
            (
                StateQuery::OwnerTokensPage { owner: bob, after: None, limit: 2 },
                StateReply::OwnerTokensPage(vec![0, 2]),
            ),
            (
                StateQuery::OwnerTokensPage { owner: bob, after: Some(2), limit: 2 },
                StateReply::OwnerTokensPage(vec![3]),
            ),
            (
                StateQuery::Tokens { after: Some(2), limit: 5 },
                StateReply::Tokens(vec![(3, bob), (4, carol)]),
            ),
            (StateQuery::BalanceOf { owner: bob }, StateReply::BalanceOf(3)),
            (StateQuery::Collection, StateReply::Collection(init(None).collection)),
            (StateQuery::Config, StateReply::Config(init(None).config)),
            (StateQuery::Owner, StateReply::Owner(alice)),
            (StateQuery::Symbol, StateReply::Symbol(String::new())),
        ] {
            assert_eq!(nft.query(&query), reply);
            assert_eq!(nft.send(carol, &Action::Query(query)), Event::Answer(reply));
        }
        assert_eq!(
            [1, 9].map(|id: TokenId| nft.view::<Option<ActorId>>("owner_of", id)),
            [Some(carol), None]
        );
        assert_eq!(nft.view::<Vec<TokenId>>("tokens_for_owner", bob), [0, 2, 3]);
        assert_eq!(nft.view::<Option<ActorId>>("get_approved", 2_u128), Some(alice));
        assert_eq!(nft.view::<Option<TokenMetadata>>("token_metadata", 4_u128), Some(metadata()));
        assert_eq!(nft.view::<u128>("total_supply", ()), 5);
    });
}
