//! `run --ws`, `upload`, `send`, `state` and `watch`.

use super::*;
use std::{
    collections::HashSet,
    io::{self, BufRead, BufReader},
    net::{Shutdown, TcpListener, TcpStream},
    process::Stdio,
    sync::mpsc,
    thread,
    time::Duration,
};

const SEED: [&str; 2] = ["--seed", "1"];

fn replies(file: &str, chain: &str) -> Vec<Json> {
    let seed = if chain == "embedded" { &SEED[..] } else { &[] };
    let (mut steps, mut comparable) = (
        gearkit(&[&["run", file, "--json", "--ws", chain], seed].concat()).steps(0),
        Comparable::default(),
    );
    for step in &mut steps {
        comparable.make(step);
    }
    steps
}

#[test]
fn every_example_gives_the_same_replies_events_and_gas_as_on_the_embedded_chain() {
    for example in examples() {
        let (file, node) = (example.to_str().unwrap(), Node::start(&SEED));
        let (remote, embedded) = (replies(file, &node.url), replies(file, "embedded"));
        assert_eq!(remote.len(), embedded.len());
        let (mut same_messages, mut has_created) = (true, false);
        for (mut remote, mut embedded) in remote.into_iter().zip(embedded) {
            // A message that panics in its estimate is not sent to a node. Later ones then have other
            // ids, which cost a program a little more or less to file.
            same_messages &=
                !embedded["error"].as_str().is_some_and(|it| it.starts_with("panic: "));
            if !same_messages || has_created {
                (remote["gas"], embedded["gas"]) = (Json::Null, Json::Null);
            }
            assert_eq!(remote, embedded, "{file}");
            // So does a pair's address, which depends on its block.
            has_created |= embedded["result"].get("PairCreated").is_some();
        }
    }
}

