use super::*;
use crate::oracles::{self, TestChain};
use Move::*;

#[test]
fn delayed_messages_fold_for_a_slow_player_and_unseat_an_idle_one() {
    let world = World::default();
    let parlour = Parlour::new(&world, CONFIG, [20, 20], 0);
    parlour.deal();
    parlour.bet(&[Raise(CHIP)]);
    assert_refused(&parlour.table, world.user(), &Action::Tick, Error::NothingOverdue);
    let expire = Action::Expire { as_of: u64::MAX };
    assert_refused(&parlour.table, parlour.owner, &expire, Error::NotTheTable);
    let events: Vec<Event> = announced(&world.advance(TIMEOUT_BLOCKS).events);
    assert!(
        matches!(&events[..], [Event::Handled(Report { logs, .. })] if logs[0].1.contains("took too long")),
        "{events:?}"
    );
    parlour.bet(&[]);

    parlour.send(0, Action::Play(Ready));
    world.advance(TIMEOUT_BLOCKS + 1);
    assert_eq!(
        (parlour.state().table.players, parlour.close()),
        (vec![parlour.players[0]], [1, -1])
    );
}

#[test]
fn the_timer_outlives_slow_play() {
    let world = World::default();
    let parlour = Parlour::new(&world, Config { ranks: 2, ..CONFIG }, [50, 50], 0);
    parlour.deal();
    for turn in 0..40 {
        world.advance(TIMEOUT_BLOCKS * 2 / 3);
        parlour.send(turn % 2, Action::Play(Raise(CHIP)));
    }
    // The first seat folds by a timeout, and then forfeits by another.
    world.advance(2 * TIMEOUT_BLOCKS + 2);
    assert_eq!(parlour.state().table.players, [parlour.players[1]]);
}

#[test]
fn a_tick_behind_heavy_messages_does_not_overtake_a_prompt_step() {
    let world = World::default();
    let parlour =
        Parlour::new(&world, Config { action_timeout: MIN_TIMEOUT, ..CONFIG }, [20, 20], 0);
    let (chain, spammer) = (TestChain::FUTURE, world.user());
    let (oracle, heavy) =
        (oracles::deploy(&world, spammer, Some(chain.info())), oracles::submit(1, chain.sign(2)));
    let (table, [ann, bob]) = (&parlour.table, parlour.players);
    let (cards, gas) = (parlour.deal(), 100_000_000_000);
    parlour.send(0, Action::Play(Raise(4 * CHIP)));

    // Bob's call starts Ann's clock, and his `Tick` waits in the queue until that has run out.
    table.call(bob, &Action::Play(Call)).gas(gas).queue();
    (0..40).for_each(|_| _ = oracle.call(spammer, &heavy).gas(400_000_000_000).queue());
    table.call(bob, &Action::Tick).gas(gas).queue();
    world.advance(1);
    let (0, open) = parlour.next_step().unwrap() else { panic!() };
    let deadline = parlour.state().table.randoms[0].deadline;
    let reply = table.call(ann, &Action::Secret(open)).gas(gas).run().reply;
    assert!(matches!(reply, Ok(Ok(Event::Handled(_)))), "{reply:?}");
    assert!(world.next_time() > deadline + BLOCK_MS, "the queue held nothing up");

    parlour.bet(&[]);
    assert_eq!(parlour.close(), result(cards, 5));
}
