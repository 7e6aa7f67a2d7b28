//! Wasm that no compiler would make. Each is run, or refused by name, and none makes us panic.

use super::*;
use gearkit_chain::{Account, Chain, Gas, Local, Message, Target, program_id, wasm};
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};

const MEMORY: &str = r#"(import "env" "memory" (memory 1))"#;
const INIT: &str = r#"(func (export "init"))"#;

fn module(parts: &[&str]) -> Vec<u8> {
    wat::parse_str(format!("(module {})", parts.join(" "))).unwrap()
}

#[test]
fn a_refusal_names_the_import_export_or_limit() {
    let size = r#"(import "env" "gr_size" (func (param i32)))"#;
    let parameters = format!("(func (param {}))", "i32 ".repeat(200));
    let segments = r#"(data (i32.const 0) "a")"#.repeat(1_025);
    let large = format!(r#"(data (i32.const 0) "{}")"#, "a".repeat(600_000));
    let cases: &[(&[&str], &str)] = &[
        (&[r#"(import "env" "memory" (memory 0))"#, INIT], "its memory has no pages"),
        (&[r#"(import "env" "memory" (memory 32769))"#, INIT], "over the limit of 32768 pages"),
        (&[r#"(import "host" "memory" (memory 1))"#, INIT], "`host.memory` cannot be linked"),
        (&[r#"(import "env" "heap" (memory 1))"#, INIT], "Gear's memory is `env.memory`"),
        (&[r#"(import "env" "memory" (memory 1 2))"#, INIT], "Gear's memory has no maximum"),
        (&["(memory 1)", INIT], "does not import `env.memory`"),
        (&[size, INIT], "does not import `env.memory`"),
        (
            &[MEMORY, r#"(import "env" "gr_no\1b" (func))"#, INIT],
            "`env.gr_no\\u{1b}`, which Gear does not have",
        ),
        (&[MEMORY, size, size, INIT], "imports `env.gr_size` twice"),
        (
            &[MEMORY, r#"(import "env" "gr_size" (func))"#, INIT],
            "`env.gr_size` with another signature",
        ),
        (&[MEMORY, r#"(import "env" "g" (global i32))"#, INIT], "`env.g`, a global"),
        (&[MEMORY, r#"(import "env" "t" (table 1 funcref))"#, INIT], "`env.t`, a table"),
        (&[MEMORY], "exports neither `init` nor `handle`"),
        (&[MEMORY, r#"(func (export "state"))"#], "exports neither `init` nor `handle`"),
        (&[MEMORY, INIT, r#"(func (export "main"))"#], "its export `main` is none of init, handle"),
        (
            &[MEMORY, r#"(func (export "init") (param i32))"#],
            "its export `init` must take and return nothing",
        ),
        (
            &[MEMORY, size, INIT, r#"(export "handle" (func 0))"#],
            "its export `handle` is an import",
        ),
        (
            &[MEMORY, INIT, r#"(global (export "g") (mut i32) (i32.const 0))"#],
            "its export `g` is a mutable global",
        ),
        (&[MEMORY, INIT, r#"(global (export "gear_gas") i32 (i32.const 0))"#], "`gear_gas`"),
        (
            &[MEMORY, INIT, r#"(global (export "__gear_stack_end") i32 (i32.const 1))"#],
            "stack end 0x1 is not aligned",
        ),
        (&[MEMORY, INIT, "(start 0)"], "Start section not supported"),
        (&[MEMORY, INIT, "(func (drop (f32.const 1)))"], "no floats"),
        (
            &[MEMORY, INIT, "(func (drop (memory.grow (i32.const 1))))"],
            "`memory.grow` is not allowed",
        ),
        (&[MEMORY, INIT, r#"(data (i32.const 65536) "a")"#], "out of static memory"),
        (&[MEMORY, INIT, &parameters], "limit=128, actual=200"),
        (&[MEMORY, INIT, &segments], "limit=1024, actual=1025"),
        (&[MEMORY, INIT, &large], "a chain takes at most 524288"),
    ];
    for (parts, cause) in cases {
        let refusal = wasm::validate_program(&module(parts)).unwrap_err().to_string();
        assert!(refusal.contains(cause), "expected `{cause}` in: {refusal}");
    }
}

#[test]
fn the_command_line_says_so_in_one_line() {
    let folder = Folder::new();
    let no_pages = r#"(import "env" "memory" (memory 0))"#;
    folder.write("fungible_token.opt.wasm", module(&[no_pages, INIT]));
    folder.run(TOKEN, &[]).assert_unusable("its memory has no pages");
    let views = folder.write("a.meta.wasm", module(&[no_pages, r#"(func (export "metadata"))"#]));
    gearkit(&["describe", &views]).assert_unusable("its memory has no pages");
    // Its code section claims four billion functions.
    let boastful = folder.write("b.meta.wasm", b"\0asm\x01\0\0\0\x0a\x05\xff\xff\xff\xff\x0f");
    gearkit(&["describe", &boastful]).assert_unusable("is not wasm that Gear can run");
}

fn odd_module(rng: &mut StdRng) -> Vec<u8> {
    // The first of each list is the ordinary choice.
    let mut pick = |choices: &[&'static str]| match rng.gen_bool(0.75) {
        true => choices[0],
        false => *choices.choose(rng).unwrap(),
    };
    let numbers = ["0", "1", "-1", "65535", "65536", "131072", "2147483647", "32768"];
    let memory = format!(
        "(import {} (memory {}))",
        pick(&[r#""env" "memory""#, r#""env" "heap""#, r#""host" "memory""#, r#""env" "gr_size""#]),
        pick(&["2", "0", "0 0", "1", "1 1", "513", "32768", "65536"]),
    );
    let imports = format!(
        r#"(import "{}" "alloc" (func $alloc (param i32) (result i32)))
           (import "env" "free" (func $free (param i32) (result i32)))
           (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
           (import "env" "gr_panic" (func $panic (param i32 i32)))
           (import "env" "gr_debug" (func $debug (param i32 i32)))
           (import "env" "gr_exit" (func $exit (param i32)))"#,
        pick(&["env", "", "wasi"])
    );
    let stack =
        format!(r#"(global (export "__gear_stack_end") i32 (i32.const {}))"#, pick(&numbers));
    let data = format!(r#"(data (i32.const {}) "\ff\00")"#, pick(&numbers));
    let table = format!(
        "(table {} funcref) (elem (i32.const {}) $self)",
        pick(&["1", "0", "100000"]),
        pick(&numbers)
    );
    let extra = pick(&[
        "",
        r#"(export "memory" (memory 0))"#,
        r#"(export "table" (table 0))"#,
        r#"(global (export "metahash") i32 (i32.const 0))"#,
        r#"(global (export "handle_reply") i64 (i64.const 0))"#,
        r#"(export "__gear_stack_height" (memory 0))"#,
        r#"(@custom "name" "\01\ff")"#,
    ]);
    let mut text =
        [&memory, &imports, &stack, &data, &table, extra, "(func $self (call $self))"].join(" ");
    for export in ["init", "handle", "state", pick(&["handle_signal", "metahash", "metadata"])] {
        let body = pick(&[
            "",
            "unreachable",
            "(call $self)",
            "(call_indirect (i32.const A))",
            "(drop (call $alloc (i32.const A))) (i32.store (i32.const B) (i32.const 1))",
            "(drop (call $free (i32.const A)))",
            "(drop (i64.load offset=4294967295 (i32.const A)))",
            "(drop (i32.div_s (i32.const B) (i32.const A)))",
            "(call $reply (i32.const A) (i32.const B) (i32.const -1) (i32.const 64))",
            "(call $panic (i32.const A) (i32.const B))",
            "(call $debug (i32.const A) (i32.const B))",
            "(call $exit (i32.const A))",
        ]);
        let body = body.replace('A', pick(&numbers)).replace('B', pick(&numbers[1..]));
        text += &format!(r#"(func (export "{export}") {body})"#);
    }
    let mut code = module(&[&text]);
    if rng.gen_bool(0.25) {
        let at = rng.gen_range(4..code.len());
        code[at] = rng.r#gen();
    }
    code
}

/// Whether `code` was accepted. A fault of the engine is a panic that was caught.
fn exercise(code: &[u8], alice: &Account) -> anyhow::Result<bool> {
    let mut errors = vec![wasm::metahash(code).err(), wasm::metawasm_functions(code).err()];
    let accepted = wasm::validate_program(code).is_ok();
    let mut chain = Local::new(1);
    chain.open_account(alice.address())?;
    let id = program_id(code, &[]);
    for target in [Target::New { code: code.into(), salt: vec![] }, Target::Program(id)] {
        let message = Message { target, payload: vec![], value: 0, gas: Gas::Limit(5_000_000_000) };
        chain.send(&[(alice, &message)])?;
        errors.push(chain.read_state(id, &[]).err());
    }
    for error in errors.into_iter().flatten().map(|error| format!("{error:#}")) {
        anyhow::ensure!(!error.contains("the executor stopped"), error);
    }
    Ok(accepted)
}

#[test]
fn no_odd_module_makes_us_panic() {
    let number = |name| std::env::var(name).map_or(1, |text| text.parse::<u64>().unwrap());
    let (mut rng, count) = (StdRng::seed_from_u64(number("FUZZ_SEED")), 150 * number("FUZZ_SCALE"));
    let alice = Account::from_secret("//Alice").unwrap();
    let mut accepted = 0;
    for _ in 0..count {
        let code = odd_module(&mut rng);
        let result = exercise(&code, &alice);
        accepted +=
            u64::from(result.unwrap_or_else(|error| panic!("{error:#}: {}", hex::encode(&code))));
    }
    assert!((count / 6..count * 9 / 10).contains(&accepted), "{accepted} of {count} were accepted");
}
