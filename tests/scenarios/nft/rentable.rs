use super::*;
use gearkit_io::Extended::{Base, Own};
use gearkit_testing::BLOCK_MS;
use rentable_nft_io::{
    MAX_LEASE, RentAction, RentError, RentEvent, RentQuery, RentReply, RentableNftMetadata,
    UserInfo,
};

type Rentable<'w> = Program<'w, RentableNftMetadata>;

/// Alice is the admin, and bob owns token 0.
fn deploy(world: &World) -> (Rentable<'_>, [ActorId; 3]) {
    let users = world.users();
    let nft: Rentable = world.deploy("rentable_nft", users[0], &init(None));
    nft.send(users[0], &Base(mint(users[1])));
    (nft, users)
}

fn set_user(transaction_id: TxId, address: ActorId, expires: u64) -> rentable_nft_io::Action {
    Own(RentAction::SetUser { token_id: 0, address, expires, transaction_id })
}

/// By query and by metawasm function, which must agree.
fn user(nft: &Rentable) -> ActorId {
    let user = nft.view("user_of", 0_u128);
    assert_eq!(nft.query(&Own(RentQuery::UserOf { token_id: 0 })), Own(RentReply::UserOf(user)));
    user
}

#[test]
fn the_user_lasts_until_it_expires() {
    let world = World::default();
    let (nft, [alice, bob, carol]) = deploy(&world);
    let expires = world.next_time() + 4 * BLOCK_MS;
    let rented = nft.call(bob, &set_user(0, carol, expires)).run();
    let event = Own(RentEvent::UpdateUser { token_id: 0, address: carol, expires });
    assert_eq!((rented.announced(), rented.reply), (vec![event.clone()], Ok(event)));
    assert_eq!(
        nft.send(alice, &Own(RentAction::UserExpires { token_id: 0 })),
        Own(RentEvent::UserExpires { expires })
    );
    assert_refused(&nft, carol, &transfer(carol, 0), Error::NotAllowedToTransfer);

    let ask = || nft.send(alice, &Own(RentAction::UserOf { token_id: 0 }));
    assert_eq!((ask(), user(&nft)), (Own(RentEvent::UserOf { address: carol }), carol));
    assert_eq!((ask(), user(&nft)), (Own(RentEvent::UserOf { address: ZERO }), ZERO));
    assert_eq!(nft.view::<u64>("user_expires", 0_u128), expires);
    let page = Own(RentAction::Query(Own(RentQuery::Users { after: None, limit: 5 })));
    let users = Own(RentReply::Users(vec![(0, UserInfo { address: carol, expires })]));
    assert_eq!(nft.send(alice, &page), Own(RentEvent::Answer(users)));
    assert_eq!(nft.query(&Own(RentQuery::All)), Own(RentReply::All(nft.state())));
}

#[test]
fn only_the_owner_or_an_approved_account_sets_the_user_and_only_once() {
    let world = World::default();
    let (nft, [alice, bob, carol]) = deploy(&world);
    nft.send(bob, &set_user(0, carol, u64::MAX));
    assert_refused(&nft, carol, &set_user(0, alice, u64::MAX), Error::NotAllowedToTransfer);
    nft.send(bob, &Base(approve(alice, 0)));
    nft.send(alice, &set_user(0, alice, u64::MAX));
    assert_eq!(
        nft.send(bob, &set_user(0, carol, u64::MAX)),
        Base(Event::TxAlreadyExists { minted: None })
    );
    assert_refused(&nft, bob, &set_user(0, bob, 1), Error::TxIdReused);
    assert_eq!(user(&nft), alice);

    nft.send(bob, &set_user(1, ZERO, u64::MAX));
    assert_eq!(nft.state::<rentable_nft_io::State>().users_info, []);
    let token_id = 7;
    for missing in [
        RentAction::SetUser { token_id, address: bob, expires: 1, transaction_id: 2 },
        RentAction::UserOf { token_id },
        RentAction::UserExpires { token_id },
    ] {
        assert_refused(&nft, bob, &missing, Error::TokenNotFound);
    }
}

