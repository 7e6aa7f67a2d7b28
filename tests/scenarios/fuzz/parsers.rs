//! The parsers of what users and strangers send. Each must refuse, or read what can be written back.

use super::*;
use gearkit_chain::Embedded;
use gearkit_codec::{Metadata, Node as Document, Slot};
use gearkit_ethereum::{Proof, Receipt};
use gearkit_testing::{Node, dist};
use gearkit_workflow::{Source, Workflow};
use jsonrpsee::{
    core::{ClientError, client::ClientT},
    ws_client::WsClientBuilder,
};
use parity_scale_codec::Encode;
use std::fs;

/// Damages text with the characters that mean something to its parser.
fn mutate_text(rng: &mut StdRng, text: &str) -> String {
    const PIECES: [&str; 24] = [
        "{",
        "}",
        "[",
        "]",
        ": ",
        ",",
        "\"",
        "'",
        "\n",
        "  - ",
        "&a ",
        "*a",
        "!!",
        "$account ",
        "$program ",
        "$cli ",
        "0x",
        "-",
        ".",
        "e999",
        " VARA",
        "null",
        "é",
        "99999999999999999999",
    ];
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..rng.gen_range(1..4) {
        let at = rng.gen_range(0..=characters.len());
        let end = characters.len().min(at + rng.gen_range(0..4));
        characters
            .splice(at..end, PIECES.choose(rng).unwrap().chars().filter(|_| rng.gen_bool(0.9)));
    }
    characters.into_iter().collect()
}

