//! Who the owner can be, how that changes, and what it can take out.

use super::*;
use crate::nft::{self, Nft};
use gearkit_testing::Failure;
use parity_scale_codec::Encode;

#[test]
fn the_token_cannot_be_the_owner() {
    let world = World::default();
    let (token, admin) = token(&world);
    let init = IcoInit { token_address: token.id, owner: token.id }.encode();
    assert_eq!(
        world.try_deploy::<()>("crowdsale", admin, init, 0).err(),
        Some(Failure::Panic("InvalidRecipient".into()))
    );
}

#[test]
fn a_successor_that_accepts_gets_the_proceeds_and_the_unsold_tokens() {
    let world = World::default();
    let (token, [bob, heir]) = (token(&world), world.users());
    let ico = Ico::ready(&token).started(20);
    let (from, to) = (ico.owner, heir);
    let hand = |by, step| ico.sale.send(by, &Action::Handover(step));
    let refuse =
        |by, step, error| ico.assert_refused(by, &Action::Handover(step), Error::Handover(error));
    ico.sell(&[(bob, 300)]);

    refuse(heir, Handover::Offer(heir), HandoverError::NotHolder);
    refuse(from, Handover::GiveUp, HandoverError::InUse);
    assert_eq!(hand(from, Handover::Offer(heir)), Event::Handover(Handed::Offered { from, to }));
    assert_eq!(ico.sale.query(&StateQuery::Offers), StateReply::Offers(vec![(from, to)]));
    ico.assert_refused(heir, &Action::EndSale, Error::NotOwner);
    refuse(bob, Handover::Accept, HandoverError::NoOffer);
    assert_eq!(hand(heir, Handover::Accept), Event::Handover(Handed::Accepted { from, to }));
    assert_eq!(ico.sale.state::<State>().sale.owner, heir);

    world.advance(20);
    ico.assert_refused(from, &Action::EndSale, Error::NotOwner);
    assert_eq!(ico.sale.call(heir, &Action::EndSale).run().paid, -300 * VARA as i128);
    assert_eq!(ft::balance(&token.0, heir), GOAL - 300);
    assert_eq!(hand(heir, Handover::GiveUp), Event::Handover(Handed::GivenUp { from: heir }));
}

#[test]
fn a_handover_during_the_start_holds_and_giving_up_then_is_refused() {
    let world = World::default();
    let (ico, heir) = (Ico::ready(&token(&world)), world.user());
    interrupt(ico.sale.call(ico.owner, &start(BLOCKS)));
    let in_use = Error::Handover(HandoverError::InUse);
    ico.assert_refused(ico.owner, &Action::Handover(Handover::GiveUp), in_use);
    ico.sale.send(ico.owner, &Action::Handover(Handover::Offer(heir)));
    ico.sale.send(heir, &Action::Handover(Handover::Accept));
    ico.sale.send(heir, &Action::Resume(0));
    let sale = ico.sale.state::<State>().sale;
    assert_eq!((sale.ico_state.ico_started, sale.owner), (true, heir));
}

#[test]
fn the_owner_returns_what_arrived_unasked_and_nothing_else() {
    let world = World::default();
    let (token, [bob, carol]) = (token(&world), world.users());
    let ico = Ico::ready(&token).started(BLOCKS);
    let cats: Nft = world.deploy("nft", carol, &nft::init(None));
    cats.send(carol, &nft::mint(ico.sale.id));
    token.0.send(token.1, &ft::mint(ico.sale.id, 7)).unwrap();
    ico.sell(&[(bob, GOAL)]);
    let tokens = |amount| Asset::Fungible { token: token.0.id, amount };
    let back = |asset, to| Action::Return { asset, to };

    ico.assert_refused(bob, &back(tokens(7), bob), Error::NotOwner);
    ico.assert_refused(ico.owner, &back(tokens(7), ActorId::zero()), Error::ZeroAddress);
    for own in [ico.sale.id, token.0.id] {
        ico.assert_refused(ico.owner, &back(tokens(7), own), Error::InvalidRecipient);
    }
    ico.assert_refused(ico.owner, &back(Asset::Native { amount: 1 }, carol), Error::NotSurplus);
    assert_eq!(ico.sale.send(ico.owner, &back(tokens(8), carol)), Event::Failed(Error::NotSurplus));
    for asset in [tokens(7), Asset::Nft { token: cats.id, token_id: 0 }] {
        let returned = ico.sale.send(ico.owner, &back(asset, carol));
        assert_eq!(returned, Event::Returned { asset, to: carol });
    }
    assert_eq!((ft::balance(&token.0, carol), nft::owner_of(&cats, 0)), (7, Some(carol)));
    assert_eq!(ico.sale.send(bob, &Action::Claim), Event::Claimed { account: bob, amount: GOAL });
}