#[test]
fn commands_that_share_a_key_each_arrive_once() {
    let node = Node::start(&[]);
    let token = upload_token(&node);
    let mint = format!("{{Mint: {{tx_id: null, to: {BOB}, amount: 1}}}}");
    let start = |()| {
        on(&node, &[&["send", &token, &mint], &META, &AS_ALICE])
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut sender in [(); 6].map(start) {
        assert!(sender.wait().unwrap().success());
    }
    let supply = finish(&mut on(&node, &[&["state", &token, "TotalSupply"], &META])).steps(0);
    assert_eq!(supply, [json!({"TotalSupply": "6"})]);
}

#[test]
fn the_three_syndote_workflows_lead_to_a_game_that_plays_itself() {
    let node = Node::start(&["--block-time", "0.05"]);
    let run = |name: &str, flags: &[&str]| {
        let file = fs::canonicalize(format!("../examples/syndote/{name}.yaml")).unwrap();
        finish(&mut on(
            &node,
            &[&["run", file.to_str().unwrap(), "--json", "--ws", &node.url], flags],
        ))
        .steps(0)
    };
    let uploaded = run("upload-game", &[]);
    let game = uploaded[0]["result"].as_str().unwrap();
    for name in ["reserve-gas", "players"] {
        run(name, &["-a", &format!("program_id={game}")]);
    }
    let meta = ["--meta", "syndote.meta.txt"];
    finish(&mut on(&node, &[&["send", game, "Play", "--key", "//Alice"], &meta])).steps(0);
    crate::oracles::relay::until(|| {
        let state = finish(&mut on(&node, &[&["state", game, "All"], &meta])).steps(0);
        state[0]["All"]["game_status"] == "Finished"
    });
}

#[test]
fn messages_share_a_block_and_a_workflow_runs_twice_on_a_node_with_a_timer() {
    let (node, folder) = (Node::start(&["--block-time", "0.1"]), Folder::new());
    let steps = [
        &*send(&mint(1), "same_block: true"),
        &send(&mint(1), "expect_error: TxAlreadyExists"),
        "{type: advance, blocks: 3}",
    ];
    let workflow = format!(
        "wsAddress: {}\nprefunded_account: alice\nfund_accounts: {{bob: 5 VARA}}\n{}",
        node.url,
        with_steps(&steps)
    );
    let [first, second] = [(); 2].map(|()| folder.run(&workflow, &[]).steps(0));
    assert_eq!((&first[1]["ok"], &second[1]["ok"]), (&json!(true), &json!(true)));
    assert_ne!(first[0]["result"], second[0]["result"]);
}

#[test]
fn a_token_is_uploaded_used_read_and_watched() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let token = &*upload_token(&node);
    let mut watch = on(&node, &[&["watch", token, "--count", "3"], &META]);
    let mut watch = watch.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert!(
        BufReader::new(watch.stderr.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap()
            .starts_with("Watching")
    );

    let key_file = folder.write("key", "//Alice\n");
    let minted =
        json!({"Transferred": {"from": format!("0x{}", "0".repeat(64)), "to": BOB, "amount": "5"}});
    let first =
        finish(&mut on(&node, &[&["send", token, &mint(1), "--key-file", &key_file], &META]));
    assert_eq!(first.steps(0), [json!({"Ok": minted})]);
    let again = finish(
        on(&node, &[&["send", token, &mint(1), "--value", "2 VARA"], &META])
            .env("GEARKIT_KEY", "//Alice"),
    );
    assert_eq!(
        (again.steps(1), &*again.stderr),
        (vec![json!({"Err": "TxAlreadyExists"})], "error: TxAlreadyExists\n")
    );
    let starved = finish(
        on(&node, &[&["send", token, &mint(2), "--gas-limit", "5", "--key-env", "MINE"], &META])
            .env("MINE", "//Alice"),
    );
    assert!(
        starved.steps(1).is_empty() && starved.stderr.contains("was sent: RanOutOfGas"),
        "{}",
        starved.stderr
    );

    let state = |more: &[&str]| {
        finish(&mut on(&node, &[&["state", token], more, &META])).steps(0).remove(0)
    };
    assert_eq!(state(&[&format!("{{BalanceOf: {BOB}}}")]), json!({"BalanceOf": "5"}));
    assert_eq!(state(&["--function", "balance_of", "--args", BOB]), "5");
    assert_eq!(state(&[])["All"]["symbol"], "GLD");

    let seen = String::from_utf8(watch.wait_with_output().unwrap().stdout).unwrap();
    let seen = seen.lines().map(|line| serde_json::from_str::<Json>(line).unwrap());
    let ids: HashSet<_> =
        seen.clone().map(|line| line["id"].as_str().unwrap().to_owned()).collect();
    assert_eq!(ids.len(), 3);
    let seen: Vec<_> = seen
        .map(|line| json!([line["reply_to"].is_string(), line["payload"], line["value"]]))
        .collect();
    let refunded = json!([true, {"Err": "TxAlreadyExists"}, "2000000000000"]);
    assert_eq!(seen, [json!([false, minted, "0"]), json!([true, {"Ok": minted}, "0"]), refunded]);
}

#[test]
fn mistakes_are_refused_before_anything_is_sent_and_show_no_secret() {
    let node = Node::start(&[]);
    let token = &*upload_token(&node);
    let send = |more: &[&str]| finish(&mut on(&node, &[&["send", token, &mint(1)], more]));
    send(&META).assert_unusable("no key: set GEARKIT_KEY");
    send(&AS_ALICE).assert_unusable("needs --meta");
    let secret = send(&[META, ["--key", "hunter2 hunter3"]].concat());
    secret.assert_unusable("--key: not a valid mnemonic");
    assert!(!secret.stderr.contains("hunter"));
    send(&["--key", "hunter2", "hunter3"])
        .assert_unusable("too many arguments; put a mnemonic in quotes");
    let doomed = finish(&mut on(&node, &[&["send", token, "0x99"], &AS_ALICE]));
    assert!(doomed.stderr.starts_with(
        "error: not sent, because it fails in the gas estimate: panic: InvalidPayload"
    ));
    finish(&mut on(&node, &[&["state", token, "--meta", "nft.meta.txt"]]))
        .assert_unusable("does not match the program's metahash");

    let nowhere = finish(&mut on(&node, &[&["send", BOB, "0x00", "--value", "5 VARA"], &AS_ALICE]));
    assert_eq!(
        (nowhere.status, nowhere.stderr),
        (1, format!("error: not sent: there is no program at {BOB}\n"))
    );
    let unfunded = send(&[META, ["--key", "//Nobody"]].concat());
    assert!(
        unfunded.status == 1 && unfunded.stderr.contains("not sent: Inability to pay"),
        "{}",
        unfunded.stderr
    );

    let url = format!("{}/access-key", node.url);
    drop(node);
    let down = gearkit(&[&["send", token, "0x00", "--ws", &url][..], &AS_ALICE].concat());
    down.assert_unusable("so nothing was sent");
    assert!(!down.stderr.contains("access-key"));
    gearkit(&["state", token, "--ws", "localhost:9944"])
        .assert_unusable("must be a ws:// or wss:// URL");
}

/// Passes one connection on to `node`. `inspect` may change what the node says, or cut the line.
fn proxy(node: &Node, mut inspect: impl FnMut(&mut [u8]) -> bool + Send + 'static) -> String {
    let (listener, upstream) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), node.url["ws://".len()..].to_owned());
    let url = format!("ws://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        let (mut client, mut server) = (listener.accept()?.0, TcpStream::connect(upstream)?);
        let (mut requests, mut forwarded) = (client.try_clone()?, server.try_clone()?);
        thread::spawn(move || io::copy(&mut requests, &mut forwarded));
        server.set_read_timeout(Some(Duration::from_secs(60)))?;
        let mut buffer = [0; 1 << 16];
        while let count @ 1.. = io::Read::read(&mut server, &mut buffer)?
            && inspect(&mut buffer[..count])
        {
            io::Write::write_all(&mut client, &buffer[..count])?;
        }
        client.shutdown(Shutdown::Both)
    });
    url
}