#[test]
fn a_damaged_value_is_refused_or_encodes_to_what_reads_back() {
    let (mut rng, mut accepted) = (rng(), 0);
    for program in ["multi_token", "battle", "game_table", "eth_proxy", "supply_chain", "syndote"] {
        let (metadata, samples) = (
            Metadata::load(&dist().join(format!("{program}.meta.txt"))).unwrap(),
            samples(program, "action"),
        );
        let action = metadata.get(Slot::Action).unwrap();
        for _ in rounds(1_500) {
            let mut json: Json =
                serde_json::from_str(&samples.choose(&mut rng).unwrap().0).unwrap();
            let text = match rng.r#gen() {
                true => mutate_text(&mut rng, &json.to_string()),
                false => (mutate_json(&mut rng, &mut json), json.to_string()).1,
            };
            let Ok(bytes) = Document::parse(&text).and_then(|document| action.encode(&document))
            else {
                continue;
            };
            let printed = action
                .decode(&bytes)
                .unwrap_or_else(|error| panic!("{error}: {text}"))
                .to_json()
                .to_string();
            assert_eq!(action.encode(&Document::parse(&printed).unwrap()), Ok(bytes), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 300, "{accepted}");
}

#[test]
fn a_damaged_workflow_is_loaded_or_refused_without_showing_its_key() {
    const SECRET: &str = "bottom drive obey lake curtain smoke basket hold race lonely fit walk";
    let (mut rng, chain, folder, mut loaded) =
        (rng(), Embedded::default(), tempfile::tempdir().unwrap(), 0);
    fs::copy(dist().join("fungible_token.meta.txt"), folder.path().join("m.txt")).unwrap();
    let steps = format!(
        "prefunded_account: a\nfund_accounts: {{b: 1.5 VARA}}\nprograms:\n  - {{id: 1, address: 0x{}, path_to_meta: m.txt}}\ntransactions:
  - {{type: send_message, program: 1, account: a, value: 2 VARA, increase_gas: 0.2, same_block: true, payload: {{Mint: {{tx_id: 1, to: $account b, amount: 5}}}}}}
  - {{type: send_message, program: 1, account: b, payload_hex: \"0x00\", gas_limit: 9, expect_error: No}}
  - {{type: read_state, program: 1, query: {{BalanceOf: $program 1}}, expect: {{BalanceOf: 5}}}}
  - {{type: balance, account: b}}
  - {{type: advance, blocks: 20}}\n",
        "11".repeat(32)
    );
    for _ in rounds(600) {
        // Deriving a key from a mnemonic is slow, so most runs have seeds.
        let key = if rng.gen_bool(0.05) { SECRET.into() } else { format!("0x{}", "5e".repeat(32)) };
        let text = mutate_text(
            &mut rng,
            &format!("accounts: {{a: {key}, b: 0x{}}}\n{steps}", "6f".repeat(32)),
        );
        let file = folder.path().join("workflow.yaml");
        fs::write(&file, &text).unwrap();
        match Source::read(&file, Default::default())
            .and_then(|source| Workflow::load(source, &chain))
        {
            Ok(_) => loaded += 1,
            Err(error) => assert!(!format!("{error:#}").contains(&key), "{error:#}\n{text}"),
        }
    }
    assert!(loaded > 5, "{loaded}");
}

fn sample(name: &str) -> Json {
    serde_json::from_slice(&fs::read(format!("ethereum/sample/{name}.json")).unwrap()).unwrap()
}

fn prove([block, receipts, first, second]: &[Json; 4]) -> anyhow::Result<Proof> {
    let headers = vec![gearkit_bridge::read_header(first)?, gearkit_bridge::read_header(second)?];
    gearkit_bridge::prove(
        gearkit_bridge::read_block(block)?,
        &gearkit_bridge::Receipts::read(receipts)?,
        0,
        headers,
    )
}

#[test]
fn no_damaged_proof_or_answer_of_a_node_proves_another_receipt() {
    let (mut rng, files) = (rng(), ["block", "receipts", "header-14", "header-16"].map(sample));
    let proof = prove(&files).unwrap();
    let root = proof.headers.last().unwrap().root();
    let open = |bytes: &[u8]| {
        Proof::open(bytes, proof.block.slot, |_| Some(root))
            .ok()
            .map(|proof| (proof.transaction_index, proof.receipt_rlp))
    };
    let genuine = open(&proof.encode()).unwrap();
    for _ in rounds(1_500) {
        let (mut bytes, mut receipt) = (proof.encode(), proof.receipt_rlp.clone());
        for _ in 0..rng.gen_range(1..3) {
            mutate(&mut rng, &mut bytes);
            mutate(&mut rng, &mut receipt);
        }
        assert!(open(&bytes).is_none_or(|proven| proven == genuine), "{}", hex::encode(&bytes));
        let logs = Receipt::decode(&receipt).and_then(|receipt| receipt.logs());
        assert!(logs.unwrap_or_default().iter().all(|log| log.data.len() < receipt.len()));
    }
    for _ in rounds(200) {
        let mut damaged = files.clone();
        let file = *[0, 0, 0, 1, 1, 2].choose(&mut rng).unwrap();
        mutate_json(&mut rng, &mut damaged[file]);
        assert!(
            prove(&damaged)
                .ok()
                .and_then(|proof| open(&proof.encode()))
                .is_none_or(|proven| proven == genuine)
        );
    }
}

#[tokio::test]
async fn the_node_answers_any_arguments_and_goes_on() {
    let (mut rng, node) = (rng(), Node::start(&[]));
    let upload =
        crate::cli::gearkit(&["upload", "dns.opt.wasm", "--key", "//Alice", "--ws", &node.url])
            .steps(0);
    let client = WsClientBuilder::new().build(&node.url).await.unwrap();
    let ask =
        async |method: &str, params: Vec<Json>| client.request::<Json, _>(method, params).await;
    let (head, methods) = (
        ask("chain_getFinalizedHead", vec![]).await.unwrap(),
        ask("rpc_methods", vec![]).await.unwrap(),
    );
    let extrinsic =
        ask("chain_getBlock", vec![head.clone()]).await.unwrap()["block"]["extrinsics"][1].clone();
    let plausible = [
        head,
        upload[0]["address"].clone(),
        json!("0x00"),
        json!(0),
        json!(5_000_000_000_u64),
        json!("Metadata_metadata_at_version"),
    ];
    let methods: Vec<_> =
        methods["methods"].as_array().unwrap().iter().filter_map(Json::as_str).collect();
    let (mut answered, mut refused) = (0, 0);
    for _ in rounds(1_500) {
        let method = *methods.choose(&mut rng).unwrap();
        let argument = |rng: &mut StdRng| {
            if rng.gen_bool(0.6) { plausible.choose(rng).unwrap().clone() } else { odd_json(rng) }
        };
        let mut params: Vec<_> = (0..rng.gen_range(0..7)).map(|_| argument(&mut rng)).collect();
        if method.starts_with("author_submit") {
            // The damage is among the signature, the extensions and the start of the call.
            let bytes = hex::decode(&extrinsic.as_str().unwrap()[2..]).unwrap();
            let mut start = bytes[..140].to_vec();
            mutate(&mut rng, &mut start);
            params = vec![hex::encode([&start, &bytes[140..]].concat()).into()];
        }
        match ask(method, params.clone()).await {
            Ok(_) => answered += 1,
            Err(ClientError::Call(error))
                if !format!("{error:?}").contains("stopped the executor") =>
            {
                refused += 1
            }
            Err(error) => panic!("{method} {params:?}: {error:?}"),
        }
    }
    assert!(answered > 300 && refused > 300, "{answered} {refused}");
    assert_eq!(
        crate::cli::gearkit(&["upload", "dns.opt.wasm", "--key", "//Alice", "--ws", &node.url])
            .status,
        0
    );
}
