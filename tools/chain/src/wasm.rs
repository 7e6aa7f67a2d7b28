//! Checking and running wasm files without a chain.

use crate::{Failure, MAX_GAS, MAX_PAYLOAD};
use anyhow::{Context, Result, anyhow, bail, ensure};
use core_processor::configs::BlockInfo;
use gear_core::{
    code::{Code, CodeMetadata, TryNewCodeConfig},
    gas_metering::Schedule,
};
use gearkit_engine::diagnosis;
use wasmparser::{ExternalKind, Parser, Payload};

/// Checks that a chain would accept `code` as a program, and could start it.
pub fn validate_program(code: &[u8]) -> Result<()> {
    program_metadata(code)?;
    diagnosis::check_links(code).map_err(unrunnable)
}

/// What a chain stores about `code`, if it accepts it as a program.
pub fn program_metadata(code: &[u8]) -> Result<CodeMetadata> {
    let fits = code.len() <= Schedule::default().limits.code_len as usize;
    if fits && exports(code, "metadata")? && !exports(code, "init")? && !exports(code, "handle")? {
        bail!("is a .meta.wasm, not a program; use the .opt.wasm");
    }
    match gearkit_engine::Code::new(code) {
        Ok(code) => Ok(code.metadata),
        Err(gearkit_engine::Refusal::InvalidCode(cause)) => bail!(cause),
        Err(other) => bail!(other),
    }
}

/// The hash of the `meta.txt` that `code` was built with, if it exports one.
pub fn metahash(code: &[u8]) -> Result<Option<[u8; 32]>> {
    if !exports(code, "metahash")? {
        return Ok(None);
    }
    let reply = call(code, "metahash", Vec::new(), BlockInfo::default())
        .context("has a `metahash` that fails")?;
    reply.try_into().map(Some).map_err(|_| anyhow!("has a `metahash` that is not 32 bytes"))
}

/// The encoded list of a `.meta.wasm`'s functions.
pub fn metawasm_functions(code: &[u8]) -> Result<Vec<u8>> {
    ensure!(exports(code, "metadata")?, "is not a .meta.wasm: it has no `metadata` export");
    call(code, "metadata", Vec::new(), BlockInfo::default())
}

fn unrunnable(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("is not wasm that Gear can run: {cause}")
}

/// Whether `code` exports this function. Gear's own parser trusts the counts in a file that has not
/// been validated, and would ask for all the memory that they claim.
fn exports(code: &[u8], name: &str) -> Result<bool> {
    ensure!(code.starts_with(b"\0asm"), "is not a wasm file");
    let damaged = |error: wasmparser::BinaryReaderError| {
        let words = error.message().lines().next().unwrap_or_default();
        unrunnable(format!("it is damaged at byte {}: {}", error.offset(), words.escape_debug()))
    };
    let mut found = false;
    for payload in Parser::new(0).parse_all(code) {
        if let Payload::ExportSection(section) = payload.map_err(damaged)? {
            for export in section {
                let export = export.map_err(damaged)?;
                found |= export.name == name && export.kind == ExternalKind::Func;
            }
        }
    }
    Ok(found)
}

/// Runs one export on fresh memory, as a node runs a metawasm function, and returns its reply.
pub(crate) fn call(
    code: &[u8],
    function: &str,
    payload: Vec<u8>,
    block: BlockInfo,
) -> Result<Vec<u8>> {
    ensure!(payload.len() <= MAX_PAYLOAD, "the state and the arguments are over 8 MiB");
    ensure!(exports(code, function)?, "the wasm has no function `{function}`");
    let schedule = Schedule::default();
    let config = TryNewCodeConfig {
        stack_height: schedule.limits.stack_height,
        ..TryNewCodeConfig::new_no_exports_check()
    };
    let checked =
        Code::try_new_mock_with_rules(code.to_vec(), |module| schedule.rules(module), config)
            .map_err(|error| unrunnable(diagnosis::explain(code, &error)))?;
    let (_, instrumented, metadata) = checked.into_parts();
    diagnosis::check_runnable(&metadata).map_err(unrunnable)?;
    diagnosis::check_links(code).map_err(unrunnable)?;
    let reply =
        gearkit_engine::call_export(instrumented, metadata, function, payload, MAX_GAS, block);
    reply.map_err(|error| match Failure::panic_in(&error) {
        Some(Failure::Panic(words)) => anyhow!("`{function}` failed: {words}"),
        _ => anyhow!("`{function}` failed: {error}"),
    })
}

/// Puts into plain words why a program's `state` export gave no reply.
pub(crate) fn unreadable_state(cause: &str) -> anyhow::Error {
    match Failure::panic_in(cause) {
        Some(panic) => panic.into(),
        None if cause.contains("MemorySizeExceedsMaxPages") => anyhow!(
            "the program has outgrown the 32 MiB that Gear allows a state read; ask it by message"
        ),
        None => anyhow!("the state cannot be read: {cause}"),
    }
}
