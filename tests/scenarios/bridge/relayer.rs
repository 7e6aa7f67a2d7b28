//! `gearkit bridge` between Anvil and `gearkit node`.

use super::{devnet::*, *};
use crate::cli::finish;
use gearkit_bridge::{Beacon, EthToVara, MessageQueue, Proxy, ProxyError, VaraToEth, Wallet};
use serde_json::json;
use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    time::Duration,
};

const CHECKPOINT: &str = "checkpoint --proxy $PROXY";

fn to_vara(transaction: &str) -> String {
    format!("to-vara {transaction} --proxy $PROXY --client $BRIDGE")
}

fn to_eth((nonce, block): (U256, u32)) -> String {
    format!("to-eth --nonce {nonce} --block {block} --queue $QUEUE")
}

fn submit_root((_, block): (U256, u32)) -> String {
    format!("submit-root --block {block} --queue $QUEUE")
}

/// Starts a command, and returns once it has announced a step that begins with `step`.
fn start_until(mut command: Command, step: &str) -> Child {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut steps = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(steps.any(|line| line.unwrap().starts_with(step)), "it never got to `{step}`");
    child
}

fn kill(mut child: Child) {
    child.kill().unwrap();
    child.wait().unwrap();
}

#[test]
fn a_token_goes_from_ethereum_to_the_node_and_back_once() {
    for fork in ["deneb", "electra"] {
        let net = Devnet::start(fork);
        net.assert_supplies(0, 0);
        let deposit = net.lock(100, 5);
        net.assert_supplies(500, 0);
        // It waits for the checkpoint, and then needs two messages for five deposits.
        let relayer = start_until(net.command(&to_vara(&deposit)), "Waiting for a checkpoint");
        assert_eq!([(); 2].map(|()| net.run(CHECKPOINT)["is_new"].clone()), [true, false]);
        let output = relayer.wait_with_output().unwrap();
        assert!(output.status.success() && output.stdout.lines().count() == 2, "{output:?}");
        net.assert_supplies(500, 500);
        let again = net.run(&to_vara(&deposit));
        assert_eq!(
            [&again["minted"], &again["error"], &again["is_finalized"]],
            [&json!(0), &json!(null), &json!(true)]
        );
        net.assert_supplies(500, 500);

        let messages = [200, 250, 50].map(|amount| net.burn(amount));
        net.assert_supplies(500, 0);
        // It waits for a root, and takes that of a later block.
        let relayer = start_until(net.command(&to_eth(messages[0])), "Waiting for a root");
        let root = net.run(&submit_root(messages[2]));
        assert!(relayer.wait_with_output().unwrap().status.success());
        net.assert_supplies(300, 0);
        let found = net.run(&format!("wait-root --block {} --queue $QUEUE", messages[1].1));
        assert_eq!(found, json!({"block": messages[2].1, "root": root["root"]}));
        assert_eq!(net.run(&submit_root(messages[2]))["transaction"], json!(null));

        let little_endian =
            format!("to-eth --nonce 0x0100 --block {} --queue $QUEUE", messages[1].1);
        for (command, is_new, locked) in [
            (to_eth(messages[0]), false, 300),
            (to_eth(messages[2]), true, 250),
            (little_endian, true, 0),
            (to_eth(messages[1]), false, 0),
        ] {
            assert_eq!(net.run(&command)["transaction"].is_string(), is_new);
            net.assert_supplies(locked, 0);
        }
    }
}

