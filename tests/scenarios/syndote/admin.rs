//! The admin's role, and a table whose admin has gone.

use super::*;
use crate::stewardship::*;
use gearkit_testing::sweep::{TermsCase, sweep_terms};

#[test]
fn the_admin_passes_the_role_on() {
    let world = World::default();
    let table = Table::empty(&world);
    let master = &table.master;
    assert_refused(master, table.admin, &Action::ChangeAdmin(master.id), Error::InvalidRecipient);
    let role = Role {
        step: steps!(master, Action::Handover, Event::Handover, Error::Handover),
        shown: &|| (table.state().admin, offers!(master, syndote_io, Offers)),
        works_for: &|account| master.send(account, &Action::SetSeed(None)) != Err(Error::NotAdmin),
    };
    assert_passes_on(&world, table.admin, role);
}

#[test]
fn what_arrived_unasked_goes_back() {
    let world = World::default();
    let Table { master, admin } = Table::empty(&world);
    let errors = [Error::NotAdmin, Error::ZeroAddress, Error::InvalidRecipient, Error::NotSurplus];
    assert_returns(&world, (master.id, admin), returns!(master, Action, Event), errors);
}

#[test]
fn a_seat_is_taken_in_the_game_that_was_seen() {
    let world = World::default();
    let (table, [player]) = (Table::empty(&world), world.users());
    table.send(&Action::StartRegistration).unwrap();
    let register = |game| Action::RegisterFor { player, game };
    assert_refused(&table.master, player, &register(0), Error::TermsChanged);
    assert_eq!(table.master.query(&StateQuery::Game), StateReply::Game(1));
    assert_eq!(table.master.send(player, &register(1)), Ok(Event::Registered));
    assert_refused(&table.master, player, &register(1), Error::AlreadyRegistered);
}

#[test]
fn after_a_still_week_anyone_starts_or_clears_the_table() {
    let world = World::default();
    let seats = [None; 4].map(|style| player(&world, style));
    let ([played, cleared], anyone) = ([(); 2].map(|()| Table::empty(&world)), world.user());
    world.advance(100);
    [&played, &cleared].into_iter().for_each(|table| table.seat(seats, Some(7)));
    world.advance(blocks(ADMIN_TIMEOUT) - 20);
    assert_refused(&played.master, anyone, &Action::Play, Error::NotAdmin);
    assert_refused(&cleared.master, anyone, &Action::StartRegistration, Error::NotAdmin);
    world.advance(20);
    assert_refused(&played.master, anyone, &Action::SetSeed(None), Error::NotAdmin);

    assert_eq!(
        cleared.master.send(anyone, &Action::StartRegistration),
        Ok(Event::StartRegistration)
    );
    assert_refused(&cleared.master, anyone, &Action::StartRegistration, Error::NotAdmin);
    (0..4).for_each(|_| _ = played.master.send(anyone, &Action::ReserveGas).unwrap());
    assert_eq!(played.master.send(anyone, &Action::Play), Ok(Event::NextRoundFromReservation));
    played.run();
    assert_eq!(played.state().game_status, GameStatus::Finished);
    assert_refused(&played.master, anyone, &Action::StartRegistration, Error::NotAdmin);
}

#[test]
fn a_table_with_no_admin_serves_one_game_after_another() {
    let world = World::default();
    let table = Table::seated(&world, [None; 4].map(|style| player(&world, style)), Some(7));
    table.send(&Action::Handover(Handover::GiveUp)).unwrap();
    assert_eq!(table.send(&Action::StartRegistration), Err(Error::NotAdmin));
    table.start(4);
    let (_, events) = table.run();
    assert_eq!(
        events.iter().filter(|(_, event)| matches!(event, Event::GameFinished { .. })).count(),
        1
    );
    assert_eq!(table.send(&Action::StartRegistration), Ok(Event::StartRegistration));
}

#[test]
fn sweep_terms_of_register_for() {
    let world = World::default();
    let (table, player) = (&Table::empty(&world), world.user());
    sweep_terms("syndote RegisterFor", &world, || {
        table.send(&Action::StartRegistration).unwrap();
        let seen = table.master.query(&StateQuery::Game);
        let StateReply::Game(game) = seen else { panic!() };
        TermsCase {
            action: table.master.call(player, &Action::RegisterFor { player, game }).untyped(),
            change: vec![table.master.call(table.admin, &Action::StartRegistration).untyped()],
            open: Box::new(|_| Vec::new()),
            check: Box::new(move || {
                let is_seated = !table.state().players.is_empty();
                assert!(!is_seated || table.master.query(&StateQuery::Game) == seen);
                is_seated
            }),
        }
    });
}
