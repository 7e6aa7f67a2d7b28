//! The fungible token.

use crate::measure::{Row, Run, gas_of, gas_of_bare, new_world, random_addresses};
use fungible_token_io::*;
use gearkit_testing::{BLOCK_MS, Program, World};
use parity_scale_codec::Encode;

pub const TRANSFER: &str = "transfer";
pub const ROUTED: &str = "`Vft.Transfer`, with its event";
/// The one row whose figure is not gas.
pub const MEMORY: &str = "bytes of memory a holder";
/// The sizes at which every token is measured, for the chart.
pub const SIZES: [usize; 5] = [1_000, 3_000, 10_000, 30_000, 100_000];

/// A token whose admin holds enough to pay everyone.
pub struct Bank<'w> {
    pub token: Program<'w, FungibleTokenMetadata>,
    pub admin: ActorId,
}

impl<'w> Bank<'w> {
    pub fn new(world: &'w World) -> Self {
        let (admin, init) =
            (world.user(), Init { name: "Gold".into(), symbol: "GLD".into(), decimals: 12 });
        let bank = Self { token: world.deploy("fungible_token", admin, &init), admin };
        bank.gas(&Action::Mint { tx_id: None, to: admin, amount: u128::MAX / 2 });
        bank
    }

    pub fn gas(&self, action: &Action) -> u64 {
        gas_of(self.token.call(self.admin, action))
    }

    pub fn pay(&self, tx_id: Option<TxId>, to: ActorId) -> u64 {
        self.gas(&Action::Transfer { tx_id, from: self.admin, to, amount: 1 })
    }

    pub fn pay_by_route(&self, to: ActorId) -> u64 {
        let payload = ("Vft", "Transfer", to, gearkit_io::U256::one()).encode();
        gas_of_bare(self.token.raw::<()>(self.admin, payload))
    }

    /// Adds `count` holders, a batch at a time.
    pub fn fill(&self, addresses: &mut impl Iterator<Item = ActorId>, count: usize) {
        for _ in 0..count / 1_000 {
            let recipients = addresses.take(1_000).map(|to| (to, 1)).collect();
            self.gas(&Action::MintBatch { tx_id: None, recipients });
        }
    }

    fn page_query(&self, size: usize) -> Row {
        let mut run = Run::default();
        for after in random_addresses().take(20).filter(|after| after.as_ref()[0] < 224) {
            run.push(
                self.gas(&Action::Query(StateQuery::Balances { after: Some(after), limit: 100 })),
            );
        }
        Row::new("`Balances` query, a page of 100", size, "holders", &run)
    }
}

/// Single transfers up to 100,000 holders. Beyond that, batch mints fill all but the last 10,000
/// of each step.
pub fn growth() -> Vec<Row> {
    let world = new_world();
    let (bank, mut addresses) = (Bank::new(&world), random_addresses());
    let (mut rows, mut run, mut holders) = (Vec::new(), Run::default(), 0);
    for size in SIZES.into_iter().chain([300_000, 1_000_000]) {
        let single = if size > 100_000 { 10_000 } else { size - holders };
        bank.fill(&mut addresses, size - holders - single);
        addresses.by_ref().take(single).for_each(|to| run.push(bank.pay(None, to)));
        holders = size;
        let row = Row::new(TRANSFER, size, "holders", &run);
        match size {
            10_000 => rows.extend([row.target(900, 1_600), bank.page_query(size)]),
            1_000_000 => rows.extend([row.target(950, 1_600), bank.page_query(size)]),
            _ => rows.push(row),
        }
    }
    let mut memory = Run::default();
    memory.push((bank.token.memory_bytes() / holders) as u64);
    rows.push(Row::new(MEMORY, holders, "holders", &memory));
    rows
}

/// Addresses that differ only in their last bytes, so every comparison reads the whole key.
pub fn crafted(call: &'static str, number: fn(u32) -> u32) -> Vec<Row> {
    let world = new_world();
    let (bank, mut run) = (Bank::new(&world), Run::default());
    for index in 1..=100_000 {
        let mut address = bank.admin.into_bytes();
        address[28..].copy_from_slice(&number(index).to_be_bytes());
        run.push(bank.pay(None, address.into()));
    }
    vec![Row::new(call, 100_000, "holders", &run).target(950, 1_600)]
}

/// Each call pays a new holder. Records last 100,000 blocks, so the second run also prunes.
pub fn with_ids() -> Vec<Row> {
    let world = new_world();
    let bank = Bank::new(&world);
    bank.gas(&Action::SetConfig(Config { tx_storage_period: 100_000 * BLOCK_MS, tx_payment: 0 }));
    let mut payments = (0..).zip(random_addresses());
    let mut measure = |call, count| {
        let mut run = Run::default();
        payments.by_ref().take(count).for_each(|(tx_id, to)| run.push(bank.pay(Some(tx_id), to)));
        Row::new(call, 100_000, "live ids", &run).target(1_400, 2_500)
    };
    vec![
        measure("transfer with a transaction id and its event", 100_000),
        measure("the same, while old ids expire", 60_000),
    ]
}

pub fn by_route() -> Vec<Row> {
    let world = new_world();
    let (bank, mut addresses, mut run) = (Bank::new(&world), random_addresses(), Run::default());
    let mut measure = |size, batched, median| {
        bank.fill(&mut addresses, batched);
        addresses.by_ref().take(10_000).for_each(|to| run.push(bank.pay_by_route(to)));
        Row::new(ROUTED, size, "holders", &run).target(median, 1_800)
    };
    vec![measure(10_000, 0, 1_130), measure(100_000, 80_000, 1_243)]
}
