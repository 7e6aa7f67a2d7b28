//! Runs the whole benchmark and writes it into `docs/reference/gas.md`.

use crate::{
    chart, fungible, jobs,
    measure::{Figures, Row},
    peers,
};
use anyhow::{Context, Result, ensure};
use gearkit_workflow::with_commas;
use std::{fmt::Write, fs};

const PAGE: &str = "docs/reference/gas.md";
const CHART: &str = "docs/reference/gas.svg";
const MARKERS: [&str; 2] = ["<!-- make bench writes from here -->\n", "<!-- to here -->\n"];
const MAX_BYTES_A_HOLDER: u64 = 100;

pub fn write() -> Result<()> {
    let mut rows = jobs::run_all()?;
    let memory = rows.iter().position(|row| row.call == fungible::MEMORY).context("memory")?;
    let memory = rows.remove(memory).figures.median;

    let mut results = format!("{}\n{}", comparison(&rows)?, calls(&rows)?);
    writeln!(
        results,
        "\nAt a million holders the token uses {memory} bytes of memory a holder; the target is {MAX_BYTES_A_HOLDER}."
    )?;
    publish(PAGE, &results)?;
    fs::write(CHART, chart::draw(&rows)?)?;
    let missed = rows.iter().filter(|row| row.misses_target()).count()
        + usize::from(memory > MAX_BYTES_A_HOLDER);
    ensure!(missed == 0, "{missed} targets were missed");
    Ok(())
}

/// Prints `results`, and puts them between the markers of a page.
pub fn publish(path: &'static str, results: &str) -> Result<()> {
    println!("{results}");
    let page = fs::read_to_string(path).context(path)?;
    let (head, rest) = page.split_once(MARKERS[0]).context("the page has lost its markers")?;
    let (_, tail) = rest.split_once(MARKERS[1]).context("the page has lost its markers")?;
    Ok(fs::write(path, [head, MARKERS[0], results, MARKERS[1], tail].concat())?)
}

fn comparison(rows: &[Row]) -> Result<String> {
    let at_100k =
        |call| rows.iter().find(|row| row.call == call && row.size == 100_000).context(call);
    let mut table = String::from(
        "| A transfer at 100,000 holders | Median | Worst | Median against ours | Worst against ours |\n|---|--:|--:|--:|--:|\n",
    );
    let (plain, routed) = (at_100k(fungible::TRANSFER)?, at_100k(fungible::ROUTED)?);
    for (label, row, ours) in [
        ("Gearkit", plain, plain),
        (peers::FLOOR, at_100k(peers::FLOOR)?, plain),
        (peers::HASHBROWN, at_100k(peers::HASHBROWN)?, plain),
        ("Gearkit `Vft.Transfer`, with its event", routed, routed),
        (peers::SAILS, at_100k(peers::SAILS)?, routed),
    ] {
        let (Figures { median, worst }, ours) = (row.figures, ours.figures);
        let (by_median, by_worst) =
            (median as f64 / ours.median as f64, worst as f64 / ours.worst as f64);
        writeln!(
            table,
            "| {label} | {} | {} | {by_median:.2}× | {by_worst:.2}× |",
            millions(median),
            millions(worst)
        )?;
    }
    Ok(table)
}

fn calls(rows: &[Row]) -> Result<String> {
    let mut table = String::from(
        "| Call | Size | Median | Worst | Target, median / worst |\n|---|--:|--:|--:|--:|\n",
    );
    let ours = |row: &&Row| ![peers::FLOOR, peers::HASHBROWN, peers::SAILS].contains(&&*row.call);
    let only_charted =
        |row: &&Row| row.call == fungible::TRANSFER && row.size.to_string().starts_with('3');
    let mut rows: Vec<_> = rows.iter().filter(ours).filter(|row| !only_charted(row)).collect();
    let order: Vec<_> = rows.iter().map(|row| row.call.clone()).collect();
    rows.sort_by_key(|row| order.iter().position(|call| *call == row.call));
    for row in rows {
        let target = row
            .target
            .map(|(median, worst)| format!("{} / {}", with_commas(median), with_commas(worst)));
        let target =
            target.unwrap_or_default() + if row.misses_target() { " **missed**" } else { "" };
        let (size, Figures { median, worst }) = (with_commas(row.size), row.figures);
        writeln!(
            table,
            "| {} | {size} {} | {} | {} | {target} |",
            row.call,
            row.unit,
            millions(median),
            millions(worst)
        )?;
    }
    Ok(table)
}

fn millions(gas: u64) -> String {
    with_commas((gas + 500_000) / 1_000_000)
}
