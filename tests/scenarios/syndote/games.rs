//! Whole games between programs.

use super::{audit::Audit, *};
use std::collections::BTreeSet;

fn deeds(turns: &[Turn]) -> impl Iterator<Item = Deed> {
    turns.iter().flat_map(|turn| turn.deeds.iter().copied())
}

fn seeded_games(seeds: std::ops::Range<u64>) {
    let world = World::default();
    let table = Table::empty(&world);
    let [sample, second_sample, squanderer, idler] =
        [None, None, Some(Style::Squanders), Some(Style::Idle)].map(|style| player(&world, style));
    let erratic = [1, 2].map(|seed| player(&world, Some(Style::Erratic(seed))));
    let mut kinds = BTreeSet::new();
    for seed in seeds {
        let mut seats =
            [sample, erratic[0], squanderer, [second_sample, erratic[1], idler][seed as usize % 3]];
        seats.rotate_left(seed as usize % 4);
        table.send(&Action::StartRegistration).unwrap();
        table.seat(seats, Some(seed));
        let turns = table.play();
        Audit::game(seats, &turns, table.state().winner);
        kinds.extend(deeds(&turns).map(|deed| deed.encode()[0]));
    }
    assert_eq!(kinds.len(), 12, "some kind of deed was never audited: {kinds:?}");
}

#[test]
fn the_first_25_seeded_games_end_with_a_winner_and_balanced_books() {
    seeded_games(0..25);
}

#[test]
fn the_other_25_seeded_games_end_with_a_winner_and_balanced_books() {
    seeded_games(25..50);
}

#[test]
fn a_game_that_runs_out_of_gas_tells_the_admin_and_ends_as_it_would_have() {
    let world = World::default();
    let seats = [None; 4].map(|style| player(&world, style));
    let whole = Table::seated(&world, seats, Some(7)).play();

    let table = Table::seated(&world, seats, Some(7));
    table.start(1);
    table.run();
    assert_refused(&table.master, table.admin, &Action::SetSeed(None), Error::AlreadyPlaying);
    let stopped = table.state();
    assert_eq!((stopped.game_status, stopped.reservations), (GameStatus::OutOfGas, 0));
    assert!((50..200).contains(&stopped.current_step), "{}", stopped.current_step);
    let note =
        gtest::Log::builder().payload(Event::GasNeeded { current_step: stopped.current_step });
    assert!(world.chain().system().get_mailbox(table.admin).contains(&note));
    assert_refused(&table.master, table.admin, &Action::Play, Error::NoReservations);

    world.advance(200);
    assert_eq!(table.state(), stopped);
    assert_eq!(table.play(), whole);
}

#[test]
fn one_play_runs_one_loop_across_blocks_and_announces_every_step() {
    let world = World::default();
    let seats = [None; 4].map(|style| player(&world, style));
    let table = Table::seated(&world, seats, None);
    (0..4).for_each(|_| drop(table.send(&Action::ReserveGas)));
    let play = || table.master.call(table.admin, &Action::Play);
    assert_eq!(
        world.together(&[play(), play()]),
        [Ok(Ok(Event::NextRoundFromReservation)), Ok(Err(Error::AlreadyPlaying))]
    );
    let first_block = world.chain().system().block_height();
    let (_, mut events) = table.run();
    assert!(world.chain().system().block_height() > first_block + 1);

    let (turns, winner) = (table.turns(), table.state().winner.unwrap());
    Audit::game(seats, &turns, Some(winner));
    let finished = Event::GameFinished { winner };
    assert_eq!(
        events.split_off(200),
        [(ActorId::zero(), finished.clone()), (table.admin, finished)]
    );
    for (turn, (_, event)) in turns.iter().cloned().zip(events) {
        let ownership = turn
            .properties
            .iter()
            .map(|cell| cell.as_ref().map_or(ActorId::zero(), |cell| cell.0))
            .collect();
        let Turn { step: current_step, player: current_player, players, properties, .. } = turn;
        assert_eq!(
            event,
            Event::Step { players, properties, current_player, ownership, current_step }
        );
    }
    assert_eq!(table.master.view::<Option<ActorId>>("winner", ()), Some(winner));
    assert_eq!(table.master.view::<GameStatus>("game_status", ()), GameStatus::Finished);
    let standings: Vec<(ActorId, u32)> = table.master.view("standings", ());
    assert_eq!(standings.iter().rev().max_by_key(|standing| standing.1).unwrap().0, winner);
    assert_eq!(
        table.master.view::<Option<PlayerInfo>>("player", seats[1]),
        Some(table.state().players[1].1.clone())
    );
    for action in [Action::Play, Action::SetSeed(None)] {
        assert_refused(&table.master, table.admin, &action, Error::GameOver);
    }

    // The chain's one seed served this whole game.
    let dice: Vec<_> = deeds(&turns)
        .filter(|deed| matches!(deed, Deed::Rolled(..)))
        .map(|deed| deed.encode())
        .collect();
    assert!(dice.iter().collect::<BTreeSet<_>>().len() > 30);
    assert!((1..dice.len() / 2).all(|period| dice[period..] != dice[..dice.len() - period]));
    let page = table.master.query(&StateQuery::Turns { after: Some(198), limit: 5 });
    assert_eq!(page, StateReply::Turns(turns[198..].into()));
}

#[test]
fn players_that_loop_panic_or_stay_silent_are_removed_at_a_bounded_cost() {
    let world = World::default();
    let seats = [Some(Style::Loops), Some(Style::Panics), Some(Style::Silent), None]
        .map(|style| player(&world, style));
    let table = Table::seated(&world, seats, Some(1));
    table.start(1);
    let (gas, _) = table.run();
    let turns = table.turns();
    Audit::game(seats, &turns, Some(seats[3]));
    let lost: Vec<_> = deeds(&turns)
        .filter(|deed| matches!(deed, Deed::Lost { defeat: Defeat::NoReply, .. }))
        .collect();
    assert_eq!(lost.len(), 3);
    assert!(gas < PLAYER_GAS + turns.len() as u64 * 5_000_000_000, "{gas}");
}

#[test]
fn a_player_that_floods_the_master_or_dodges_its_rent_is_out_after_five_points() {
    let world = World::default();
    let seats =
        [Some(Style::Floods), Some(Style::Idle), None, None].map(|style| player(&world, style));
    let table = Table::seated(&world, seats, Some(1));
    let turns = table.play();
    Audit::game(seats, &turns, table.state().winner);
    let points = |seat, mistake| {
        deeds(&turns).filter(|deed| *deed == Deed::Penalised { seat, mistake }).count()
    };
    assert_eq!((points(0, Mistake::WrongMove), points(1, Mistake::RentUnpaid)), (5, 5));
    assert!([0, 1].iter().all(|seat| {
        deeds(&turns).any(|deed| deed == Deed::Lost { seat: *seat, defeat: Defeat::Penalties })
    }));
}

#[test]
fn a_player_that_cannot_pay_its_rent_is_bankrupt() {
    let world = World::default();
    let seats = [Some(Style::Squanders), Some(Style::Squanders), Some(Style::Squanders), None]
        .map(|style| player(&world, style));
    // Rents are small, so about one game in several thousand has a bankruptcy.
    let table = Table::seated(&world, seats, Some(4_267));
    let turns = table.play();
    Audit::game(seats, &turns, table.state().winner);
    assert!(deeds(&turns).any(|deed| matches!(deed, Deed::Lost { defeat: Defeat::Bankrupt, .. })));
}