#[test]
fn a_transfer_to_another_owner_or_a_burn_ends_the_rental() {
    let world = World::default();
    let (nft, [alice, bob, carol]) = deploy(&world);
    let ended = [RentEvent::UpdateUser { token_id: 0, address: ZERO, expires: 0 }];
    nft.send(bob, &set_user(0, carol, u64::MAX));
    nft.send(bob, &Base(transfer(bob, 0)));
    assert_eq!(user(&nft), carol);
    assert_eq!(nft.call(bob, &Base(transfer(alice, 0))).run().announced::<RentEvent>(), ended);
    assert_eq!(user(&nft), ZERO);

    nft.send(alice, &set_user(0, carol, u64::MAX));
    assert_eq!(
        nft.call(alice, &Base(Action::Burn { token_id: 0 })).run().announced::<RentEvent>(),
        ended
    );
    assert_eq!(
        nft.query(&Own(RentQuery::UserExpires { token_id: 0 })),
        Own(RentReply::UserExpires(0))
    );
}

fn lease(transaction_id: TxId, address: ActorId, expires: u64) -> rentable_nft_io::Action {
    Own(RentAction::Lease { token_id: 0, address, expires, transaction_id })
}

fn leased_until(nft: &Rentable) -> Option<u64> {
    match nft.query(&Own(RentQuery::LeasedUntil { token_id: 0 })) {
        Own(RentReply::LeasedUntil(until)) => until,
        other => panic!("{other:?}"),
    }
}

#[test]
fn nobody_but_its_user_can_cut_a_lease_short() {
    let world = World::default();
    let (nft, [alice, bob, carol]) = deploy(&world);
    let until = world.next_time() + 100 * BLOCK_MS;
    let event = RentEvent::UpdateUser { token_id: 0, address: carol, expires: until };
    assert_eq!(nft.send(bob, &lease(0, carol, until)), Own(event));
    for (from, action) in [
        (bob, set_user(1, ZERO, 0)),
        (bob, set_user(1, alice, until)),
        (bob, lease(1, alice, until)),
        (bob, Base(transfer(alice, 0))),
        (bob, Base(Action::Burn { token_id: 0 })),
        (alice, Base(Action::BurnTx { tx_id: 0, from: bob, token_id: 0 })),
    ] {
        assert_refused(&nft, from, &action, RentError::Leased { until });
    }
    for (from, action) in [(alice, set_user(0, ZERO, 0)), (carol, lease(0, carol, until + 1))] {
        assert_refused(&nft, from, &action, Error::NotAllowedToTransfer);
    }
    assert_eq!((user(&nft), leased_until(&nft)), (carol, Some(until)));

    nft.send(carol, &set_user(0, ZERO, 0));
    assert_eq!((user(&nft), leased_until(&nft)), (ZERO, None));
    nft.send(bob, &Base(transfer(alice, 0)));
}

#[test]
fn a_lease_ends_within_a_year_and_frees_the_token() {
    let world = World::default();
    let (nft, [alice, bob, carol]) = deploy(&world);
    for length in [0, MAX_LEASE + 1] {
        let action = lease(0, carol, world.next_time() + length);
        assert_refused(&nft, bob, &action, RentError::InvalidExpiry { max: MAX_LEASE });
    }
    let soon = world.next_time() + 10 * BLOCK_MS;
    assert_refused(&nft, bob, &lease(0, ZERO, soon), Error::ZeroAddress);
    for action in [lease(0, nft.id, soon), set_user(0, nft.id, soon)] {
        assert_refused(&nft, bob, &action, Error::InvalidRecipient);
    }
    nft.send(bob, &lease(0, carol, soon));
    world.advance(10);
    assert_eq!((user(&nft), leased_until(&nft)), (ZERO, None));
    nft.send(bob, &Base(transfer(alice, 0)));

    let in_a_year = world.next_time() + MAX_LEASE;
    nft.send(alice, &lease(0, carol, in_a_year));
    assert_eq!(leased_until(&nft), Some(in_a_year));
}
