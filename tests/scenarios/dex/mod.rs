mod factory;
mod faults;
mod on_a_node;
mod orders;
mod properties;
mod strays;
mod trading;
mod uniswap;

use crate::{
    fungible_token::{self as ft, Token},
    settlement::*,
};
use dex_factory_io::{FactoryAction, FactoryEvent, FactoryMetadata, InitFactory};
use dex_pair_io::{SwapKind::*, *};
use gearkit_testing::{Program, VARA, World, artifact};

settling!(PairMetadata, Action, dex_pair_io);
settling!(FactoryMetadata, FactoryAction, dex_factory_io);

type Factory<'w> = Program<'w, FactoryMetadata>;

const E18: u128 = 1_000_000_000_000_000_000;
const NEVER: u64 = u64::MAX;

fn deploy_factory(world: &World, fee_to_setter: ActorId) -> Factory<'_> {
    let pair_code_hash = world.upload_code(&artifact("dex_pair.opt.wasm")).into_bytes();
    world.deploy("dex_factory", fee_to_setter, &InitFactory { fee_to_setter, pair_code_hash })
}

fn create_pair<'w>(factory: &Factory<'w>, a: ActorId, b: ActorId) -> Program<'w, PairMetadata> {
    match factory
        .call(factory.world.user(), &FactoryAction::CreatePair(a, b))
        .value(VARA)
        .run()
        .reply
    {
        Ok(FactoryEvent::PairCreated { pair_address, .. }) => {
            Program::at(factory.world, "dex_pair", pair_address)
        }
        other => panic!("{other:?}"),
    }
}

/// A pair from a factory, of two real tokens.
struct Dex<'w> {
    factory: Factory<'w>,
    pair: Program<'w, PairMetadata>,
    tokens: [Token<'w>; 2],
    admin: ActorId,
}

fn add([a, b]: [u128; 2], to: ActorId) -> Action {
    Action::AddLiquidity {
        amount_a_desired: a,
        amount_b_desired: b,
        amount_a_min: 0,
        amount_b_min: 0,
        to,
        deadline: NEVER,
    }
}

fn remove(liquidity: u128, to: ActorId) -> Action {
    Action::RemoveLiquidity { liquidity, amount_a_min: 0, amount_b_min: 0, to, deadline: NEVER }
}

fn sell(swap_kind: SwapKind, amount_in: u128, amount_out_min: u128, to: ActorId) -> Action {
    Action::SwapExactTokensForTokens { swap_kind, amount_in, amount_out_min, to, deadline: NEVER }
}

fn buy(swap_kind: SwapKind, amount_out: u128, amount_in_max: u128, to: ActorId) -> Action {
    Action::SwapTokensForExactTokens { swap_kind, amount_out, amount_in_max, to, deadline: NEVER }
}

impl<'w> Dex<'w> {
    fn new(world: &'w World) -> Self {
        let admin = world.user();
        let mut tokens = [(); 2].map(|()| ft::deploy(world, admin));
        tokens.sort_by_key(|token| token.id);
        let factory = deploy_factory(world, admin);
        Self { pair: create_pair(&factory, tokens[1].id, tokens[0].id), factory, tokens, admin }
    }

    /// With a first deposit, whose maker is returned too.
    fn with(world: &'w World, reserves: [u128; 2]) -> (Self, ActorId) {
        let dex = Self::new(world);
        let provider = dex.trader(reserves);
        dex.pair.send(provider, &add(reserves, provider)).unwrap();
        (dex, provider)
    }

    /// A new account that holds these amounts and has approved the pair.
    fn trader(&self, amounts: [u128; 2]) -> ActorId {
        let trader = self.pair.world.user();
        for (token, amount) in self.tokens.iter().zip(amounts) {
            token.send(self.admin, &ft::mint(trader, amount)).unwrap();
            token.send(trader, &ft::approve(self.pair.id, u128::MAX)).unwrap();
        }
        trader
    }

    fn donate(&self, amounts: [u128; 2]) {
        for (token, amount) in self.tokens.iter().zip(amounts) {
            token.send(self.admin, &ft::mint(self.pair.id, amount)).unwrap();
        }
    }

    fn balances(&self, account: ActorId) -> [u128; 2] {
        self.tokens.each_ref().map(|token| ft::balance(token, account))
    }

    fn pool(&self) -> Pool {
        match self.pair.query(&StateQuery::Pool) {
            StateReply::Pool(pool) => pool,
            other => panic!("{other:?}"),
        }
    }

    fn shares(&self, account: ActorId) -> u128 {
        match self.pair.query(&StateQuery::BalanceOf(account)) {
            StateReply::BalanceOf(shares) => shares,
            other => panic!("{other:?}"),
        }
    }

    /// The pair holds its reserves and nothing else.
    #[track_caller]
    fn assert_settled(&self) {
        assert_eq!(
            (self.balances(self.pair.id), operations(&self.pair)),
            (self.pool().reserves, vec![])
        );
    }
}
