//! `gearkit run`: traces, seeds, and going back.

use super::*;
use crate::engine::{call, handler, program};

const MINT: &str = "{Mint: {tx_id: null, to: $account bob, amount: 5}}";
const SEND: &str = "{type: send_message, program: 1, account: alice}";

/// A file that uploads `code`, and then takes these steps.
fn with_program(folder: &Folder, code: Vec<u8>, steps: &[&str]) -> String {
    folder.write("own.wasm", code);
    let file = format!(
        "accounts: {{alice: //Alice}}
programs: [{{id: 1, name: own, path_to_wasm: own.wasm}}]
transactions: [{{type: upload_program, program: 1, account: alice}}, {}]",
        steps.join(", ")
    );
    folder.write("workflow.yaml", file)
}

fn flattened(trace: &Json) -> Vec<&Json> {
    let runs = trace.as_array().unwrap().iter();
    runs.flat_map(|run| [vec![run], flattened(&run["children"])].concat()).collect()
}

#[test]
fn a_trace_accounts_for_all_of_a_steps_gas() {
    let example = examples().into_iter().find(|path| path.ends_with("dex-pair.yaml")).unwrap();
    let steps = gearkit(&["run", example.to_str().unwrap(), "--json", "--trace"]).steps(0);
    for step in &steps {
        let gas = flattened(&step["trace"]).into_iter().map(|run| run["gas"].as_u64().unwrap());
        assert_eq!(step["gas"], gas.sum::<u64>(), "{step}");
    }
    let swap = steps
        .iter()
        .map(|step| &step["trace"][0])
        .rfind(|run| run["children"][0].is_object())
        .unwrap();
    let (call, answer) = (&swap["children"][0], &swap["children"][0]["children"][0]);
    assert_eq!(
        [&swap["entry"], &call["entry"], &answer["entry"]],
        ["handle", "handle", "handle_reply"]
    );
    assert_eq!((&call["source"], &answer["program"]), (&swap["program"], &swap["program"]));
    assert!(call["payload"].is_object() && swap["pages_written"].as_u64().unwrap() > 0, "{swap}");
}

#[test]
fn only_a_step_that_fails_unexpectedly_shows_its_trace_unasked() {
    let folder = Folder::new();
    let bad = "payload_hex: '0xff'";
    let file =
        with_steps(&[&send("null", &format!("{bad}, allow_failure: true")), &send("null", bad)]);
    let steps = folder.run(&file, &[]).steps(1);
    assert_eq!((steps[0].get("trace"), steps[1].get("trace")), (None, None));
    let run = &steps[2]["trace"][0];
    assert_eq!([&run["source"], &run["payload"], &run["end"]], [ALICE, "0xff", "trapped"]);

    let shown = gearkit(&["run", &folder.write("workflow.yaml", file)]).stdout;
    let [first, second] = shown.lines().skip(4).collect::<Vec<_>>()[..] else { panic!("{shown}") };
    assert!(
        first.starts_with("    @alice → @") && first.contains(".handle 0xff  [gas "),
        "{first}"
    );
    assert!(second.starts_with("      FAILS: panic: InvalidPayload"), "{second}");
}

#[test]
fn a_debug_line_shows_once_and_cannot_move_the_cursor() {
    let folder = Folder::new();
    let prints = format!(
        r#"(data (i32.const 0) "lit\1b[2J") (func (export "handle") {})"#,
        call("debug", &[0, 7])
    );
    let file = with_program(&folder, program(&prints), &[SEND]);
    for flags in [&[][..], &["--trace"], &["--json"], &["--json", "--trace"]] {
        let output = gearkit(&[&["run", &file], flags].concat());
        let all = output.stdout + &output.stderr;
        assert_eq!((all.matches("[2J").count(), all.contains('\x1b')), (1, false), "{all}");
    }
}

