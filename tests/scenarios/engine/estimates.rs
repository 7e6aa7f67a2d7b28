//! Vara's estimator.

use super::*;
use gearkit_chain::{
    MAX_GAS,
    engine::{End, EstimateError, Refusal},
};

/// Sends one byte, with no value, to the address in its payload.
fn forward(call_text: String) -> Vec<u8> {
    handler(&[call("read", &[0, 32, 0, 100]), call_text])
}

fn end_with(engine: &Engine, letter: &Letter, gas_limit: u64) -> End {
    send(&mut engine.clone(), &Letter { gas_limit, ..letter.clone() }).executions.remove(0).end
}

#[test]
fn a_plain_message_needs_exactly_its_estimate_and_the_chain_does_not_change() {
    let mut engine = chain(0);
    let program = deploy(&mut engine, handler(&[call("reply", &[0, 4, 64, 100])]));
    let (letter, before) = (letter(program, b""), engine.state().balance(ALICE));
    let estimate = engine.estimate(&letter, false).unwrap();
    assert_eq!(
        (estimate.burned, estimate.reserved, estimate.waited),
        (estimate.min_limit, 0, false)
    );
    assert_eq!(end_with(&engine, &letter, estimate.min_limit), End::Done);
    assert!(matches!(end_with(&engine, &letter, estimate.min_limit - 1), End::Trapped(_)));
    assert_eq!((engine.state().balance(ALICE), engine.state().queue_len()), (before, 0));
}

#[test]
fn what_a_message_needs_after_waking_is_not_in_its_estimate() {
    let mut engine = chain(0);
    let timed = deploy(&mut engine, handler(&[call("wait_for", &[5])]));
    let estimate = engine.estimate(&letter(timed, b""), false).unwrap();
    // The rent of five blocks and a spare one.
    assert_eq!((estimate.min_limit, estimate.waited), (estimate.burned + 600, true));

    let open = deploy(&mut engine, handler(&[call("wait", &[])]));
    let estimate = engine.estimate(&letter(open, b""), false).unwrap();
    // It pays for waiting until block numbers run out.
    assert!(estimate.waited && estimate.min_limit > MAX_GAS / 2, "{estimate:?}");
}

#[test]
fn mail_is_reserved_and_a_delayed_message_is_not_followed() {
    let mut engine = chain(0);
    let mailer = deploy(&mut engine, forward(call("send_wgas", &[0, 64, 1, 50_000, 0, 100])));
    let estimate = engine.estimate(&letter(mailer, BOB.as_ref()), false).unwrap();
    assert_eq!((estimate.reserved, estimate.min_limit), (50_000, estimate.burned + 50_000));

    let broken = deploy(&mut engine, handler(&["(unreachable)".into()]));
    let [prompt, late] = [0, 3]
        .map(|delay| deploy(&mut engine, forward(call("send_wgas", &[0, 64, 1, GAS, delay, 100]))));
    let estimate =
        |program, other_panics| engine.estimate(&letter(program, broken.as_ref()), other_panics);
    assert!(matches!(estimate(prompt, false), Err(EstimateError::Trap(_))));
    assert!(matches!(estimate(broken, true), Err(EstimateError::Trap(_))));
    assert!(estimate(prompt, true).is_ok());
    // Its limit, and the rent of three blocks and a spare one.
    let delayed = estimate(late, false).unwrap();
    assert_eq!(delayed.min_limit, delayed.burned + GAS + 400);
}

/// The executor holds 3,000 back for such a message, in case it is mail. The gas tree never shows that.
#[test]
fn the_second_run_fails_for_a_lone_delayed_message_with_no_limit() {
    let mut engine = chain(0);
    let timer = deploy(&mut engine, forward(call("send", &[0, 64, 1, 3, 100])));
    let letter = letter(timer, timer.as_ref());
    assert_eq!(end_with(&engine, &letter, GAS), End::Done);
    let starved = EstimateError::Trap("Not enough gas to continue execution".into());
    assert_eq!(engine.estimate(&letter, true), Err(starved));
}

#[test]
fn asking_for_the_gas_left_traps_only_in_an_estimate() {
    let mut engine = chain(0);
    let letter = letter(deploy(&mut engine, handler(&[call("gas_available", &[0])])), b"");
    let error = engine.estimate(&letter, true).unwrap_err().to_string();
    assert!(
        error.starts_with("Program terminated with a trap") && error.contains("forbidden"),
        "{error}"
    );
    assert!(engine.try_reply(&letter).unwrap().reply_code.unwrap().is_success());
    assert_eq!(end_with(&engine, &letter, GAS), End::Done);
}

#[test]
fn anyone_can_ask_about_any_value_and_the_queue_is_left_out() {
    let mut engine = chain(0);
    let other = deploy(&mut engine, handler(&[]));
    let program = deploy(&mut engine, handler(&[call("source", &[0]), call("exit", &[0])]));
    engine.send(&letter(program, b"")).unwrap();
    for from in [BOB, other] {
        let letter = Letter { from, value: 1_000_000_000 * VARA, ..letter(program, b"") };
        assert!(engine.estimate(&letter, true).unwrap().burned > 0);
        assert!(engine.try_reply(&letter).unwrap().reply_code.unwrap().is_success());
    }
    let too_much = Letter { value: u128::MAX, ..letter(program, b"") };
    assert_eq!(engine.estimate(&too_much, true), Err(Refusal::TooMuchValue.into()));
    assert_eq!(engine.estimate(&letter(BOB, b""), true), Err(Refusal::NoProgram(BOB).into()));
}
