//! `save` and `$result`.

use super::*;

fn mint() -> String {
    send("{Mint: {tx_id: null, to: $account bob, amount: 5 VARA}}", "save: minted")
}

fn mint_again(amount: &str, more: &str) -> String {
    send(
        &format!("{{Mint: {{tx_id: null, to: $result minted.Transferred.to, amount: {amount}}}}}"),
        more,
    )
}

#[test]
fn later_payloads_arguments_and_expectations_use_a_saved_result() {
    let steps = run(&[
        &mint(),
        &mint_again("$result minted.Ok.transferred.amount", "expect: {Ok: {Transferred: {to: $result minted.Transferred.to}}}"),
        "{type: read_state, program: 1, save: all}",
        "{type: read_state, program: 1, function: balance_of, args: [$result all.balances.0.0], expect: $result all.balances.0.1, save: held}",
        &mint_again("$result held", ""),
    ])
    .steps(0);
    assert_eq!(steps[4]["result"], "10000000000000");
    assert_eq!(steps[5]["result"]["Ok"]["Transferred"]["amount"], "10000000000000");
}

#[test]
fn a_result_can_be_a_whole_list_or_struct() {
    let state = |more| format!("{{type: read_state, program: 1, {more}}}");
    let (saved, same) = (state("save: before"), state("expect: $result before"));
    run(&[&mint(), &saved, &state("expect: {balances: $result before.balances}"), &same]).steps(0);
    assert_eq!(run(&[&saved, &mint(), &same]).steps(1).len(), 4);
}

#[test]
fn a_programs_address_can_be_a_result_and_its_steps_are_still_checked() {
    let copy =
        "  - {id: 2, address: $result token, path_to_meta: fungible_token.meta.txt}\ntransactions:";
    let with_copy = |step: &str| with_steps(&[step]).replace("transactions:", copy);
    let saving =
        |step: &str| with_copy(step).replacen("account: alice}", "account: alice, save: token}", 1);
    let (folder, step) = (Folder::new(), mint().replace("program: 1", "program: 2"));
    assert_eq!(
        folder.run(saving(&step), &[]).steps(0)[1]["result"]["Ok"]["Transferred"]["to"],
        BOB
    );
    folder
        .run(saving(&step.replace("amount", "amuont")), &[])
        .assert_unusable("unknown field `amuont`");
    folder.run(with_copy(&step), &[]).assert_unusable("no step of an earlier block has a `save`");
}

#[test]
fn a_result_can_be_a_variant() {
    let overdraw = "{Transfer: {tx_id: null, from: $account alice, to: $account bob, amount: 1}}";
    let first = send(overdraw, "allow_failure: true, save: first");
    run(&[&first, &send(overdraw, "expect: {Err: $result first.Err}")]).steps(0);
    let mismatch = send(
        "{Mint: {tx_id: null, to: $account bob, amount: 1}}",
        "expect: {Err: $result first.Err}",
    );
    let steps = run(&[&first, &mismatch]).steps(1);
    assert!(
        steps[2]["error"].as_str().unwrap().starts_with(r#"expected {"Err":"NotEnoughBalance"}"#)
    );
}

#[test]
fn what_needs_no_result_is_checked_before_anything_is_sent() {
    let queued = send(
        "{Mint: {tx_id: null, to: $account bob, amount: 1}}",
        "save: minted, same_block: true",
    );
    for (steps, cause) in [
        ([mint_again("1", ""), mint()], "no step of an earlier block has a `save`"),
        ([queued, mint_again("1", "")], "no step of an earlier block has a `save`"),
        ([mint(), mint_again("$result mintd", "")], "unknown result `mintd`"),
        ([mint(), mint_again("lots", "")], "`lots`"),
        ([mint(), mint_again("1", "save: a.b")], "expected letters, digits"),
    ] {
        run(&[&steps[0], &steps[1]]).assert_unusable(cause);
    }
}

#[test]
fn a_path_that_leads_nowhere_stops_the_run_before_its_step() {
    for (path, cause) in [
        ("minted.Transferred.amuont", "unknown field `amuont`"),
        ("minted.Transferred", "expected a number, found a mapping"),
        ("minted.Transferred VARA", "name a single value inside it"),
        ("minted.Transferred.amount.0", "has no `0`"),
    ] {
        let output = run(&[&mint(), &mint_again(&format!("$result {path}"), "")]);
        assert_eq!(output.steps(1).len(), 2);
        assert!(
            output.stderr.contains("step 3") && output.stderr.contains(cause),
            "{}",
            output.stderr
        );
    }
}
