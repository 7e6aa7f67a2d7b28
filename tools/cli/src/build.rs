use crate::output::{Stop, say};
use gearkit_builder::{Artifact, Options};
use std::{env, path::PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The programs to build [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// The workspace's Cargo.toml [default: the one in or above this folder]
    #[arg(long, value_name = "FILE")]
    manifest_path: Option<PathBuf>,
    /// Where the files go [default: dist/ in the workspace]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// Also build the programs that only tests use, into fixtures/
    #[arg(long)]
    fixtures: bool,
    /// Keep `debug!` lines and the places of panics, for more gas. Build without it before you deploy
    #[arg(long)]
    debug: bool,
}

pub fn build(arguments: Arguments) -> Result<(), Stop> {
    let Arguments { names, manifest_path: manifest, out, fixtures, debug } = arguments;
    let here = env::current_dir()?;
    let report = |artifact: &Artifact| {
        let path = artifact.path.strip_prefix(&here).unwrap_or(&artifact.path);
        let status = if artifact.changed { "Wrote" } else { "Unchanged" };
        let size = artifact.bytes as f64 / 1024.0;
        say(format!("{status:>12} {:<44} {size:>6.1} KiB", path.display()));
    };
    let build = if debug { gearkit_builder::build_for_debugging } else { gearkit_builder::build };
    build(&Options { names, manifest, out, fixtures }, report).map_err(Stop::Failed)
}
