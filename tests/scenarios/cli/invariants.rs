//! `invariants` in `gearkit run`, and the keys that a finding's workflow uses.

use super::*;

const MINT: &str = "{Mint: {tx_id: null, to: $account bob, amount: 5}}";
const SUPPLY: &str = "{program: 1, path: total_supply}";

fn with_invariant(comparison: &str, steps: &[&str]) -> String {
    format!("invariants: [{{name: rule, {comparison}}}]\n{}", with_steps(steps))
}

/// How the invariant is broken once Bob has 5 and then Alice 7, if it is.
fn objection(comparison: &str) -> Option<String> {
    let first = send(MINT, "skip_invariants: true");
    let second = send("{Mint: {tx_id: null, to: $account alice, amount: 7}}", "");
    let file = with_invariant(comparison, &[&first, &second]);
    let file = file.replace(
        "program: 1, account: alice}",
        "program: 1, account: alice, skip_invariants: true}",
    );
    let output = Folder::new().run(file, &[]);
    let error = output.steps(output.status.min(1))[2]["error"].as_str().map(str::to_owned);
    assert_eq!(error.is_some(), output.status == 1);
    error.map(|error| error.strip_prefix("the invariant `rule` is broken: ").unwrap().into())
}

#[test]
fn each_kind_of_term_has_its_value() {
    for (term, value) in [
        (SUPPLY, "12"),
        ("{program: 1, path: totalSupply}", "12"),
        ("{program: 1, query: {BalanceOf: $account bob}}", "5"),
        ("{program: 1, function: balance_of, args: [$account alice]}", "7"),
        ("{sum: [{program: 1, path: balances.*.1}, -2, {sum: []}]}", "10"),
        ("{program: 1, path: balances.9.1}", "0"),
        ("{count: {program: 1, path: balances}}", "2"),
        ("{count: {program: 1, path: balances.*.*}}", "4"),
        ("{balance: {program: 1}}", "1000000000000"),
        ("{balance: $program 1}", "1000000000000"),
        ("{balance: 1}", "1000000000000"),
        ("{balance: bob}", "1000000000000000000"),
        ("{program: 1, path: roles.admins.0}", "@alice"),
    ] {
        assert_eq!(
            objection(&format!("equal: [{term}, 999]")),
            Some(format!("{value} is not 999"))
        );
    }
}

#[test]
fn a_comparison_holds_for_each_item_and_along_a_list() {
    let each = "{program: 1, path: balances.*.1}";
    for (comparison, broken) in [
        (format!("at_least: [{SUPPLY}, {each}, 5]"), None),
        (format!("at_least: [{SUPPLY}, {each}, 6]"), Some("5 is less than 6")),
        (format!("equal: [{each}, {each}]"), None),
        (
            format!("equal: [{each}, {{program: 1, path: allowances.*.2}}]"),
            Some("2 items stand against 0"),
        ),
        ("at_least: [{program: 1, path: allowances.*.2}, 1]".into(), None),
        ("equal: [{program: 1, path: roles.admins.0}, $account alice]".into(), None),
    ] {
        assert_eq!(objection(&comparison).as_deref(), broken, "{comparison}");
    }
}

#[test]
fn a_run_stops_at_the_step_that_breaks_one_on_a_node_as_embedded() {
    let (node, mint) = (Node::start(&[]), send(MINT, ""));
    let file = with_invariant(&format!("at_least: [5, {SUPPLY}]"), &[&mint, &mint, &mint]);
    // No program exists yet after this step.
    let file = file.replace("transactions:\n", "transactions:\n  - {type: advance, blocks: 1}\n");
    for chain in ["embedded", &node.url] {
        let steps = Folder::new().run(&file, &["--ws", chain]).steps(1);
        assert_eq!(
            steps.iter().map(|step| step["ok"] == true).collect::<Vec<_>>(),
            [true, true, true, false]
        );
        assert_eq!(steps[3]["error"], "the invariant `rule` is broken: 5 is less than 10");
    }
}

#[test]
fn one_that_uses_a_result_holds_from_that_step_on() {
    let mint = send(MINT, "");
    let save = "{type: read_state, program: 1, function: total_supply, save: minted}";
    let file = with_invariant(&format!("equal: [{SUPPLY}, $result minted]"), &[&mint, save, &mint]);
    let steps = Folder::new().run(file, &[]).steps(1);
    assert_eq!(steps[3]["error"], "the invariant `rule` is broken: 10 is not 5");
}

#[test]
fn a_mistake_in_one_is_found_before_anything_is_sent() {
    for (comparison, cause) in [
        ("equal: [{program: 1, path: total_suply}, 1]", "did you mean `total_supply`"),
        ("equal: [{program: 1, path: balances.*.2}, 1]", "2 items have no `2`"),
        ("equal: [{program: 1, path: balances.bob}, 1]", "expected an index or `*`"),
        ("equal: [{program: 1, path: decimals.x}, 1]", "a single value has no `x`"),
        ("equal: [{program: 1, path: balances..1}, 1]", "has an empty part"),
        ("equal: [{program: 2}, 1]", "unknown program `2`"),
        ("equal: [{balance: carol}, 1]", "unknown account `carol`"),
        ("equal: [{sum: [1], program: 1}, 1]", "unknown key `program`"),
        ("equal: [ten, 1]", "is not a number"),
        ("equal: [$now, 1]", "`$now` is only for steps"),
        ("equal: [1]", "needs two terms or more"),
        ("equal: [1, 1], at_least: [1, 1]", "not both"),
        ("equal: [1, 1]}, {name: rule, equal: [2, 2]", "two invariants are named `rule`"),
    ] {
        Folder::new().run(with_invariant(comparison, &[]), &[]).assert_unusable(cause);
    }
}

