//! The engine: against gtest where the two agree, and against Vara's rules where they do not.

mod builtins;
mod estimates;
mod examples;
mod generator;
mod random_programs;
mod rules;
mod storage;

use gearkit_chain::{
    ActorId, Chain, Embedded, VARA,
    engine::{Block, Engine, Event, Letter, Recipient, RunSeed, UserMessage},
};
use gearkit_testing::GtestSeeds;

const GAS: u64 = 10_000_000_000;
const ALICE: ActorId = ActorId::new([0xa1; 32]);
const BOB: ActorId = ActorId::new([0xb0; 32]);

/// gtest, and an engine with its clock and its randomness.
fn twins() -> (Embedded, Engine) {
    let oracle = Embedded::default();
    let engine = Engine::new(oracle.system().block_timestamp(), GtestSeeds);
    (oracle, engine)
}

/// A chain on which Alice has funds.
fn chain(seed: u64) -> Engine {
    let mut engine = Engine::new(1_000_000, RunSeed(seed));
    engine.set_balance(ALICE, 1_000 * VARA).unwrap();
    engine
}

/// Each system call that the tests' programs make, with its parameters. `p` is 32 bits, `g` is 64.
const CALLS: [(&str, &str); 23] = [
    ("create_program", "ppppppp"),
    ("debug", "pp"),
    ("exit", "p"),
    ("gas_available", "p"),
    ("message_id", "p"),
    ("panic", "pp"),
    ("random", "pp"),
    ("read", "pppp"),
    ("reply", "pppp"),
    ("reply_deposit", "pgp"),
    ("reservation_reply", "pppp"),
    ("reservation_send", "ppppp"),
    ("reserve_gas", "gpp"),
    ("send", "ppppp"),
    ("send_wgas", "pppgpp"),
    ("source", "p"),
    ("system_reserve_gas", "gp"),
    ("unreserve_gas", "pp"),
    ("value_available", "p"),
    ("wait", ""),
    ("wait_for", "p"),
    ("wait_up_to", "p"),
    ("wake", "ppp"),
];

fn type_of(parameter: char) -> &'static str {
    if parameter == 'g' { "i64" } else { "i32" }
}

/// The text of a system call with constant arguments.
pub fn call(name: &str, arguments: &[u64]) -> String {
    let (_, parameters) = CALLS.iter().find(|(own, _)| *own == name).unwrap();
    assert_eq!(parameters.len(), arguments.len(), "{name}");
    let constant = |(parameter, value)| format!("({}.const {value})", type_of(parameter));
    format!(
        "(call ${name} {})",
        parameters.chars().zip(arguments).map(constant).collect::<String>()
    )
}

/// A program with these functions and data, which may make any of the calls.
pub fn program(items: &str) -> Vec<u8> {
    let import = |(name, parameters): (&str, &str)| {
        let types: Vec<_> = parameters.chars().map(type_of).collect();
        format!(r#"(import "env" "gr_{name}" (func ${name} (param {})))"#, types.join(" "))
    };
    let text = format!(
        r#"(module (import "env" "memory" (memory 1)) {}
            (import "env" "alloc" (func $alloc (param i32) (result i32)))
            (import "env" "free" (func $free (param i32) (result i32)))
            {items})"#,
        CALLS.map(import).concat()
    );
    wat::parse_str(text).unwrap()
}

/// A program whose `handle` takes these steps.
pub fn handler(steps: &[String]) -> Vec<u8> {
    program(&format!(r#"(func (export "handle") {})"#, steps.concat()))
}

fn deploy(engine: &mut Engine, code: Vec<u8>) -> ActorId {
    let upload = Recipient::Upload { code: code.into(), salt: Vec::new() };
    let program = engine.send(&Letter::new(ALICE, upload, Vec::new(), GAS)).unwrap().to;
    run_block(engine);
    assert!(engine.state().program(program).unwrap().is_initialized());
    program
}

fn letter(to: ActorId, payload: &[u8]) -> Letter {
    Letter::new(ALICE, Recipient::Actor(to), payload.into(), GAS)
}

fn run_block(engine: &mut Engine) -> Block {
    let block = engine.run_block().unwrap();
    assert_eq!(block.faults, []);
    block
}

fn send(engine: &mut Engine, letter: &Letter) -> Block {
    engine.send(letter).unwrap();
    run_block(engine)
}

fn to_users(block: &Block) -> impl Iterator<Item = &UserMessage> {
    block.events.iter().filter_map(|event| match event {
        Event::SentToUser { message, .. } => Some(message),
        _ => None,
    })
}

fn reply(block: &Block) -> &UserMessage {
    to_users(block).find(|message| message.details().is_some()).expect("a reply")
}
