use super::*;

const MINT: &str = "{Mint: {tx_id: 1, to: $account bob, amount: 5 VARA}}";

#[test]
fn every_example_runs() {
    for example in examples() {
        let output = gearkit(&["run", example.to_str().unwrap()]);
        assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
        assert!(output.stdout.lines().next().unwrap().ends_with("on the embedded chain"));
        assert!(output.stdout.contains("[gas "));
    }
}

#[test]
fn every_released_example_still_runs() {
    // They find the built files in `../dist`.
    let checkout = TempDir::new().unwrap();
    std::os::unix::fs::symlink(dist().canonicalize().unwrap(), checkout.path().join("dist"))
        .unwrap();
    fs::create_dir(checkout.path().join("examples")).unwrap();
    let released: Vec<_> = fs::read_dir("released/examples").unwrap().map(Result::unwrap).collect();
    assert_eq!(released.len(), 22);
    for example in released {
        let copy = checkout.path().join("examples").join(example.file_name());
        fs::copy(example.path(), &copy).unwrap();
        let output = gearkit(&["run", copy.to_str().unwrap()]);
        assert_eq!(output.status, 0, "{copy:?}: {}{}", output.stdout, output.stderr);
    }
}

#[test]
fn json_reports_each_step_with_its_gas_and_events() {
    let output = run(&[
        &send(MINT, ""),
        &send(MINT, "expect_error: txAlreadyExists"),
        "{type: read_state, program: 1}",
        "{type: read_state, program: 1, function: allowance, args: [$account bob, $program 1]}",
        "{type: advance, blocks: 20}",
    ]);
    let steps = output.steps(0);
    let zero = format!("0x{}", "0".repeat(64));
    let minted = json!({"Transferred": {"from": zero, "to": BOB, "amount": "5000000000000"}});
    let events = json!([{"program": steps[0]["result"], "to": zero, "payload": minted}]);
    let gas = steps[1]["gas"].as_u64().filter(|gas| *gas > 500_000_000).unwrap();
    assert_eq!(
        steps[1],
        json!({"step": 2, "type": "send_message", "ok": true, "result": {"Ok": minted}, "error": null, "gas": gas, "events": events})
    );
    assert_eq!(
        [&steps[2]["ok"], &steps[2]["error"], &steps[2]["result"]],
        [&json!(false), &json!("TxAlreadyExists"), &json!({"Err": "TxAlreadyExists"})]
    );
    assert_eq!(steps[3]["result"]["balances"], json!([[BOB, "5000000000000"]]));
    assert_eq!(steps[4]["result"], "0");
    assert_eq!(steps.len(), 6);
    assert!(output.stderr.contains("on the embedded chain"));
}

#[test]
fn an_unexpected_outcome_stops_the_run_with_status_1() {
    let overspend = "{Burn: {tx_id: null, from: $account bob, amount: 1}}";
    for (step, error) in [
        (send(overspend, ""), "NotEnoughBalance"),
        (
            send(overspend, "expect_error: NotEnough"),
            "expected the error NotEnough, got {\"Err\":\"NotEnoughBalance\"}",
        ),
        (send(MINT, "expect_error: NotMinter"), "expected the error NotMinter, got {\"Ok\""),
        (send(MINT, "expect: {Ok: {Transferred: {amount: 5}}}"), "expected {\"Ok\""),
        (send(MINT, "gas_limit: 1000"), "RanOutOfGas"),
        (send(MINT, "value: 2000000 VARA"), "InsufficientBalance"),
        (send("null", "payload_hex: '0xff'"), "panic: InvalidPayload"),
        ("{type: balance, account: bob, expect: 5 VARA}".into(), "got \"1000000000000000000\""),
    ] {
        let output = run(&[&step, "{type: advance, blocks: 1}"]);
        let steps = output.steps(1);
        assert_eq!((steps.len(), &steps[1]["ok"]), (2, &json!(false)));
        assert!(steps[1]["error"].as_str().unwrap().contains(error), "{}", steps[1]);
        assert!(output.stderr.contains("step 2"));
    }
}

#[test]
fn refusals_can_be_expected_or_allowed() {
    let steps = run(&[
        &send(MINT, "gas_limit: 1000, allow_failure: true"),
        &send("null", "payload_hex: '0xff', expect_error: InvalidPayload"),
        &send("{RevokeAdminRole: {from: $account alice}}", "expect: {Err: LastAdmin}"),
        "{type: read_state, program: 1, query: {Balances: {after: null, limit: 5000}}, expect_error: PageTooLarge}",
        &send("null", "payload_hex: '0x0f04'"),
    ])
    .steps(0);
    assert!(steps[1..5].iter().all(|step| step["ok"] == false));
    assert_eq!(steps[5]["result"], format!("0x000804{}", "0".repeat(32)));
}

