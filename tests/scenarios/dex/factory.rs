use super::*;
use dex_factory_io::{Error, StateQuery, StateReply};
use gearkit_testing::{
    Failure,
    sweep::{Case, Expect, sweep},
};
use parity_scale_codec::Encode;

#[track_caller]
fn assert_panics(
    factory: &Factory,
    from: ActorId,
    action: FactoryAction,
    value: u128,
    error: Error,
) {
    let sent = factory.call(from, &action).value(value).run();
    assert_eq!((sent.panic(), sent.paid), (&*format!("{error:?}"), 0));
}

#[test]
fn a_couple_gets_one_pair_whose_deposit_its_creator_pays() {
    let world = World::default();
    let [owner, user] = world.users();
    let (factory, [a, b, c]) = (deploy_factory(&world, owner), [1, 2, 3].map(ActorId::from));
    let created = factory.call(user, &FactoryAction::CreatePair(b, a)).value(5 * VARA).run();
    let pair_address = factory.view("pair_address", (b, a));
    assert_eq!(
        created.reply,
        Ok(FactoryEvent::PairCreated { token_a: a, token_b: b, pair_address, pairs_length: 1 })
    );
    assert_eq!(
        (created.paid, world.balance(pair_address), world.balance(factory.id)),
        (VARA as i128, VARA, VARA)
    );
    let state: State = Program::<PairMetadata>::at(&world, "dex_pair", pair_address).state();
    assert_eq!((state.token_a, state.token_b, state.factory), (a, b, Some(factory.id)));

    assert_panics(&factory, user, FactoryAction::CreatePair(a, b), VARA, Error::PairExists);
    assert_panics(&factory, user, FactoryAction::CreatePair(a, a), VARA, Error::IdenticalTokens);
    assert_panics(
        &factory,
        user,
        FactoryAction::CreatePair(a, ActorId::zero()),
        VARA,
        Error::ZeroAddress,
    );
    assert_panics(
        &factory,
        user,
        FactoryAction::CreatePair(a, c),
        VARA - 1,
        Error::NotEnoughValue { deposit: VARA },
    );
    assert_panics(&factory, user, FactoryAction::Resume(0), 0, Error::NoSuchOperation);
    assert_panics(&factory, user, FactoryAction::Withdraw, 0, Error::NothingToWithdraw);
    let rivals = [(a, c), (c, a)]
        .map(|(x, y)| factory.call(user, &FactoryAction::CreatePair(x, y)).value(VARA));
    assert_eq!(world.together(&rivals)[1], Err(Failure::Panic("Busy { operation: 1 }".into())));

    assert_eq!(
        (factory.view::<u32>("all_pairs_length", ()), factory.view::<ActorId>("owner", ())),
        (2, owner)
    );
    for (query, reply) in [
        (StateQuery::All, StateReply::All(factory.state())),
        (StateQuery::AllPairsLength, StateReply::AllPairsLength(2)),
        (StateQuery::PairAddress(b, c), StateReply::PairAddress(ActorId::zero())),
        (
            StateQuery::Pairs { after: None, limit: 1 },
            StateReply::Pairs(vec![(a, b, pair_address)]),
        ),
    ] {
        assert_eq!(factory.send(user, &FactoryAction::Query(query)), FactoryEvent::Answer(reply));
    }
}

#[test]
fn code_that_is_missing_or_is_no_pair_costs_the_creator_nothing() {
    let world = World::default();
    let user = world.user();
    let not_a_pair = world.chain().system().submit_code(artifact("nft.opt.wasm")).into_bytes();
    for pair_code_hash in [[7; 32], not_a_pair] {
        let factory: Factory =
            world.deploy("dex_factory", user, &InitFactory { fee_to_setter: user, pair_code_hash });
        let sent =
            factory.call(user, &FactoryAction::CreatePair(1.into(), 2.into())).value(VARA).run();
        assert_eq!(
            (sent.reply, sent.paid),
            (Ok(FactoryEvent::Failed(Error::TokenRefused(Cause::Unavailable))), 0)
        );
        assert_eq!(
            (factory.view::<u32>("all_pairs_length", ()), world.balance(factory.id)),
            (0, VARA)
        );
    }
}

#[test]
fn only_the_setter_directs_the_fee() {
    let world = World::default();
    let [setter, heir] = world.users();
    let (factory, zero) = (deploy_factory(&world, setter), ActorId::zero());
    for action in [
        FactoryAction::SetFeeTo(heir),
        FactoryAction::SetFeeToSetter(heir),
        FactoryAction::ClearFeeTo,
    ] {
        assert_panics(&factory, heir, action, 0, Error::NotFeeToSetter);
    }
    for action in [FactoryAction::SetFeeTo(zero), FactoryAction::SetFeeToSetter(zero)] {
        assert_panics(&factory, setter, action, 0, Error::ZeroAddress);
    }
    assert_eq!(
        factory.send(setter, &FactoryAction::SetFeeTo(setter)),
        FactoryEvent::FeeToSet(setter)
    );
    assert_eq!(
        factory.send(setter, &FactoryAction::SetFeeToSetter(heir)),
        FactoryEvent::FeeToSetterSet(heir)
    );
    assert_eq!(factory.send(heir, &FactoryAction::FeeTo), FactoryEvent::FeeTo(setter));
    assert_eq!(
        ["fee_to", "fee_to_setter"].map(|view| factory.view::<ActorId>(view, ())),
        [setter, heir]
    );
    assert_eq!(factory.send(heir, &FactoryAction::ClearFeeTo), FactoryEvent::FeeToSet(zero));
    assert_eq!(
        (factory.query(&StateQuery::FeeTo), factory.query(&StateQuery::FeeToSetter)),
        (StateReply::FeeTo(zero), StateReply::FeeToSetter(heir))
    );
    let init = InitFactory { fee_to_setter: zero, pair_code_hash: [0; 32] }.encode();
    assert_eq!(
        world.try_deploy::<()>("dex_factory", heir, init, 0).err(),
        Some(Failure::Panic("ZeroAddress".into()))
    );
}

