//! The hand-numbered variants against the tokens' own enums.

use super::*;
use gstd::{errors::SuccessReplyReason, vec};
use parity_scale_codec::Encode;

const REPLIED: ReplyCode = ReplyCode::Success(SuccessReplyReason::Manual);

#[track_caller]
fn assert_exchange(call: TokenCall, request: impl Encode, reply: impl Encode, result: u64) {
    let (exchange, reply) = (Exchange::of(&call, 9), reply.encode());
    assert_eq!(exchange.request, request.encode());
    assert_eq!(exchange.verdict(REPLIED, &reply), Verdict::Done(result.into()));
    let unreadable = Verdict::Unknown(Cause::BadReply);
    assert_eq!(exchange.verdict(REPLIED, &reply[..reply.len() - 1]), unreadable);
    assert_eq!(exchange.verdict(REPLIED, &[&reply[..], &[0]].concat()), unreadable);
}

#[test]
fn fungible_calls() {
    use fungible::{Action, Error, Event};
    let (from, to, zero, amount, tx_id) =
        (ActorId::from(1), ActorId::from(2), ActorId::zero(), 5, Some(9));
    let moved = |from, to| Ok::<_, Error>(Event::Transferred { from, to, amount });
    assert_exchange(
        TokenCall::Transfer { from, to, amount },
        Action::Transfer { tx_id, from, to, amount },
        moved(from, to),
        0,
    );
    assert_exchange(
        TokenCall::Mint { to, amount },
        Action::Mint { tx_id, to, amount },
        moved(zero, to),
        0,
    );
    assert_exchange(
        TokenCall::Burn { from, amount },
        Action::Burn { tx_id, from, amount },
        moved(from, zero),
        0,
    );
    let balance = Ok::<_, Error>(Event::Balance { account: to, amount });
    assert_exchange(TokenCall::BalanceOf { account: to }, Action::BalanceOf(to), balance, 5);

    let exchange = Exchange::of(&TokenCall::Transfer { from, to, amount }, 9);
    for (reply, verdict) in [
        (Err(Error::TxAlreadyExists), Verdict::Done(0.into())),
        (Err(Error::TxExpired), Verdict::Done(0.into())),
        (Err(Error::TxIdReused), Verdict::Refused(Cause::Rejected)),
        (Err(Error::TxPaymentRequired { amount }), Verdict::Unpaid(Some(amount))),
        (moved(from, zero), Verdict::Unknown(Cause::BadReply)),
    ] {
        assert_eq!(exchange.verdict(REPLIED, &reply.encode()), verdict);
    }
}

#[test]
fn nft_calls() {
    use nft_io::{Action, Error, Event, TokenMetadata};
    let (from, to, token_id, tx_id) = (ActorId::from(1), ActorId::from(2), 5, 9);
    for reply in [
        Event::Transferred { from, to, token_id },
        Event::TxAlreadyExists { minted: None },
        Event::Failed(Error::TxExpired),
    ] {
        assert_exchange(
            TokenCall::NftTransfer { from, to, token_id },
            Action::TransferTx { tx_id, from, to, token_id },
            reply,
            0,
        );
    }
    let metadata = || TokenMetadata { name: "a".into(), ..Default::default() };
    for reply in
        [Event::TokenMinted { to, token_id }, Event::TxAlreadyExists { minted: Some(token_id) }]
    {
        assert_exchange(
            TokenCall::NftMint { to, metadata: metadata() },
            Action::MintTx { tx_id, to, token_metadata: metadata() },
            reply,
            5,
        );
    }
    assert_exchange(
        TokenCall::NftBurn { from, token_id },
        Action::BurnTx { tx_id, from, token_id },
        Event::Burnt { token_id },
        0,
    );
    let owner = ActorId::from([7; 32]);
    let exchange = Exchange::of(&TokenCall::NftOwner { token_id }, 0);
    assert_eq!(exchange.request, Action::GetOwner { token_id }.encode());
    assert_eq!(
        exchange.verdict(REPLIED, &Event::Owner { owner, token_id }.encode()),
        Verdict::Done(U256::from_little_endian(owner.as_ref()))
    );
}

#[test]
fn multi_token_calls() {
    use multi::{Action, Error, Event, StateReply};
    let (from, to, id, tx_id) = (ActorId::from(1), ActorId::from(2), U256::from(3), 9);
    let (ids, amounts, ok) = (|| vec![id], || vec![U256::from(4)], Ok::<_, Error>);
    assert_exchange(
        TokenCall::MultiTransfer { from, to, ids: ids(), amounts: amounts() },
        Action::TransferTx { tx_id, from, to, ids: ids(), amounts: amounts() },
        ok(Event::Transfer { from, to, ids: ids(), amounts: amounts() }),
        0,
    );
    assert_exchange(
        TokenCall::MultiMint { to, ids: ids(), amounts: amounts(), metadata: vec![None] },
        Action::MintTx { tx_id, to, ids: ids(), amounts: amounts(), token_metadata: vec![None] },
        ok(Event::Minted { to, ids: ids(), amounts: amounts() }),
        0,
    );
    for reply in [ok(Event::Burned { from, ids: ids(), amounts: amounts() }), Err(Error::TxExpired)]
    {
        let burn = Action::BurnTx { tx_id, from, ids: ids(), amounts: amounts() };
        assert_exchange(
            TokenCall::MultiBurn { from, ids: ids(), amounts: amounts() },
            burn,
            reply,
            0,
        );
    }
    let balance = ok(Event::Answer(StateReply::BalanceOf(5.into())));
    assert_exchange(
        TokenCall::MultiBalanceOf { account: to, id },
        Action::BalanceOf { account: to, id },
        balance,
        5,
    );
}

#[test]
fn each_token_is_asked_whether_an_id_is_used() {
    let (account, tx_id) = (ActorId::from(1), 9);
    for used in [false, true] {
        let check = |call: TokenCall, request: Vec<u8>, reply: Vec<u8>| {
            let probe = Exchange::of(&call, tx_id).into_probe(account, tx_id);
            assert_eq!(probe.request, request);
            assert_eq!(probe.verdict(REPLIED, &reply), Verdict::Done(u8::from(used).into()));
        };
        check(
            TokenCall::Mint { to: account, amount: 1 },
            fungible::Action::Query(fungible::StateQuery::IsTxUsed { account, tx_id }).encode(),
            Ok::<_, ()>(fungible::Event::Answer(fungible::StateReply::IsTxUsed(used))).encode(),
        );
        check(
            TokenCall::NftBurn { from: account, token_id: 1 },
            nft_io::Action::Query(nft_io::StateQuery::IsTxUsed { account, tx_id }).encode(),
            nft_io::Event::Answer(nft_io::StateReply::IsTxUsed(used)).encode(),
        );
        check(
            TokenCall::MultiBurn { from: account, ids: vec![], amounts: vec![] },
            multi::Action::Query(multi::StateQuery::IsTxUsed { account, tx_id }).encode(),
            Ok::<_, ()>(multi::Event::Answer(multi::StateReply::IsTxUsed(used))).encode(),
        );
    }
}
