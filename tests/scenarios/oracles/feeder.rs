use super::{
    relay::{Feeder, Mood, Relay, until},
    *,
};
use crate::cli::gearkit;
use gearkit_chain::{Account, Chain};
use gearkit_remote::Remote;
use gearkit_testing::{Node, VARA, artifact};

struct Setting {
    node: Node,
    remote: Remote,
    oracle: ActorId,
    chain: TestChain,
}

fn account(name: &str) -> Account {
    Account::from_secret(name).unwrap()
}

impl Setting {
    fn new(flags: &[&str]) -> Self {
        let (node, chain, alice) = (Node::start(flags), TestChain::running(), account("//Alice"));
        let mut remote = Remote::connect(&node.url).unwrap();
        let oracle = remote
            .deploy(
                &alice,
                artifact("randomness_oracle.opt.wasm"),
                &InitConfig { manager: alice.address() },
            )
            .unwrap();
        let mut setting = Self { node, remote, oracle, chain };
        setting.send("//Alice", &Action::SetDrandChain(chain.info()));
        setting
    }

    fn send(&mut self, from: &str, action: &Action) {
        self.remote
            .call::<Result<Event, Error>>(&account(from), self.oracle, action)
            .unwrap()
            .unwrap();
    }

    fn want(&mut self, from: &str, round: u128) {
        self.send(from, &Action::WaitForRound { round, blocks: 0 });
    }

    fn stored(&self) -> Vec<u128> {
        let state: State = parity_scale_codec::Decode::decode(
            &mut &self.remote.read_state(self.oracle, &[]).unwrap()[..],
        )
        .unwrap();
        state.values.into_iter().map(|entry| entry.0).collect()
    }

    /// How many transactions the feeder has sent, those in the pool included. Each run's first is
    /// a query.
    fn sent(&self) -> u64 {
        let request = r#"{"jsonrpc":"2.0","id":1,"method":"system_accountNextIndex","params":["5CiPPseXPECbkjWCa6MnjNokrgYjMqmKndv2rSnekmSK2DjL"]}"#;
        let agent: ureq::Agent = ureq::Agent::config_builder().proxy(None).build().into();
        let answer = agent
            .post(self.node.url.replace("ws:", "http:"))
            .content_type("application/json")
            .send(request);
        let answer: serde_json::Value =
            serde_json::from_reader(answer.unwrap().into_body().into_reader()).unwrap();
        answer["result"].as_u64().unwrap()
    }
}

#[test]
fn nothing_is_sent_while_the_relay_is_slow_down_stale_or_lying() {
    let mut setting = Setting::new(&[]);
    setting.want("//Bob", 500);
    let relay = Relay::start(setting.chain, Mood::Down);
    for (mood, flags, complaint) in [
        (Mood::Slow, &["--timeout", "0.3"][..], "the relay does not answer: timeout"),
        (Mood::Down, &[], "the relay does not answer"),
        (Mood::Broken, &[], "status 503; trying again in 160ms"),
        (Mood::Endless, &[], "larger than request limit"),
        (Mood::Stale, &[], "the relay gave round 400 when asked for 500"),
        (Mood::Stale, &["--every", "5"], "is stale"),
        (Mood::Lying, &["--every", "5"], "does not verify: WrongSignature"),
    ] {
        relay.set(mood);
        let feeder = Feeder::start(&setting.node, setting.oracle, &relay, flags);
        feeder.await_line(complaint);
        assert!(!feeder.log().contains("secret-token"));
    }
    let feeder = Feeder::start(&setting.node, setting.oracle, &relay, &[]);
    feeder.await_line("round 500 does not verify");
    assert_eq!(setting.sent(), 0);
    relay.set(Mood::Honest);
    feeder.await_line("Submitted round 500");
    assert_eq!((setting.stored(), setting.sent()), (vec![500], 1 + 1));
}

#[test]
fn a_feeder_that_is_killed_with_a_round_in_the_pool_does_not_send_it_again() {
    let mut setting = Setting::new(&["--block-time", "2"]);
    let relay = Relay::start(setting.chain, Mood::Honest);
    [500, 501].into_iter().for_each(|round| setting.want("//Bob", round));
    let first = Feeder::start(&setting.node, setting.oracle, &relay, &[]);
    until(|| setting.sent() > 1);
    drop(first);
    let second = Feeder::start(&setting.node, setting.oracle, &relay, &[]);
    second.await_line("Submitted round 501");
    assert_eq!((setting.stored(), setting.sent()), (vec![500, 501], 2 + 2));
}

#[test]
fn a_submission_that_fails_counts_against_the_budget_and_is_followed_by_a_query() {
    let mut setting = Setting::new(&[]);
    let (relay, ferdie) = (Relay::start(setting.chain, Mood::Honest), account("//Ferdie"));
    setting.want("//Bob", 500);
    // What is left pays for queries, and not for the verifier.
    let spare = setting.remote.balance(ferdie.address()).unwrap() - 10 * VARA;
    setting.remote.transfer(&ferdie, account("//Bob").address(), spare).unwrap();
    let before = setting.sent();
    let feeder = Feeder::start(&setting.node, setting.oracle, &relay, &["--max-per-hour", "2"]);
    until(|| feeder.log().matches("round 500 waits, because 2 were submitted").count() > 1);
    let (tries, queries) = (2, 3);
    assert_eq!((setting.stored(), setting.sent() - before), (vec![], tries + queries));
}

#[test]
fn a_feeder_serves_its_clients_and_its_schedule_within_its_budget() {
    let mut setting = Setting::new(&[]);
    let (relay, bob) =
        (Relay::start(setting.chain, Mood::Honest), account("//Bob").address().to_string());
    setting.want("//Bob", 500);
    setting.want("//Eve", 400);
    let feeder = Feeder::start(
        &setting.node,
        setting.oracle,
        &relay,
        &["--for", &bob, "--every", "100", "--max-per-hour", "2"],
    );
    feeder.await_line("Submitted round 500");
    assert!(matches!(setting.stored()[..], [500, (1_200..)]), "{:?}", setting.stored());
    setting.want("//Bob", 600);
    feeder.await_line("round 600 waits, because 2 were submitted in the last hour");
    assert_eq!(setting.sent(), 1 + 2);

    let (oracle, dns) = (
        setting.oracle.to_string(),
        setting
            .remote
            .deploy(&account("//Alice"), artifact("dns.opt.wasm"), &())
            .unwrap()
            .to_string(),
    );
    for (oracle, relay, cause) in [
        (&dns, &*relay.url, "is not a randomness oracle"),
        (&oracle, "ftp://relay", "http:// or https://"),
    ] {
        gearkit(&[
            "feeder",
            oracle,
            "--relay",
            relay,
            "--ws",
            &setting.node.url,
            "--key",
            "//Dave",
            "--once",
        ])
        .assert_unusable(cause);
    }
}
