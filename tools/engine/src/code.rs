use crate::{diagnosis, error::Refusal, rules::SCHEDULE};
use gear_core::{
    code::{self, CodeMetadata, InstrumentedCode, SyscallKind},
    ids::prelude::CodeIdExt,
};
use gprimitives::CodeId;

/// A program's wasm, checked and with gas metering added.
pub struct Code {
    /// The hash of `original`.
    pub id: CodeId,
    /// The bytes that were uploaded.
    pub original: Vec<u8>,
    /// The bytes that run.
    pub instrumented: InstrumentedCode,
    /// Its exports and memory layout.
    pub metadata: CodeMetadata,
}

impl Code {
    /// Checks `wasm` as a chain does at an upload.
    pub fn new(wasm: &[u8]) -> Result<Self, Refusal> {
        let limits = &SCHEDULE.limits;
        let check_size = |size: usize, verb: &str| match limits.code_len {
            limit if size > limit as usize => Err(Refusal::InvalidCode(format!(
                "{verb} {size} bytes, and a chain takes at most {limit}"
            ))),
            _ => Ok(()),
        };
        check_size(wasm.len(), "has")?;
        let invalid = |cause| Refusal::InvalidCode(format!("is not a valid Gear program: {cause}"));
        let code = code::Code::try_new(
            wasm.to_vec(),
            SCHEDULE.instruction_weights.version,
            |module| SCHEDULE.rules(module),
            limits.stack_height,
            limits.data_segments_amount.into(),
            limits.type_section_len.into(),
            limits.parameters.into(),
            SyscallKind::Vara,
        )
        .map_err(|error| invalid(diagnosis::explain(wasm, &error)))?;
        let (original, instrumented, metadata) = code.into_parts();
        diagnosis::check_runnable(&metadata).map_err(invalid)?;
        check_size(instrumented.bytes().len(), "has, with gas metering added,")?;
        Ok(Self { id: CodeId::generate(wasm), original, instrumented, metadata })
    }
}