#[test]
fn the_setters_right_is_handed_over_in_two_steps_and_given_up() {
    let world = World::default();
    let [from, to] = world.users();
    let factory = deploy_factory(&world, from);
    let hand = |by, step| factory.send(by, &FactoryAction::Handover(step));
    let refuse = |by, action, error| assert_panics(&factory, by, action, 0, error);
    let (accept, no_offer) =
        (FactoryAction::Handover(Handover::Accept), Error::Handover(HandoverError::NoOffer));

    // An offer does not outlive the right of whoever made it.
    hand(from, Handover::Offer(to));
    factory.send(from, &FactoryAction::SetFeeToSetter(from));
    refuse(to, accept, no_offer);

    assert_eq!(
        hand(from, Handover::Offer(to)),
        FactoryEvent::Handover(Handed::Offered { from, to })
    );
    assert_eq!(factory.query(&StateQuery::Offers), StateReply::Offers(vec![(from, to)]));
    refuse(to, FactoryAction::SetFeeTo(to), Error::NotFeeToSetter);
    assert_eq!(hand(to, Handover::Accept), FactoryEvent::Handover(Handed::Accepted { from, to }));
    refuse(from, FactoryAction::SetFeeTo(from), Error::NotFeeToSetter);
    factory.send(to, &FactoryAction::SetFeeTo(to));
    hand(to, Handover::GiveUp);
    refuse(to, FactoryAction::ClearFeeTo, Error::NotFeeToSetter);
    assert_eq!(
        ["fee_to", "fee_to_setter"].map(|view| factory.view::<ActorId>(view, ())),
        [to, ActorId::zero()]
    );
}

#[test]
fn the_setter_returns_strays_and_directs_nothing_to_the_factory_or_its_pairs() {
    let world = World::default();
    let (dex, to) = (Dex::new(&world), world.user());
    let (factory, token) = (&dex.factory, &dex.tokens[0]);
    token.send(dex.admin, &ft::mint(factory.id, 9)).unwrap();
    let asset = Asset::Fungible { token: token.id, amount: 9 };
    for own in [factory.id, dex.pair.id] {
        for action in [
            FactoryAction::SetFeeTo(own),
            FactoryAction::SetFeeToSetter(own),
            FactoryAction::Return { asset, to: own },
        ] {
            assert_panics(factory, dex.admin, action, 0, Error::InvalidRecipient);
        }
    }
    let deposit = FactoryAction::Return { asset: Asset::Native { amount: VARA }, to };
    assert_panics(factory, dex.admin, deposit, 0, Error::NotSurplus);
    assert_panics(factory, to, FactoryAction::Return { asset, to }, 0, Error::NotFeeToSetter);
    assert_eq!(
        (factory.send(dex.admin, &FactoryAction::Return { asset, to }), ft::balance(token, to)),
        (FactoryEvent::Returned { asset, to }, 9)
    );
}

#[test]
fn a_creation_cannot_be_cancelled_once_its_pair_is_sent_for() {
    let world = World::default();
    let user = world.user();
    let factory = deploy_factory(&world, user);
    let replies = world.together(&[
        factory.call(user, &FactoryAction::CreatePair(1.into(), 2.into())).value(VARA),
        factory.call(user, &FactoryAction::Cancel(0)),
    ]);
    assert!(matches!(replies[0], Ok(FactoryEvent::PairCreated { .. })), "{replies:?}");
    assert_eq!(replies[1], Err(Failure::Panic("TooLateToCancel".into())));
}

#[test]
fn no_gas_limit_leaves_a_couple_locked_without_a_pair() {
    let world = World::default();
    let user = world.user();
    let factory = deploy_factory(&world, user);
    let mut created = 0;
    for step in 1..=100_u64 {
        let create = FactoryAction::CreatePair(step.into(), 1_000.into());
        factory.call(user, &create).value(VARA).gas(step * 200_000_000).run_raw();
        let again = factory.call(world.user(), &create).value(VARA).run().reply;
        match again {
            Ok(FactoryEvent::PairCreated { .. }) => {}
            Err(Failure::Panic(error)) if error == "PairExists" => created += 1,
            other => panic!("{other:?} after step {step}"),
        }
    }
    assert!((1..100).contains(&created));
}

#[test]
fn sweep_create_pair() {
    let world = World::default();
    let factory = &deploy_factory(&world, world.user());
    let programs = || world.chain().system().programs().len();
    // The pair's init and the reply to it have gas of their own, so only the first execution can stop.
    sweep("factory CreatePair", &world, Expect::Done, 1, || {
        let ([a, b], before) = (world.users(), programs());
        Case {
            action: factory.call(a, &FactoryAction::CreatePair(a, b)).value(3 * VARA).untyped(),
            rival: factory.call(b, &FactoryAction::CreatePair(b, a)).value(VARA).untyped(),
            open: open(factory),
            check: Box::new(move |_| {
                let exists = factory.query(&StateQuery::PairAddress(a, b))
                    != StateReply::PairAddress(ActorId::zero());
                assert_eq!(
                    (programs() - before, factory.world.balance(factory.id)),
                    (exists.into(), VARA)
                );
                exists
            }),
        }
    });
}
