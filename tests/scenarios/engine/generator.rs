//! Programs that make system calls at random.
//!
//! Every payload is the start of the sender's memory: a number that picks what the receiver does,
//! the addresses that it may use, and the results of the sender's last calls. So a difference
//! between two chains in anything that a program can see soon reaches a user.

use super::{call, chain, deploy, handler, letter, program, send};
use gearkit_chain::{ActorId, CodeId, VARA, engine::End};
use rand::{Rng, rngs::StdRng, seq::SliceRandom};
use std::sync::LazyLock;

/// How many addresses a payload holds.
pub const ADDRESSES: u64 = 6;

// Places in memory.
const CHOICE: u64 = 0;
const BOOK: u64 = 8;
const CODE: u64 = BOOK + 32 * ADDRESSES;
const RESULTS: u64 = CODE + 32;
/// An error code, and then the id of the last message that was sent.
const SENT: u64 = RESULTS;
const RESERVED: u64 = SENT + 72;
const OTHER: u64 = RESERVED + 40;
const SEEN: u64 = OTHER + 16;
const COUNTER: u64 = SEEN + 24;
const PAYLOAD_BYTES: u64 = COUNTER + 8;
/// One byte more marks a message that is sent from a reservation.
pub const RESERVED_PAYLOAD_BYTES: u64 = PAYLOAD_BYTES + 1;
const WAITING: u64 = 1_024;
const ARGUMENT: u64 = 2_048;

const BRANCHES: usize = 7;

/// What a user sends.
pub fn payload(choice: u64, book: &[ActorId], code: CodeId) -> Vec<u8> {
    let addresses = book.iter().flat_map(|address| address.into_bytes());
    choice.to_le_bytes().into_iter().chain(addresses).chain(code.into_bytes()).collect()
}