#[test]
fn a_file_can_fix_the_embedded_chains_seed_and_time() {
    let mint = send("{Mint: {tx_id: null, to: $account bob, amount: $now}}", "");
    let file = format!("embedded: {{seed: 7, time: 1000}}\n{}", with_steps(&[&mint]));
    let output = Folder::new().run(&file, &[]);
    assert_eq!(output.steps(0)[1]["result"]["Ok"]["Transferred"]["amount"], "4000");
    assert!(output.stderr.contains("--seed 7 "), "{}", output.stderr);
    assert!(Folder::new().run(&file, &["--seed", "8"]).stderr.contains("--seed 8 "));
}

#[test]
fn one_that_adds_no_numbers_or_is_never_checked_is_an_error_and_no_finding() {
    let (folder, mint) = (Folder::new(), send(MINT, ""));
    let absent = format!("  - {{id: 2, address: {BOB}}}\ntransactions:");
    for (comparison, cause) in [
        ("at_least: [{program: 1, path: name}, 1]", "Gold\"` is not a number"),
        ("equal: [{sum: [{program: 1, path: balances.*}]}, 0]", "is not a number"),
        ("equal: [1, 2, {program: 2}]", "an invariant is never checked"),
    ] {
        let file = with_invariant(comparison, &[&mint]).replace("transactions:", &absent);
        let output = folder.run(&file, &[]);
        assert!(output.status == 1 && output.stderr.contains(cause), "{}", output.stderr);
        gearkit(&["check", &folder.path("workflow.yaml")]).assert_unusable(cause);
    }
}

#[test]
fn they_hold_from_a_programs_upload_and_after_its_exit() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let leaver = r#"(module
        (import "env" "memory" (memory 1))
        (import "env" "gr_source" (func $source (param i32)))
        (import "env" "gr_exit" (func $exit (param i32)))
        (func (export "handle") (call $source (i32.const 0)) (call $exit (i32.const 0))))"#;
    folder.write("leaver.wasm", wat::parse_str(leaver).unwrap());
    let file = "accounts: {alice: //Alice, bob: //Bob}
programs: [{id: 1, path_to_wasm: leaver.wasm, value: 100 VARA}]
invariants: [{name: rich, at_least: [{balance: 1}, 100 VARA]}]
transactions:
  - {type: transfer, account: alice, to: $program 1, value: 2 VARA}
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: bob}
";
    for chain in ["embedded", &node.url] {
        let steps = folder.run(file, &["--ws", chain]).steps(1);
        assert_eq!(
            steps[2]["error"],
            "the invariant `rich` is broken: 0 is less than 100000000000000"
        );
    }
}

#[test]
fn a_resumed_run_sends_nothing_while_one_is_broken() {
    let (node, folder, mint) = (Node::start(&[]), Folder::new(), send(MINT, ""));
    let file = with_invariant(&format!("at_least: [5, {SUPPLY}]"), &[&mint, &mint, &mint]);
    for flag in ["--record", "--resume"] {
        let steps = folder.run(&file, &["--ws", &node.url, flag, &folder.path("record")]).steps(1);
        assert_eq!(steps[2]["error"], "the invariant `rule` is broken: 5 is less than 10");
        assert_eq!(nonce(&node, ALICE), 3);
    }
}

#[test]
fn a_search_spares_them_where_a_run_does() {
    let (folder, mint) = (Folder::new(), send(MINT, "skip_invariants: true"));
    let save = "{type: read_state, program: 1, function: total_supply, save: minted}";
    let approve = send("{Approve: {tx_id: null, to: $account bob, amount: 1}}", "");
    let check = |file: String| {
        let (file, out) = (folder.write("workflow.yaml", file), folder.path("out"));
        gearkit(&["check", &file, "--json", "--seed", "1", "--runs", "0", "--out", &out])
    };
    assert!(check(with_invariant(&format!("equal: [{SUPPLY}, 0]"), &[&mint])).steps(0).is_empty());

    let file = with_invariant(
        &format!("at_least: [{SUPPLY}, $result minted]"),
        &[&send(MINT, ""), save, &approve],
    );
    for finding in check(file.replace("name: rule", "name: $$cli rule")).steps(1) {
        assert_eq!(finding["invariant"], "$cli rule");
        let steps = gearkit(&["run", finding["workflow"].as_str().unwrap(), "--json"]).steps(1);
        assert!(steps.last().unwrap()["result"]["Ok"]["Approved"].is_object(), "{steps:?}");
    }
}
