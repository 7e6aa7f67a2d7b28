//! Admins' places, the ownership of a warrior, and what arrives unasked.

use super::*;
use crate::fungible_token as ft;

#[test]
fn an_admin_is_removed_or_hands_its_place_over_and_bids_need_no_admin() {
    let world = World::default();
    let (arena, players @ [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
    let (game, admin) = (&arena.game, arena.admin);
    let (remove, change) =
        (|admin| Action::RemoveAdmin { admin }, Action::ChangeConfig { config: CONFIG });
    assert_refused(game, admin, &Action::AddAdmin { new_admin: game.id }, Error::InvalidRecipient);
    assert_refused(game, admin, &remove(admin), Error::LastAdmin);
    assert_refused(game, ann, &remove(admin), Error::NotAdmin);

    // A removed admin's offer goes with it.
    game.send(admin, &Action::AddAdmin { new_admin: ann }).unwrap();
    game.send(ann, &Action::Handover(Handover::Offer(bob))).unwrap();
    assert_eq!(game.send(admin, &remove(ann)), Ok(Event::AdminRemoved { admin: ann }));
    assert_refused(game, ann, &change, Error::NotAdmin);
    let accept = Action::Handover(Handover::Accept);
    assert_refused(game, bob, &accept, Error::Handover(HandoverError::NoOffer));

    game.send(admin, &Action::Handover(Handover::Offer(bob))).unwrap();
    assert_eq!(game.query(&StateQuery::Offers), StateReply::Offers(vec![(admin, bob)]));
    assert_refused(game, bob, &change, Error::NotAdmin);
    assert_eq!(
        game.send(bob, &accept),
        Ok(Event::Handover(Handed::Accepted { from: admin, to: bob }))
    );
    assert_refused(game, admin, &change, Error::NotAdmin);

    arena.gather(&players, BRAWLER);
    game.send(bob, &Action::Handover(Handover::GiveUp)).unwrap();
    assert_eq!(game.query(&StateQuery::Admins), StateReply::Admins(vec![]));
    arena.start(ann);
    arena.idle(ann);
    assert_eq!((gains(&world, players, BID), arena.held()), ([0, 0], 0));
}

#[test]
fn a_warrior_is_passed_on_in_two_steps_and_its_owner_sends_strays_back() {
    let world = World::default();
    let (arena, [ann, bob]) = (Arena::new(&world, CONFIG), world.users());
    let own = world.deploy::<WarriorMetadata>("warrior", ann, &looks());
    let step = |from, step| own.call(from, &WarriorAction::Handover(step)).run();
    assert_eq!(step(bob, Handover::Offer(ann)).panic(), "Handover(NotHolder)");
    assert_eq!(step(ann, Handover::Offer(bob)).reply.unwrap().owner, ann);
    assert_eq!(own.query(&WarriorQuery::Offers), WarriorState::Offers(vec![(ann, bob)]));
    assert_eq!(step(bob, Handover::Accept).reply.unwrap().owner, bob);
    let bring =
        |player| arena.bid(player, &entry(None, Some(own.id), BRAWLER)).run().reply.unwrap();
    assert_eq!(bring(ann), Err(Error::NotOwnerOfWarrior));
    bring(bob).unwrap();

    let token = ft::deploy(&world, ann);
    token.send(ann, &ft::mint(own.id, 7)).unwrap();
    let asset = Asset::Fungible { token: token.id, amount: 7 };
    let send_back = |from, to| own.call(from, &WarriorAction::Return { asset, to }).run();
    assert_eq!(send_back(ann, ann).panic(), "NotOwnerOfWarrior");
    assert_eq!(send_back(bob, token.id).panic(), "InvalidRecipient");
    send_back(bob, ann).reply.unwrap();
    assert_eq!(ft::balance(&token, ann), 7);
}

#[test]
fn what_arrived_unasked_goes_back_and_no_bid_does() {
    let world = World::default();
    let (arena, [ann, bob, cy, di, sender]) = (Arena::new(&world, CONFIG), world.users());
    let (game, admin, token) = (&arena.game, arena.admin, ft::deploy(&world, ann));
    // Bids in a battle under way, in one that is open, and in an entry that ran out of gas.
    arena.gather(&[cy], BRAWLER);
    let bring = entry(Some(cy), Some(warrior(&world, di)), BRAWLER);
    arena.bid(di, &bring).gas(50_000_000_000).run().reply.unwrap().unwrap_err();
    arena.gather(&[ann, bob], BRAWLER);
    arena.start(ann);
    token.send(ann, &ft::mint(game.id, 7)).unwrap();
    world.chain().system().transfer(sender, game.id, BID, true);

    let send_back = |asset| Action::Return { asset, to: sender };
    assert_refused(game, admin, &send_back(Asset::Native { amount: BID + 1 }), Error::NotSurplus);
    assert_eq!(arena.held(), 5 * BID);
    arena.idle(ann);
    let tokens = Asset::Fungible { token: token.id, amount: 7 };
    assert_refused(
        game,
        admin,
        &Action::Return { asset: tokens, to: token.id },
        Error::InvalidRecipient,
    );
    for asset in [Asset::Native { amount: BID }, tokens] {
        assert_refused(game, ann, &send_back(asset), Error::NotAdmin);
        assert_eq!(game.send(admin, &send_back(asset)), Ok(Event::Returned { asset, to: sender }));
    }
    assert_eq!(
        (gains(&world, [sender], BID), ft::balance(&token, sender), arena.held()),
        ([0], 7, 2 * BID)
    );
}
