//! Anvil with a beacon API, and a node with the bridge's programs, connected to each other.

use super::*;
use crate::cli::finish;
use gearkit_bridge::Ethereum;
use gearkit_chain::{Account, Chain};
use gearkit_remote::Remote;
use gearkit_testing::{Node, artifact, dist};
use parity_scale_codec::Decode;
use serde_json::Value as Json;
use std::{
    collections::HashMap,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

/// Vara's, and so the node's.
pub const NODE_BUILTIN: &str = "0xf2816ced0b15749595392d3a18b5a2363d6fefe5b3b6153739f218151b7acdbf";
/// All of the ERC-20, which its holder has at first.
pub const SUPPLY: u64 = 1_000_000;

pub fn alice() -> Account {
    Account::from_secret("//Alice").unwrap()
}

struct Anvil(Child);

impl Drop for Anvil {
    /// Waiting closes its input, at which it stops Anvil too.
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}

pub struct Devnet {
    pub vara: Remote,
    pub token: ActorId,
    pub proxy: ActorId,
    pub bridge: ActorId,
    pub variables: HashMap<String, String>,
    _processes: (Node, Anvil),
}

impl Devnet {
    pub fn start(fork: &str) -> Self {
        let mut script = Command::new("node");
        script.args(["ethereum/devnet.js", "--until-input-ends", "--fork", fork]);
        let mut anvil = Anvil(script.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap());
        let node = Node::start(&[]);
        let line = BufReader::new(anvil.0.stdout.take().unwrap()).lines().next();
        let line = line.expect("the devnet starts; `make setup-test` installs it").unwrap();
        let settings = [("GEAR_NODE_URL", &*node.url), ("GEARKIT_KEY", "//Alice")];
        let variables = line.split(' ').filter_map(|word| word.split_once('=')).chain(settings);
        let mut net = Self {
            vara: Remote::connect(&node.url).unwrap(),
            variables: variables.map(|(name, value)| (name.into(), value.into())).collect(),
            token: ActorId::zero(),
            proxy: ActorId::zero(),
            bridge: ActorId::zero(),
            _processes: (node, anvil),
        };
        net.token = net.upload("fungible_token", ("Bridged Gold", "BGLD", 0_u8));
        net.proxy = net.upload("eth_proxy", alice().address());
        let (locker, builtin) = (net.address("LOCKER"), NODE_BUILTIN.parse().unwrap());
        net.bridge = net.upload("token_bridge", Config { proxy: net.proxy, locker, builtin });
        let (token, to) = (net.token, net.bridge);
        net.send::<()>(token, fungible_token_io::Action::GrantMinterRole { to });
        net.send::<()>(token, fungible_token_io::Action::GrantBurnerRole { to });
        net.send::<()>(to, Action::AddToken { erc20: net.address("ERC20"), token });
        net.helper(&format!("connect/{to}"));
        net
    }

    fn address(&self, name: &str) -> H160 {
        H160::from_slice(&hex::decode(&self.variables[name][2..]).unwrap())
    }

    fn deliver(&self, target: Target, payload: impl Encode) -> Vec<u8> {
        let message = Message {
            target,
            payload: payload.encode(),
            value: 0,
            gas: Gas::Limit(50_000_000_000),
        };
        self.vara.deliver(&alice(), &message).unwrap().reply.unwrap()
    }

    pub fn upload(&self, name: &str, init: impl Encode) -> ActorId {
        let (code, salt) = (artifact(format!("{name}.opt.wasm")), init.encode());
        let id = program_id(&code, &salt);
        self.deliver(Target::New { code: code.into(), salt }, init);
        id
    }

    /// Alice sends an action, which must succeed.
    fn send<T: Decode>(&self, to: ActorId, action: impl Encode) -> T {
        Result::<T, u8>::decode(&mut &self.deliver(Target::Program(to), action)[..])
            .unwrap()
            .unwrap()
    }

    fn helper(&self, path: &str) -> String {
        let mut answer = ureq::post(format!("{}/dev/{path}", self.variables["BEACON_URL"]))
            .send_empty()
            .unwrap();
        answer.body_mut().read_to_string().unwrap().trim().into()
    }

    pub fn ethereum(&self) -> Ethereum {
        Ethereum::new(&self.variables["ETH_RPC_URL"]).unwrap()
    }

    pub fn anvil(&self, method: &str, params: Json) -> Json {
        self.ethereum().ask(method, params, |result| Ok(result.clone())).unwrap()
    }

    /// Locks `amount` for Alice `times` over in one transaction, and gives its hash.
    pub fn lock(&self, amount: u64, times: u32) -> String {
        self.helper(&format!("lock/{}/{amount}/{times}", alice().address()))
    }

    /// Alice sends tokens back to the holder. It gives the message's nonce and block.
    pub fn burn(&self, amount: u128) -> (U256, u32) {
        let action =
            Action::RequestBridging { token: self.token, amount, receiver: self.address("HOLDER") };
        match self.send(self.bridge, action) {
            Event::BridgingRequested { nonce, block, .. } => (nonce, block),
            other => panic!("{other:?}"),
        }
    }

    /// The locker holds `locked` and the holder the rest, and Alice has all the `minted` there are.
    #[track_caller]
    pub fn assert_supplies(&self, locked: u64, minted: u128) {
        use fungible_token_io::{StateQuery::*, StateReply};
        let balances: Json = serde_json::from_str(&self.helper("balances")).unwrap();
        assert_eq!(balances, serde_json::json!({"holder": SUPPLY - locked, "locker": locked}));
        let read = |program, query: Vec<u8>| self.vara.read_state(program, &query).unwrap();
        let answers = [TotalSupply, BalanceOf(alice().address())]
            .map(|query| read(self.token, query.encode()));
        assert_eq!(
            answers,
            [StateReply::TotalSupply(minted), StateReply::BalanceOf(minted)]
                .map(|reply| reply.encode())
        );
        assert_eq!(
            State::decode(&mut &read(self.bridge, vec![])[..]).unwrap().pairs[0].locked,
            minted
        );
    }

    /// `gearkit bridge` with these words, where `$NAME` is a variable or a program.
    pub fn command(&self, words: &str) -> Command {
        let expand = |word: &str| match word.strip_prefix('$') {
            Some("PROXY") => self.proxy.to_string(),
            Some("BRIDGE") => self.bridge.to_string(),
            Some(name) => self.variables[name].clone(),
            None => word.into(),
        };
        let mut command = Command::new(dist().join("gearkit"));
        command.arg("bridge").args(words.split(' ').map(expand)).envs(&self.variables);
        command
    }

    /// The last line of a command that succeeds.
    #[track_caller]
    pub fn run(&self, words: &str) -> Json {
        finish(&mut self.command(words)).steps(0).pop().unwrap()
    }

    #[track_caller]
    pub fn assert_fails(&self, words: &str, status: i32, cause: &str) {
        let output = finish(&mut self.command(words));
        assert!(
            output.status == status && output.stderr.contains(cause),
            "{}: {}",
            output.status,
            output.stderr
        );
    }
}
