//! What a development node adds, and what a node like Vara's lacks or does differently.

use super::{
    proxy::{Passing, SUBMIT, as_vara, proxy, rpc, unchanged},
    *,
};
use std::sync::mpsc;

const MINT: &str = "{Mint: {tx_id: null, to: $account bob, amount: 5}}";
const SUPPLY: &str = "{type: read_state, program: 1, function: total_supply}";

#[test]
fn our_node_gives_the_traces_gas_and_snapshots_of_the_embedded_chain() {
    let (node, folder, mint) = (Node::start(&[]), Folder::new(), send(MINT, ""));
    folder.write("sleeper.wasm", programs::sleeper());
    let file = with_steps(&[
        "{type: upload_program, program: 2, account: alice}",
        "{type: snapshot, name: empty}",
        &mint,
        "{type: revert, name: empty}",
        "{type: read_state, program: 1, function: total_supply, expect: 0}",
        &send(MINT, "same_block: true"),
        &mint,
        "{type: send_message, program: 2, account: alice, wait: false}",
        "{type: advance, blocks: 3, expect_gas: {at_least: 1e9}}",
    ]);
    let file =
        file.replace("transactions:", "  - {id: 2, path_to_wasm: sleeper.wasm}\ntransactions:");
    let [embedded, remote] = ["embedded", &node.url].map(|chain| {
        let mut steps = Json::from(folder.run(&file, &["--trace", "--ws", chain]).steps(0));
        Comparable::default().make(&mut steps);
        steps
    });
    assert!(
        embedded[3]["trace"][0]["payload"]["Mint"].is_object()
            && embedded[9]["trace"][0]["resumed"] == true
    );
    assert_eq!(remote, embedded);
}

#[test]
fn a_message_is_traced_by_the_id_that_send_prints_and_can_come_from_any_address() {
    let node = Node::start(&[]);
    let token = &*upload_token(&node);
    let gearkit = |words: &[&str]| finish(&mut on(&node, &[words]));
    let sent =
        gearkit(&["send", token, &mint(1), "--as", ALICE, "--no-wait", META[0], META[1]]).steps(0);
    assert_eq!(sent[0]["reply"]["Ok"]["Transferred"]["amount"], "5");
    let id = sent[0]["message"].as_str().unwrap();
    let payload = |meta: &[&str]| {
        gearkit(&[&["trace", id, "--json"], meta].concat()).steps(0)[0][0]["payload"].clone()
    };
    assert!(payload(&[]).is_string() && payload(&["-m", "nft.meta.txt"]).is_string());
    assert_eq!(payload(&["-m", "nft.meta.txt", "-m", META[1]])["Mint"]["to"], BOB);
    assert_eq!(payload(&["-m", &format!("{token}={}", META[1])])["Mint"]["to"], BOB);

    let shown = gearkit(&["trace", id, META[0], META[1]]).stdout;
    assert!(shown.starts_with(&format!("{ALICE} → {token}.handle {{Mint: ")), "{shown}");
    assert!(shown.contains("\n  replies {Ok: {Transferred: {from: 0x0, "), "{shown}");
    let unknown = gearkit(&["trace", BOB]);
    assert!(unknown.status == 1 && unknown.stderr.contains("has not run"), "{}", unknown.stderr);
}

