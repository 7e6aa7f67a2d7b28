use super::*;
use crate::{fungible_token as ft, multi_token as multi, nft};

#[test]
fn tokens_of_each_standard_that_came_by_mistake_go_back() {
    on_each(|subject| {
        let (world, here) = (subject.program.world, subject.program.id);
        let [issuer, loser] = world.users();
        let (coin, items) = (ft::deploy(world, issuer), multi::deploy(world, issuer));
        let art: nft::Nft = world.deploy("nft", issuer, &nft::init(None));
        let (id, amount) = (3.into(), 8.into());
        coin.send(issuer, &ft::mint(here, 40)).unwrap();
        art.send(issuer, &nft::mint(here));
        let mint = multi_token_io::Action::Mint { to: here, id, amount, token_metadata: None };
        items.send(issuer, &mint).unwrap();

        for asset in [
            Asset::Fungible { token: coin.id, amount: 40 },
            Asset::Nft { token: art.id, token_id: 0 },
            Asset::Multi { token: items.id, id, amount },
        ] {
            assert_eq!(subject.send_back(loser, asset, loser), Err(subject.not_holder.into()));
            for (to, error) in [(here, "InvalidRecipient"), (ActorId::zero(), "ZeroAddress")] {
                assert_eq!(subject.send_back(subject.holder, asset, to), Err(error.into()));
            }
            assert_eq!(subject.send_back(subject.holder, asset, loser), Ok(()));
        }
        assert_eq!(ft::balance(&coin, loser), 40);
        assert_eq!(nft::owner_of(&art, 0), Some(loser));
        assert_eq!(multi::balance(&items, loser, id), 8);
    });
}

/// Exactly 5 VARA can be taken out.
fn assert_surplus_is_five(subject: &Subject) {
    let world = subject.program.world;
    let loser = world.user();
    let before = world.balance(loser);
    let take = |amount| subject.send_back(subject.holder, Asset::Native { amount }, loser);
    assert_eq!(take(5 * VARA + 1), Err("NotSurplus".into()));
    assert_eq!(take(5 * VARA), Ok(()));
    assert_eq!(take(VARA), Err("NotSurplus".into()));
    assert_eq!(world.balance(loser) - before, 5 * VARA);
}

#[test]
fn native_value_goes_back_but_not_the_deposit_that_keeps_the_program() {
    on_each(|subject| {
        subject.top_up(5 * VARA);
        assert_surplus_is_five(subject);
        assert_eq!(subject.program.world.balance(subject.program.id), VARA);
    });
}

#[test]
fn transaction_payments_are_capped_and_never_count_as_surplus() {
    use gearkit_io::transactions::{Config, MAX_TX_PAYMENT as MAX};
    use {fungible_token_io as coin, multi_token_io as items};

    macro_rules! check {
        ($name:expr, $io:ident, $init:expr, $read:expr, $configure:ident, $paid_call:expr) => {{
            let scenario = |subject: &Subject| {
                let (token, admin) = (&subject.program, subject.holder);
                let configure = |tx_payment| {
                    let config = Config { tx_storage_period: 1, tx_payment };
                    subject.ask(admin, $io::Action::$configure(config).encode())
                };
                assert_eq!(configure(MAX + 1), Err(format!("TxPaymentTooHigh {{ max: {MAX} }}")));
                configure(MAX).unwrap();
                let paid = token.raw::<()>(admin, $paid_call.encode()).value(MAX).run_raw().paid;
                let held = || token.read_raw(&$io::StateQuery::PaymentsHeld.encode()).unwrap();
                assert_eq!(
                    (paid, held()),
                    (MAX as i128, $io::StateReply::PaymentsHeld(MAX).encode())
                );

                subject.top_up(5 * VARA);
                assert_surplus_is_five(subject);
                let clear = $io::Action::ClearTransactions { after: None };
                assert_eq!(token.raw::<()>(admin, clear.encode()).run_raw().paid, -paid);
                assert_eq!(held(), $io::StateReply::PaymentsHeld(0).encode());
            };
            subject!(scenario, $name, $io, $init, "NotAdmin", $read);
        }};
    }
    let (names, to) = (("Gold", "GLD", 0_u8), ActorId::from(7));
    let mint = coin::Action::Mint { tx_id: Some(0), to, amount: 1 };
    check!("fungible_token", coin, names, either::<coin::Event, coin::Error>, SetConfig, mint);
    let one = || vec![1.into()];
    let mint = items::Action::MintTx {
        tx_id: 0,
        to,
        ids: one(),
        amounts: one(),
        token_metadata: vec![None],
    };
    check!("multi_token", items, names, either::<items::Event, items::Error>, SetConfig, mint);
    let mint = nft_io::Action::MintTx { tx_id: 0, to, token_metadata: nft::metadata() };
    for name in ["nft", "rentable_nft", "dynamic_nft"] {
        check!(name, nft_io, nft::init(None), bare::<nft_io::Event>, SetTxConfig, mint);
    }
}
