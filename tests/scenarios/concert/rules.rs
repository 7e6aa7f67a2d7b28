use super::*;
use gearkit_testing::Failure;
use multi_token_io::Action as TokenAction;
use parity_scale_codec::Encode;

#[test]
fn one_concert_after_another_turns_every_buyers_tickets_into_nfts() {
    let world = World::default();
    let (hall, [bob, carol]) = (Hall::new(&world), world.users());
    for concert_id in 0..2 {
        assert_eq!(hall.announce(10), concert_id);
        assert_eq!(
            hall.venue.send(bob, &buy(&["A1", "A2"])),
            Ok(Event::Purchase { concert_id, amount: 2 })
        );
        hall.venue.send(carol, &Action::BuyTickets { amount: 1, metadata: vec![None] }).unwrap();
        hall.venue.send(bob, &buy(&["B1"])).unwrap();
        assert_eq!(
            ([bob, carol].map(|buyer| hall.tickets(buyer)), hall.concert().tickets_left),
            ([3, 1], 6)
        );

        let state: State = hall.venue.state();
        assert_eq!(hall.venue.view::<Concert>("current_concert", ()), state.concert);
        assert_eq!(hall.venue.view::<Vec<ActorId>>("buyers", ()), [bob.min(carol), bob.max(carol)]);
        assert_eq!(hall.venue.view::<Vec<Ticket>>("user_tickets", bob)[2].metadata, seat("B1"));
        let page = StateQuery::Tickets {
            concert_id,
            after: Some((state.tickets[0].buyer, state.tickets[0].nft_id)),
            limit: 2,
        };
        assert_eq!(
            hall.venue.send(bob, &Action::Query(page)),
            Ok(Event::Answer(StateReply::Tickets(state.tickets[1..3].into())))
        );

        assert_eq!(hall.venue.send(hall.owner, &Action::Hold), Ok(Event::Hold { concert_id }));
        assert_eq!([bob, carol].map(|buyer| hall.tickets(buyer)), [0, 0]);
        assert!(state.tickets.iter().all(|ticket| multi::balance(
            &hall.token,
            ticket.buyer,
            ticket.nft_id
        ) == 1));
    }
    assert_eq!(hall.souvenirs(bob), ["A1", "A2", "B1", "A1", "A2", "B1"]);
    assert_eq!((hall.souvenirs(carol).len(), hall.venue.state::<State>().tickets), (2, vec![]));
}

#[test]
fn two_programs_can_share_one_multi_token() {
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    let second: Program<ConcertMetadata> =
        world.deploy("concert", bob, &InitConcert { owner_id: bob, mtk_contract: hall.token.id });
    for grant in [
        TokenAction::GrantMinterRole { to: second.id },
        TokenAction::GrantBurnerRole { to: second.id },
    ] {
        hall.token.send(hall.owner, &grant).unwrap();
    }
    for (venue, owner, token_id) in [(&hall.venue, hall.owner, 0), (&second, bob, u128::MAX)] {
        venue.send(owner, &create(owner, 1, token_id)).unwrap();
        venue.send(bob, &buy(&["A1"])).unwrap();
        assert_eq!(venue.send(owner, &Action::Hold), Ok(Event::Hold { concert_id: 0 }));
    }
    assert_eq!(hall.souvenirs(bob).len(), 2);
}

#[test]
fn each_refusal_names_its_cause() {
    let world = World::default();
    let (hall, [creator, bob]) = (Hall::new(&world), world.users());
    let init = InitConcert { owner_id: bob, mtk_contract: ActorId::zero() }.encode();
    assert_eq!(
        world.try_deploy::<()>("concert", bob, init, 0).err(),
        Some(Failure::Panic("ZeroAddress".into()))
    );
    let refuse = |from, action, error| assert_refused(&hall.venue, from, &action, error);
    let wordy = Action::Create {
        creator,
        name: "x".repeat(16 * 1024 + 1),
        description: String::new(),
        number_of_tickets: 1,
        date: 0,
        token_id: 1,
    };
    refuse(bob, create(bob, 1, 1), Error::NotOwner);
    refuse(hall.owner, create(ActorId::zero(), 1, 1), Error::ZeroAddress);
    for own in [hall.venue.id, hall.token.id] {
        refuse(hall.owner, create(own, 1, 1), Error::InvalidRecipient);
    }
    refuse(hall.owner, create(creator, 0, 1), Error::ZeroTickets);
    refuse(hall.owner, wordy, Error::TextTooLong { max: 16 * 1024 });
    refuse(bob, buy(&["A1"]), Error::NotRunning);
    refuse(creator, Action::Hold, Error::NotRunning);
    refuse(bob, Action::Resume(0), Error::NoSuchOperation);
    refuse(bob, Action::Withdraw, Error::NothingToWithdraw);

    let created = Event::Creation { creator, concert_id: 0, number_of_tickets: 101, date: 7 };
    assert_eq!(hall.venue.send(hall.owner, &create(creator, 101, 1)), Ok(created));
    refuse(hall.owner, create(creator, 1, 2), Error::AlreadyRunning);
    refuse(bob, buy(&[]), Error::ZeroTickets);
    refuse(bob, buy(&[""; 101]), Error::TooManyTickets { max: 100 });
    refuse(bob, buy(&[""; 102]), Error::NotEnoughTickets { left: 101 });
    refuse(bob, Action::BuyTickets { amount: 2, metadata: vec![None] }, Error::MetadataMismatch);
    refuse(bob, buy(&[&"x".repeat(2_049)]), Error::TextTooLong { max: 2_048 });
    refuse(bob, Action::Hold, Error::NotCreator);
    hall.venue.send(creator, &Action::Hold).unwrap();
    refuse(hall.owner, create(creator, 1, 1), Error::TokenIdUsed);
}

