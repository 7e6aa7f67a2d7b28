//! Exported keys, vouchers and mailboxes. `keys/` holds `//Alice` as `@polkadot/keyring` 13 and
//! `@gear-js/api` 0.44 export her.

use super::*;
use gearkit_chain::{Account, Chain, VARA};
use gearkit_remote::Remote;

const PASSWORD: &str = "correct horse é ";

fn exported(name: &str) -> String {
    fs::read_to_string(format!("keys/{name}.json")).unwrap()
}

#[test]
fn an_exported_key_signs() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let token = upload_token(&node);
    let keys =
        [("polkadot-js", PASSWORD), ("idea", "0x1234"), ("version-2", "old"), ("unencrypted", "")];
    for (tx_id, (name, password)) in (1..).zip(keys) {
        let key = folder.write("key.json", exported(name));
        let mut send = on(&node, &[&["send", &token, &mint(tx_id), "--key-file", &key], &META]);
        // Only Alice may mint.
        finish(send.env("GEARKIT_PASSWORD", password)).steps(0);
    }
    let file = folder.write("password", format!("{PASSWORD}\r\n"));
    let mut send = on(&node, &[&["send", &token, &mint(9), "--password-file", &file], &META]);
    finish(send.env("GEARKIT_KEY", exported("polkadot-js"))).steps(0);
}

#[test]
fn an_exported_key_that_cannot_be_used_is_refused_by_its_cause_and_never_quoted() {
    let (folder, whole, plain) = (Folder::new(), exported("polkadot-js"), exported("unencrypted"));
    let encoded = |key: &str| {
        serde_json::from_str::<Json>(key).unwrap()["encoded"].as_str().unwrap().to_owned()
    };
    let costly = format!("0x{}{}{}", "00".repeat(32), "000000400100000008000000", "00".repeat(160));
    let bob = "5FHneW46xGXgs5mUiveU4sbTyGBzmstUspZC92UhjJM694ty";
    for (key, password, cause) in [
        (whole.clone(), Some("hunter2"), "--key-file: the password is wrong"),
        (
            whole.clone(),
            None,
            "the key is encrypted: set GEARKIT_PASSWORD, or pass --password-file",
        ),
        (whole.replace(&encoded(&whole), &costly), Some("hunter2"), "scrypt costs are off limits"),
        (whole.replace(&encoded(&whole), "AAAA"), Some("hunter2"), "the exported key is damaged"),
        (whole.replace("\"pkcs8\"", "\"batch-pkcs8\""), None, "a backup of several accounts"),
        (plain[..plain.len() / 2].into(), None, "is not valid JSON"),
        (
            plain.replace("5GrwvaEF5zXb26Fz9rcQpDWS57CtERHpNehXCPcNoHGKutQY", bob),
            None,
            "not that of its `address`",
        ),
        (exported("ed25519"), None, "this is an ed25519 key"),
        ("{}".into(), None, "is not an account that polkadot.js has exported"),
    ] {
        let mut send = command(&["send", BOB, "--key-file", &folder.write("key.json", key)]);
        // No node is there, in case the key is taken.
        send.args(["--ws", "nowhere"])
            .envs(password.map(|password| ("GEARKIT_PASSWORD", password)));
        let output = finish(&mut send);
        output.assert_unusable(cause);
        assert!(
            !output.stderr.contains("hunter2") && !output.stderr.contains(&encoded(&plain)[24..40])
        );
    }
}

