//! Checking and running wasm files without a chain.

use crate::{Failure, MAX_GAS, MAX_PAYLOAD};
use anyhow::{Context, Result, anyhow, bail, ensure};
use core_processor::{Ext, configs::BlockInfo, informational::execute_for_reply};
use gear_core::{
    code::{Code, CodeMetadata, SyscallKind, TryNewCodeConfig},
    gas_metering::Schedule,
};
use gear_lazy_pages_native_interface::LazyPagesNative;
use gear_wasm_instrument::Module;
use std::thread;

/// Checks that a chain would accept `code` as a program.
pub fn validate_program(code: &[u8]) -> Result<()> {
    program_metadata(code).map(drop)
}

/// What a chain stores about `code`, if it accepts it as a program.
pub fn program_metadata(code: &[u8]) -> Result<CodeMetadata> {
    let schedule = Schedule::default();
    let limits = &schedule.limits;
    let fits = |len: usize, what: &str| {
        let limit = limits.code_len;
        ensure!(len <= limit as usize, "{what} {len} bytes, and a chain takes at most {limit}");
        Ok(())
    };
    fits(code.len(), "has")?;
    if exports(code, "metadata")? && !exports(code, "init")? && !exports(code, "handle")? {
        bail!("is a .meta.wasm, not a program; use the .opt.wasm");
    }
    let code = Code::try_new(
        code.to_vec(),
        schedule.instruction_weights.version,
        |module| schedule.rules(module),
        limits.stack_height,
        limits.data_segments_amount.into(),
        limits.type_section_len.into(),
        limits.parameters.into(),
        SyscallKind::Vara,
    )
    .map_err(|error| anyhow!("is not a valid Gear program: {error}"))?;
    fits(code.instrumented_code().bytes().len(), "has, with gas metering added,")?;
    Ok(code.into_parts().2)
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

fn exports(code: &[u8], name: &str) -> Result<bool> {
    ensure!(code.starts_with(b"\0asm"), "is not a wasm file");
    let module =
        Module::new(code).map_err(|error| anyhow!("is not wasm that Gear can run: {error}"))?;
    Ok(module.export_section.iter().flatten().any(|export| export.name == name))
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
    let code =
        Code::try_new_mock_with_rules(code.to_vec(), |module| schedule.rules(module), config)
            .map_err(|error| anyhow!("is not wasm that Gear can run: {error}"))?;
    let (_, instrumented, metadata) = code.into_parts();
    let run = || {
        // Memory access needs a `System` on the thread, and the caller's may or may not have one.
        let _system = gtest::System::new();
        execute_for_reply::<Ext<LazyPagesNative>, String>(
            function.to_owned(),
            instrumented,
            metadata,
            None,
            None,
            payload,
            MAX_GAS,
            block,
            SyscallKind::Vara,
        )
    };
    match thread::scope(|scope| scope.spawn(run).join()) {
        Ok(reply) => reply.map_err(|error| match Failure::panic_in(&error) {
            Some(Failure::Panic(words)) => anyhow!("`{function}` failed: {words}"),
            _ => anyhow!("`{function}` failed: {error}"),
        }),
        Err(_) => bail!("`{function}` stopped the executor"),
    }
}
