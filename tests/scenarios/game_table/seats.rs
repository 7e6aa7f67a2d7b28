//! Nobody keeps a seat from others without playing.

use super::*;

const TAKEN: Result<Event, Error> = Err(Error::Game(Refusal::SeatsTaken));

fn join(parlour: &Parlour, newcomer: ActorId, deposit: u128) -> Result<Event, Error> {
    parlour.table.call(newcomer, &Action::Join).value(deposit).run().reply.unwrap()
}

#[test]
fn an_idle_player_gives_way_to_a_newcomer_and_gets_its_balance() {
    let world = World::default();
    let (parlour, [first, second]) = (Parlour::new(&world, CONFIG, [20, 30], 0), world.users());
    world.advance(TIMEOUT_BLOCKS - 2);
    assert_eq!(join(&parlour, first, CHIP), TAKEN);
    // One who cannot sit down unseats nobody.
    assert_eq!(
        join(&parlour, first, VARA),
        Err(Error::Game(Refusal::NotEnoughChips { balance: VARA }))
    );
    assert_eq!(parlour.state().table.players, parlour.players);

    let payouts = vec![(parlour.players[0], 20 * CHIP)];
    assert_eq!(join(&parlour, first, CHIP), Ok(Event::Handled(Report { logs: vec![], payouts })));
    assert_eq!(join(&parlour, second, CHIP), TAKEN);
    parlour.table.send(first, &Action::Play(Move::Ready)).unwrap();
    world.advance(TIMEOUT_BLOCKS + 1);
    assert_eq!((parlour.state().table.players, parlour.close()), (vec![first], [0, 0]));
}

#[test]
fn messages_that_play_no_hand_keep_no_seat() {
    let world = World::default();
    let (parlour, newcomer) = (Parlour::new(&world, CONFIG, [20, 20], 0), world.user());
    world.advance(TIMEOUT_BLOCKS);
    parlour.send(0, Action::Deposit);
    parlour.send(0, Action::Play(Move::CashOut(0)));
    parlour.send(1, Action::Leave);
    join(&parlour, parlour.players[1], CHIP).unwrap();
    parlour.send(0, Action::Play(Move::Ready));
    join(&parlour, newcomer, CHIP).unwrap();
    assert_eq!(parlour.state().table.players, [parlour.players[0], newcomer]);
}

#[test]
fn players_who_come_back_to_a_free_table_have_their_time_again() {
    let world = World::default();
    let (parlour, newcomer) = (Parlour::new(&world, CONFIG, [20, 20], 0), world.user());
    parlour.send(1, Action::Leave);
    world.advance(TIMEOUT_BLOCKS);
    join(&parlour, parlour.players[1], CHIP).unwrap();
    assert_eq!(join(&parlour, newcomer, CHIP), TAKEN);
}

#[test]
fn players_may_pause_while_nobody_waits_and_a_hand_keeps_their_seats() {
    let world = World::default();
    let (parlour, newcomer) = (Parlour::new(&world, CONFIG, [20, 20], 0), world.user());
    world.advance(10 * TIMEOUT_BLOCKS);
    parlour.deal();
    assert_eq!(join(&parlour, newcomer, CHIP), TAKEN);
    parlour.bet(&[Move::Fold]);
    assert_eq!(join(&parlour, newcomer, CHIP), TAKEN);
    world.advance(TIMEOUT_BLOCKS);
    join(&parlour, newcomer, CHIP).unwrap();
    assert_eq!(parlour.close(), [-1, 1]);
}
