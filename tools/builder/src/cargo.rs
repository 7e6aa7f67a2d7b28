//! The one cargo build of all programs.

use crate::{
    toolchain::Toolchain,
    workspace::{Crate, Workspace},
};
use anyhow::{Context, Result, ensure};
use cargo_metadata::Message;
use std::{collections::HashMap, path::PathBuf, process::Stdio};

/// What cargo made of one crate.
pub struct Compiled {
    pub wasm: PathBuf,
    /// Where its build script wrote, if it has one.
    pub build_folder: Option<PathBuf>,
}

/// Compiles `crates`, and returns their output in the same order.
pub fn compile(workspace: &Workspace, crates: &[Crate], debug: bool) -> Result<Vec<Compiled>> {
    let mut command = Toolchain::find()?.cargo_build();
    command
        .current_dir(&workspace.root)
        .args(["--message-format", "json-render-diagnostics", "--target-dir"])
        .arg(&workspace.target)
        // A workspace tunes `[profile.wasm]`; one that has none gets its release settings.
        .args(["--profile", "wasm", "--config", "profile.wasm.inherits='release'"])
        .args(crates.iter().flat_map(|source| ["--package", &source.id.repr]))
        .stderr(Stdio::inherit());
    if debug {
        // gstd's own `debug` feature would also make the allocator check its heap at every call.
        command.args(["--config", "profile.wasm.package.gcore.debug-assertions=true"]);
        // Cargo sets a feature only through a crate that names gstd. It then holds for all.
        if crates.iter().any(|source| source.names_gstd) {
            command.args(["--features", "gstd/panic-location"]);
        } else {
            eprintln!(
                "warning: panics will not say where they happen, as no crate depends on gstd directly"
            );
        }
    }
    let output = command.output().context("cannot run cargo")?;
    ensure!(output.status.success(), "the programs did not compile; cargo says why above");

    let (mut wasms, mut build_folders) = (HashMap::new(), HashMap::new());
    for message in Message::parse_stream(&output.stdout[..]) {
        match message? {
            Message::CompilerArtifact(artifact) => {
                let mut files = artifact.filenames.into_iter();
                if let Some(wasm) = files.find(|file| file.extension() == Some("wasm")) {
                    wasms.insert(artifact.package_id, wasm.into());
                }
            }
            Message::BuildScriptExecuted(script) => {
                build_folders.insert(script.package_id, script.out_dir.into());
            }
            _ => {}
        }
    }
    let compiled = |source: &Crate| {
        let wasm =
            wasms.remove(&source.id).with_context(|| format!("{} made no wasm", source.package))?;
        Ok(Compiled { wasm, build_folder: build_folders.remove(&source.id) })
    };
    crates.iter().map(compiled).collect()
}
