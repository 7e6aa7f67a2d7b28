//! An `.idl` in workflows and in the commands against a node.

use super::*;
use std::{
    io::{BufRead, BufReader},
    process::Stdio,
};

const DEMO: [&str; 2] = ["--idl", "fixtures/sails_demo.idl"];

/// Uploads a built program with its `.idl`, and takes these steps.
fn file(name: &str, init: &str, steps: &[&str]) -> String {
    let path = dist().canonicalize().unwrap().join(name).to_str().unwrap().to_owned();
    with_steps(steps)
        .replace("fungible_token.opt.wasm", &format!("{path}.opt.wasm"))
        .replace("path_to_meta: fungible_token.meta.txt", &format!("path_to_idl: {path}.idl"))
        .replace("{name: Gold, symbol: GLD, decimals: 12}", init)
}

fn query(query: &str, more: &str) -> String {
    format!("{{type: read_state, program: 1, query: {query}, {more}}}")
}

/// The traced steps on the embedded chain, whose results and events a node gives too.
fn on_both(file: &str) -> Vec<Json> {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let [embedded, remote] =
        ["embedded", &node.url].map(|chain| folder.run(file, &["--trace", "--ws", chain]).steps(0));
    for (embedded, remote) in embedded.iter().zip(&remote) {
        for key in ["result", "error", "events"] {
            assert_eq!(embedded[key], remote[key], "{embedded}");
        }
    }
    embedded
}

#[test]
fn one_workflow_moves_our_token_and_awesome_sails() {
    let pay = "{Vft.Transfer: {to: $account bob, value: 7}}";
    let event = "expect: true, expect_events: [{Vft.Transfer: {from: $account alice, value: {at_least: 7}}}]";
    let rest = [
        &*send(pay, event),
        &query("{Vft.BalanceOf: {account: $account bob}}", "expect: 7, save: held"),
        &send(&pay.replace('7', "$result held"), ""),
        &query("{Vft.BalanceOf: {account: $account bob}}", "account: bob"),
    ];
    let mint = send("{Vft.Mint: {to: $account alice, value: 100}}", "");
    let ours = file(
        "fungible_token",
        "{New: {name: Gold, symbol: GLD, decimals: 0}}",
        &[&[&*mint], &rest[..]].concat(),
    );
    for file in
        [ours.replace("path_to_idl", "path_to_meta"), file("fixtures/sails_token", "New", &rest)]
    {
        let steps = on_both(&file);
        let [.., paid, read] = &steps[..] else { unreachable!() };
        assert_eq!((&paid["result"], &read["result"]), (&json!(true), &json!("14")));
        assert_eq!(
            paid["events"][0]["payload"],
            json!({"Vft.Transfer": {"from": ALICE, "to": BOB, "value": "7"}})
        );
        assert_eq!(paid["trace"][0]["payload"], json!({"Vft.Transfer": {"to": BOB, "value": "7"}}));
    }
}

#[test]
fn both_generations_give_their_results_and_errors() {
    let add = |value, more| send(&format!("{{Counter.Add: {{value: {value}}}}}"), more);
    let shared =
        [&*add(5, "expect: 15, expect_events: [{Counter.Added: 5}]"), &send("Counter.Reset", "")];
    let old = on_both(&file("fixtures/sails_old", "{New: {start: 10}}", &shared));
    assert_eq!(
        (&old[2]["result"], &old[2]["events"][0]["payload"]),
        (&Json::Null, &json!("Counter.Reset"))
    );

    let refusals = [
        &*add(201, "expect_error: TooBig"),
        &add(0, "gas_limit: 50e9, expect_error: Zero"),
        &send("{Mirror.Set: {to: 10}}", "allow_failure: true"),
    ];
    let new = on_both(&file(
        "fixtures/sails_demo",
        "{New: {start: 10}}",
        &[&shared[..], &refusals].concat(),
    ));
    assert_eq!(new[3]["result"], json!({"Err": {"TooBig": {"limit": 200}}}));
    let trace = &new[4]["trace"][0];
    assert_eq!(
        (&trace["detail"], &trace["sent"][0]["payload"]),
        (&json!(r#"{"Err":"Zero"}"#), &json!({"Err": "Zero"}))
    );
}

#[test]
fn mistakes_with_an_idl_are_found_before_anything_is_sent() {
    for (step, cause) in [
        (send("{Counter.Ad: {value: 1}}", ""), "did you mean `Counter.Add`?"),
        (send("{Counter.Add: {value: 1}}", "expect: lots"), "expect: `lots` is not a number"),
        (query("{Counter.Add: {value: 1}}", ""), "Counter.Add"),
        ("{type: read_state, program: 1}".into(), "query: expected"),
        (
            "{type: read_state, program: 1, function: value}".into(),
            "a Sails program is read by `query`",
        ),
    ] {
        Folder::new()
            .run(file("fixtures/sails_demo", "Empty", &[&step]), &[])
            .assert_unusable(cause);
    }
}

#[test]
fn a_sails_program_is_uploaded_called_read_watched_and_traced() {
    let node = Node::start(&[]);
    let gearkit = |words: &[&str]| finish(on(&node, &[words, &DEMO]).env("GEARKIT_KEY", "//Alice"));
    // Its .idl is found beside it.
    let upload = ["upload", "fixtures/sails_demo.opt.wasm", "{New: {start: 10}}"];
    let uploaded = finish(&mut on(&node, &[&upload, &AS_ALICE])).steps(0);
    let demo = uploaded[0]["address"].as_str().unwrap();
    let mut watch = on(&node, &[&["watch", demo, "--count", "3"], &DEMO]);
    let mut watch = watch.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(watch.stderr.take().unwrap()).lines().next().unwrap().unwrap();

    assert_eq!(gearkit(&["send", demo, "{Counter.Add: {value: 5}}"]).steps(0), [15]);
    assert_eq!(gearkit(&["state", demo, "Counter.Value"]).steps(0), [15]);
    for gas in [&[][..], &["--gas-limit", "50000000000"]] {
        let refused = gearkit(&[&["send", demo, "{Counter.Add: {value: 0}}"], gas].concat());
        assert_eq!(
            (refused.steps(1), &*refused.stderr),
            (vec![json!({"Err": "Zero"})], "error: Zero\n")
        );
    }

    let seen = String::from_utf8(watch.wait_with_output().unwrap().stdout).unwrap();
    let seen: Vec<Json> = seen.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let payloads: Json = seen.iter().map(|line| line["payload"].clone()).collect();
    assert_eq!(payloads, json!([{"Counter.Added": 5}, {"Counter.Add": 15}, {"Err": "Zero"}]));
    let trace = gearkit(&["trace", seen[1]["reply_to"].as_str().unwrap(), "--json"]).steps(0);
    assert_eq!(trace[0][0]["payload"], json!({"Counter.Add": {"value": 5}}));
}