fn position(bytes: &[u8], word: &str) -> Option<usize> {
    bytes.windows(word.len()).position(|window| window == word.as_bytes())
}

/// Cuts the line when the node says `word`.
fn cut_at(node: &Node, word: &'static str) -> String {
    let mut recent = Vec::new();
    proxy(node, move |bytes| {
        recent = [&recent[recent.len().saturating_sub(word.len())..], bytes].concat();
        position(&recent, word).is_none()
    })
}

#[test]
fn a_node_without_the_development_methods_is_waited_for() {
    let (node, (hid, hidden)) = (Node::start(&["--block-time", "0.1"]), mpsc::channel());
    // The first `true` that the node says is its answer to `dev_hasBlockTimer`.
    let url = proxy(&node, move |bytes| {
        if let Some(at) = position(bytes, r#""result":true"#) {
            bytes[at + r#""result":"#.len()..][..4].copy_from_slice(b"null");
            let _ = hid.send(());
        }
        true
    });
    let steps = [
        &*send(&mint(1), "same_block: true"),
        &send(&mint(1), "expect_error: TxAlreadyExists"),
        "{type: advance, blocks: 3}",
        "{type: read_state, program: 1, function: balance_of, args: [$account bob], expect: 5}",
    ];
    let reports = Folder::new().run(with_steps(&steps), &["--ws", &url]).steps(0);
    assert_eq!((reports.len(), hidden.try_recv()), (5, Ok(())));
}

#[test]
fn a_dropped_connection_says_whether_the_message_was_sent() {
    let node = Node::start(&[]);
    let token = &*upload_token(&node);
    for (tx_id, word, verdict, balance) in [
        (1, "min_limit", "error: nothing was sent: ", "0"),
        (2, "finalized", "error: it may or may not have been sent; look for the extrinsic 0x", "5"),
        (3, "justifications", "error: it was sent and is in block 0x", "10"),
    ] {
        let cut = gearkit(
            &[&["send", token, &mint(tx_id), "--ws", &cut_at(&node, word)][..], &META, &AS_ALICE]
                .concat(),
        );
        assert!(cut.status == 1 && cut.stderr.starts_with(verdict), "{}", cut.stderr);
        let read =
            finish(&mut on(&node, &[&["state", token, "-f", "balance_of", "--args", BOB], &META]));
        assert_eq!(read.steps(0), [balance]);
    }
}