#[test]
fn steps_in_one_block_each_get_their_own_reply_and_gas() {
    let valid_for = "{SetConfig: {tx_storage_period: 1, tx_payment: 0}}";
    let alone = run(&[&send(valid_for, ""), &send(MINT, "")]).steps(0);
    // A block later the record would have expired, so only the same block can say "done".
    let steps = run(&[
        &send(valid_for, ""),
        &send(MINT, "same_block: true"),
        &send(MINT, "same_block: true"),
        &send(MINT, "expect_error: TxAlreadyExists"),
        &send(MINT, "expect_error: TxExpired"),
    ])
    .steps(0);
    assert_eq!(steps[2], alone[2]);
    assert_eq!((&steps[3]["error"], &steps[3]["events"]), (&json!("TxAlreadyExists"), &json!([])));
}

#[test]
fn the_gear_js_format_works_in_full() {
    let folder = Folder::new();
    let silent = r#"(module (import "env" "memory" (memory 1)) (func (export "init")) (func (export "handle")))"#;
    let absolute = folder.write("silent.wasm", wat::parse_str(silent).unwrap());
    let code_hash = gearkit_chain::code_id(&fs::read(&absolute).unwrap()).to_string();
    let workflow = "
wsAddress: ws://127.0.0.1:9944
accounts:
  alice: 0xe5be9a5092b81bca64be81d212e7f2f9eba183bb7a90954f7b76361f6edb5c0a
  bob: $cli phrase//Bob
prefunded_account: alice
fund_accounts: {bob: 1.5 VARA}
codes: [{id: 1, name: silent, path_to_wasm: $cli path}]
programs:
  - {id: 1, path_to_wasm: $cli path, payload: 0x00, value: 2 VARA}
  - id: 2
    path_to_wasm: ./fungible_token.opt.wasm
    path_to_meta: ./fungible_token.meta.txt
    payload: {Init: {name: $cli name of $code 1 $$cli x, symbol: NO, decimals: '0x0c'}}
transactions:
  - {type: upload_code, code: 1, account: alice}
  - {type: upload_program, program: 1, account: alice}
  - {type: upload_program, program: 2, account: alice}
  - {type: send_message, program: 1, account: alice, payload: PING, value: 3, increase_gas: 0.2}
  - type: send_message
    program: 2
    account: alice
    payload:
      mint:
        txId: Null
        to: 5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty
        amount: 340282366920938463463374607431768211455
  - {type: read_state, program: 2}
  - {type: balance, account: bob}
  - {type: balance, program: 1}
";
    let phrase = "phrase=bottom drive obey lake curtain smoke basket hold race lonely fit walk";
    let flags = [
        "-a",
        phrase,
        "-a",
        &format!("path={absolute}"),
        "-a",
        "name={a: $cli phrase}",
        "--ws",
        "embedded",
    ];
    let steps = folder.run(workflow, &flags).steps(0);
    assert_eq!(steps[0]["result"], code_hash);
    let state = &steps[5]["result"];
    assert_eq!(state["name"], format!("{{a: $cli phrase}} of {code_hash} $cli x"));
    assert_eq!((&state["symbol"], &state["decimals"]), (&json!("NO"), &json!(12)));
    assert_eq!(state["balances"], json!([[BOB, u128::MAX.to_string()]]));
    assert_eq!(state["roles"]["admins"], json!([ALICE]));
    assert_eq!(
        (&steps[6]["result"], &steps[7]["result"]),
        (&json!("1000001500000000000"), &json!("3000000000003"))
    );
}

#[test]
fn files_saved_on_windows_give_the_same_result() {
    let (folder, clean) = (Folder::new(), with_steps(&[&send(MINT, "")]));
    let expected = folder.run(&clean, &[]).steps(0);
    let meta = String::from_utf8(gearkit_testing::artifact("fungible_token.meta.txt")).unwrap();
    folder.write("fungible_token.meta.txt", format!("\u{feff}0x{meta}\r\n"));
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16: Vec<_> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(folder.run(&windows, &[]).steps(0), expected);
    assert_eq!(folder.run(utf16, &[]).steps(0), expected);
}

#[test]
fn programs_that_loop_wait_or_fail_their_init_end_the_step() {
    let folder = Folder::new();
    let workflow = "
accounts: {alice: //Alice}
programs: [{id: 1, path_to_wasm: odd.wasm}]
transactions:
  - {type: upload_program, program: 1, account: alice, allow_failure: true}
  - {type: send_message, program: 1, account: alice}
";
    for (init, handle, error) in [
        ("", "(loop (br 0))", "RanOutOfGas"),
        ("", "(call $wait)", "NoReply"),
        ("(unreachable)", "", "InactiveProgram"),
    ] {
        let module = format!(
            r#"(module (import "env" "memory" (memory 1)) (import "env" "gr_wait" (func $wait))
               (func (export "init") {init}) (func (export "handle") {handle}))"#
        );
        folder.write("odd.wasm", wat::parse_str(module).unwrap());
        let steps = folder.run(workflow, &[]).steps(1);
        assert!(steps[1]["error"].as_str().unwrap().contains(error), "{}", steps[1]);
    }
}
