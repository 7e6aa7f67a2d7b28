//! The gas benchmark. `make bench` writes its results into the docs, and `make snapshot` checks a
//! quick subset against the committed figures.

mod bridge;
mod chart;
mod engine;
mod fungible;
mod games;
mod jobs;
mod measure;
mod nft;
mod node;
mod peers;
mod randomness;
mod report;
mod sales;
mod search;
mod snapshot;
mod trade;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("report") => report::write(),
        Some("node") => node::write(),
        Some("search") => search::write(),
        Some("check") => snapshot::check(),
        Some("record") => snapshot::record(),
        Some("job") => jobs::run_one(&std::env::args().nth(2).unwrap_or_default()),
        _ => bail!(
            "usage: bench report | node | search | check | record, from the repository's root"
        ),
    }
}
