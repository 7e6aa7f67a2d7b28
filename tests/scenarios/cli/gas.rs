//! The gas that a message to a node gets when nobody says how much.

use super::{
    proxy::{SUBMIT, proxy},
    *,
};
use gearkit_chain::{Account, ActorId, Chain, Failure, Gas, MAX_GAS, Message, Target, VARA};
use gearkit_codec::{Metadata, Node as Document, Slot};
use gearkit_remote::Remote;
use std::sync::mpsc;

const AUTO: Gas = Gas::Auto { margin: 0.0 };
/// More than a message burns before its program's first instruction.
const OVERHEAD: u64 = 1_000_000_000;

struct Bench {
    remote: Remote,
    program: ActorId,
    alice: Account,
    _node: Node,
}

impl Bench {
    fn new(code: Vec<u8>) -> Self {
        let (node, alice) = (Node::start(&[]), Account::from_secret("//Alice").unwrap());
        let mut remote = Remote::connect(&node.url).unwrap();
        let program = remote.deploy(&alice, code, &()).unwrap();
        Self { remote, program, alice, _node: node }
    }

    /// Sends from a new account with this many tenths of a VARA.
    fn send(&mut self, tenths: u128, gas: Gas) -> Result<Vec<u8>, Failure> {
        let sender = Account::from_secret(&format!("//{tenths} {gas:?}")).unwrap();
        self.remote.transfer(&self.alice, sender.address(), tenths * VARA / 10).unwrap();
        let message =
            Message { target: Target::Program(self.program), payload: vec![], value: 0, gas };
        self.remote.send(&[(&sender, &message)]).unwrap().remove(0).reply
    }

    #[track_caller]
    fn assert_gets(&mut self, tenths: u128, gas: Gas, limit: u64) {
        let left = u64::from_le_bytes(self.send(tenths, gas).unwrap().try_into().unwrap());
        assert!((limit - OVERHEAD..limit).contains(&left), "{left} is left of {limit}");
    }
}

#[test]
fn a_message_that_waits_has_gas_for_when_it_wakes() {
    let mut bench = Bench::new(programs::sleeper());
    assert_eq!(bench.send(10_000, AUTO), Ok(vec![]));
    assert_eq!(bench.send(100, AUTO), Ok(vec![]));
    assert_eq!(bench.send(10_000, Gas::Limit(OVERHEAD)), Err(Failure::OutOfGas));
}

#[test]
fn one_that_cannot_be_estimated_gets_its_stated_limit_or_the_most_that_its_sender_can_pay() {
    let mut bench = Bench::new(programs::gas_gauge());
    let stated = Gas::Stated { limit: 40_000_000_000, margin: 0.0 };
    bench.assert_gets(10_000, AUTO, MAX_GAS);
    bench.assert_gets(10_000, stated, 40_000_000_000);
    // Three VARA are kept back, and one buys ten billion.
    bench.assert_gets(130, AUTO, 100_000_000_000);
    bench.assert_gets(50, stated, 20_000_000_000);
    let broke = bench.send(20, AUTO).unwrap_err().to_string();
    assert_eq!(broke, "not sent: InsufficientBalance: nothing is left to pay for gas");
}

#[test]
fn a_poor_sender_gets_the_estimate_where_a_stated_limit_is_too_dear() {
    let mut bench = Bench::new(crate::engine::handler(&[]));
    assert_eq!(bench.send(20, AUTO), Ok(vec![]));
    assert_eq!(bench.send(20, Gas::Stated { limit: MAX_GAS, margin: 0.0 }), Ok(vec![]));
}

#[test]
fn the_command_line_gives_the_limit_that_the_metadata_states() {
    let (node, (seen, extrinsics)) = (Node::start(&[]), mpsc::channel());
    let token = upload_token(&node);
    let url = proxy(&node, move |_, message| {
        if message["method"] == SUBMIT {
            seen.send(message["params"][0].to_string()).unwrap();
        }
        vec![message]
    });
    gearkit(&[&["send", &token, &mint(1), "--ws", &url][..], &META, &AS_ALICE].concat()).steps(0);
    let metadata = Metadata::load(&dist().join(META[1])).unwrap();
    let payload = metadata.encode(Slot::Action, &Document::parse(&mint(1)).unwrap()).unwrap();
    let stated = metadata.get(Slot::Action).unwrap().stated_gas(&payload).unwrap();
    let call = hex::encode(payload) + &hex::encode(stated.to_le_bytes());
    assert!(extrinsics.recv().unwrap().contains(&call));
}
