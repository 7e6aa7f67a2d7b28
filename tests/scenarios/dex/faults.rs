use super::*;
use gearkit_testing::sweep::{Case, Expect, TermsCase, sweep, sweep_terms};
use parity_scale_codec::Encode;

const STAKE: u128 = 1_000_000;

/// Sweeps a new trader's action against another's swap. `happened` checks the trader's holdings.
fn sweep_pair(
    name: &str,
    expect: Expect,
    executions: usize,
    prepare: impl Fn(&Dex, ActorId) -> Action,
    happened: fn(&Dex, ActorId) -> bool,
) {
    let world = World::default();
    let (dex, _) = &Dex::with(&world, [E18; 2]);
    let rival = dex.trader([E18; 2]);
    sweep(name, &world, expect, executions, || {
        let trader = dex.trader([STAKE; 2]);
        Case {
            action: dex.pair.call(trader, &prepare(dex, trader)).untyped(),
            rival: dex.pair.call(rival, &sell(AForB, E18 / 10_000, 0, rival)).untyped(),
            open: open(&dex.pair),
            check: Box::new(move |_| {
                let happened = happened(dex, trader);
                dex.assert_settled();
                happened
            }),
        }
    });
}

#[test]
fn sweep_exact_in() {
    sweep_pair(
        "pair SwapExactTokensForTokens",
        Expect::Done,
        6,
        |_, to| sell(AForB, STAKE / 2, 0, to),
        |dex, trader| {
            let [a, b] = dex.balances(trader);
            assert!(
                [a, b] == [STAKE; 2]
                    || (a == STAKE / 2 && (STAKE * 7 / 5..STAKE * 3 / 2).contains(&b))
            );
            a < STAKE
        },
    );
}

#[test]
fn sweep_exact_out() {
    sweep_pair(
        "pair SwapTokensForExactTokens",
        Expect::Done,
        6,
        |_, to| buy(AForB, STAKE / 4, STAKE, to),
        |dex, trader| {
            let [a, b] = dex.balances(trader);
            assert!(
                [a, b] == [STAKE; 2]
                    || (b == STAKE * 5 / 4 && (STAKE * 7 / 10..STAKE * 3 / 4).contains(&a))
            );
            a < STAKE
        },
    );
}

#[test]
fn sweep_swaps_against_a_move_of_the_price() {
    for exact_in in [true, false] {
        let world = World::default();
        let (dex, _) = &Dex::with(&world, [E18; 2]);
        let whale = dex.trader([E18; 2]);
        let name = if exact_in { "pair, an exact input" } else { "pair, an exact output" };
        sweep_terms(name, &world, || {
            let (trader, pool) = (dex.trader([STAKE; 2]), dex.pool());
            let amount_out = pool.amount_out(AForB, STAKE / 4).unwrap();
            let order = if exact_in {
                sell(AForB, STAKE / 4, amount_out, trader)
            } else {
                buy(AForB, amount_out, STAKE / 4, trader)
            };
            TermsCase {
                action: dex.pair.call(trader, &order).untyped(),
                change: vec![dex.pair.call(whale, &sell(AForB, E18 / 1_000, 0, whale)).untyped()],
                open: open(&dex.pair),
                check: Box::new(move || {
                    let [a, b] = dex.balances(trader);
                    let traded = a >= STAKE * 3 / 4 && b == STAKE + amount_out;
                    assert!(traded || [a, b] == [STAKE; 2], "{a} and {b}");
                    dex.assert_settled();
                    traded
                }),
            }
        });
    }
}

#[test]
fn sweep_add_liquidity() {
    sweep_pair(
        "pair AddLiquidity",
        Expect::Done,
        8,
        |_, to| add([STAKE / 2; 2], to),
        |dex, trader| {
            let (held, shares) = (dex.balances(trader), dex.shares(trader));
            let worth = dex.pool().worth_of(shares).unwrap();
            assert!((0..2).all(|side| held[side] >= STAKE / 2
                && (held[side] + worth[side]).abs_diff(STAKE) < STAKE / 1_000));
            shares > 0
        },
    );
}

#[test]
fn sweep_a_refused_deposit() {
    let unapproved = |dex: &Dex, trader| {
        dex.tokens[1].send(trader, &ft::approve(dex.pair.id, 0)).unwrap();
        add([STAKE; 2], trader)
    };
    sweep_pair("pair AddLiquidity, refused", Expect::Undone, 8, unapproved, |dex, trader| {
        assert_eq!(dex.balances(trader), [STAKE; 2]);
        dex.shares(trader) > 0
    });
}

#[test]
fn sweep_remove_liquidity() {
    let deposited = |dex: &Dex, trader| {
        dex.pair.send(trader, &add([STAKE; 2], trader)).unwrap();
        remove(dex.shares(trader) / 2, trader)
    };
    sweep_pair("pair RemoveLiquidity", Expect::Done, 8, deposited, |dex, trader| {
        let (held, worth) =
            (dex.balances(trader), dex.pool().worth_of(dex.shares(trader)).unwrap());
        assert!((0..2).all(|side| worth[side] > STAKE / 3
            && (held[side] + worth[side]).abs_diff(STAKE) < STAKE / 1_000));
        held[0] > STAKE / 3
    });
}

