//! The steps and expectations that a deployment needs, on the embedded chain and on a node alike.

use super::*;

/// Runs `file` on both chains, and returns the steps from the embedded one.
fn on_both(folder: &Folder, file: &str, status: i32) -> Vec<Json> {
    let node = Node::start(&[]);
    let [mut embedded, mut remote] =
        ["embedded", &node.url].map(|chain| folder.run(file, &["--ws", chain]).steps(status));
    for step in embedded.iter_mut().chain(&mut remote) {
        // Each chain has its own words for what it does not take.
        step["error"] = step["error"].is_string().into();
        step.as_object_mut().unwrap().remove("trace");
    }
    assert_eq!(embedded, remote);
    embedded
}

#[test]
fn programs_are_created_from_a_code() {
    let file = "
accounts: {alice: //Alice}
codes: [{id: 1, path_to_wasm: fungible_token.opt.wasm}]
programs:
  - {id: 1, code: 1, path_to_meta: fungible_token.meta.txt, payload: {name: Gold, symbol: GLD, decimals: 0}}
  - {id: 2, code: 1, path_to_meta: fungible_token.meta.txt, payload: {name: Tin, symbol: TIN, decimals: 0}}
  - {id: 3, code: 1, path_to_meta: fungible_token.meta.txt, payload: {name: Lead, symbol: LED, decimals: 0}}
transactions:
  - {type: create_program, program: 3, account: alice, allow_failure: true, gas_limit: 5e9}
  - {type: upload_code, code: 1, account: alice}
  - {type: create_program, program: 1, account: alice}
  - {type: create_program, program: 2, account: alice}
  - {type: read_state, program: 2, query: Symbol, expect: {Symbol: TIN}}
";
    let folder = Folder::new();
    let steps = on_both(&folder, file, 0);
    assert_eq!((&steps[0]["ok"], steps[2]["result"] == steps[3]["result"]), (&json!(false), false));
    folder
        .run(file.replace("create_program, program: 1", "upload_program, program: 1"), &[])
        .assert_unusable("has a `code`, so its step is `create_program`");
}

#[test]
fn mail_is_answered_and_claimed() {
    let folder = Folder::new();
    folder.write("asker.wasm", programs::asker());
    let file = "
accounts: {alice: //Alice, bob: //Bob}
programs: [{id: 1, path_to_wasm: asker.wasm, value: 10 VARA}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: claim_value, program: 1, account: bob, expect_error: MessageNotFound}
  - {type: send_message, program: 1, account: bob, expect_events: [{to: bob, payload: sure?}]}
  - {type: send_message, program: 1, account: bob}
  - {type: send_message, program: 1, account: bob}
  - {type: send_reply, program: 1, account: bob, payload: yes, value: 1 VARA, expect_events: [yes]}
  - {type: claim_value, program: 1, account: bob, expect: 2 VARA}
  - {type: send_reply, program: 1, account: bob, payload: '!no', gas_limit: 5e9, allow_failure: true}
  - {type: balance, program: 1, expect: {at_least: 6 VARA, at_most: 6 VARA}}
  - {type: send_reply, program: 1, account: bob, expect_error: MessageNotFound}
";
    assert_eq!(on_both(&folder, file, 0)[7]["ok"], false);
}

#[test]
fn a_message_that_waits_for_its_sender_is_not_waited_for() {
    let folder = Folder::new();
    folder.write("patient.wasm", programs::patient());
    let file = "
accounts: {alice: //Alice}
programs: [{id: 1, path_to_wasm: patient.wasm}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, wait: false, expect_events: [sure?]}
  - {type: send_reply, program: 1, account: alice}
  - {type: send_message, program: 1, account: alice, expect: done}
";
    on_both(&folder, file, 0);
}

#[test]
fn value_is_transferred_and_any_address_can_send() {
    let whale = format!("0x{}", "77".repeat(32));
    let file = with_steps(&[
        "{type: transfer, account: alice, to: whale, value: 200 VARA}",
        &send("{Mint: {tx_id: null, to: $account whale, amount: 5}}", ""),
        "{type: send_message, program: 1, account: whale, payload: {Transfer: {tx_id: null, from: $account whale, to: $account bob, amount: 2}}}",
        &format!("{{type: transfer, account: whale, to: 0x{}, value: 7 VARA}}", "78".repeat(32)),
        &format!("{{type: balance, account: 0x{}, expect: 7 VARA}}", "78".repeat(32)),
        "{type: transfer, account: bob, to: alice, value: 2000000 VARA, allow_failure: true}",
    ]);
    let file = file.replace("bob: //Bob", &format!("bob: //Bob, whale: {{address: {whale}}}"));
    let steps = on_both(&Folder::new(), &file, 0);
    assert_eq!(steps[3]["result"]["Ok"]["Transferred"]["from"], whale);
    assert_eq!(steps[6]["ok"], false);
    run(&[&format!("{{type: transfer, account: bob, to: 0x{}, value: 5}}", "0".repeat(64))])
        .assert_unusable("the zero address would lose it");
}

#[test]
fn now_is_the_chains_time_at_the_step() {
    let mint = |amount: &str| {
        send(&format!("{{Mint: {{tx_id: null, to: $account bob, amount: {amount}}}}}"), "")
    };
    let (first, second) = (mint("$now"), mint("$now + 1h 30min - 2 s"));
    let steps = [&first, "{type: advance, blocks: 1000}", &second];
    let node = Node::start(&[]);
    for chain in ["embedded", &node.url] {
        let steps = Folder::new().run(with_steps(&steps), &["--ws", chain]).steps(0);
        let [first, second] = [1, 3].map(|step| {
            let amount = &steps[step]["result"]["Ok"]["Transferred"]["amount"];
            amount.as_str().unwrap().parse::<u64>().unwrap()
        });
        assert_eq!(second - first, 1_001 * 3_000 + 5_398_000);
    }
    for offset in ["+ 5m", "+ 1.5h", "+", "+ 5 000", "+ 1h 30"] {
        run(&[&mint(&format!("$now {offset}"))]).assert_unusable("is not a time");
    }
    run(&[&mint("$now - 9999w")]).assert_unusable("is out of range");
    for (typed, name) in [("Buy $now + save", "Buy $now + save"), ("$$now", "$now")] {
        let file =
            with_steps(&["{type: read_state, program: 1, query: Name}"]).replace("Gold", typed);
        assert_eq!(Folder::new().run(file, &[]).steps(0)[1]["result"]["Name"], name);
    }
}

#[test]
fn bounds_hold_results_gas_and_events() {
    // Only a call with a transaction id sends an event.
    let tx_id = std::cell::Cell::new(0);
    let mint = |more| {
        let tx_id = tx_id.replace(tx_id.get() + 1);
        send(&format!("{{Mint: {{tx_id: {tx_id}, to: $account bob, amount: 5}}}}"), more)
    };
    run(&[
        &mint("expect: {Ok: {Transferred: {amount: {at_least: 5, atMost: 5}}}}"),
        &mint("expect_gas: {at_least: 500e6, at_most: 2e9}, expect_events: 1"),
        &mint("expect_events: [{Transferred: {to: $account bob, amount: {at_most: 5}}}]"),
        &mint("expect_events: {at_least: 1}"),
        "{type: advance, blocks: 1, expect_events: [], expect_gas: 0}",
    ])
    .steps(0);
    for (more, error) in [
        ("expect: {Ok: {Transferred: {amount: {at_least: 6}}}}", r#""amount":{"at_least":"6"}"#),
        ("expect: {Ok: {Transferred: {amount: {at_most: 4}}}}", r#""amount":{"at_most":"4"}"#),
        ("expect_gas: {at_most: 1000}", r#"expected the gas {"at_most":"1000"}, got "#),
        ("expect_events: []", "expected a number of events of \"0\", got [{\"Transferred\""),
        ("expect_events: [Transferred, Transferred]", "expected the event {\"Transferred\""),
        ("expect_events: [{Transferred: {amount: {at_least: 6}}}]", "expected the event"),
        ("expect_events: [{to: bob}]", "expected the event"),
    ] {
        let steps = run(&[&mint(more)]).steps(1);
        assert!(steps[1]["error"].as_str().unwrap().contains(error), "{}", steps[1]);
    }
    for (more, cause) in [
        (
            "expect_gas: {at_lest: 1}",
            "expect_gas: unknown bound `at_lest`; did you mean `at_least`?",
        ),
        ("expect_gas: {at_least: 2, at_most: 1}", "`at_least` is above `at_most`"),
        ("expect_gas: {}", "expected a number, `at_least` or `at_most`"),
        ("expect_events: [Transfered]", "expect_events[0]: unknown variant `Transfered`"),
        ("expect_events: null", "expected a list of events, or how many"),
    ] {
        run(&[&mint(more)]).assert_unusable(cause);
    }
    run(&[&send("{Mint: {tx_id: null, to: $account bob, amount: {at_least: 5}}}", "")])
        .assert_unusable("expected a number");
}

#[test]
fn the_flags_and_keys_of_gear_js_work() {
    let folder = Folder::new();
    let file = with_steps(&[
        &send("{Query: TotalSupply}", "payload_type: Action"),
        "{type: read_state, program: 1}",
    ]);
    let file = folder.write("a=b.yaml", file.replace("Gold", "$cli a-v2").replace("GLD", "$cli b"));
    for words in [
        &["workflow", &file, "-a", "a=1", "b=2=3"][..],
        &["run", &file, "--arguments", "a=1", "b=2=3"],
        &["run", "-a", "a=1", &file, "--arg", "b=2=3"],
        &["run", "-a", "a=1", "b=2=3", &file],
    ] {
        let state = &gearkit(&[words, &["--json"]].concat()).steps(0)[2]["result"];
        assert_eq!([&state["name"], &state["symbol"]], ["1-v2", "2=3"]);
    }
    let unquoted = gearkit(&["run", &file, "-a", "a=bottom", "drive", "obey"]);
    unquoted.assert_unusable("put a mnemonic in quotes");
    assert!(!unquoted.stderr.contains("drive"));
    let only_funds = "accounts: {alice: //Alice, bob: //Bob}\nprefunded_account: alice\nfund_accounts: {bob: 1 VARA}";
    assert!(folder.run(only_funds, &[]).steps(0).is_empty());
}

#[test]
fn a_programs_own_words_are_shown_whole() {
    let (folder, node) = (Folder::new(), Node::start(&[]));
    let words = format!("\"{}\" isn't C:\\ 'gold'", "very long words ".repeat(40));
    let wasm = folder.write("own.wasm", programs::panics_with(&format!("panicked with '{words}'")));
    let file = "
accounts: {alice: //Alice}
programs: [{id: 1, path_to_wasm: own.wasm}]
transactions:
  - {type: upload_program, program: 1, account: alice}
  - {type: read_state, program: 1, allow_failure: true}
  - {type: send_message, program: 1, account: alice, allow_failure: true}
  - {type: send_message, program: 1, account: alice, gas_limit: 5e9}
";
    // Gear's node gives the text of an error as a Rust string.
    let quoting = proxy::proxy(&node, |_, mut message| {
        if let Some(text) = message["error"]["data"].as_str().filter(|text| !text.starts_with('"'))
        {
            message["error"]["data"] = format!("{text:?}").into();
        }
        vec![message]
    });
    let panic = format!("panic: {words}");
    for chain in ["embedded", &node.url, &quoting] {
        let steps = folder.run(file, &["--ws", chain]).steps(1);
        let said = [
            &steps[1]["error"],
            &steps[2]["error"],
            &steps[3]["error"],
            &steps[3]["trace"][0]["detail"],
        ];
        assert_eq!(said, [&json!(panic); 4], "{chain}");
    }
    let address = finish(&mut on(&node, &[&["upload", &wasm], &AS_ALICE])).steps(0).remove(0);
    let sent =
        finish(&mut on(&node, &[&["send", address["address"].as_str().unwrap()], &AS_ALICE]));
    assert!(sent.stderr.ends_with(&format!("{panic}\n")), "{}", sent.stderr);
}

#[test]
fn a_program_with_no_state_export_is_said_to_have_none() {
    let (folder, node) = (Folder::new(), Node::start(&[]));
    folder.write("asker.wasm", programs::asker());
    let file = "
accounts: {alice: //Alice}
programs: [{id: 1, path_to_wasm: asker.wasm}]
transactions: [{type: upload_program, program: 1, account: alice}, {type: read_state, program: 1}]
";
    for chain in ["embedded", &node.url] {
        let error = folder.run(file, &["--ws", chain]).steps(1)[1]["error"].to_string();
        assert!(error.contains("has no `state` export"), "{error}");
    }
}
