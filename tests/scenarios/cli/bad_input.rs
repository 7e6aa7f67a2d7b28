use super::*;

#[test]
fn a_bad_step_is_named_with_its_path_before_anything_is_sent() {
    let mint = |fields: &str| send(&format!("{{Mint: {{tx_id: null, {fields}}}}}"), "");
    let burn = "{Burn: {tx_id: null, from: $account bob, amount: 1}}";
    for (step, cause) in [
        (send("{Mnit: {}}", ""), "step 2 (send_message): payload: unknown variant `Mnit`; did you mean `Mint`? (line 9)"),
        (mint("to: $account bob, amuont: 1"), "payload.Mint: unknown field `amuont`; did you mean `amount`?"),
        (mint("to: $account bob"), "payload.Mint: missing field `amount`"),
        (mint("to: $account bob, amount: -1"), "payload.Mint.amount: `-1` is out of range for u128"),
        (mint("to: $account bbo, amount: 1"), "payload.Mint.to: unknown account `bbo`; did you mean `bob`?"),
        (mint("to: $cli who, amount: 1"), "`$cli who` has no value; pass -a who="),
        (send(burn, "expect: {Ok: Transfered}"), "expect.Ok: unknown variant `Transfered`"),
        (send(burn, "expct: Ok"), "unknown key `expct`; did you mean `expect`?"),
        (send(burn, "expect: Ok, expect_error: X"), "give `expect` or `expect_error`, not both"),
        (send(burn, "gas_limit: 750000000001"), "gas_limit: 750000000001 is above the limit of 750000000000"),
        (send(burn, "increase_gas: 20%"), "expected a fraction such as 0.2"),
        (send(burn, "same_block: true"), "`same_block` needs a message or an upload as the next step"),
        ("{type: send, program: 1}".into(), "step 2: unknown step type `send`"),
        ("{type: upload_program, program: 1, account: alice}".into(), "is uploaded twice"),
        ("{type: read_state, program: 7}".into(), "program: unknown program `7`"),
        ("{type: read_state, program: 1, function: balance}".into(), "did you mean `balance_of`?"),
        ("{type: read_state, program: 1, function: allowance, args: [$account bob]}".into(), "args: expected a list of 2"),
        ("{type: read_state, program: 1, function: name, path_to_state: fungible_token.opt.wasm}".into(), "is not a .meta.wasm"),
        ("{type: advance, blocks: 1e9}".into(), "above the limit of 1000000"),
    ] {
        run(&[&step]).assert_unusable(cause);
    }
}

#[test]
fn a_bad_file_is_named_with_its_cause() {
    let folder = Folder::new();
    let meta = String::from_utf8(gearkit_testing::artifact("fungible_token.meta.txt")).unwrap();
    folder.write("other.meta.txt", meta.replace(&hex::encode("Approve"), &hex::encode("Approva")));
    for (from, to, cause) in [
        (
            "fungible_token.meta.txt",
            "other.meta.txt",
            "other.meta.txt does not match the wasm's metahash",
        ),
        ("fungible_token.meta.txt", "gone.txt", "gone.txt cannot be read"),
        ("fungible_token.meta.txt", "fungible_token.meta.wasm", "is a wasm file, not text"),
        ("fungible_token.opt.wasm", "fungible_token.meta.wasm", "is a .meta.wasm, not a program"),
        ("fungible_token.opt.wasm", "fungible_token.meta.txt", "is not a wasm file"),
        ("fungible_token.opt.wasm", ".", "is not a regular file"),
        (
            "decimals: 12",
            "decimals: 256",
            "step 1 (upload_program): payload.decimals: `256` is out of range for u8",
        ),
        ("upload_program", "send_message", "no earlier step uploads program 1"),
        ("transactions", "transaction", "did you mean `transactions`?"),
        (
            "    payload",
            "\tpayload",
            "a tab in the indentation, where YAML allows only spaces (line 6)",
        ),
        (TOKEN, "", "expected a mapping"),
    ] {
        folder.run(TOKEN.replace(from, to), &[]).assert_unusable(cause);
    }
    gearkit(&["run", "gone.yaml"]).assert_unusable("gone.yaml: cannot be read");
}

#[test]
fn secrets_stay_out_of_errors() {
    let phrase = "bottom drive obey lake curtain smoke basket hold race lonely fit wolk";
    for (from, to, cause) in [
        ("//Alice", phrase.to_owned(), "accounts.alice: not a valid mnemonic"),
        ("alice: //Alice", phrase.to_owned(), "accounts: entry 1 is not `name: secret`"),
        ("{alice: //Alice, bob: //Bob}", phrase.to_owned(), "expected `name: secret` pairs"),
        ("account: alice", format!("account: {phrase}"), "expected a name from `accounts`"),
        ("//Alice", format!("\"{phrase}"), "not valid YAML"),
    ] {
        let output = Folder::new().run(TOKEN.replace(from, &to), &[]);
        output.assert_unusable(cause);
        assert!(!output.stderr.contains("curtain"), "{}", output.stderr);
    }
    let output = Folder::new().run(TOKEN, &["-a", phrase]);
    output.assert_unusable("-a takes NAME=VALUE");
    assert!(!output.stderr.contains("curtain"));
}

#[test]
fn a_key_in_the_wrong_place_is_shortened_in_the_error() {
    let seed = "0xe5be9a5092b81bca64be81d212e7f2f9eba183bb7a90954f7b76361f6edb5c0a";
    let phrase = "bottom drive obey lake curtain smoke basket hold race lonely fit walk";
    for (key, short, part) in [(seed, "0x…", "92b81bca"), (phrase, "bo…", "drive")] {
        for (from, to, cause) in [
            ("alice: //Alice", "KEY: alice", "accounts.KEY: expected a //Uri"),
            ("alice: //Alice", "KEY: a, KEY: b", "the key `KEY"),
            ("accounts:", "KEY:", "unknown key `KEY"),
            ("decimals: 12", "decimals: KEY", "`KEY"),
            ("fungible_token.opt.wasm", "KEY", "/KEY "),
        ] {
            let output = Folder::new().run(TOKEN.replace(from, &to.replace("KEY", key)), &[]);
            output.assert_unusable(&cause.replace("KEY", short));
            assert!(!output.stderr.contains(part), "{}", output.stderr);
        }
    }
    let output = Folder::new().run(TOKEN.replace("//Alice", &format!("$cli {seed}")), &[]);
    output.assert_unusable("`$cli 0x…` has no value; pass -a 0x…=");
}

#[test]
fn a_programs_text_cannot_steer_the_terminal() {
    let workflow = with_steps(&["{type: read_state, program: 1, query: Name}"])
        .replace("Gold", r#""\e[2J\u202e\n""#);
    let folder = Folder::new();
    let output = gearkit(&["run", &folder.write("workflow.yaml", workflow)]);
    assert_eq!((output.status, output.stdout.lines().count()), (0, 4));
    assert!(!output.stdout.contains(['\x1b', '\u{202e}']));
}