#[test]
fn a_node_like_varas_is_named_and_says_what_it_lacks_before_anything_is_sent() {
    let (node, folder) = (Node::start(&["--block-time", "0.1"]), Folder::new());
    let url = &*as_vara(&node, unchanged);
    let keyless = TOKEN.replace("//Alice", &format!("{{address: {ALICE}}}"));
    for (file, flag, cause) in [
        (TOKEN, "--trace", "cannot trace a message: it has no dev_traceMessage"),
        (&with_steps(&["{type: snapshot, name: a}"]), "--ws", "cannot be rewound"),
        (&keyless, "--ws", "cannot send as alice, whose key is not given"),
    ] {
        let flags = if flag == "--ws" { &[flag, url][..] } else { &[flag, "--ws", url] };
        folder.run(file, flags).assert_unusable(cause);
    }
    gearkit(&["trace", BOB, "--ws", url]).assert_unusable("it has no dev_traceMessage");
    let impostor = gearkit(&["send", BOB, "--as", ALICE, "--ws", url]);
    assert!(impostor.status == 2 && impostor.stderr.contains("--as needs a `gearkit node`"));
    assert_eq!(nonce(&node, ALICE), 0);

    let named = format!("Connected to Vara Network at {url}, which is not a development chain\n");
    let ran = folder.run(with_steps(&[&send(MINT, "expect_gas: 1")]), &["--ws", url]);
    assert!(ran.stderr.starts_with(&named) && ran.stderr.contains("`expect_gas` is not checked"));
    let steps = ran.steps(0);
    let token = steps[0]["result"].as_str().unwrap();
    assert_eq!(steps[1]["gas"], Json::Null);
    let through = |words: &[&str]| gearkit(&[words, &META, &["--ws", url]].concat()).stderr;
    assert_eq!(through(&["send", token, &mint(1), "--key", "//Alice"]), named);
    assert_eq!(through(&["state", token]), "");
}

#[test]
fn a_message_whose_block_is_retracted_arrives_once() {
    // After the retraction it gets into another block, or is lost, or is said to be lost and is not.
    for (end, reaches_node) in [("finalized", true), ("invalid", false), ("dropped", true)] {
        let node = Node::start(&["--block-time", "0.1"]);
        let token = &*upload_token(&node);
        let mut is_first = true;
        let url = as_vara(&node, move |passing, mut message| {
            let update = |id: &Json, status: Json| {
                let params = json!({"subscription": id, "result": status});
                json!({"jsonrpc": "2.0", "method": "author_extrinsicUpdate", "params": params})
            };
            if is_first && !reaches_node && message["method"] == SUBMIT {
                (message["method"], message["params"]) = (json!("system_name"), json!([]));
            }
            if !(is_first && passing.answers(SUBMIT)) {
                return vec![message];
            }
            is_first = false;
            let statuses = [json!({"inBlock": BOB}), json!({"retracted": BOB}), json!(end)];
            let statuses = statuses.into_iter().filter(|status| status != "finalized");
            [message.clone()]
                .into_iter()
                .chain(statuses.map(|status| update(&message["result"], status)))
                .collect()
        });
        let mint = format!("{{Mint: {{tx_id: null, to: {BOB}, amount: 5}}}}");
        let reply =
            gearkit(&[&["send", token, &mint, "--ws", &url][..], &META, &AS_ALICE].concat())
                .steps(0);
        assert_eq!(
            (&reply[0]["Ok"]["Transferred"]["amount"], nonce(&node, ALICE)),
            (&json!("5"), 2),
            "{end}"
        );
    }
}

#[test]
fn advance_counts_gears_own_blocks() {
    let (node, (seen, heights)) = (Node::start(&["--block-time", "0.05"]), mpsc::channel());
    let key =
        format!("0x{}", hex::encode(gsdk::gear::storage().gear().block_number().to_root_bytes()));
    // Here the queue runs in one block of four.
    let url = as_vara(&node, move |passing, mut message| {
        if matches!(passing, Passing::Answer(request) if request["params"][0] == key) {
            let bytes =
                hex::decode(&message["result"].as_str().unwrap_or("0x00000000")[2..]).unwrap();
            let height = u32::from_le_bytes(bytes.try_into().unwrap()) / 4;
            message["result"] = format!("0x{}", hex::encode(height.to_le_bytes())).into();
            seen.send(height).unwrap();
        }
        vec![message]
    });
    Folder::new().run("transactions: [{type: advance, blocks: 10}]", &["--ws", &url]).steps(0);
    let heights: Vec<_> = heights.try_iter().collect();
    assert!(heights[heights.len() - 1] >= heights[0] + 10, "{heights:?}");
}