pub fn generate(random: &mut StdRng) -> Vec<u8> {
    let read = call("read", &[0, RESULTS, 0, OTHER]);
    // An init that always fails would leave little to test.
    let init =
        format!("{read} {}", if random.gen_bool(0.25) { branches(random) } else { String::new() });
    let mut items = format!(
        r#"(func (export "init") {init}) (func (export "handle") {read} {})"#,
        branches(random)
    );
    for export in ["handle_reply", "handle_signal"] {
        if random.gen_bool(0.8) {
            items += &format!(r#"(func (export "{export}") {})"#, branches(random));
        }
    }
    program(&items)
}

fn load(at: u64) -> String {
    format!("(i64.load (i32.const {at}))")
}

fn store(at: u64, value: u64) -> String {
    format!("(i64.store (i32.const {at}) (i64.const {value}))")
}

fn copy_id(from: u64, to: u64) -> String {
    [0, 8, 16, 24]
        .map(|at| format!("(i64.store (i32.const {}) {})", to + at, load(from + at)))
        .concat()
}

/// Takes one of several lists of steps, and another one the next time.
fn branches(random: &mut StdRng) -> String {
    let mut text =
        format!("(i64.store (i32.const {COUNTER}) (i64.add {} (i64.const 1)))", load(COUNTER));
    let picked =
        format!("(i64.rem_u (i64.add {} {}) (i64.const {BRANCHES}))", load(CHOICE), load(COUNTER));
    for branch in 0..BRANCHES {
        let steps: String = (0..random.gen_range(0..4)).map(|_| step(random)).collect();
        let end = ending(random);
        text +=
            &format!("(if (i64.eq {picked} (i64.const {branch})) (then {steps} {end} (return)))");
    }
    text
}

fn pick(random: &mut StdRng, choices: &[u64]) -> u64 {
    *choices.choose(random).unwrap()
}

fn address(random: &mut StdRng) -> u64 {
    BOOK + 32 * random.gen_range(0..ADDRESSES)
}

fn value(random: &mut StdRng, at: u64) -> String {
    let one = VARA as u64;
    store(at, pick(random, &[0, 0, 0, 5, one, 3 * one])) + &store(at + 8, 0)
}

fn step(random: &mut StdRng) -> String {
    let delay = pick(random, &[0, 0, 0, 1, 2, 9]);
    let gas = pick(random, &[0, 2_999, 3_000, 3_500, 200_000_000, 900_000_000, 3_000_000_000]);
    let to = address(random);
    let target = store(CHOICE, random.gen_range(0..100))
        + &copy_id(to, ARGUMENT)
        + &value(random, ARGUMENT + 32);
    let reservation = copy_id(RESERVED + 4, ARGUMENT);
    let reserved = pick(random, &[3_500, 700_000_000, 1_500_000_000]);
    let reserve = call("reserve_gas", &[reserved, pick(random, &[1, 3, 20]), RESERVED]);
    let send = call("send", &[ARGUMENT, 0, PAYLOAD_BYTES, delay, SENT]);
    match random.gen_range(0..17) {
        0 | 1 => target + &send,
        2 | 3 => target + &call("send_wgas", &[ARGUMENT, 0, PAYLOAD_BYTES, gas, delay, SENT]),
        4 => target + &send + &call("reply_deposit", &[SENT + 4, gas, OTHER]),
        5 => reserve,
        6 => call("unreserve_gas", &[RESERVED + 4, OTHER]),
        7 => {
            let first = if random.gen_bool(0.5) { reserve + &reservation } else { reservation };
            let send =
                call("reservation_send", &[ARGUMENT, 0, RESERVED_PAYLOAD_BYTES, delay, SENT]);
            first + &copy_id(to, ARGUMENT + 32) + &value(random, ARGUMENT + 64) + &send
        }
        8 => {
            let reply = call("reservation_reply", &[ARGUMENT, 0, PAYLOAD_BYTES, SENT]);
            reservation + &value(random, ARGUMENT + 32) + &reply
        }
        9 | 10 => call("system_reserve_gas", &[gas, OTHER]),
        11 | 12 => call("wake", &[WAITING, delay, OTHER]),
        13 => {
            // An address is the hash of no code.
            let code = copy_id(pick(random, &[CODE, CODE, CODE, to]), ARGUMENT);
            let create =
                call("create_program", &[ARGUMENT, COUNTER, 8, 0, PAYLOAD_BYTES, delay, SENT]);
            code + &value(random, ARGUMENT + 32) + &create
        }
        14 => call("gas_available", &[SEEN]) + &call("value_available", &[SEEN + 8]),
        15 => {
            // Memory that was freed must come back empty.
            let cell = "(i32.mul (call $alloc (i32.const 1)) (i32.const 65536))";
            let freed = random.gen_range(1..3);
            format!(
                "(i32.store (i32.const {OTHER}) {cell})
                 (i64.store (i32.const {SEEN}) (i64.load (i32.load (i32.const {OTHER}))))
                 (i64.store (i32.load (i32.const {OTHER})) (i64.const 7))
                 (drop (call $free (i32.const {freed})))"
            )
        }
        _ => value(random, ARGUMENT) + &call("reply", &[0, PAYLOAD_BYTES, ARGUMENT, SENT]),
    }
}

/// Sets all its gas but `kept` aside for a signal, and waits for as long as the rest pays.
fn wait_with(kept: u64) -> String {
    let rest = format!("(i64.sub {} (i64.const {kept}))", load(SEEN));
    let set_aside = format!("(call $system_reserve_gas {rest} (i32.const {OTHER}))");
    call("message_id", &[WAITING])
        + &call("gas_available", &[SEEN])
        + &set_aside
        + &call("wait", &[])
}

/// What `wait_with` burns of the gas that it keeps. A little more is the rent of a few blocks.
static GAS_TO_WAIT: LazyLock<u64> = LazyLock::new(|| {
    let (mut engine, plenty) = (chain(0), 500_000_000);
    let probe = deploy(&mut engine, handler(&[wait_with(plenty)]));
    let run = send(&mut engine, &letter(probe, b"")).executions.remove(0);
    let End::Waits(until) = run.end else { panic!("{run:?}") };
    plenty - 100 * u64::from(until - run.block)
});

fn ending(random: &mut StdRng) -> String {
    let remember = call("message_id", &[WAITING]);
    let blocks = pick(random, &[1, 2, 6, 40]);
    match random.gen_range(0..40) {
        0..3 => remember + &call("wait", &[]),
        3..6 => remember + &call("wait_for", &[blocks]),
        6..9 => remember + &call("wait_up_to", &[blocks]),
        9..12 => wait_with(*GAS_TO_WAIT + pick(random, &[300, 1_500])),
        12..15 => call("panic", &[COUNTER, 1]),
        15 => "(unreachable)".into(),
        16 => "(loop (br 0))".into(),
        17 => call("exit", &[address(random)]),
        _ => String::new(),
    }
}