#[test]
fn a_relayer_that_is_killed_at_any_step_and_run_again_mints_and_unlocks_once() {
    let (net, mut total) = (Devnet::start("electra"), 0);
    // The delays spread the kill over estimating, submitting and awaiting the reply.
    let sending = [0, 100, 200, 400].map(|delay| ("Sending", delay));
    for (step, delay) in
        [("Fetching", 0), ("Waiting", 0), ("Building", 0)].into_iter().chain(sending)
    {
        let command = to_vara(&net.lock(10, 1));
        net.run(CHECKPOINT);
        let relayer = start_until(net.command(&command), step);
        std::thread::sleep(Duration::from_millis(delay));
        kill(relayer);
        net.run(&command);
        total += 10;
        net.assert_supplies(total, total.into());
    }
    for step in ["Looking", "Waiting for a root", "Proving", "Sending", "Waiting for it"] {
        let message = net.burn(10);
        net.run(&submit_root(message));
        kill(start_until(net.command(&to_eth(message)), step));
        net.run(&to_eth(message));
        total -= 10;
        net.assert_supplies(total, total.into());
    }

    // The first run's transaction is still unmined when the second is about to send its own.
    let message = net.burn(10);
    net.run(&submit_root(message));
    net.anvil("evm_setAutomine", json!([false]));
    kill(start_until(net.command(&to_eth(message)), "Waiting for it"));
    let relayer = start_until(net.command(&to_eth(message)), "Waiting for an earlier");
    net.anvil("evm_mine", json!([]));
    let output = relayer.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stdout.ends_with(b"\"transaction\":null}\n"),
        "{output:?}"
    );
    net.assert_supplies(total - 10, (total - 10).into());
}