#[test]
fn workflows_that_share_a_key_each_arrive_once() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let token = upload_token(&node);
    let file = on_token(&token, &[&send(MINT, ""), &send(MINT, "")]);
    let file = folder.write("workflow.yaml", file);
    std::thread::scope(|threads| {
        for _ in 0..4 {
            threads.spawn(|| gearkit(&["run", &file, "--json", "--ws", &node.url]).steps(0));
        }
    });
    assert_eq!(
        folder.run(on_token(&token, &[SUPPLY]), &["--ws", &node.url]).steps(0)[0]["result"],
        "40"
    );
}

/// A file with these steps, whose program 1 is a token that exists.
fn on_token(token: &str, steps: &[&str]) -> String {
    with_steps(steps)
        .replace("path_to_wasm: fungible_token.opt.wasm", &format!("address: {token}"))
        .replace("  - {type: upload_program, program: 1, account: alice}\n", "")
}

#[test]
fn a_fork_starts_from_the_nodes_state_and_leaves_it_alone() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let token = upload_token(&node);
    finish(&mut on(&node, &[&["send", &token, &mint(1)], &META, &AS_ALICE])).steps(0);
    let steps =
        [SUPPLY, &send(MINT, ""), SUPPLY, "{type: balance, account: bob, expect: 1000000 VARA}"];
    let file = on_token(&token, &steps).replace("//Alice", &format!("{{address: {ALICE}}}"));
    for (flags, supplies) in [(&[][..], ["5", "10"]), (&["--fork-block", "1"], ["0", "5"])] {
        let output = folder.run(&file, &[&["--fork", &node.url, "--trace"], flags].concat());
        let steps = output.steps(0);
        assert_eq!([&steps[0]["result"], &steps[2]["result"]], supplies);
        assert!(output.stderr.contains("on a fork of ws://") && steps[1]["trace"][0].is_object());
    }
    assert_eq!(nonce(&node, ALICE), 2);
    assert_eq!(folder.run(&file, &["--fork", &node.url, "--fork-block", "99"]).status, 2);
}

#[test]
fn a_dry_run_sends_nothing_and_says_what_the_run_then_costs() {
    let (node, folder) = (Node::start(&["--fees"]), Folder::new());
    let example = fs::canonicalize("../examples/deployment.yaml").unwrap();
    let (record, example) = (folder.path("record.json"), example.to_str().unwrap());
    let url = proxy(&node, |_, message| {
        let method = message["method"].as_str().unwrap_or_default();
        assert!(!method.starts_with("author_") && method != "dev_submitBlock");
        vec![message]
    });
    let flags = ["--json", "--ws", &url, "--dry-run", "--record", &record];
    let bill = gearkit(&[&["run", example][..], &flags].concat()).steps(0).pop().unwrap();
    assert!(
        rpc(&node.url, "chain_getHeader", json!([]))["number"] == "0x0"
            && !fs::exists(record).unwrap()
    );

    let remote = gearkit_remote::Remote::connect(&node.url).unwrap();
    let held = || -> u128 {
        let balance =
            |secret| gearkit_chain::Chain::balance(&remote, address_of(secret).parse().unwrap());
        ["//Alice", "//Trader"].into_iter().map(|secret| balance(secret).unwrap()).sum()
    };
    let before = held();
    gearkit(&["run", example, "--json", "--ws", &node.url]).steps(0);
    let (real, quoted) = (before - held(), bill["cost"].as_str().unwrap().parse::<u128>().unwrap());
    assert!(real.abs_diff(quoted) < real / 100, "{quoted} was quoted for {real}");

    let poor = folder.run(TOKEN.replace("//Alice", "//Nobody"), &["--ws", &node.url, "--dry-run"]);
    assert!(poor.status == 1 && poor.stderr.contains("InsufficientBalance"), "{}", poor.stderr);
}
