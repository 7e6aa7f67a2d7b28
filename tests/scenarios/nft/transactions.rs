use super::*;
use gearkit_testing::BLOCK_MS;

/// The call runs and announces `event`; sent again, it says that it is done and does nothing.
#[track_caller]
fn assert_once(nft: &Nft, from: ActorId, action: &Action, event: Event, minted: Option<TokenId>) {
    let first = nft.call(from, action).run();
    assert_eq!((first.announced(), first.reply), (vec![event.clone()], Ok(event)));
    let before = state(nft);
    let again = nft.call(from, action).value(VARA).run();
    assert_eq!(
        (again.reply, again.events, again.paid),
        (Ok(Event::TxAlreadyExists { minted }), vec![], 0)
    );
    assert_eq!(state(nft), before);
}

#[test]
fn calls_with_an_id_run_once() {
    on_each(|nft, [alice, bob, carol]| {
        let mint = Action::MintTx { tx_id: 0, to: bob, token_metadata: metadata() };
        assert_once(nft, alice, &mint, Event::TokenMinted { to: bob, token_id: 1 }, Some(1));
        let give = Action::TransferTx { tx_id: 0, from: bob, to: carol, token_id: 1 };
        assert_once(
            nft,
            bob,
            &give,
            Event::Transferred { from: bob, to: carol, token_id: 1 },
            None,
        );
        nft.send(carol, &transfer(bob, 1));
        assert_eq!(nft.send(bob, &give), Event::TxAlreadyExists { minted: None });
        assert_once(
            nft,
            bob,
            &Action::BurnTx { tx_id: 1, from: bob, token_id: 1 },
            Event::Burnt { token_id: 1 },
            None,
        );
        assert_refused(
            nft,
            bob,
            &Action::BurnTx { tx_id: 1, from: bob, token_id: 0 },
            Error::TxIdReused,
        );
    });
}

#[test]
fn a_call_that_names_the_wrong_owner_is_refused() {
    on_each(|nft, [alice, bob, carol]| {
        let burn = |from| Action::BurnTx { tx_id: 0, from, token_id: 0 };
        nft.send(bob, &approve(carol, 0));
        assert_refused(
            nft,
            carol,
            &Action::TransferTx { tx_id: 0, from: carol, to: alice, token_id: 0 },
            Error::WrongOwner,
        );
        assert_refused(nft, carol, &burn(carol), Error::WrongOwner);
        assert_refused(nft, carol, &burn(bob), Error::NotBurner);
        assert_refused(nft, alice, &burn(carol), Error::WrongOwner);
        assert_eq!(nft.send(alice, &burn(bob)), Event::Burnt { token_id: 0 });
    });
}

#[test]
fn after_expiry_a_mint_still_tells_its_token_and_a_transfer_does_not_run() {
    on_each(|nft, [alice, bob, _]| {
        let config = TxConfig { tx_storage_period: 5 * BLOCK_MS, tx_payment: VARA };
        assert_refused(nft, bob, &Action::SetTxConfig(config), Error::NotAdmin);
        let endless = Action::SetTxConfig(TxConfig { tx_storage_period: u64::MAX, ..config });
        assert_refused(nft, alice, &endless, Error::InvalidStoragePeriod { max: 31_536_000_000 });
        assert_eq!(nft.send(alice, &Action::SetTxConfig(config)), Event::TxConfigSet(config));

        let mint = Action::MintTx { tx_id: 0, to: alice, token_metadata: metadata() };
        let give = Action::TransferTx { tx_id: 1, from: alice, to: bob, token_id: 1 };
        assert_eq!(
            nft.call(alice, &mint).run().panic(),
            format!("{:?}", Error::TxPaymentRequired { amount: VARA })
        );
        let until = nft.world.next_time() + 5 * BLOCK_MS;
        for action in [&mint, &give] {
            assert_eq!(nft.call(alice, action).value(3 * VARA).run().paid, VARA as i128);
        }
        let validity = nft.query(&StateQuery::GetTxValidityTime { account: alice, tx_id: 0 });
        assert_eq!(validity, StateReply::GetTxValidityTime(Some(until)));
        nft.send(bob, &transfer(alice, 1));
        nft.world.advance(5);

        let cleared = nft.call(alice, &Action::ClearTransactions { after: None }).run();
        assert_eq!(
            cleared.reply,
            Ok(Event::TransactionsCleared(Cleared { count: 2, refund: 2 * VARA, next: None }))
        );
        assert_eq!(cleared.paid, -2 * VARA as i128);
        assert_eq!(nft.send(alice, &mint), Event::TxAlreadyExists { minted: Some(1) });
        assert_eq!(nft.send(alice, &give), Event::Failed(Error::TxExpired));
        assert_eq!(owner_of(nft, 1), Some(alice));
    });
}
