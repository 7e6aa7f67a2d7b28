//! `gearkit check`, on contracts with known faults.

use super::*;

const SEED: [&str; 2] = ["--seed", "1"];

fn faulty(name: &str) -> String {
    fs::canonicalize(format!("faulty/{name}.yaml")).unwrap().to_str().unwrap().into()
}

fn check(folder: &Folder, name: &str, fault: &str, flags: &[&str]) -> Output {
    let (dist, fault) = (format!("dist={}", dist().display()), format!("fault={fault}"));
    let (file, out) = (faulty(name), folder.path("findings"));
    let words = ["check", &file, "-a", &dist, &fault, "--out", &out];
    gearkit(&[&words[..], &SEED, flags].concat())
}

/// The finding for `invariant` replays, and its workflow passes on the mended twin. Gives its
/// explanation, and how many messages it takes.
#[track_caller]
fn find(name: &str, fault: &str, invariant: &str) -> (String, usize) {
    let folder = Folder::new();
    let findings = check(&folder, name, fault, &["--json", "--runs", "400"]).steps(1);
    let mut found = None;
    for finding in &findings {
        let file = finding["workflow"].as_str().unwrap();
        let steps = gearkit(&["run", file, "--json"]).steps(1);
        assert!(!finding["trace"].as_array().unwrap().is_empty());
        let mended = fs::read_to_string(file).unwrap().replace(fault, "Mended");
        folder.run(mended, &[]).steps(0);
        if finding["invariant"] == invariant {
            let messages = steps.iter().filter(|step| step["type"] == "send_message").count();
            found.get_or_insert((finding["explanation"].as_str().unwrap().to_owned(), messages));
        }
    }
    found.unwrap_or_else(|| panic!("{fault} broke only {findings:#?}"))
}

#[test]
fn it_finds_each_fault_and_writes_a_short_workflow_that_shows_it() {
    for (name, fault, invariant, told, most_messages) in [
        ("shop", "KeepsRefusedValue", "a refused message keeps no value", "does not come back", 1),
        ("shop", "KeepsRefusedValue", "it holds its takings", "sends BuyTicket", 1),
        ("gallery", "SellsTwice", "it holds its takings", "in one block", 5),
        ("vault", "PaysTwice", "it holds what it owes", "runs out of gas, and sends it again", 5),
        (
            "coins",
            "MintsOnSelfTransfer",
            "supply adds up",
            "{Transfer: {to: @bob, amount: 250}}",
            3,
        ),
        ("items", "SpendsRepeatedId", "supply adds up", "TransferItems", 4),
        ("vault", "PanicsAfterAwait", "it holds what it owes", "Deposit", 4),
        ("vault", "StaysLocked", "a message that ran out of gas can be sent again", "Locked", 4),
        ("coins", "Overflows", "supply adds up", "Mint", 3),
        (
            "shop",
            "CountsRefusals",
            "a refused message that called nobody changes no state",
            "shop has changed",
            1,
        ),
        ("pause", "WaitsForEver", "no message waits for ever", "{blocks: 0}", 1),
        (
            "pause",
            "NeedsMoreThanItsEstimate",
            "a message succeeds with Vara's estimate and 10%",
            "runs out of that gas",
            1,
        ),
    ] {
        let (explanation, messages) = find(name, fault, invariant);
        assert!(explanation.contains(told), "{fault}: {explanation}");
        assert!(messages <= most_messages, "{fault} takes {messages} messages");
    }
}

#[test]
fn it_finds_nothing_in_the_mended_twins() {
    let folder = Folder::new();
    for name in ["shop", "gallery", "vault", "coins", "items", "pause"] {
        let findings = check(&folder, name, "Mended", &["--json", "--runs", "200"]).steps(0);
        assert!(findings.is_empty(), "{findings:?}");
    }
    assert!(!fs::exists(folder.path("findings")).unwrap());
}

#[test]
fn a_seed_repeats_the_findings_and_a_switch_leaves_one_rule_out() {
    let folder = Folder::new();
    let findings = |flags: &[&str]| {
        check(&folder, "shop", "KeepsRefusedValue", &[&["--json", "--runs", "100"], flags].concat())
            .steps(1)
    };
    let names =
        |findings: &[Json]| findings.iter().map(|it| it["invariant"].clone()).collect::<Vec<_>>();
    let all = findings(&[]);
    assert_eq!(all, findings(&[]));
    assert_eq!(names(&all), ["a refused message keeps no value", "it holds its takings"]);
    assert_eq!(names(&findings(&["--without", "value,wait"])), ["it holds its takings"]);
}

