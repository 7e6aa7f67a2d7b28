//! An interrupted order trades once, in its time, or not at all.

use super::*;

const STAKE: u128 = 1_000_000;

/// Each kind of order that takes tokens.
fn orders(to: ActorId) -> [Action; 3] {
    [sell(AForB, STAKE / 4, 0, to), buy(AForB, STAKE / 8, STAKE, to), add([STAKE / 4; 2], to)]
}

/// Runs `scenario` on each, stopped after its first token has come in. It gets the trader, the
/// order and its operation.
fn on_each_interrupted(scenario: impl Fn(&Dex, ActorId, &Action, OperationId)) {
    for kind in 0..3 {
        let world = World::default();
        let (dex, _) = Dex::with(&world, [E18; 2]);
        let trader = dex.trader([STAKE; 2]);
        let order = &orders(trader)[kind];
        interrupt(dex.pair.call(trader, order));
        assert!(dex.balances(trader)[0] < STAKE, "{order:?}");
        scenario(&dex, trader, order, operations(&dex.pair)[0].id);
        dex.assert_settled();
    }
}

#[test]
fn only_its_owner_cancels_an_order_and_has_everything_back() {
    on_each_interrupted(|dex, trader, _, operation| {
        let cancel = Action::Cancel(operation);
        assert_refused(&dex.pair, dex.admin, &cancel, Error::NotYourOperation);
        assert_eq!(dex.pair.send(trader, &cancel), Ok(Event::OperationCancelled { operation }));
        assert_refused(&dex.pair, dex.admin, &Action::Resume(operation), Error::NoSuchOperation);
        assert_eq!((dex.balances(trader), dex.pool().reserves), ([STAKE; 2], [E18; 2]));
        // Its claim is gone too, so all of a donation is surplus.
        dex.donate([5, 7]);
        let skimmed = Event::Skim { to: trader, amount_a: 5, amount_b: 7 };
        assert_eq!(dex.pair.send(trader, &Action::Skim(trader)), Ok(skimmed));
    });
}

#[test]
fn a_stranger_who_resumes_an_old_order_only_refunds_it() {
    on_each_interrupted(|dex, trader, _, operation| {
        dex.pair.world.advance(PATIENCE_BLOCKS);
        let resumed = dex.pair.send(dex.admin, &Action::Resume(operation));
        assert_eq!((resumed, dex.balances(trader)), (Err(Error::OperationExpired), [STAKE; 2]));
    });
}

#[test]
fn its_owner_can_still_make_an_old_order_trade() {
    on_each_interrupted(|dex, trader, _, operation| {
        dex.pair.world.advance(PATIENCE_BLOCKS);
        dex.pair.send(trader, &Action::Resume(operation)).unwrap();
        assert_eq!(dex.pool().reserves[0] - E18, STAKE - dex.balances(trader)[0]);
    });
}

#[test]
fn the_retry_of_an_order_that_a_stranger_finished_trades_nothing_more() {
    on_each_interrupted(|dex, trader, order, operation| {
        let event = dex.pair.send(dex.admin, &Action::Resume(operation)).unwrap();
        let once = dex.balances(trader);
        let retry = dex.pair.call(trader, order).value(2 * VARA).run();
        assert_eq!((retry.reply, retry.paid, dex.balances(trader)), (Ok(Ok(event)), 0, once));
        dex.pair.send(trader, order).unwrap();
        assert!(dex.balances(trader)[0] < once[0]);
    });
}

#[test]
fn a_swap_that_traded_days_ago_does_not_answer_a_new_one() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [E18; 2]);
    let (trader, operation) = (30..60)
        .find_map(|step| {
            let trader = dex.trader([STAKE; 2]);
            let order = dex.pair.call(trader, &sell(AForB, STAKE / 2, 0, trader));
            order.gas(step * 100_000_000).run_raw();
            let open = operations(&dex.pair).pop().filter(|open| open.owner == trader)?;
            (open.stage == settlement_io::Stage::Committed).then_some((trader, open.id))
        })
        .expect("some limit stops it after the trade");
    assert_refused(&dex.pair, trader, &Action::Cancel(operation), Error::TooLateToCancel);
    world.advance(2 * WRITE_OFF_BLOCKS);
    dex.pair.send(trader, &sell(AForB, STAKE / 2, 0, trader)).unwrap();
    dex.pair.send(trader, &Action::Resume(operation)).unwrap();
    let [a, b] = dex.balances(trader);
    assert!(a == 0 && b > STAKE * 199 / 100, "{a} and {b}");
}

#[test]
fn a_tx_payment_keeps_no_provider_in_the_pool() {
    use fungible_token_io::{Action::SetConfig, Config};
    let world = World::default();
    let (dex, provider) = Dex::with(&world, [STAKE; 2]);
    let config = Config { tx_storage_period: settlement_io::WRITE_OFF, tx_payment: VARA };
    dex.tokens[1].send(dex.admin, &SetConfig(config)).unwrap();
    let half = remove(STAKE / 2, provider);
    let Err(Error::Unfinished { operation, .. }) = dex.pair.send(provider, &half) else {
        panic!("the token was paid nothing");
    };
    assert_eq!(dex.balances(provider), [STAKE / 2, 0]);
    for (action, withdrawn) in
        [(Action::Resume(operation), STAKE / 2), (remove(STAKE / 4, provider), STAKE * 3 / 4)]
    {
        let paid = dex.pair.call(provider, &action).value(3 * VARA).run().paid;
        assert_eq!((paid, dex.balances(provider)), (VARA as i128, [withdrawn; 2]));
    }
    dex.assert_settled();
}
