//! Delegate keys, on Vara-Man. Battle uses the same library.

use crate::{settlement::*, vara_man::Arcade};
use gearkit_chain::{Account, Chain};
use gearkit_testing::{BLOCK_MS, VARA, World};
use vara_man_io::{
    SessionError::*, VaraManAction as Action, VaraManError as Error, VaraManEvent as Event, *,
};

fn terms(key: ActorId) -> SessionTerms<ActionsForSession> {
    use ActionsForSession::*;
    SessionTerms {
        key,
        duration: 20 * BLOCK_MS,
        allowed_actions: vec![FinishSingleGame, CreateNewTournament, CancelTournament],
    }
}

fn play_for(account: ActorId) -> Action {
    Action::ForAccount {
        account,
        action: PlayerAction::FinishSingleGame {
            gold_coins: 0,
            silver_coins: 200,
            level: Level::Easy,
        },
    }
}

fn sign(
    by: &Account,
    program: ActorId,
    mut signed: SignedTerms<ActionsForSession>,
) -> SignedTerms<ActionsForSession> {
    signed.signature = by.sign(&signed.message(program)).into();
    signed
}

#[test]
fn a_key_does_what_it_is_allowed_for_its_time_and_the_owner_gets_the_value() {
    let world = World::default();
    let (arcade, [owner, key, stranger]) =
        (Arcade::new(&world, Status::StartedWithNativeToken), world.users());
    let game = &arcade.game;
    arcade.fund(100 * VARA);
    assert_refused(game, key, &play_for(owner), Error::Session(NoSession));
    for (terms, error) in [
        (terms(owner), InvalidKey),
        (terms(ActorId::zero()), InvalidKey),
        (
            SessionTerms { duration: 0, ..terms(key) },
            InvalidDuration { max: sessions_io::MAX_DURATION },
        ),
        (
            SessionTerms { duration: u64::MAX, ..terms(key) },
            InvalidDuration { max: sessions_io::MAX_DURATION },
        ),
        (SessionTerms { allowed_actions: vec![], ..terms(key) }, InvalidActions { max: 32 }),
    ] {
        assert_refused(game, owner, &Action::CreateSession(terms), Error::Session(error));
    }
    let expires = world.next_time() + 20 * BLOCK_MS;
    assert_eq!(
        game.send(owner, &Action::CreateSession(terms(key))),
        Ok(Event::SessionCreated { account: owner, key, expires })
    );
    assert_refused(game, stranger, &play_for(owner), Error::Session(NotTheKey));
    let for_owner = |action| Action::ForAccount { account: owner, action };
    assert_refused(
        game,
        key,
        &for_owner(PlayerAction::LeaveGame),
        Error::Session(ActionNotAllowed),
    );

    game.send(key, &play_for(owner)).unwrap();
    assert_eq!(gains(&world, [owner, key], 20 * VARA), [1, 0]);
    let create = PlayerAction::CreateNewTournament {
        tournament_name: "Cup".into(),
        name: "Ann".into(),
        level: Level::Easy,
        duration_ms: MIN_DURATION_WITH_BID_MS,
    };
    game.call(key, &for_owner(create)).value(40 * VARA).run().reply.unwrap().unwrap();
    assert_eq!(
        game.send(key, &for_owner(PlayerAction::CancelTournament)),
        Ok(Event::TournamentCanceled { admin_id: owner })
    );
    assert_eq!(gains(&world, [owner, key], 20 * VARA), [3, -2]);

    world.advance(20);
    assert_refused(game, key, &play_for(owner), Error::Session(SessionExpired));
}

#[test]
fn a_signature_works_once_for_its_program_key_and_deadline() {
    let world = World::default();
    let (Arcade { game, .. }, [key, stranger]) =
        (Arcade::new(&world, Status::StartedUnrewarded), world.users());
    let [alice, bob] = ["//Alice", "//Bob"].map(|secret| Account::from_secret(secret).unwrap());
    let (owner, deadline) = (alice.address(), world.next_time() + 100 * BLOCK_MS);
    world.chain().open_account(owner).unwrap();
    let blank =
        |nonce| SignedTerms { owner, nonce, deadline, terms: terms(key), signature: vec![] };
    let refused = |from, signed, error| {
        assert_refused(&game, from, &Action::CreateSignedSession(signed), Error::Session(error))
    };

    let good = sign(&alice, game.id, blank(0));
    // With the identity as the key, R = s·B verifies for any message.
    let basepoint =
        hex::decode("e2f2ae0a6abc4e71a884a961c500515f58e30b6aa582dd8db6a65945e08d2d76").unwrap();
    let universal = [&basepoint[..], &[1], &[0; 30], &[0x80]].concat();
    for forged in [
        blank(0),
        sign(&bob, game.id, blank(0)),
        sign(&alice, stranger, blank(0)),
        SignedTerms { deadline: deadline + 1, ..good.clone() },
        SignedTerms { terms: SessionTerms { duration: 1_000_000, ..terms(key) }, ..good.clone() },
        SignedTerms { owner: ActorId::zero(), signature: universal, ..blank(0) },
    ] {
        refused(key, forged, BadSignature);
    }
    refused(stranger, good.clone(), NotTheKey);
    game.send(key, &Action::CreateSignedSession(good.clone())).unwrap();
    game.send(key, &play_for(owner)).unwrap();

    let unused = sign(&alice, game.id, blank(1));
    assert_eq!(game.send(owner, &Action::DeleteSession), Ok(Event::SessionDeleted));
    assert_refused(&game, key, &play_for(owner), Error::Session(NoSession));
    [good, unused]
        .into_iter()
        .for_each(|revoked| refused(key, revoked, WrongNonce { expected: 2 }));
    assert_eq!(
        game.query(&StateQuery::Session(owner)),
        StateReply::Session(Delegation { nonce: 2, session: None })
    );
    world.advance(100);
    refused(key, sign(&alice, game.id, blank(2)), SignatureExpired);
}
