//! The benchmark's runs, spread over the cores.
//!
//! Each has a process of its own. Threads would spend half their time in the kernel, because the
//! executor changes page protections on every message.

use crate::{bridge, fungible, games, measure::Row, nft, peers, randomness, sales, trade};
use anyhow::{Context, Result, ensure};
use parity_scale_codec::{Decode, Encode};
use std::{
    env,
    io::{self, Write},
    process::{Command, Stdio},
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

const JOBS: &[fn() -> Vec<Row>] = &[
    fungible::growth,
    || fungible::crafted("transfer, ascending addresses", |n| n),
    || fungible::crafted("transfer, descending addresses", |n| !n),
    || fungible::crafted("transfer, addresses with one prefix", |n| n.wrapping_mul(0x9e37_79b9)),
    fungible::with_ids,
    fungible::by_route,
    nft::mint_and_send,
    nft::large_owner,
    nft::multi_token,
    sales::auction,
    sales::crowdsale,
    sales::concert,
    || trade::exchange(10_000),
    || trade::supply_chain(100),
    || games::syndote(10),
    || games::vara_man(100),
    || [10, 100].into_iter().flat_map(games::battle).collect(),
    || randomness::oracle(20),
    || randomness::table(10),
    bridge::all,
    peers::floor,
    peers::hashbrown,
    peers::sails,
];

/// Runs the job with this number, and writes its rows for [`run_all`] to read.
pub fn run_one(number: &str) -> Result<()> {
    let rows = JOBS.get(number.parse::<usize>()?).context("no such job")?();
    for row in &rows {
        let (median, worst) = (row.figures.median, row.figures.worst);
        eprintln!("{} at {}: median {median}, worst {worst}", row.call, row.size);
    }
    Ok(io::stdout().write_all(&rows.encode())?)
}

pub fn run_all() -> Result<Vec<Row>> {
    let next = AtomicUsize::new(0);
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        numbers
            .take_while(|number| *number < JOBS.len())
            .map(|number| (number, spawn(number)))
            .collect::<Vec<_>>()
    };
    let mut done: Vec<_> = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("workers only wait")).collect()
    });
    done.sort_by_key(|(number, _)| *number);
    let rows: Vec<_> = done.into_iter().map(|(_, rows)| rows).collect::<Result<_>>()?;
    Ok(rows.into_iter().flatten().collect())
}

fn spawn(number: usize) -> Result<Vec<Row>> {
    let mut job = Command::new(env::current_exe()?);
    let output = job.args(["job", &number.to_string()]).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "job {number} failed");
    Ok(Decode::decode(&mut &output.stdout[..])?)
}