#[test]
fn sweep_skim() {
    let donated = |dex: &Dex, trader| {
        dex.donate([5, 7]);
        Action::Skim(trader)
    };
    sweep_pair("pair Skim", Expect::Done, 10, donated, |dex, trader| {
        let skimmed = dex.balances(trader) == [STAKE + 5, STAKE + 7];
        // From the trader, it could be taken for a retry.
        dex.pair.send(dex.admin, &Action::Skim(trader)).unwrap();
        assert_eq!(dex.balances(trader), [STAKE + 5, STAKE + 7]);
        skimmed
    });
}

#[test]
fn sweep_sync() {
    let donated = |dex: &Dex, _| {
        dex.donate([5, 7]);
        Action::Sync
    };
    sweep_pair("pair Sync", Expect::Done, 6, donated, |dex, _| {
        let (held, reserves) = (dex.balances(dex.pair.id), dex.pool().reserves);
        assert!(held[0] >= reserves[0] && held[1] >= reserves[1]);
        dex.pair.send(dex.admin, &Action::Sync).unwrap();
        held == reserves
    });
}

#[test]
fn a_stuck_swap_holds_up_nobody_cannot_be_skimmed_and_is_refunded_after_its_deadline() {
    let world = World::default();
    let (dex, _) = Dex::with(&world, [E18; 2]);
    let [stuck, other] = [(); 2].map(|()| dex.trader([STAKE; 2]));
    let deadline = world.next_time();
    interrupt(dex.pair.call(
        stuck,
        &Action::SwapExactTokensForTokens {
            swap_kind: AForB,
            amount_in: STAKE,
            amount_out_min: 0,
            to: stuck,
            deadline,
        },
    ));
    assert_eq!(dex.balances(stuck), [0, STAKE]);
    assert_eq!(
        dex.pair.send(other, &Action::Skim(other)),
        Ok(Event::Skim { to: other, amount_a: 0, amount_b: 0 })
    );
    assert_eq!(
        dex.pair.send(other, &Action::Sync),
        Ok(Event::Sync { reserve_a: E18, reserve_b: E18 })
    );
    dex.pair.send(other, &sell(AForB, STAKE, 0, other)).unwrap();

    assert_eq!(dex.pair.send(other, &Action::Resume(1)), Err(Error::DeadlineExceeded));
    assert_eq!(dex.balances(stuck), [STAKE; 2]);
    dex.assert_settled();
}

#[test]
fn a_finished_deposit_cannot_be_replayed_for_free_shares() {
    let world = World::default();
    let (dex, provider) = Dex::with(&world, [STAKE; 2]);
    assert_refused(&dex.pair, provider, &Action::Resume(0), Error::NoSuchOperation);
    assert_refused(
        &dex.pair,
        provider,
        &add([STAKE; 2], provider),
        Error::TokenRefused(Cause::NotEnoughBalance),
    );
    assert_eq!(dex.shares(provider), STAKE - 1_000);
}

#[test]
fn a_misbehaving_token_keeps_nobody_from_the_other_one() {
    let callback = Behaviour::CallsBack(Action::Sync.encode());
    for behaviour in [
        Behaviour::Panics,
        Behaviour::Silent,
        Behaviour::Loops,
        Behaviour::Garbage,
        Behaviour::Exits,
        callback,
    ] {
        let world = World::default();
        let (mut dex, unruly) = (Dex::new(&world), Unruly::new(&world, Standard::Fungible));
        dex.pair = world.deploy(
            "dex_pair",
            dex.admin,
            &InitPair { token_a: dex.tokens[0].id, token_b: unruly.0.id, factory: None },
        );
        let [provider, late] = [(); 2].map(|()| dex.trader([STAKE, 0]));
        dex.pair.send(provider, &add([STAKE; 2], provider)).unwrap();
        unruly.behave(behaviour.clone());

        dex.pair.call(late, &add([STAKE; 2], late)).gas(20_000_000_000).run_raw();
        dex.pair.call(provider, &remove(STAKE - 1_000, provider)).gas(20_000_000_000).run_raw();
        for _ in 0..2 {
            for open in operations(&dex.pair) {
                dex.pair.call(dex.admin, &Action::Resume(open.id)).run_raw();
            }
            world.advance(PATIENCE_BLOCKS);
        }
        let deposited = if dex.shares(late) > 0 { STAKE } else { 0 };
        assert_eq!(
            [provider, late].map(|account| dex.balances(account)[0]),
            [STAKE - 1_000, STAKE - deposited],
            "{behaviour:?}"
        );
    }
}

#[test]
fn an_open_claim_neither_stops_sync_from_lowering_a_reserve_nor_lowers_it_further() {
    let world = World::default();
    let (dex, provider) = Dex::with(&world, [STAKE; 2]);
    let penniless = world.user();
    let burn =
        fungible_token_io::Action::Burn { tx_id: None, from: dex.pair.id, amount: STAKE / 2 };
    dex.tokens[1].send(dex.admin, &burn).unwrap();
    let planted = (10..40).any(|step| {
        dex.pair.call(penniless, &sell(BForA, E18, 0, penniless)).gas(step * 100_000_000).run_raw();
        !operations(&dex.pair).is_empty()
    });
    assert!(planted);
    assert_eq!(
        dex.pair.send(provider, &Action::Sync),
        Ok(Event::Sync { reserve_a: STAKE, reserve_b: STAKE / 2 })
    );
}