#[test]
fn concurrent_buyers_cannot_oversell_and_a_failed_mint_uses_up_nothing() {
    let world = World::default();
    let (hall, [bob, carol]) = (Hall::new(&world), world.users());
    hall.announce(3);
    hall.token.send(hall.owner, &TokenAction::RevokeMinterRole { from: hall.venue.id }).unwrap();
    assert_refused(&hall.venue, bob, &buy(&["A1", "A2"]), Error::TokenRefused(Cause::NotAllowed));
    hall.token.send(hall.owner, &TokenAction::GrantMinterRole { to: hall.venue.id }).unwrap();
    let replies =
        world.together(&[bob, carol].map(|buyer| hall.venue.call(buyer, &buy(&["A1", "A2"]))));
    assert_eq!(
        replies,
        [
            Ok(Ok(Event::Purchase { concert_id: 0, amount: 2 })),
            Ok(Err(Error::NotEnoughTickets { left: 1 }))
        ]
    );
}

#[test]
fn a_ticket_that_was_passed_on_blocks_nothing_and_becomes_one_nft() {
    let world = World::default();
    let (hall, [bob, carol, friend, stranger]) = (Hall::new(&world), world.users());
    let redeem = Action::Redeem { concert_id: hall.announce(10) };
    hall.venue.send(bob, &buy(&["A1", "A2", "A3"])).unwrap();
    hall.venue.send(carol, &buy(&["B1"])).unwrap();
    hall.pass_on(bob, friend, 1);
    hall.pass_on(carol, friend, 1);
    assert_refused(&hall.venue, friend, &redeem, Error::NothingToRedeem);
    hall.hold();
    assert_eq!(
        (hall.souvenirs(bob), hall.souvenirs(carol).len()),
        (vec!["A1".to_owned(), "A2".into()], 0)
    );

    // Also while the next concert is on sale.
    hall.announce(1);
    for account in [stranger, carol] {
        assert_refused(&hall.venue, account, &redeem, Error::NothingToRedeem);
    }
    assert!(
        matches!(hall.venue.send(friend, &redeem), Ok(Event::Converted { nft_ids, .. }) if nft_ids.len() == 2)
    );
    assert_refused(&hall.venue, friend, &redeem, Error::NothingToRedeem);
    assert_eq!(
        (hall.souvenirs(friend), multi::balance(&hall.token, friend, 1)),
        (vec!["A3".to_owned(), "B1".into()], 0)
    );
}

#[test]
fn hold_waits_for_a_missing_role_and_loses_no_ticket() {
    let world = World::default();
    let (hall, bob) = (Hall::new(&world), world.user());
    let (venue, admin) =
        (hall.venue.id, |action| drop(hall.token.send(hall.owner, &action).unwrap()));
    hall.announce(5);
    hall.venue.send(bob, &buy(&["A1"])).unwrap();
    admin(TokenAction::RevokeBurnerRole { from: venue });
    admin(TokenAction::RevokeMinterRole { from: venue });
    assert_eq!(
        hall.venue.send(hall.owner, &Action::Hold),
        Err(Error::TokenRefused(Cause::NotAllowed))
    );
    assert_refused(&hall.venue, bob, &buy(&["A2"]), Error::SaleClosed);
    admin(TokenAction::GrantBurnerRole { to: venue });
    assert_eq!(
        hall.venue.send(bob, &Action::Hold),
        Err(Error::Unfinished { operation: 3, cause: Cause::NotAllowed })
    );
    admin(TokenAction::GrantMinterRole { to: venue });
    hall.hold();
    assert_eq!((hall.souvenirs(bob), hall.tickets(bob)), (vec!["A1".to_owned()], 0));
}

#[test]
fn a_large_audience_with_the_longest_metadata_takes_several_messages() {
    let world = World::default();
    let (hall, longest) = (Hall::new(&world), "x".repeat(2_048));
    hall.announce(1_000);
    let buyers: Vec<_> =
        [100, 100, 100].into_iter().chain([1; 50]).map(|count| (world.user(), count)).collect();
    for (buyer, count) in &buyers {
        // An overdue call has this much gas for itself and its reply.
        let purchase = hall.venue.call(*buyer, &buy(&vec![&*longest; *count])).gas(200_000_000_000);
        purchase.run().reply.unwrap().unwrap();
    }
    let replies = std::iter::repeat_with(|| hall.venue.send(hall.owner, &Action::Hold));
    assert_eq!(
        replies.take_while(|reply| *reply == Ok(Event::TicketsLeft { concert_id: 0 })).count(),
        2
    );
    assert!(!hall.concert().running);
    assert!(buyers.iter().all(|(buyer, count)| hall.souvenirs(*buyer).len() == *count));
}
