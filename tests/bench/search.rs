//! How fast `gearkit check` searches.

use crate::{node::resident_mib, report::publish};
use anyhow::{Context, Result, ensure};
use gearkit_testing::dist;
use std::{
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

const PAGE: &str = "docs/guides/checking.md";
const MIN_RATE: f64 = 300.0;
/// Memory is read after each of these seconds, and the search goes on a little longer.
const MOMENTS: [u64; 2] = [15, 60];
const MAX_GROWTH: f64 = 0.05;

fn start(flags: &[&str]) -> Result<Child> {
    let mut command = Command::new(dist().join("gearkit"));
    command.args(["check", "examples/fungible-token.yaml", "--seed", "1"]).args(flags);
    Ok(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?)
}

/// The branches, the random sequences and the seconds that a search reports.
fn played(search: Child) -> Result<[f64; 3]> {
    let output = search.wait_with_output()?;
    ensure!(output.status.success(), "the search failed");
    let text = String::from_utf8(output.stdout)?.replace(',', "");
    let line = text.lines().find(|line| line.starts_with("Played")).context("no summary")?;
    let numbers: Vec<f64> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
    let [branches, _, runs, seconds] = numbers[..] else { anyhow::bail!("an odd summary: {line}") };
    Ok([branches, runs, seconds])
}

pub fn write() -> Result<()> {
    let [branches, _, seconds] = played(start(&["--runs", "0"])?)?;
    let rate = branches / seconds;
    let search = start(&["--branches", "0", "--time", &(MOMENTS[1] + 2).to_string()])?;
    let after = |seconds| {
        thread::sleep(Duration::from_secs(seconds));
        resident_mib(search.id())
    };
    let (early, late) = (after(MOMENTS[0])?, after(MOMENTS[1] - MOMENTS[0])?);
    let [_, runs, seconds] = played(search)?;
    let (cores, [first, last]) = (thread::available_parallelism()?, MOMENTS);
    let text = format!(
        "| On {cores} cores | |\n|---|--:|\n| Branches a second | {rate:.0} |\n\
         | Random sequences a second | {:.0} |\n\
         | Memory after {first} s, MiB | {early:.0} |\n| Memory after {last} s, MiB | {late:.0} |\n",
        runs / seconds
    );
    publish(PAGE, &text)?;
    ensure!(rate >= MIN_RATE, "the target is {MIN_RATE} branches a second");
    ensure!(late <= early * (1.0 + MAX_GROWTH), "memory keeps growing");
    Ok(())
}
