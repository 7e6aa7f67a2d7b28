//! Addresses that would lose an asset, assets that arrive unasked, and the right to send them on.

use super::*;
use crate::nft::{self, Nft};

const STAKE: u128 = 1_000_000;

/// A third token, of which `holder` has been sent 9.
fn stray(world: &World, holder: ActorId) -> (Token<'_>, impl Fn(u128) -> Asset) {
    let admin = world.user();
    let other = ft::deploy(world, admin);
    other.send(admin, &ft::mint(holder, 9)).unwrap();
    let token = other.id;
    (other, move |amount| Asset::Fungible { token, amount })
}

#[test]
fn nothing_is_paid_to_the_pair_its_tokens_or_its_factory() {
    let world = World::default();
    let (dex, provider) = Dex::with(&world, [STAKE; 2]);
    let (_, asset) = stray(&world, dex.pair.id);
    for to in [dex.pair.id, dex.tokens[0].id, dex.tokens[1].id, dex.factory.id] {
        for action in [
            sell(AForB, 100, 0, to),
            buy(BForA, 100, STAKE, to),
            add([100; 2], to),
            remove(100, to),
            Action::Skim(to),
            Action::Transfer { tx_id: None, from: provider, to, amount: 1 },
            Action::Return { asset: asset(9), to },
        ] {
            assert_refused(&dex.pair, provider, &action, Error::InvalidRecipient);
        }
    }
}

#[test]
fn a_fee_that_is_directed_to_one_of_the_tokens_stays_with_the_providers() {
    let world = World::default();
    let dex = Dex::new(&world);
    dex.factory.send(dex.admin, &FactoryAction::SetFeeTo(dex.tokens[0].id));
    let provider = dex.trader([2 * E18; 2]);
    for action in
        [add([E18; 2], provider), sell(AForB, E18, 0, provider), remove(E18 / 2, provider)]
    {
        dex.pair.send(provider, &action).unwrap();
    }
    assert_eq!((dex.shares(dex.tokens[0].id), dex.pool().total_shares), (0, E18 / 2));
}

#[test]
fn the_factorys_current_setter_returns_a_pairs_strays_and_nothing_of_the_pool() {
    let world = World::default();
    let (dex, to) = Dex::with(&world, [STAKE; 2]);
    let ((other, asset), heir) = (stray(&world, dex.pair.id), world.user());
    let cats: Nft = world.deploy("nft", to, &nft::init(None));
    cats.send(to, &nft::mint(dex.pair.id));
    let back = |by, asset| dex.pair.send(by, &Action::Return { asset, to });

    for token in [dex.tokens[0].id, dex.tokens[1].id, dex.pair.id] {
        assert_eq!(back(dex.admin, Asset::Fungible { token, amount: 1 }), Err(Error::NotSurplus));
    }
    assert_eq!(back(dex.admin, Asset::Native { amount: VARA }), Err(Error::NotSurplus));
    assert_eq!(back(dex.admin, asset(10)), Err(Error::NotSurplus));
    assert_eq!(back(heir, asset(4)), Err(Error::NotOwner));
    assert_eq!(back(dex.admin, asset(4)), Ok(Event::Returned { asset: asset(4), to }));
    let offer = Action::Handover(Handover::Offer(heir));
    assert_refused(&dex.pair, dex.admin, &offer, Error::Handover(HandoverError::NotHolder));

    dex.factory.send(dex.admin, &FactoryAction::SetFeeToSetter(heir));
    assert_eq!(back(dex.admin, asset(5)), Err(Error::NotOwner));
    back(heir, asset(5)).unwrap();
    back(heir, Asset::Nft { token: cats.id, token_id: 0 }).unwrap();
    assert_eq!((ft::balance(&other, to), nft::owner_of(&cats, 0)), (9, Some(to)));
    dex.assert_settled();
}

#[test]
fn in_a_pair_without_a_factory_that_right_is_the_deployers_to_hand_over() {
    let world = World::default();
    let [from, to] = world.users();
    let init = InitPair { token_a: 1.into(), token_b: 2.into(), factory: None };
    let pair: Program<PairMetadata> = world.deploy("dex_pair", from, &init);
    let (other, asset) = stray(&world, pair.id);
    let back = Action::Return { asset: asset(4), to };

    pair.send(from, &Action::Handover(Handover::Offer(to))).unwrap();
    assert_eq!(pair.query(&StateQuery::Offers), StateReply::Offers(vec![(from, to)]));
    assert_refused(&pair, to, &back, Error::NotOwner);
    pair.send(from, &back).unwrap();
    let accepted = pair.send(to, &Action::Handover(Handover::Accept));
    assert_eq!(accepted, Ok(Event::Handover(Handed::Accepted { from, to })));
    assert_refused(&pair, from, &back, Error::NotOwner);
    pair.send(to, &back).unwrap();
    assert_eq!(
        (ft::balance(&other, to), pair.query(&StateQuery::Owner)),
        (8, StateReply::Owner(to))
    );
    pair.send(to, &Action::Handover(Handover::GiveUp)).unwrap();
    assert_refused(&pair, to, &back, Error::NotOwner);
}