#[test]
fn a_chain_of_messages_too_deep_for_json_goes_on_as_a_new_tree() {
    let folder = Folder::new();
    let clock = handler(&[call("read", &[0, 32, 0, 100]), call("send", &[0, 0, 32, 1, 100])]);
    let start = "{type: send_message, program: 1, account: alice, payload: $program 1}";
    let file = with_program(&folder, clock, &[start, "{type: advance, blocks: 100}"]);
    let steps = gearkit(&["run", &file, "--json", "--trace"]).steps(0);
    let runs = flattened(&steps[2]["trace"]);
    assert_eq!(runs.iter().filter(|run| run["entry"] == "handle").count(), 100);
    assert_eq!(steps[1]["trace"][0]["sent"][1]["delay"], 1);
}

#[test]
fn a_run_has_new_randomness_unless_it_is_given_the_seed_of_another() {
    let folder = Folder::new();
    let die = handler(&[call("random", &[0, 32]), call("reply", &[36, 32, 160, 256])]);
    let file = with_program(&folder, die, &[SEND]);
    let draw = |flags: &[&str]| {
        let output = gearkit(&[&["run", &file, "--json"], flags].concat());
        let seed = output.stderr.split("--seed ").nth(1).unwrap().split(' ').next().unwrap();
        (seed.to_owned(), output.steps(0).remove(1))
    };
    let first = draw(&[]);
    assert_ne!(draw(&[]).1, first.1);
    assert_eq!(draw(&["--seed", &first.0]), first);
}

#[test]
fn a_revert_brings_back_programs_and_balances_as_often_as_asked() {
    let supply = "{type: read_state, program: 1, query: TotalSupply}";
    let (mint, balance) = (send(MINT, ""), "{type: balance, account: alice}");
    let [save, back] =
        ["snapshot", "revert"].map(|kind| move |name| format!("{{type: {kind}, name: {name}}}"));
    let steps = run(&[
        balance,
        &save("empty"),
        &mint,
        &save("minted"),
        &mint,
        supply,
        &back("empty"),
        supply,
        balance,
        &mint,
        &back("empty"),
        &back("minted"),
        supply,
    ])
    .steps(0);
    let supplies = [6, 8, 13].map(|step| steps[step]["result"]["TotalSupply"].clone());
    assert_eq!(supplies, [json!("10"), json!("0"), json!("5")]);
    assert_eq!((&steps[9]["result"], &steps[10]["gas"]), (&steps[1]["result"], &steps[3]["gas"]));
}

#[test]
fn a_revert_is_checked_before_anything_is_sent() {
    run(&["{type: revert, name: start}"]).assert_unusable("no earlier step takes a snapshot");
    run(&["{type: snapshot, name: start}", "{type: revert, name: strat}"]).assert_unusable("start");
    run(&["{type: snapshot}"]).assert_unusable("missing `name`");

    let upload = "  - {type: upload_program, program: 1, account: alice}\n";
    let undone = TOKEN.replace(
        upload,
        &format!("  - {{type: snapshot, name: a}}\n{upload}  - {{type: revert, name: a}}\n"),
    );
    let folder = Folder::new();
    folder
        .run(format!("{undone}  - {}", send(MINT, "")), &[])
        .assert_unusable("no earlier step uploads");
    assert_eq!(folder.run(undone + upload, &[]).steps(0).len(), 4);
}

#[test]
fn a_trap_that_a_nodes_estimate_meets_has_its_name_and_its_trace() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let lantern = r#"(module
        (import "env" "memory" (memory 1))
        (import "env" "gr_debug" (func $debug (param i32 i32)))
        (data (i32.const 0) "lit")
        (func (export "handle") (call $debug (i32.const 0) (i32.const 3)) unreachable))"#;
    folder.write("lantern.wasm", wat::parse_str(lantern).unwrap());
    let file = "accounts: {alice: //Alice}
programs: [{id: 1, path_to_wasm: lantern.wasm}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, expect_error: UnreachableInstruction}
  - {type: send_message, program: 1, account: alice}
";
    let steps = folder.run(file, &["--ws", &node.url]).steps(1);
    let run = &steps[2]["trace"][0];
    assert_eq!((&run["end"], &run["debug"]), (&json!("trapped"), &json!(["lit"])));
    assert_eq!(nonce(&node, ALICE), 1);
}
