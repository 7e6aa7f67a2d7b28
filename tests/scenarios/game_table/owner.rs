use super::*;
use crate::stewardship::*;

#[test]
fn the_owner_passes_the_table_on() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    let table = &parlour.table;
    let role = Role {
        step: steps!(table, Action::Handover, Event::Handover, Error::Handover),
        shown: &|| (parlour.state().table.owner, offers!(table, game_table_io, Offers)),
        works_for: &|account| table.send(account, &Action::CollectRake) != Err(Error::NotOwner),
    };
    assert_passes_on(&world, parlour.owner, role);
}

#[test]
fn giving_up_strands_no_rake_and_no_bonus() {
    let world = World::default();
    let parlour = Parlour::new(&world, Config { rake: 1_000, ..CONFIG }, [20, 20], 0);
    let (table, owner, give_up) =
        (&parlour.table, parlour.owner, Action::Handover(Handover::GiveUp));
    parlour.deal();
    parlour.bet(&[Move::Fold]);
    assert_refused(table, owner, &give_up, Error::Handover(HandoverError::InUse));
    table.send(owner, &Action::CollectRake).unwrap();
    table
        .call(owner, &Action::AddBonus { name: "spare".into() })
        .value(VARA)
        .run()
        .reply
        .unwrap()
        .unwrap();
    assert_refused(table, owner, &give_up, Error::Handover(HandoverError::InUse));
    table.send(owner, &Action::TakeBonus { name: "spare".into() }).unwrap();
    table.send(owner, &give_up).unwrap();

    parlour.deal();
    parlour.send(1, Action::Play(Move::Fold));
    parlour.bet(&[]);
    parlour.close();
    assert_eq!((parlour.state().game.hands, world.balance(table.id)), (2, VARA));
}

#[test]
fn what_arrived_unasked_goes_back_and_nothing_that_is_owed() {
    use parity_scale_codec::Encode;
    let world = World::default();
    let parlour = Parlour::new(&world, Config { rake: 1_000, ..CONFIG }, [20, 20], 0);
    let (table, owner) = (&parlour.table, parlour.owner);
    parlour.deal();
    parlour.bet(&[Move::Fold]);
    table
        .call(owner, &Action::AddBonus { name: BONUS.into() })
        .value(CHIP)
        .run()
        .reply
        .unwrap()
        .unwrap();
    // A program that is unseated leaves its balance as a credit.
    parlour.send(1, Action::Leave);
    let relay = world.try_deploy::<()>("fixtures/relay", owner, vec![], 0).unwrap();
    relay.raw::<()>(owner, (table.id, Action::Join.encode()).encode()).value(CHIP).run_raw();
    parlour.send(0, Action::Play(Move::Ready));
    world.advance(TIMEOUT_BLOCKS + 1);
    assert_eq!(table.query(&StateQuery::Credit(relay.id)), StateReply::Credit(CHIP));

    let errors = [Error::NotOwner, Error::ZeroAddress, Error::InvalidRecipient, Error::NotSurplus];
    assert_returns(&world, (table.id, owner), returns!(table, Action, Event), errors);
}