#[test]
fn what_cannot_be_relayed_is_refused_by_name() {
    let net = Devnet::start("electra");
    let (reverted, deposit) = (net.lock(0, 1), net.lock(10, 1));
    net.assert_fails(&to_vara(&hex([1; 32])), 1, "TransactionNotFound");
    net.assert_fails(&to_vara(&reverted), 1, "FailedEthTransaction");
    net.assert_fails(&format!("{} --wait 0", to_vara(&deposit)), 1, "MissingCheckpoint");
    net.assert_fails(&format!("{CHECKPOINT} --key //Bob"), 1, "NotKeeper");
    net.assert_fails(&format!("{CHECKPOINT} --slot 9999"), 2, "slot 9999 is not final");
    net.assert_fails(&format!("{CHECKPOINT} --slot 3"), 2, "slot 3 has no block");
    net.assert_fails("checkpoint --proxy $BRIDGE", 1, "InvalidPayload");
    net.run(CHECKPOINT);
    let config = Config { proxy: net.proxy, locker: LOCKER, builtin: BUILTIN };
    let stranger = net.upload("token_bridge", config);
    net.assert_fails(
        &format!("to-vara {deposit} --proxy $PROXY --client {stranger}"),
        1,
        "NoDeposit",
    );
    net.assert_fails(&format!("{} --variant 9", to_vara(&deposit)), 1, "ClientFailed");
    net.run(&to_vara(&deposit));

    let message @ (nonce, block) = net.burn(10);
    net.assert_fails(&to_eth((nonce + 1, block)), 1, "MessageNotFound");
    net.assert_fails(&to_eth((nonce, block + 99)), 1, "no final block");
    net.assert_fails(&format!("{} --wait 0", to_eth(message)), 1, "MerkleRootNotFound");
    net.assert_fails(
        &format!("wait-root --block {block} --queue $QUEUE --wait 0"),
        1,
        "MerkleRootNotFound",
    );
    net.assert_fails(
        &format!("wait-root --block {block} --queue $HOLDER"),
        1,
        "there is no message queue",
    );
    net.assert_fails(&submit_root((nonce, 1)), 2, "block 1 queued no message");
    let other_key = finish(net.command(&submit_root(message)).env("GEARKIT_ETH_KEY", hex([7; 32])));
    assert!(
        other_key.status == 1 && other_key.stderr.contains("NotRootSupplier"),
        "{}",
        other_key.stderr
    );

    // A root that is not the node's is passed over.
    let (ethereum, wallet) =
        (net.ethereum(), Wallet::from_secret(&net.variables["GEARKIT_ETH_KEY"]).unwrap());
    let queue = MessageQueue {
        ethereum: &ethereum,
        address: net.variables["QUEUE"].parse().unwrap(),
        from_block: None,
    };
    queue
        .submit_root(
            &wallet,
            gearkit_bridge::MerkleRoot { block, root: [1; 32].into() },
            &mut |_| (),
        )
        .unwrap();
    let request = VaraToEth { nonce: Default::default(), block, wait: Duration::ZERO };
    let refused =
        gearkit_bridge::relay_vara_to_eth(&net.vara, &queue, &wallet, request, &mut |_| ());
    assert!(refused.unwrap_err().to_string().ends_with("the node has another root"));
    net.assert_fails(&submit_root(message), 1, "MerkleRootAlreadySet");
    net.assert_supplies(10, 0);

    // Neither a key nor the path of a URL is ever shown.
    let secret = "0123456789abcdefSECRET";
    let url = format!("{}/{secret}?key={secret}", net.variables["BEACON_URL"]);
    for (name, value, status, cause) in [
        ("GEARKIT_ETH_KEY", secret, 2, "must be 64 hex digits"),
        ("ETH_RPC_URL", secret, 2, "expected an http"),
        ("ETH_RPC_URL", &url, 1, "answers 404"),
    ] {
        let output = finish(net.command(&to_eth(message)).env(name, value));
        assert_eq!(output.status, status);
        assert!(
            output.stderr.contains(cause) && !output.stderr.contains(secret),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn a_checkpoint_that_is_too_far_is_refused_until_the_keeper_adds_a_nearer_one() {
    let net = Devnet::start("electra");
    let command = to_vara(&net.lock(10, 1));
    let near = Beacon::new(&net.variables["BEACON_URL"]).unwrap().final_header(None).unwrap().slot;
    net.anvil("anvil_setBlockTimestampInterval", json!([12 * eth_proxy_io::MAX_HEADERS]));
    net.anvil("evm_mine", json!([]));
    net.run(CHECKPOINT);
    net.assert_fails(&command, 1, "the nearest checkpoint is 1028 slots after slot");
    net.assert_supplies(10, 0);
    net.run(&format!("{CHECKPOINT} --slot {near}"));
    net.run(&command);
    net.assert_supplies(10, 10);
}

#[test]
fn a_deposit_in_a_block_that_the_beacon_chain_does_not_have_is_refused() {
    let net = Devnet::start("electra");
    let snapshot = net.anvil("evm_snapshot", json!([]));
    net.lock(10, 1);
    net.run(CHECKPOINT);
    // The beacon chain keeps the blocks that it has seen, and the execution node replaces them.
    net.anvil("evm_revert", json!([snapshot]));
    net.assert_fails(&to_vara(&net.lock(99, 1)), 1, "the chain has reorganised");
    net.assert_supplies(99, 0);
}

#[test]
fn a_proof_goes_to_a_sails_proxy_in_its_own_form() {
    let net = Devnet::start("electra");
    let (deposit, beacon) = (net.lock(10, 1), Beacon::new(&net.variables["BEACON_URL"]).unwrap());
    let header = beacon.final_header(None).unwrap();
    let relay = |checkpoint: (u64, [u8; 32])| {
        let proxy = net.upload("fixtures/sails_proxy", checkpoint);
        (
            proxy,
            format!(
                "to-vara {deposit} --proxy {proxy} --client $BRIDGE --sails --service Ping --method Submit --wait 0"
            ),
        )
    };
    net.assert_fails(&relay((1, header.root())).1, 1, "MissingCheckpoint");
    net.assert_fails(&relay((header.slot, [1; 32])).1, 1, "CheckpointMismatch");
    let (proxy, command) = relay((header.slot, header.root()));
    assert_eq!(net.run(&command)["ok"], hex(("Ping", "Submit").encode()));

    let request = EthToVara {
        transaction: deposit.parse().unwrap(),
        proxy: Proxy::Sails(proxy),
        client: ActorId::zero(),
        route: vec![],
        wait: Duration::ZERO,
    };
    let result = gearkit_bridge::relay_eth_to_vara(
        &net.ethereum(),
        &beacon,
        &net.vara,
        &alice(),
        &request,
        &mut |_| (),
    );
    assert_eq!(
        result.unwrap().reply,
        Err(ProxyError::Sails("SendFailure(\"the client is zero\")".into()))
    );
}
