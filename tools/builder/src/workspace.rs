//! Finding a workspace's programs. They are recognised by their shape, so there is no list.

use anyhow::{Result, anyhow, ensure};
use cargo_metadata::{MetadataCommand, Package, PackageId};
use gearkit_codec::find_name;
use std::path::{Path, PathBuf};

pub struct Workspace {
    pub root: PathBuf,
    /// Apart from the host's target folder, because the compiler may be another.
    pub target: PathBuf,
    crates: Vec<Crate>,
}

/// A crate that compiles to wasm.
#[derive(Clone)]
pub struct Crate {
    pub id: PackageId,
    pub package: String,
    /// The program that it is, or whose state crate it is.
    pub program: String,
    pub is_state: bool,
    /// Set by `package.metadata.gearkit.fixture`.
    pub fixture: bool,
    pub folder: PathBuf,
    /// Whether gstd is among its own dependencies.
    pub names_gstd: bool,
}

impl Crate {
    fn of(package: &Package) -> Option<Self> {
        let depends_on =
            |name| package.dependencies.iter().any(|dependency| dependency.name == name);
        let on_gear =
            ["gstd", "gcore", "gearkit-program", "sails", "sails-rs"].into_iter().any(depends_on);
        let viewed = package.name.strip_suffix("-state").filter(|_| depends_on("gmeta"));
        let found = Self {
            id: package.id.clone(),
            package: package.name.to_string(),
            program: viewed.unwrap_or(&package.name).to_owned(),
            is_state: viewed.is_some(),
            fixture: package.metadata["gearkit"]["fixture"] == true,
            folder: package.manifest_path.parent()?.into(),
            names_gstd: depends_on("gstd"),
        };
        (on_gear && package.targets.iter().any(|target| target.is_cdylib())).then_some(found)
    }

    /// The name that its files begin with.
    pub fn stem(&self) -> String {
        self.program.replace('-', "_")
    }
}

impl Workspace {
    pub fn load(manifest: Option<&Path>) -> Result<Self> {
        let mut command = MetadataCommand::new();
        if let Some(manifest) = manifest {
            command.manifest_path(manifest);
        }
        let metadata = command.no_deps().exec().map_err(|error| match error {
            cargo_metadata::Error::CargoMetadata { stderr } => {
                anyhow!(
                    "cargo cannot read the workspace: {}",
                    stderr.trim().trim_start_matches("error: ")
                )
            }
            error => anyhow!("cannot run cargo ({error}); install Rust with rustup"),
        })?;
        let mut crates: Vec<_> = metadata.packages.iter().filter_map(Crate::of).collect();
        crates.sort_by_key(|found| (found.fixture, found.program.clone(), found.is_state));
        Ok(Self {
            root: metadata.workspace_root.into(),
            target: metadata.target_directory.join("programs").into(),
            crates,
        })
    }

    /// The crates of the named programs, or of all.
    pub fn select(&self, names: &[String], fixtures: bool) -> Result<Vec<Crate>> {
        let mut programs: Vec<_> = self.crates.iter().map(|found| found.program.as_str()).collect();
        programs.dedup();
        let named = names.iter().map(|name| Ok(programs[find_name("program", name, &programs)?]));
        let named = named.collect::<Result<Vec<_>>>()?;
        let wanted = |found: &&Crate| match names {
            [] => fixtures || !found.fixture,
            _ => named.contains(&found.program.as_str()),
        };
        let selected: Vec<_> = self.crates.iter().filter(wanted).cloned().collect();
        ensure!(
            !selected.is_empty(),
            "{} has no programs: a program is a `cdylib` crate that depends on gstd",
            self.root.display()
        );
        Ok(selected)
    }
}
