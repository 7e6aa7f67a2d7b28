//! Compiles a workspace's programs in one cargo build, then optimises and validates them.

#![warn(missing_docs)]

mod artifacts;
mod cargo;
mod toolchain;
mod workspace;

use anyhow::{Context, Result};
use std::{fs, path::PathBuf};
use workspace::Workspace;

/// What to build.
#[derive(Debug, Default)]
pub struct Options {
    /// The programs to build, or none for all.
    pub names: Vec<String>,
    /// The workspace's `Cargo.toml`, if it is not in or above the current folder.
    pub manifest: Option<PathBuf>,
    /// Where the files go, if not in the workspace's `dist/`.
    pub out: Option<PathBuf>,
    /// Whether to build the programs that only tests use too. They go in `fixtures/`.
    pub fixtures: bool,
}

/// A file that a build left.
#[derive(Debug)]
pub struct Artifact {
    /// Where it is.
    pub path: PathBuf,
    /// Its size.
    pub bytes: usize,
    /// Whether this build changed it.
    pub changed: bool,
}

/// Builds the programs. Cargo's progress goes to standard error, and `report` hears of each file.
pub fn build(options: &Options, report: impl FnMut(&Artifact)) -> Result<()> {
    build_with(options, false, report)
}

/// Does what [`build`] does, but keeps `debug!` lines and the places of panics.
pub fn build_for_debugging(options: &Options, report: impl FnMut(&Artifact)) -> Result<()> {
    build_with(options, true, report)
}

fn build_with(options: &Options, debug: bool, mut report: impl FnMut(&Artifact)) -> Result<()> {
    let workspace = Workspace::load(options.manifest.as_deref())?;
    let crates = workspace.select(&options.names, options.fixtures)?;
    let optimiser = toolchain::optimiser_version()?;
    let compiled = cargo::compile(&workspace, &crates, debug)?;
    let out = options.out.clone().unwrap_or_else(|| workspace.root.join("dist"));
    let finisher = artifacts::Finisher { cache: workspace.target.join("optimised"), optimiser };

    for (source, compiled) in crates.iter().zip(compiled) {
        let folder = if source.fixture { out.join("fixtures") } else { out.clone() };
        fs::create_dir_all(&folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        let files = finisher.finish(source, &compiled).with_context(|| source.package.clone())?;
        for (extension, contents) in files {
            let path = folder.join(format!("{}.{extension}", source.stem()));
            let changed = artifacts::write_if_changed(&path, &contents)?;
            report(&Artifact { path, bytes: contents.len(), changed });
        }
    }
    Ok(())
}
