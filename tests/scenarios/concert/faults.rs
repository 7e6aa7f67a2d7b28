use super::*;
use crate::stewardship::blocks;
use gearkit_testing::sweep::{Case, Expect, sweep};
use parity_scale_codec::Encode;

#[test]
fn sweep_buy_tickets() {
    let world = World::default();
    let hall = &Hall::new(&world);
    sweep("concert BuyTickets", &world, Expect::Done, 4, || {
        let [buyer, rival] = world.users();
        let concert_id = hall.announce(3);
        // The last concert may have been called off, so the rival's plain purchase has to wait.
        world.advance(blocks(gearkit_io::terms::NOTICE));
        Case {
            action: hall.venue.call(buyer, &buy_for(concert_id, 0, &["A1", "A2"])).untyped(),
            rival: hall.venue.call(rival, &buy(&["B1", "B2"])).untyped(),
            open: open(&hall.venue),
            check: Box::new(move |_| {
                let tickets = [buyer, rival].map(|account| hall.tickets(account));
                assert!([[0, 0], [2, 0], [0, 2]].contains(&tickets), "{tickets:?}");
                assert_eq!(hall.concert().tickets_left, u128::from(3 - tickets[0] - tickets[1]));
                hall.hold();
                assert_eq!(
                    [buyer, rival].map(|account| hall.souvenirs(account).len() as u64),
                    tickets
                );
                tickets[0] == 2
            }),
        }
    });
}

#[test]
fn sweep_create() {
    let world = World::default();
    let (hall, mut token_id) = (&Hall::new(&world), 0);
    sweep("concert Create", &world, Expect::Done, 4, || {
        token_id += 2;
        let creating = |id| hall.venue.call(hall.owner, &create(hall.owner, 5, id)).untyped();
        let before = hall.concert();
        Case {
            action: creating(token_id),
            rival: creating(token_id + 1),
            open: open(&hall.venue),
            check: Box::new(move |_| {
                let after = hall.concert();
                if after.running {
                    assert_eq!(
                        after.concert_id,
                        before.concert_id + u128::from(before.sale_closed)
                    );
                    hall.hold();
                }
                after.token_id == token_id
            }),
        }
    });
}

#[test]
fn sweep_hold() {
    let world = World::default();
    let hall = &Hall::new(&world);
    sweep("concert Hold", &world, Expect::BatchDone, 14, || {
        let [first, second, friend] = world.users();
        let concert_id = hall.announce(3);
        hall.venue.send(first, &buy(&["A1", "A2"])).unwrap();
        hall.venue.send(second, &buy(&["B1"])).unwrap();
        let passing = multi::transfer(first, friend, &[(hall.ticket_id.get() as u64, 1)]);
        Case {
            action: hall.venue.call(hall.owner, &Action::Hold).untyped(),
            rival: hall.token.call(first, &passing).untyped(),
            open: open(&hall.venue),
            check: Box::new(move |_| {
                let held = !hall.concert().running;
                for account in
                    [first, friend].into_iter().filter(|account| hall.tickets(*account) > 0)
                {
                    hall.venue.send(account, &Action::Redeem { concert_id }).unwrap();
                }
                let mut seats =
                    [first, second, friend].map(|account| hall.souvenirs(account)).concat();
                seats.sort();
                assert_eq!(seats, ["A1", "A2", "B1"]);
                assert_eq!([first, second, friend].map(|account| hall.tickets(account)), [0; 3]);
                held
            }),
        }
    });
}

#[test]
fn sweep_redeem() {
    let world = World::default();
    let hall = &Hall::new(&world);
    sweep("concert Redeem", &world, Expect::Done, 8, || {
        let [buyer, friend, rival] = world.users();
        let redeem = Action::Redeem { concert_id: hall.announce(2) };
        hall.venue.send(buyer, &buy(&["A1", "A2"])).unwrap();
        hall.pass_on(buyer, friend, 1);
        hall.pass_on(buyer, rival, 1);
        hall.hold();
        Case {
            action: hall.venue.call(friend, &redeem).untyped(),
            rival: hall.venue.call(rival, &redeem).untyped(),
            open: open(&hall.venue),
            check: Box::new(move |_| {
                let redeemed = hall.tickets(friend) == 0;
                for account in [friend, rival] {
                    assert_eq!(hall.tickets(account) as usize + hall.souvenirs(account).len(), 1);
                    // This may be answered for a redemption that a stranger finished, but only once.
                    let _ = hall.venue.send(account, &redeem);
                    assert_eq!(hall.venue.send(account, &redeem), Err(Error::NothingToRedeem));
                    assert_eq!((hall.tickets(account), hall.souvenirs(account).len()), (0, 1));
                }
                assert_ne!(hall.souvenirs(friend), hall.souvenirs(rival));
                redeemed
            }),
        }
    });
}

#[test]
fn whatever_the_token_does_each_ticket_is_burnt_once_and_minted_once() {
    let callback = Behaviour::CallsBack(Action::Hold.encode());
    for behaviour in
        [Behaviour::Panics, Behaviour::Silent, Behaviour::Late(30), Behaviour::Garbage, callback]
    {
        let world = World::default();
        let (token, [owner, bob, carol]) = (Unruly::new(&world, Standard::Multi), world.users());
        let venue: Program<ConcertMetadata> = world.deploy(
            "concert",
            owner,
            &InitConcert { owner_id: owner, mtk_contract: token.0.id },
        );
        venue.send(owner, &create(owner, 5, 1)).unwrap();
        [bob, carol].into_iter().for_each(|buyer| drop(venue.send(buyer, &buy(&["A1"])).unwrap()));
        token.behave(behaviour.clone());
        venue.call(owner, &Action::Hold).run_raw();
        token.behave(Behaviour::Honest);
        world.advance(50);
        let _ = venue.send(owner, &Action::Hold);
        let state: State = venue.state();
        // The supply, and for each buyer: the tickets' mint, the balance, the burn and the NFT's mint.
        assert_eq!(
            (token.ran(), state.concert.running, state.operations),
            (1 + 2 * 4, false, vec![]),
            "{behaviour:?}"
        );
    }
}

#[test]
fn a_strangers_starved_redeem_keeps_no_seat_from_its_holder() {
    let world = World::default();
    let (hall, [buyer, friend, stranger]) = (Hall::new(&world), world.users());
    let redeem = Action::Redeem { concert_id: hall.announce(1) };
    hall.venue.send(buyer, &buy(&["A1"])).unwrap();
    hall.pass_on(buyer, friend, 1);
    hall.hold();
    hall.venue.call(stranger, &redeem).gas(1_800_000_000).run().reply.unwrap_err();
    assert_eq!(operations(&hall.venue).len(), 1);
    hall.venue.send(friend, &redeem).unwrap();
    assert_eq!(hall.souvenirs(friend), ["A1"]);
}

#[test]
fn two_holds_at_once_convert_all_that_a_buyer_still_has() {
    let world = World::default();
    let (hall, [buyer, friend]) = (Hall::new(&world), world.users());
    hall.announce(40);
    hall.venue.send(buyer, &buy(&["seat"; 40])).unwrap();
    hall.pass_on(buyer, friend, 1);
    world.together(&[(); 2].map(|()| hall.venue.call(hall.owner, &Action::Hold)));
    hall.hold();
    assert_eq!((hall.souvenirs(buyer).len(), hall.tickets(buyer)), (39, 0));
}
