//! Finding a compiler for Gear's wasm target, and the optimiser.

use anyhow::{Context, Result};
use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
    process::Command,
};

pub const TARGET: &str = "wasm32v1-none";

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";

pub struct Toolchain {
    rustc: OsString,
    cargo: OsString,
    sysroot: PathBuf,
    /// Set when the target is not installed, and `core` and `alloc` are built from source.
    linker: Option<String>,
}

impl Toolchain {
    /// The default toolchain if it has the target, or else Debian's with its library sources.
    pub fn find() -> Result<Self> {
        Self::with_target().or_else(Self::debian).with_context(|| {
            format!(
                "no Rust compiler for {TARGET}: run `rustup target add {TARGET}`, or on Debian \
                 `apt-get install rustc-web cargo-web rust-web-src lld-22`"
            )
        })
    }

    fn with_target() -> Option<Self> {
        let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
        let sysroot = PathBuf::from(output(Command::new(&rustc).args(["--print", "sysroot"]))?);
        let cargo = env::var_os("CARGO").unwrap_or("cargo".into());
        let installed = sysroot.join("lib/rustlib").join(TARGET).join("lib").is_dir();
        installed.then_some(Self { rustc, cargo, sysroot, linker: None })
    }

    fn debian() -> Option<Self> {
        let sysroot =
            PathBuf::from(output(Command::new(DEBIAN_RUSTC).args(["--print", "sysroot"]))?);
        let version = output(Command::new(DEBIAN_RUSTC).arg("-vV"))?;
        let (llvm, _) = version.split_once("LLVM version: ")?.1.split_once('.')?;
        let linker = format!("wasm-ld-{llvm}");
        output(Command::new(&linker).arg("--version"))?;
        let has_sources = sysroot.join("lib/rustlib/src/rust/library").is_dir();
        (has_sources && Path::new(DEBIAN_CARGO).is_file()).then(|| Self {
            rustc: DEBIAN_RUSTC.into(),
            cargo: DEBIAN_CARGO.into(),
            sysroot,
            linker: Some(linker),
        })
    }

    /// `cargo build` for the wasm target.
    pub fn cargo_build(&self) -> Command {
        let mut command = Command::new(&self.cargo);
        command.args(["build", "--target", TARGET]).env("RUSTC", &self.rustc);
        let mut flags = vec![
            "-Clink-arg=--import-memory".to_owned(),
            "-Clink-arg=--allow-undefined".to_owned(),
        ];
        // Panic locations would otherwise tie the wasm's bytes to this machine's folders.
        let cargo_home = env::var_os("CARGO_HOME").map(PathBuf::from);
        if let Some(home) = cargo_home.or_else(|| Some(env::home_dir()?.join(".cargo"))) {
            flags.push(format!("--remap-path-prefix={}=cargo", home.display()));
        }
        flags.push(format!("--remap-path-prefix={}=rust", self.sysroot.display()));
        if let Some(linker) = &self.linker {
            command.arg("-Zbuild-std=core,alloc").env("RUSTC_BOOTSTRAP", "1");
            flags.push(format!("-Clinker={linker}"));
        }
        command.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        command
    }
}

/// What `wasm-opt` says its version is.
pub fn optimiser_version() -> Result<String> {
    output(Command::new("wasm-opt").arg("--version"))
        .context("wasm-opt is not installed: it comes in the `binaryen` package")
}

fn output(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}
