//! A proxy, a bridge and its token on the embedded chain. The benchmark includes this too.

use super::blocks::{ERC20, HOLDER, LOCKER, Segment, receipt};
use eth_proxy_io::{self as proxy, EthProxyMetadata};
use fungible_token_io::{self as ft, FungibleTokenMetadata};
use gearkit_ethereum::Proof;
use gearkit_testing::{Program, Request, World};
use serde_json::Value as Json;
use std::cell::Cell;
use token_bridge_io::*;

pub struct Site<'w> {
    /// Also the keeper.
    pub admin: ActorId,
    pub proxy: Program<'w, EthProxyMetadata>,
    pub bridge: Program<'w, TokenBridgeMetadata>,
    pub token: Program<'w, FungibleTokenMetadata>,
    next_slot: Cell<u64>,
}

impl<'w> Site<'w> {
    /// The bridge believes `submitter` in place of the proxy, if there is one.
    pub fn new(world: &'w World, builtin: ActorId, submitter: Option<ActorId>) -> Self {
        let admin = world.user();
        let proxy: Program<EthProxyMetadata> =
            world.deploy("eth_proxy", admin, &proxy::Init { keeper: admin });
        let config = Config { proxy: submitter.unwrap_or(proxy.id), locker: LOCKER, builtin };
        let bridge: Program<TokenBridgeMetadata> = world.deploy("token_bridge", admin, &config);
        let init = ft::Init { name: "Bridged Gold".into(), symbol: "BGLD".into(), decimals: 0 };
        let token: Program<FungibleTokenMetadata> = world.deploy("fungible_token", admin, &init);
        token.send(admin, &ft::Action::GrantMinterRole { to: bridge.id }).unwrap();
        token.send(admin, &ft::Action::GrantBurnerRole { to: bridge.id }).unwrap();
        bridge.send(admin, &Action::AddToken { erc20: ERC20, token: token.id }).unwrap();
        Self { admin, proxy, bridge, token, next_slot: Cell::new(1) }
    }

    pub fn trust(&self, segment: &Segment) {
        self.proxy.send(self.admin, &proxy::Action::AddCheckpoint(segment.checkpoint())).unwrap();
    }

    /// The proof of a transaction with these logs, in a new block that the proxy trusts.
    pub fn mine(&self, logs: &[Json], headers: u64) -> Proof {
        let slot = self.next_slot.replace(self.next_slot.get() + headers + 1);
        let segment = Segment::new(slot, vec![receipt(logs)], headers);
        self.trust(&segment);
        segment.proof(0)
    }

    pub fn send_back(&self, from: ActorId, amount: u128) -> Request<'w, Result<Event, Error>> {
        let token = self.token.id;
        self.bridge.call(from, &Action::RequestBridging { token, amount, receiver: HOLDER })
    }
}
