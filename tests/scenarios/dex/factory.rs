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
