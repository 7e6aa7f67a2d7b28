//! From cargo's wasm to the files that users upload.

use crate::{cargo::Compiled, workspace::Crate};
use anyhow::{Context, Result, anyhow, ensure};
use gear_wasm_builder::{
    code_validator::validate_program,
    optimize::{Optimizer, optimize_wasm},
};
use gear_wasm_instrument::{Module, SyscallKind};
use gearkit_chain::{code_id, wasm};
use gearkit_codec::{Metadata, StateFunctions};
use std::{
    fs,
    panic::catch_unwind,
    path::{Path, PathBuf},
};

/// Every message pays for the size of the code.
const OPTIMISATION_LEVEL: &str = "z";
/// The memory that `@gear-js/api` gives a `.meta.wasm`, in wasm pages.
const METAWASM_PAGES: u64 = 17;

pub struct Finisher {
    /// Holds each crate's last validated wasm, beside a hash of what it was made from.
    pub cache: PathBuf,
    pub optimiser: String,
}

impl Finisher {
    /// The crate's files, each with its extension.
    pub fn finish(
        &self,
        source: &Crate,
        compiled: &Compiled,
    ) -> Result<Vec<(&'static str, Vec<u8>)>> {
        let meta_txt = compiled
            .build_folder
            .as_ref()
            .and_then(|folder| fs::read(folder.join("meta.txt")).ok());
        let code = self.optimised(source, &compiled.wasm, meta_txt.as_deref())?;
        if source.is_state {
            return Ok(vec![("meta.wasm", code)]);
        }
        let mut files = vec![("opt.wasm", code)];
        files.extend(meta_txt.map(|text| ("meta.txt", text)));
        let idl = fs::read(source.folder.join(format!("{}.idl", source.stem())));
        files.extend(idl.ok().map(|text| ("idl", text)));
        Ok(files)
    }

    fn optimised(&self, source: &Crate, raw: &PathBuf, meta_txt: Option<&[u8]>) -> Result<Vec<u8>> {
        let settings =
            format!("{} {} {OPTIMISATION_LEVEL}", env!("CARGO_PKG_VERSION"), self.optimiser);
        let inputs = [&fs::read(raw)?, meta_txt.unwrap_or_default(), settings.as_bytes()].concat();
        let key = code_id(&inputs).into_bytes();
        let entry = self.cache.join(&source.package);
        if let Ok(cached) = fs::read(&entry)
            && let Some(code) = cached.strip_prefix(&key)
        {
            return Ok(code.to_vec());
        }

        fs::create_dir_all(&self.cache)?;
        let scratch = entry.with_extension(format!("{}.wasm", std::process::id()));
        let code = optimise(raw, &scratch, source.is_state);
        let _ = fs::remove_file(&scratch);
        let code = code?;
        if source.is_state {
            check_metawasm(&code)?;
        } else {
            check_program(&code, meta_txt)?;
        }
        write_if_changed(&entry, &[&key[..], &code].concat())?;
        Ok(code)
    }
}

fn optimise(raw: &PathBuf, scratch: &Path, keep_exports: bool) -> Result<Vec<u8>> {
    let mut optimizer = Optimizer::new(raw)?;
    optimizer
        .insert_stack_end_export()
        .map_err(|cause| anyhow!("cannot mark the stack: {cause}"))?;
    optimizer.strip_custom_sections();
    if !keep_exports {
        optimizer.strip_exports();
    }
    fs::write(scratch, optimizer.serialize()?)?;
    catch_unwind(|| optimize_wasm(scratch, scratch, OPTIMISATION_LEVEL, false)).map_err(
        |panic| {
            anyhow!("{}", panic.downcast_ref::<String>().map_or("wasm-opt failed", String::as_str))
        },
    )??;
    Ok(fs::read(scratch)?)
}

fn check_program(code: &[u8], meta_txt: Option<&[u8]>) -> Result<()> {
    validate_program(code.to_vec(), true, SyscallKind::Vara)
        .context("a chain would refuse this program")?;
    if let Some(text) = meta_txt {
        let metadata = Metadata::parse(&String::from_utf8_lossy(text)).context("its meta.txt")?;
        ensure!(
            wasm::metahash(code)? == Some(metadata.hash()),
            "it does not export the hash of its meta.txt: add `gearkit_program::export_metahash!();`"
        );
    }
    Ok(())
}

fn check_metawasm(code: &[u8]) -> Result<()> {
    StateFunctions::decode(&wasm::metawasm_functions(code)?)?;
    let memories = Module::new(code)?.import_section.into_iter().flatten();
    let pages = memories.filter_map(|import| match import.ty {
        gear_wasm_instrument::TypeRef::Memory(memory) => Some(memory.initial),
        _ => None,
    });
    let pages = pages.max().unwrap_or(0);
    ensure!(
        pages <= METAWASM_PAGES,
        "it needs {pages} pages of memory and @gear-js/api gives {METAWASM_PAGES}: shrink its statics"
    );
    Ok(())
}

/// Replaces the file in one step, so that an interrupted build leaves the old one whole.
pub fn write_if_changed(path: &Path, contents: &[u8]) -> Result<bool> {
    if fs::read(path).is_ok_and(|old| old == contents) {
        return Ok(false);
    }
    let partial = path.with_added_extension(format!("{}.partial", std::process::id()));
    fs::write(&partial, contents)
        .and_then(|()| fs::rename(&partial, path))
        .with_context(|| format!("cannot write {}", path.display()))?;
    Ok(true)
}
