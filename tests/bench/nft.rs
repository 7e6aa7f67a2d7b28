//! The NFT and the multi-token.

use crate::measure::{Row, Run, gas_of, gas_of_bare, new_world, random_addresses};
use gearkit_testing::{ActorId, Program, World};
use multi_token_io::{self as multi, MultiTokenMetadata, U256};
use nft_io::{Action, InitNft, NftMetadata, TokenId, TokenMetadata};

/// 180 bytes of text.
pub fn metadata() -> TokenMetadata {
    let [name, description, media, reference] = [20, 60, 50, 50].map(|bytes| "x".repeat(bytes));
    TokenMetadata { name, description, media, reference }
}

pub struct Gallery<'w> {
    pub nft: Program<'w, NftMetadata>,
    pub admin: ActorId,
}

impl<'w> Gallery<'w> {
    pub fn new(world: &'w World) -> Self {
        let (admin, init) =
            (world.user(), InitNft { collection: Default::default(), config: Default::default() });
        Self { nft: world.deploy("nft", admin, &init), admin }
    }

    pub fn mint(&self, to: ActorId) -> u64 {
        gas_of_bare(self.nft.call(self.admin, &Action::Mint { to, token_metadata: metadata() }))
    }

    pub fn transfer(&self, from: ActorId, to: ActorId, token_id: TokenId) -> u64 {
        gas_of_bare(self.nft.call(from, &Action::Transfer { to, token_id }))
    }
}

/// One account mints each token and sends it to a new address.
pub fn mint_and_send() -> Vec<Row> {
    let world = new_world();
    let gallery = Gallery::new(&world);
    let (mut mints, mut transfers, mut rows) = (Run::default(), Run::default(), Vec::new());
    for (count, to) in (1..=100_000).zip(random_addresses()) {
        mints.push(gallery.mint(gallery.admin));
        transfers.push(gallery.transfer(gallery.admin, to, count as TokenId - 1));
        if let Some(percent) = allowance(count) {
            rows.push(
                Row::new("NFT transfer", count, "tokens", &transfers).target(13 * percent, 2_500),
            );
            rows.push(
                Row::new("NFT mint, 180 bytes of metadata", count, "tokens", &mints)
                    .target(15 * percent, 2_800),
            );
        }
    }
    rows
}

/// At the sizes that have targets, how much of the median's target is allowed.
fn allowance(size: usize) -> Option<u64> {
    match size {
        10_000 => Some(100),
        100_000 => Some(110),
        _ => None,
    }
}

/// In one collection, transfers by an owner of 100,000 tokens and by owners of one.
pub fn large_owner() -> Vec<Row> {
    let world = new_world();
    let (gallery, addresses) = (Gallery::new(&world), &mut random_addresses());
    for (_, holder) in (0..100_100).zip(&mut *addresses) {
        gallery.mint(gallery.admin);
        gallery.mint(holder);
    }
    let (mut large, mut small) = (Run::default(), Run::default());
    for round in 0..100 {
        let (owner, mut next) = (world.user(), || addresses.next().expect("they never end"));
        gallery.mint(owner);
        small.push(gallery.transfer(owner, next(), 200_200 + round));
        large.push(gallery.transfer(gallery.admin, next(), round * 2_000));
    }
    vec![
        Row::new("NFT transfer by an owner of one", 200_000, "tokens", &small),
        Row::new("NFT transfer by an owner of 100,000", 200_000, "tokens", &large),
    ]
}

pub struct Warehouse<'w> {
    token: Program<'w, MultiTokenMetadata>,
    admin: ActorId,
}

impl<'w> Warehouse<'w> {
    pub fn new(world: &'w World) -> Self {
        let (admin, init) =
            (world.user(), multi::Init { name: "Items".into(), symbol: "ITM".into(), decimals: 0 });
        let token: Program<MultiTokenMetadata> = world.deploy("multi_token", admin, &init);
        gas_of(token.call(
            admin,
            &multi::Action::Mint {
                to: admin,
                id: 1.into(),
                amount: U256::MAX,
                token_metadata: None,
            },
        ));
        Self { token, admin }
    }

    pub fn pay(&self, to: ActorId) -> u64 {
        let action =
            multi::Action::TransferFrom { from: self.admin, to, id: 1.into(), amount: 1.into() };
        gas_of(self.token.call(self.admin, &action))
    }
}

pub fn multi_token() -> Vec<Row> {
    let world = new_world();
    let (warehouse, mut run, mut rows) = (Warehouse::new(&world), Run::default(), Vec::new());
    for (count, to) in (1..=100_000).zip(random_addresses()) {
        run.push(warehouse.pay(to));
        let row = |percent| {
            Row::new("multi-token transfer", count, "holders", &run)
                .target(950 * percent / 100, 1_700)
        };
        rows.extend(allowance(count).map(row));
    }
    rows
}
