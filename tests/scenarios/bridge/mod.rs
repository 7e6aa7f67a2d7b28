//! The Ethereum bridge: its two programs, its proofs, the node's queue and the relayer.

mod admin;
mod blocks;
mod deposits;
mod devnet;
mod faults;
mod node;
mod on_a_node;
mod proofs;
mod proxy;
mod refunds;
mod refusals;
mod relayer;
mod site;
mod terms;
mod withdrawals;

use crate::{fungible_token as ft, settlement::*};
use blocks::*;
use gearkit_chain::{Gas, Message, Target, program_id};
use gearkit_ethereum::Proof;
use gearkit_testing::{Failure, Request, VARA, World};
use parity_scale_codec::{DecodeAll, Encode};
use site::Site;
use token_bridge_io::*;

settling!(TokenBridgeMetadata, Action, token_bridge_io);

type ProxyReply = Result<eth_proxy_io::Event, eth_proxy_io::Error>;

fn submission(proof: &Proof) -> Action {
    let (slot, transaction_index) = (proof.block.slot, proof.transaction_index);
    Action::SubmitReceipt { slot, transaction_index, receipt_rlp: proof.receipt_rlp.clone() }
}

fn refund(proof: &Proof, position: u32) -> Action {
    Action::Refund { slot: proof.block.slot, transaction_index: proof.transaction_index, position }
}

/// The bridge's reply inside the proxy's.
#[track_caller]
fn inner(reply: Result<ProxyReply, Failure>) -> Result<Event, Error> {
    match reply {
        Ok(Ok(eth_proxy_io::Event::Relayed { reply, .. })) => {
            DecodeAll::decode_all(&mut &reply[..]).unwrap()
        }
        other => panic!("{other:?}"),
    }
}

/// A program that replies with this many zeros, and has the value to attach once.
fn replier(world: &World, bytes: u32, value: u128) -> ActorId {
    let code = wat::parse_str(format!(
        r#"(module
            (import "env" "memory" (memory 1))
            (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
            (func (export "handle")
                (i64.store (i32.const 20000) (i64.const {value}))
                (call $reply (i32.const 0) (i32.const {bytes}) (i32.const 20000) (i32.const 21000))))"#
    ))
    .unwrap();
    let (id, owner) = (program_id(&code, &[]), world.user());
    let target = Target::New { code: code.into(), salt: vec![] };
    let upload = Message { target, payload: vec![], value, gas: Gas::Auto { margin: 0.0 } };
    world.chain().queue(owner, &upload).unwrap();
    world.advance(1);
    id
}

impl<'w> Site<'w> {
    fn standard(world: &'w World) -> Self {
        Self::new(world, BUILTIN, None)
    }

    fn redirect(&self, proof: &Proof) -> Request<'w, ProxyReply> {
        self.proxy.call(self.admin, &redirect(proof, self.bridge.id))
    }

    #[track_caller]
    fn relay(&self, proof: &Proof) -> Result<Event, Error> {
        inner(self.redirect(proof).run().reply)
    }

    /// A new account, for which `amount` has crossed.
    fn holder_of(&self, amount: u128) -> ActorId {
        let account = self.bridge.world.user();
        self.relay(&self.mine(&[deposit(ERC20, account, amount)], 0)).unwrap();
        account
    }

    fn on_terms(&self, request_id: u64, amount: u128, fee: u128, deadline: u64) -> Action {
        let (token, receiver) = (self.token.id, HOLDER);
        Action::RequestBridgingOnTerms { request_id, token, amount, receiver, fee, deadline }
    }

    fn submit_for_refund(&self, proof: &Proof) -> Result<Event, Error> {
        let (slot, proofs, client) = (proof.block.slot, proof.encode(), self.bridge.id);
        let client_route = REFUND_ROUTE.into();
        let action = eth_proxy_io::Action::Redirect { slot, proofs, client, client_route };
        inner(self.proxy.call(self.admin, &action).run().reply)
    }

    fn balance(&self, account: ActorId) -> u128 {
        ft::balance(&self.token, account)
    }

    /// The token's supply, which must be what the bridge counts as locked.
    #[track_caller]
    fn supply(&self) -> u128 {
        use fungible_token_io::{StateQuery, StateReply};
        let locked = self.bridge.state::<State>().pairs[0].locked;
        assert_eq!(self.token.query(&StateQuery::TotalSupply), StateReply::TotalSupply(locked));
        locked
    }
}