#[test]
fn a_voucher_pays_for_a_sender_who_has_nothing() {
    let node = Node::start(&[]);
    let (token, other) = (upload_token(&node), upload_token(&node));
    let (remote, alice) =
        (Remote::connect(&node.url).unwrap(), Account::from_secret("//Alice").unwrap());
    let guest = address_of("//Guest").parse().unwrap();
    let blocks = *remote.voucher_durations().unwrap().start();
    remote
        .issue_voucher(&alice, guest, token.parse().unwrap(), 10 * VARA, blocks)
        .unwrap()
        .unwrap();
    let voucher = remote.vouchers(alice.address(), guest).unwrap()[0].id;
    let with = |words: &[&str], voucher: &str| {
        finish(&mut on(&node, &[words, &META, &["--key", "//Guest", "--voucher", voucher]]))
    };
    let id = voucher.to_string();
    assert_eq!(
        with(&["send", &token, "{Query: TotalSupply}"], &id).steps(0),
        [json!({"Ok": {"Answer": {"TotalSupply": "0"}}})]
    );
    assert!(remote.balance(voucher).unwrap() < 10 * VARA && remote.balance(guest).unwrap() == 0);

    with(&["send", &other, "{Query: TotalSupply}"], &id)
        .assert_unusable("--voucher: the voucher is not good for 0x");
    with(&["send", &token, "{Query: TotalSupply}"], BOB).assert_unusable("has no voucher");
    with(&["upload", "fungible_token.opt.wasm", "{name: A, symbol: A, decimals: 0}"], &id)
        .assert_unusable("not good for uploading code");
    proxy::rpc(&node.url, "dev_skipBlocks", json!([blocks]));
    with(&["send", &token, "{Query: TotalSupply}"], &id)
        .assert_unusable("the voucher expired at block");
}

#[test]
fn a_voucher_pays_for_storing_an_uploads_code() {
    let node = Node::start(&["--fees"]);
    let voucher = tokio::runtime::Runtime::new().unwrap().block_on(async {
        let alice =
            gclient::GearApi::builder().uri(&node.url).suri("//Alice").build().await.unwrap();
        let bob = <[u8; 32]>::try_from(hex::decode(&BOB[2..]).unwrap()).unwrap();
        alice.issue_voucher(bob.into(), 100 * VARA, None, true, 1_000).await.unwrap().0.0
    });
    let id = format!("0x{}", hex::encode(voucher));
    let upload = ["upload", "fungible_token.opt.wasm", "{name: Gold, symbol: GLD, decimals: 0}"];
    let uploaded =
        finish(&mut on(&node, &[&upload, &["--key", "//Bob", "--voucher", &id]])).steps(0);
    let token = uploaded[0]["address"].as_str().unwrap();
    finish(&mut on(&node, &[&["send", token, &mint(1), "--key", "//Bob"], &META])).steps(0);
    assert!(Remote::connect(&node.url).unwrap().balance(voucher.into()).unwrap() < 100 * VARA);
}

#[test]
fn a_mailbox_is_listed_answered_and_claimed() {
    let (node, folder) = (Node::start(&[]), Folder::new());
    let gearkit = |words: &[&str]| finish(on(&node, &[words]).env("GEARKIT_KEY", "//Bob"));
    let wasm = folder.write("asker.wasm", programs::asker());
    let program =
        gearkit(&["upload", &wasm, "--value", "10 VARA"]).steps(0).remove(0)["address"].take();
    for _ in 0..2 {
        gearkit(&["send", program.as_str().unwrap()]).steps(0);
    }
    let mailbox = gearkit(&["mailbox"]).steps(0);
    assert_eq!(finish(&mut on(&node, &[&["mailbox", "list", BOB]])).steps(0), mailbox);
    let [first, second] = &mailbox[..] else { panic!("{mailbox:?}") };
    let left = second["blocks_left"].as_u64().unwrap();
    let two = json!((2 * VARA).to_string());
    let question = format!("0x{}", hex::encode("sure?"));
    assert_eq!(
        *first,
        json!({"id": first["id"], "program": program, "payload": question, "value": two, "blocks_left": left - 1})
    );

    let [first, second] = [first, second].map(|mail| mail["id"].as_str().unwrap());
    let refused = gearkit(&["mailbox", "reply", first, "!no"]);
    assert_eq!(
        refused.stderr,
        "error: not sent, because it fails in the gas estimate: panic: !no\n"
    );
    let answer = gearkit(&["mailbox", "reply", first, "yes"]).steps(0).remove(0);
    let trace =
        gearkit(&["trace", answer["message"].as_str().unwrap(), "--json"]).steps(0).remove(0);
    assert_eq!([&trace[0]["entry"], &trace[0]["payload"]], ["handle_reply", "0x796573"]);
    assert_eq!(gearkit(&["mailbox", "claim", second]).steps(0), [json!({"value": two})]);
    assert!(gearkit(&["mailbox"]).steps(0).is_empty());
    gearkit(&["mailbox", "claim", second]).assert_unusable("has no message");
}