#[test]
fn a_clean_run_says_what_it_covered_and_what_it_did_not_try() {
    let (folder, mint) =
        (Folder::new(), send("{Mint: {tx_id: null, to: $account bob, amount: 5}}", ""));
    let file =
        folder.write("token.yaml", format!("check_without: [estimate]\n{}", with_steps(&[&mint])));
    let output = gearkit(&["check", &file, "--runs", "3", "--branches", "10"]);
    assert_eq!(output.status, 0, "{}{}", output.stdout, output.stderr);
    for words in [
        "Played 10 of ",
        " and 3 random sequences",
        "program 1: Mint (",
        "never sends: Transfer, Approve,",
        "because of --branches",
        "the rule that a message succeeds with Vara's estimate",
        "the file has no `invariants`",
    ] {
        assert!(output.stdout.contains(words), "no `{words}` in {}", output.stdout);
    }
}

#[test]
fn a_findings_workflow_holds_no_key_and_needs_no_arguments() {
    const KEY: &str = "bottom drive obey lake curtain smoke basket hold race lonely fit walk";
    let (folder, mint) =
        (Folder::new(), send("{Mint: {tx_id: null, to: $account bob, amount: $cli n}}", ""));
    let rule = "invariants: [{name: few, at_least: [$cli n, {program: 1, path: total_supply}]}]\n";
    let file = rule.to_owned() + &with_steps(&[&mint]).replace("//Alice", "$cli key");
    let (file, out, key) =
        (folder.write("token.yaml", file), folder.path("out"), format!("key={KEY}"));
    let output =
        gearkit(&["check", &file, "--json", "--runs", "0", "--out", &out, "-a", "n=5", &key]);
    let written = output.steps(1)[0]["workflow"].as_str().unwrap().to_owned();
    let text = fs::read_to_string(&written).unwrap();
    assert!(!format!("{text}{}{}", output.stdout, output.stderr).contains("curtain"));
    assert!(!text.contains("//Bob"));
    let error = gearkit(&["run", &written, "--json"]).steps(1).pop().unwrap()["error"].clone();
    assert_eq!(error, "the invariant `few` is broken: 5 is less than 10");
}

#[test]
fn it_checks_a_sails_program_by_its_idl() {
    let folder = Folder::new();
    let file = format!(
        "accounts: {{alice: //Alice, bob: //Bob}}
programs:
  - {{id: 1, path_to_wasm: fungible_token.opt.wasm, path_to_idl: {}, payload: {{New: {{name: Gold, symbol: GLD, decimals: 0}}}}}}
invariants:
  - {{name: bob gets one gift, at_least: [5, {{program: 1, query: {{Vft.BalanceOf: {{account: $account bob}}}}}}]}}
transactions:
  - {{type: upload_program, program: 1, account: alice}}
  - {{type: send_message, program: 1, account: alice, payload: {{Vft.Mint: {{to: $account bob, value: 5}}}}}}
",
        dist().join("fungible_token.idl").display()
    );
    let (file, out) = (folder.write("sails.yaml", file), folder.path("out"));
    let findings = gearkit(&["check", &file, "--json", "--runs", "20", "--out", &out]).steps(1);
    assert_eq!((findings.len(), &findings[0]["invariant"]), (1, &json!("bob gets one gift")));
    let steps = gearkit(&["run", findings[0]["workflow"].as_str().unwrap(), "--json"]).steps(1);
    assert_eq!(steps[2]["error"], "the invariant `bob gets one gift` is broken: 5 is less than 10");
}

#[test]
fn a_file_that_cannot_be_checked_is_refused_with_the_cause() {
    let burn = send("{Burn: {tx_id: null, from: $account alice, amount: 1}}", "");
    for (file, cause) in [
        (with_steps(&[&burn]), "has to pass as it stands: step 2 (send_message): NotEnoughBalance"),
        (TOKEN.into(), "there is nothing to check"),
        (format!("check_without: [valve]\n{TOKEN}"), "did you mean `value`"),
    ] {
        let folder = Folder::new();
        gearkit(&["check", &folder.write("token.yaml", file)]).assert_unusable(cause);
    }
}
