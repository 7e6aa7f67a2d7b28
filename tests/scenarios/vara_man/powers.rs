//! Admins' places, the addresses that they name, and what arrives unasked.

use super::*;
use crate::dns;

#[test]
fn an_admin_is_removed_or_hands_its_place_over() {
    let world = World::default();
    let (arcade, [ann, bob]) = (Arcade::new(&world, Status::Paused), world.users());
    let (game, admin, take) = (&arcade.game, arcade.admin, Action::WithdrawPool { amount: BID });
    arcade.fund(BID);
    assert_refused(game, admin, &Action::RemoveAdmin(admin), Error::LastAdmin);
    assert_refused(game, ann, &Action::RemoveAdmin(admin), Error::NotAdmin);
    game.send(admin, &Action::AddAdmin(ann)).unwrap();
    assert_eq!(game.send(admin, &Action::RemoveAdmin(ann)), Ok(Event::AdminRemoved(ann)));
    assert_refused(game, ann, &take, Error::NotAdmin);

    game.send(admin, &Action::Handover(Handover::Offer(bob))).unwrap();
    assert_eq!(game.query(&StateQuery::Offers), StateReply::Offers(vec![(admin, bob)]));
    assert_refused(game, bob, &take, Error::NotAdmin);
    let accept = Action::Handover(Handover::Accept);
    assert_refused(game, ann, &accept, Error::Handover(HandoverError::NoOffer));
    assert_eq!(
        game.send(bob, &accept),
        Ok(Event::Handover(Handed::Accepted { from: admin, to: bob }))
    );
    assert_refused(game, admin, &take, Error::NotAdmin);
    assert_eq!(game.send(bob, &take), Ok(Event::PoolChanged { pool: 0 }));
}

#[test]
fn a_game_with_no_admin_has_a_pool_only_if_it_pays_from_it() {
    let world = World::default();
    let give_up = Action::Handover(Handover::GiveUp);
    let paying = Arcade::new(&world, Status::Paused);
    paying.fund(BID);
    assert_refused(&paying.game, paying.admin, &give_up, Error::Handover(HandoverError::InUse));
    paying.set(Status::StartedWithNativeToken);
    paying.game.send(paying.admin, &give_up).unwrap();
    paying.fund(BID);

    let Arcade { game, admin } = Arcade::new(&world, Status::StartedUnrewarded);
    assert_eq!(game.send(admin, &give_up), Ok(Event::Handover(Handed::GivenUp { from: admin })));
    assert_refused(&game, admin, &Action::FundPool, Error::Closing);
}

#[test]
fn the_pool_and_the_admins_place_never_go_to_the_games_own_programs() {
    let world = World::default();
    let minter = world.user();
    let (token, names) = (ft::deploy(&world, minter), dns::deploy(&world));
    let Arcade { game, admin } = Arcade::paying(&token, minter, 1);
    game.send(admin, &Action::RegisterName { dns: names.id, name: "game".into() }).unwrap();
    for action in [
        Action::Kill { inheritor: token.id },
        Action::Kill { inheritor: names.id },
        Action::Return { asset: Asset::Native { amount: 1 }, to: names.id },
        Action::AddAdmin(game.id),
        Action::AddAdmin(token.id),
        Action::ChangeStatus(Status::StartedWithFungibleToken { ft_address: game.id }),
        Action::WithdrawTokens { ft_address: game.id, amount: 1 },
    ] {
        assert_refused(&game, admin, &action, Error::InvalidRecipient);
    }
}

#[test]
fn kill_also_waits_for_a_token_that_prizes_were_paid_in_earlier() {
    let world = World::default();
    let [minter, inheritor] = world.users();
    let [earlier, latest] = [(); 2].map(|()| ft::deploy(&world, minter));
    let arcade = Arcade::paying(&earlier, minter, 3 * VARA);
    let (game, admin, kill) = (&arcade.game, arcade.admin, Action::Kill { inheritor });
    game.send(minter, &single(10)).unwrap();
    arcade.set(Status::StartedWithFungibleToken { ft_address: latest.id });
    assert_eq!(game.send(admin, &kill), Err(Error::TokensLeft { amount: 2 * VARA }));
    game.send(admin, &Action::WithdrawTokens { ft_address: earlier.id, amount: 2 * VARA }).unwrap();
    assert_eq!(game.send(admin, &kill), Ok(Event::Killed { inheritor }));
}

#[test]
fn what_arrived_unasked_goes_back_and_bids_the_pool_and_saved_prizes_do_not() {
    let world = World::default();
    let (arcade, [ann, bob]) = (Arcade::new(&world, Status::StartedWithNativeToken), world.users());
    let (game, admin, token) = (&arcade.game, arcade.admin, ft::deploy(&world, ann));
    arcade.fund(BID);
    game.send(ann, &single(5)).unwrap();
    arcade.gather(&[ann]);
    token.send(ann, &ft::mint(game.id, 7)).unwrap();
    world.chain().system().transfer(bob, game.id, BID, true);

    let send_back = |asset| Action::Return { asset, to: bob };
    assert_refused(game, admin, &send_back(Asset::Native { amount: BID + 1 }), Error::NotSurplus);
    for asset in [Asset::Native { amount: BID }, Asset::Fungible { token: token.id, amount: 7 }] {
        assert_refused(game, bob, &send_back(asset), Error::NotAdmin);
        assert_eq!(game.send(admin, &send_back(asset)), Ok(Event::Returned { asset, to: bob }));
    }
    assert_eq!(
        (gains(&world, [bob], BID), ft::balance(&token, bob), arcade.held()),
        ([0], 7, 2 * BID)
    );
}

#[test]
fn a_prize_waits_for_its_token_however_long_and_its_retry_pays_once() {
    let world = World::default();
    let (token, [ann, bob]) = (Unruly::new(&world, Standard::Fungible), world.users());
    let arcade = Arcade::new(&world, Status::StartedWithFungibleToken { ft_address: token.0.id });
    let game = &arcade.game;
    token.behave(Behaviour::Silent);
    let unfinished = |operation| Err(Error::Unfinished { operation, cause: Cause::NoAnswer });
    assert_eq!(game.send(ann, &single(10)), unfinished(0));
    let withdraw = Action::WithdrawTokens { ft_address: token.0.id, amount: 1 };
    assert_eq!(game.send(arcade.admin, &withdraw), unfinished(1));
    token.behave(Behaviour::Honest);
    assert_refused(game, ann, &Action::Cancel(0), Error::TooLateToCancel);
    assert_refused(game, ann, &Action::Cancel(1), Error::NotYourOperation);
    assert_eq!(
        game.send(arcade.admin, &Action::Cancel(1)),
        Ok(Event::OperationCancelled { operation: 1 })
    );
    world.advance(PATIENCE_BLOCKS);
    assert!(matches!(game.send(bob, &Action::Resume(0)), Ok(Event::SingleGameFinished { .. })));
    // Ann's retry is answered with the prize that Bob collected for her.
    assert!(matches!(game.send(ann, &single(10)), Ok(Event::SingleGameFinished { .. })));
    assert_eq!((token.ran(), arcade.rewards(ann).games_left), (1, 4));
}
