//! What gtest cannot vouch for: randomness, snapshots, traces, sponsors and full blocks.

use super::*;
use gearkit_chain::{
    GAS_PRICE, MAX_GAS,
    engine::{End, Entry, Refusal, rules::TREASURY},
};

/// Adds one to a number in its memory, and replies with it.
fn counter() -> Vec<u8> {
    let add = "(i32.store (i32.const 0) (i32.add (i32.load (i32.const 0)) (i32.const 1)))";
    handler(&[add.into(), call("reply", &[0, 1, 64, 100])])
}

#[test]
fn each_message_has_its_own_seed_and_the_run_seed_repeats_them() {
    let draws = |seed| {
        let mut engine = chain(seed);
        let die = handler(&[call("random", &[0, 32]), call("reply", &[36, 32, 160, 256])]);
        let letter = letter(deploy(&mut engine, die), b"");
        engine.send(&letter).unwrap();
        let block = send(&mut engine, &letter);
        to_users(&block).map(|reply| reply.payload_bytes().to_vec()).collect::<Vec<_>>()
    };
    assert_ne!(draws(1)[0], draws(1)[1]);
    assert_ne!(draws(1)[0], draws(2)[0]);
    assert_eq!(draws(1), draws(1));
}

#[test]
fn a_copy_goes_its_own_way_with_the_memory_queue_and_balances_that_it_had() {
    let mut engine = chain(0);
    let letter = letter(deploy(&mut engine, counter()), b"");
    send(&mut engine, &letter);
    engine.send(&letter).unwrap();
    let mut copy = engine.clone();
    let next = run_block(&mut engine);
    let balance = engine.state().balance(ALICE);
    assert_eq!(reply(&send(&mut engine, &letter)).payload_bytes(), [3]);

    let again = run_block(&mut copy);
    assert_eq!(reply(&again).payload_bytes(), [2]);
    assert_eq!((again.events, again.executions), (next.events, next.executions));
    assert_eq!(copy.state().balance(ALICE), balance);
}

#[test]
fn a_refused_call_changes_nothing() {
    let mut engine = chain(0);
    let upload = Recipient::Upload { code: counter().into(), salt: Vec::new() };
    let too_dear = Letter { value: 999 * VARA, ..Letter::new(ALICE, upload, Vec::new(), GAS) };
    let refusal =
        Refusal::InsufficientBalance { account: ALICE, spendable: 998 * VARA, needed: 999 * VARA };
    assert_eq!(engine.send(&too_dear).unwrap_err(), refusal);
    assert_eq!(engine.transfer(ALICE, BOB, VARA - 1, true), Err(Refusal::BelowMinimum(BOB)));
    assert_eq!(engine.set_balance(BOB, u128::MAX), Err(Refusal::TooMuchValue));
    assert_eq!(engine.set_next_time(5), Err(Refusal::TimeGoesBack(1_000_000)));
    let state = engine.state();
    assert_eq!((state.balance(ALICE), state.escrow(), state.programs()), (1_000 * VARA, 0, vec![]));
    assert!(state.original_code(gearkit_chain::code_id(&counter())).is_none());
}

#[test]
fn a_sponsor_pays_for_just_the_gas_that_is_burnt() {
    let mut engine = chain(0);
    let program = deploy(&mut engine, counter());
    let (before, total) = (engine.state().balance(ALICE), engine.state().total_value());
    let earned = engine.state().balance(TREASURY);
    let block =
        send(&mut engine, &Letter { from: BOB, sponsor: Some(ALICE), ..letter(program, b"") });
    let (state, cost) = (engine.state(), u128::from(block.executions[0].gas) * GAS_PRICE);
    assert_eq!((reply(&block).destination(), state.balance(BOB)), (BOB, 0));
    assert_eq!(
        (state.balance(ALICE), state.balance(TREASURY), state.total_value(), state.escrow()),
        (before - cost, earned + cost, total, 0)
    );
}

#[test]
fn a_message_that_does_not_fit_runs_first_in_the_next_block() {
    let mut engine = chain(0);
    let spender = deploy(&mut engine, handler(&["(loop (br 0))".into()]));
    let letter = Letter { gas_limit: MAX_GAS, ..letter(spender, b"") };
    let ids = [(); 2].map(|()| engine.send(&letter).unwrap().id);
    for id in ids {
        let ran: Vec<_> = run_block(&mut engine)
            .executions
            .iter()
            .map(|run| (run.message, run.gas.div_ceil(1_000_000)))
            .collect();
        assert_eq!(ran, [(id, MAX_GAS / 1_000_000)]);
    }
    assert_eq!((engine.state().queue_len(), engine.state().escrow()), (0, 0));
}

#[test]
fn an_execution_tells_its_parent_pages_and_debug_lines() {
    let mut engine = chain(0);
    let callee = deploy(&mut engine, counter());
    let steps = [
        call("debug", &[40_000, 5]),
        call("read", &[0, 32, 0, 100]),
        call("send", &[0, 64, 1, 0, 100]),
        call("wait_for", &[2]),
    ];
    let caller = program(&format!(
        r#"(data (i32.const 40000) "hello") (func (export "handle") {})"#,
        steps.concat()
    ));
    let caller = deploy(&mut engine, caller);
    let [first, call, answer] =
        send(&mut engine, &letter(caller, callee.as_ref())).executions.try_into().unwrap();
    assert_eq!((first.parent, first.pages_read, first.pages_written), (None, 2, 1));
    assert_eq!(
        (&first.debug[..], &first.end),
        (&["hello".to_owned()][..], &End::Waits(first.block + 2))
    );
    assert_eq!((call.parent, call.program, call.debug.len()), (Some(first.number), callee, 0));
    assert_eq!((answer.parent, answer.entry), (Some(call.number), Entry::Reply(call.message)));
    assert_eq!((answer.origin, answer.pages_written), (first.message, 0));

    run_block(&mut engine);
    let resumed = run_block(&mut engine).executions.remove(0);
    assert_eq!(
        (resumed.message, resumed.resumed, resumed.parent),
        (first.message, true, Some(first.number))
    );
}
