//! A few seconds' worth of gas figures and wasm sizes, held against the committed ones.

use crate::{
    bridge,
    fungible::Bank,
    games,
    measure::{Run, new_world, random_addresses},
    nft::{Gallery, Warehouse},
    randomness, sales, trade,
};
use anyhow::{Context, Result, ensure};
use fungible_token_io::{Action, ActorId};
use gearkit_testing::dist;
use std::{collections::BTreeMap, fs};

const FILE: &str = "tests/gas-snapshot.tsv";
const TOLERANCE_PERCENT: f64 = 3.0;

#[derive(Default)]
struct Snapshot(BTreeMap<String, u64>);

impl Snapshot {
    fn take() -> Result<Self> {
        let mut snapshot = Self::default();
        for entry in fs::read_dir(dist())? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.ends_with(".opt.wasm") {
                snapshot.0.insert(format!("bytes of {name}"), entry.metadata()?.len());
            }
        }
        snapshot.fungible();
        snapshot.other_tokens();
        let runs = [
            sales::auction(),
            sales::crowdsale_of(20),
            sales::concert_of(20),
            trade::exchange(1_000),
            trade::supply_chain(5),
            games::syndote(1),
            games::vara_man(5),
            games::battle(4),
            randomness::oracle(1),
            randomness::table(1),
            bridge::crossings(5),
        ];
        for row in runs.into_iter().flatten() {
            snapshot.0.insert(format!("gas of {}", row.call), row.figures.median);
        }
        Ok(snapshot)
    }

    /// Records the median of 21 calls, each with its own number and a new address.
    fn median(
        &mut self,
        name: &str,
        addresses: &mut impl Iterator<Item = ActorId>,
        mut call: impl FnMut(u64, ActorId) -> u64,
    ) {
        let mut run = Run::default();
        (0..21).zip(addresses).for_each(|(number, to)| run.push(call(number, to)));
        self.0.insert(format!("gas of {name}"), run.figures().median);
    }

    fn fungible(&mut self) {
        let world = new_world();
        let (bank, new) = (Bank::new(&world), &mut random_addresses());
        bank.fill(new, 10_000);
        self.median("token transfer", new, |_, to| bank.pay(None, to));
        self.median("token transfer with an id", new, |tx_id, to| bank.pay(Some(tx_id), to));
        self.median("token Vft.Transfer", new, |_, to| bank.pay_by_route(to));
        self.median("token mint", new, |_, to| {
            bank.gas(&Action::Mint { tx_id: None, to, amount: 1 })
        });
        self.median("token burn", new, |_, _| {
            bank.gas(&Action::Burn { tx_id: None, from: bank.admin, amount: 1 })
        });
        self.median("token approve", new, |_, to| {
            bank.gas(&Action::Approve { tx_id: None, to, amount: 1 })
        });
    }

    fn other_tokens(&mut self) {
        let (world, new) = (new_world(), &mut random_addresses());
        let (gallery, warehouse) = (Gallery::new(&world), Warehouse::new(&world));
        for holder in new.take(1_000) {
            gallery.mint(holder);
            warehouse.pay(holder);
        }
        self.median("NFT mint", new, |_, _| gallery.mint(gallery.admin));
        self.median("NFT transfer", new, |number, to| {
            gallery.transfer(gallery.admin, to, 1_000 + u128::from(number))
        });
        self.median("multi-token transfer", new, |_, to| warehouse.pay(to));
    }
}

pub fn record() -> Result<()> {
    let lines: String =
        Snapshot::take()?.0.iter().map(|(name, figure)| format!("{name}\t{figure}\n")).collect();
    print!("{lines}");
    fs::write(FILE, lines).context(FILE)
}

pub fn check() -> Result<()> {
    let committed = fs::read_to_string(FILE).context(FILE)?;
    let committed = committed.lines().map(|line| {
        let (name, figure) = line.split_once('\t').context("a line has no tab")?;
        Ok((name, figure.parse::<u64>()?))
    });
    let committed: BTreeMap<_, _> = committed.collect::<Result<_>>().context(FILE)?;
    let current = Snapshot::take()?.0;
    ensure!(
        current.keys().eq(committed.keys()),
        "the snapshot lists other calls: run `make record-snapshot`"
    );
    let mut dearer = 0;
    for ((name, now), before) in current.iter().zip(committed.values()) {
        let change = (*now as f64 / *before as f64 - 1.0) * 100.0;
        println!("{name:<48} {now:>14} {change:>+7.2}%");
        dearer += usize::from(change > TOLERANCE_PERCENT);
    }
    ensure!(
        dearer == 0,
        "{dearer} figures grew by more than {TOLERANCE_PERCENT}%; if that is meant, run `make record-snapshot`"
    );
    Ok(())
}
