//! The bridge's one power.

use super::*;

#[test]
fn the_admin_hands_over_in_two_steps_or_gives_up() {
    let world = World::default();
    let (site, to) = (Site::standard(&world), world.user());
    let (bridge, from, step) = (&site.bridge, site.admin, Action::Handover);
    let add = |token| Action::AddToken { erc20: H160([9; 20]), token };
    for lost in [bridge.id, site.proxy.id, BUILTIN] {
        assert_refused(bridge, from, &add(lost), Error::InvalidRecipient);
    }
    for lost in [bridge.id, site.proxy.id, BUILTIN, site.token.id] {
        assert_refused(bridge, from, &Action::SetAdmin(lost), Error::InvalidRecipient);
    }
    assert_refused(bridge, to, &step(Handover::Accept), Error::Handover(HandoverError::NoOffer));
    bridge.send(from, &step(Handover::Offer(to))).unwrap();
    assert_eq!(bridge.query(&StateQuery::Offers), StateReply::Offers(vec![(from, to)]));
    assert_refused(bridge, to, &add(to), Error::NotAdmin);
    let accepted = Event::Handover(Handed::Accepted { from, to });
    assert_eq!(bridge.send(to, &step(Handover::Accept)), Ok(accepted));
    assert_refused(bridge, from, &add(to), Error::NotAdmin);

    bridge.send(to, &step(Handover::GiveUp)).unwrap();
    assert_refused(bridge, to, &add(to), Error::NotAdmin);
    let holder = site.holder_of(9);
    site.send_back(holder, 4).run().reply.unwrap().unwrap();
    assert_eq!((site.supply(), bridge.state::<State>().admin), (5, ActorId::zero()));
}

#[test]
fn tokens_and_value_sent_straight_to_the_bridge_go_back_but_no_open_fee() {
    let world = World::default();
    let site = Site::standard(&world);
    let (bridge, admin, to) = (&site.bridge, site.admin, site.holder_of(50));
    site.token.send(to, &ft::transfer(to, bridge.id, 30)).unwrap();
    world.chain().system().transfer(to, bridge.id, 3 * VARA, true);
    interrupt(site.send_back(to, 5).value(7 * VARA));

    let tokens = |amount| Asset::Fungible { token: site.token.id, amount };
    let native = |amount| Asset::Native { amount };
    let back = |asset, to| Action::Return { asset, to };
    assert_refused(bridge, to, &back(tokens(30), to), Error::NotAdmin);
    for lost in [bridge.id, site.token.id] {
        assert_refused(bridge, admin, &back(tokens(30), lost), Error::InvalidRecipient);
    }
    for asset in [tokens(31), native(3 * VARA + 1)] {
        assert_eq!(bridge.send(admin, &back(asset, to)), Err(Error::NotSurplus));
    }
    for asset in [tokens(30), native(3 * VARA)] {
        assert_eq!(bridge.send(admin, &back(asset, to)), Ok(Event::Returned { asset, to }));
    }
    assert_eq!((site.balance(to), world.balance(bridge.id)), (45, 8 * VARA));
}
