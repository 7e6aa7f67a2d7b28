//! The gas benchmark. `make bench` writes its results into the docs, and `make snapshot` checks a
//! quick subset against the committed figures.

mod chart;
mod fungible;
mod measure;
mod peers;
mod report;
mod snapshot;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("report") => report::write(),
        Some("check") => snapshot::check(),
        Some("record") => snapshot::record(),
        _ => bail!("usage: bench report | check | record, from the repository's root"),
    }
}
