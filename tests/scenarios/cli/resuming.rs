//! `run --record`, `--resume` and `--dry-run`.

use super::{
    proxy::{Passing, SUBMIT, as_vara, proxy, rpc},
    *,
};
use std::{process::Stdio, sync::mpsc, thread, time::Duration};

const MINT: &str = "{Mint: {tx_id: null, to: $account bob, amount: 5}}";
const SUPPLY: &str = "{type: read_state, program: 1, function: total_supply}";
/// The extrinsics that Alice and the trader sign in the example.
const SIGNED: [u64; 2] = [12, 2];

fn example() -> String {
    fs::canonicalize("../examples/deployment.yaml").unwrap().to_str().unwrap().into()
}

fn nonces(node: &Node) -> [u64; 2] {
    ["//Alice", "//Trader"].map(|secret| nonce(node, &address_of(secret)))
}

fn read(file: &str) -> Json {
    serde_json::from_slice(&fs::read(file).unwrap()).unwrap()
}

/// Kills the example whenever `due` says so, and resumes it until it ends. Returns how often.
fn deploy(node: &Node, url: &str, due: &mpsc::Receiver<()>) -> u64 {
    let (folder, mut kills) = (Folder::new(), 0);
    let record = folder.path("record.json");
    let output = loop {
        let flag = if kills == 0 { "--record" } else { "--resume" };
        let mut run = command(&["run", &example(), "--ws", url, flag, &record]);
        let mut run = run.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        while run.try_wait().unwrap().is_none() {
            if due.recv_timeout(Duration::from_millis(20)).is_ok() {
                run.kill().unwrap();
            }
        }
        match run.wait_with_output().unwrap() {
            killed if killed.status.code().is_none() => kills += 1,
            output => break output,
        }
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    // The example's own expectations hold the tokens' supply and the swap.
    assert_eq!(nonces(node), SIGNED);
    let record = read(&record);
    assert_eq!(
        record["programs"]["pair"]["address"],
        record["steps"][4]["result"]["PairCreated"]["pair_address"]
    );
    assert_eq!(record["codes"]["1"]["hash"], record["steps"][0]["result"]);
    assert_eq!(
        (record["programs"].as_object().unwrap().len(), &record["underway"]),
        (6, &Json::Null)
    );
    kills
}

/// Hides from a command that the node has taken its extrinsic, and has it killed.
fn once_sent(kill: mpsc::Sender<()>) -> impl FnMut(Passing, Json) -> Vec<Json> {
    move |passing, message| match passing {
        Passing::Notification => Vec::new(),
        _ if passing.answers(SUBMIT) => kill.send(()).map(|()| Vec::new()).unwrap(),
        _ => vec![message],
    }
}

#[test]
fn a_deployment_that_is_killed_after_each_sending_does_everything_once() {
    let (node, (kill, due)) = (Node::start(&[]), mpsc::channel());
    assert_eq!(deploy(&node, &proxy(&node, once_sent(kill)), &due), SIGNED.iter().sum::<u64>());
}

#[test]
fn so_it_does_where_the_extrinsic_is_still_in_the_pool_of_a_node_like_varas() {
    let (node, (kill, due)) = (Node::start(&["--block-time", "1"]), mpsc::channel());
    assert_eq!(deploy(&node, &as_vara(&node, once_sent(kill)), &due), SIGNED.iter().sum::<u64>());
}

#[test]
fn so_it_does_if_the_killed_runs_extrinsic_is_lost_or_overtakes_the_next_runs() {
    for overtakes in [false, true] {
        let (node, (kill, due)) = (Node::start(&[]), mpsc::channel());
        let (direct, mut held) = (node.url.clone(), None);
        let url = proxy(&node, move |_, message| {
            if message["method"] == SUBMIT {
                let Some(extrinsic) = held.take() else {
                    held = Some(message["params"].clone());
                    return kill.send(()).map(|()| Vec::new()).unwrap();
                };
                if overtakes {
                    rpc(&direct, "author_submitExtrinsic", extrinsic);
                }
            }
            vec![message]
        });
        assert_eq!(deploy(&node, &url, &due), SIGNED.iter().sum::<u64>());
    }
}

#[test]
fn so_it_does_if_it_is_killed_at_seeded_moments() {
    use rand::{Rng, SeedableRng, rngs::StdRng};
    let (node, (kill, due)) = (Node::start(&[]), mpsc::channel());
    let (mut random, mut has_recorded) = (StdRng::seed_from_u64(1), false);
    let url = proxy(&node, move |_, message| {
        has_recorded |= message["method"] == SUBMIT;
        if has_recorded && random.gen_ratio(1, 100) {
            let _ = kill.send(());
        }
        vec![message]
    });
    assert!(deploy(&node, &url, &due) > 2);
}

/// A workflow on a node of its own, which may be edited between runs.
struct Script {
    node: Node,
    folder: Folder,
}

impl Script {
    fn new() -> Self {
        Self { node: Node::start(&[]), folder: Folder::new() }
    }

    fn run(&self, steps: &[&str], flags: &[&str]) -> Output {
        let record = self.folder.path("record.json");
        let flags = flags.iter().map(|flag| if *flag == "FILE" { &record } else { *flag });
        let flags: Vec<_> = flags.chain(["--ws", &self.node.url]).collect();
        self.folder.run(with_steps(steps), &flags)
    }
}

const RECORD: &[&str] = &["--record", "FILE"];
const RESUME: &[&str] = &["--resume", "FILE"];

#[test]
fn a_refused_step_is_tried_again_and_one_that_took_effect_is_only_judged_again() {
    let (script, mint) = (Script::new(), send(MINT, ""));
    let burn = send("{Burn: {tx_id: null, from: $account alice, amount: 1}}", "");
    let wrong = send(MINT, "expect: {Ok: {Transferred: {amount: 6}}}");
    assert_eq!(script.run(&[&mint, &burn], RECORD).steps(1)[2]["error"], "NotEnoughBalance");
    let steps = script.run(&[&mint, &wrong], RESUME).steps(1);
    assert_eq!((&steps[1]["recorded"], steps[2].get("recorded")), (&json!(true), None));

    let again = script.run(&[&mint, &wrong], RESUME);
    assert!(
        again.status == 1 && again.stderr.contains("it was not sent again"),
        "{}",
        again.stderr
    );
    let steps = script.run(&[&mint, &mint, SUPPLY], RESUME).steps(0);
    assert_eq!((&steps[2]["recorded"], &steps[3]["result"]), (&json!(true), &json!("10")));
    assert_eq!(nonce(&script.node, ALICE), 4);
}

#[test]
fn a_message_that_trapped_is_sent_again_only_once_its_step_is_changed() {
    let (script, starved) = (Script::new(), send(MINT, "gas_limit: 1000"));
    script.run(&[&starved], RECORD).steps(1);
    assert_eq!(script.run(&[&starved], RESUME).steps(1)[1]["recorded"], true);
    assert_eq!(script.run(&[&send(MINT, ""), SUPPLY], RESUME).steps(0)[2]["result"], "5");
    assert_eq!(nonce(&script.node, ALICE), 3);
}

#[test]
fn funding_blocks_and_shared_blocks_are_not_repeated_either() {
    let (node, folder, (kill, due)) = (Node::start(&[]), Folder::new(), mpsc::channel());
    let url = proxy(&node, move |passing, message| {
        let acted =
            [SUBMIT, "dev_submitBlock", "dev_skipBlocks"].iter().any(|it| passing.answers(it));
        if acted { kill.send(()).map(|()| Vec::new()).unwrap() } else { vec![message] }
    });
    let steps =
        [&*send(MINT, "same_block: true"), &send(MINT, ""), "{type: advance, blocks: 50}", SUPPLY];
    let file =
        format!("prefunded_account: alice\nfund_accounts: {{bob: 5 VARA}}\n{}", with_steps(&steps));
    let (file, record) = (folder.write("workflow.yaml", file), folder.path("record.json"));
    let run = ["run", &file, "--json", "--ws", &url, "--record", &record, "--resume", &record];
    for _ in 0..4 {
        let mut run = command(&run).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        due.recv_timeout(Duration::from_secs(120)).unwrap();
        run.kill().and_then(|()| run.wait()).unwrap();
    }
    assert_eq!(gearkit(&run).steps(0)[4]["result"], "10");
    let height = rpc(&node.url, "chain_getHeader", json!([]))["number"].clone();
    assert_eq!((nonce(&node, ALICE), height), (4, json!(format!("{:#x}", 53))));
}

#[test]
fn a_record_that_does_not_fit_is_refused_and_left_as_it_is() {
    let (script, mint) = (Script::new(), send(MINT, ""));
    script.run(&[&mint], RESUME).assert_unusable("does not exist; start a run with --record");
    script.run(&[&mint], RECORD).steps(0);
    let file = script.folder.path("record.json");
    let whole = fs::read_to_string(&file).unwrap();
    script.run(&[&mint], RECORD).assert_unusable("exists; go on with --resume");
    for (steps, cause) in [
        (
            &[&*mint.replace("amount: 5", "amount: 6"), &mint][..],
            "step 2 (send_message) is not what",
        ),
        (&[], "has more steps"),
    ] {
        let output = script.run(steps, RESUME);
        assert!(output.status == 2 && output.stderr.contains(cause), "{}", output.stderr);
    }
    for (damaged, cause) in [
        (whole[..whole.len() / 2].to_owned(), "is damaged"),
        (whole.replace(",\n  \"underway\": null", ""), "missing field `underway`"),
        (whole.replace("\"gearkit_record\": 1", "\"gearkit_record\": 2"), "has version 2"),
        (whole.replace("\"chain\": \"0x", "\"chain\": \"0x00"), "is of another chain"),
        ("{}".into(), "is not a record"),
    ] {
        fs::write(&file, &damaged).unwrap();
        script.run(&[&mint, &mint], RESUME).assert_unusable(cause);
        assert_eq!(fs::read_to_string(&file).unwrap(), damaged);
    }
    let lock = fs::File::open(format!("{file}.lock")).unwrap();
    // A command that another test starts may share a file for a moment.
    while lock.try_lock().is_err() {
        thread::yield_now();
    }
    script.run(&[&mint], RESUME).assert_unusable("is held by another run");
    assert_eq!(nonce(&script.node, ALICE), 2);
    script.folder.run(TOKEN, &["--record", &file]).assert_unusable("need a node");
}

#[test]
fn a_record_of_version_1_is_gone_on_from() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    folder.write("asker.wasm", wat::parse_file("records/asker.wat").unwrap());
    let mut record = read("records/version-1.json");
    record["chain"] = rpc(&node.url, "chain_getBlockHash", json!([0]));
    let file = folder.write("record.json", record.to_string());
    let workflow = fs::read("records/workflow.yaml").unwrap();
    let steps = folder.run(workflow, &["--ws", &node.url, "--resume", &file]).steps(0);
    let (last, recorded) = steps.split_last().unwrap();
    assert!(recorded.len() > 5 && recorded.iter().all(|step| step["recorded"] == true));
    // The last step was cut off before the node saw it.
    assert_eq!((&last["type"], last.get("recorded")), (&json!("transfer"), None));
    assert_eq!((nonce(&node, ALICE), nonce(&node, BOB)), (0, 1));
}
