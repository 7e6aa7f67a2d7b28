//! Why a chain refuses some wasm, with names where Gear's own errors have indices.

use gear_core::code::{
    ALLOWED_EXPORTS, CodeError, CodeMetadata, ExportError, ImportError, MAX_WASM_PAGES_AMOUNT,
    MemoryError, SectionError, SectionName,
};
use gear_wasm_instrument::{InstrumentationError, Module, TypeRef};

const NO_MEMORY: &str = "it does not import `env.memory`; link it with --import-memory";
const NO_ENTRY: &str = "it exports neither `init` nor `handle`";

/// The cause of `error`, which Gear found in `wasm`.
pub fn explain(wasm: &[u8], error: &CodeError) -> String {
    match error {
        CodeError::Import(fault) => import(wasm, fault),
        CodeError::Export(fault) => export(wasm, fault),
        CodeError::Validation(fault) => Some(format!(
            "{}; Gear takes WebAssembly 1 with sign extension, and no floats",
            printable(&fault.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
        )),
        CodeError::Memory(MemoryError::EntryNotFound)
        | CodeError::Section(SectionError::NotFound(SectionName::Import)) => Some(NO_MEMORY.into()),
        CodeError::Memory(MemoryError::InvalidStaticPageCount) => {
            Some(format!("its memory is over the limit of {MAX_WASM_PAGES_AMOUNT} pages"))
        }
        CodeError::Section(SectionError::NotFound(
            SectionName::Type | SectionName::Function | SectionName::Export,
        )) => Some(NO_ENTRY.into()),
        CodeError::Instrumentation(InstrumentationError::GasInjection) => Some(
            "gas cannot be metered in it: `memory.grow` is not allowed, so call `alloc`".into(),
        ),
        _ => None,
    }
    .unwrap_or_else(|| printable(&error.to_string()))
}

/// Refuses code that passes a chain's checks, and that Gear's executor then cannot start.
pub fn check_runnable(metadata: &CodeMetadata) -> Result<(), String> {
    match u32::from(metadata.static_pages()) {
        0 => Err("its memory has no pages, and Gear's executor needs at least one".into()),
        _ => Ok(()),
    }
}

/// Refuses the imports of valid `wasm` that a chain stores and cannot link, so that every message
/// to the program would fail with no cause.
pub fn check_links(wasm: &[u8]) -> Result<(), String> {
    let imports = Module::new(wasm).ok().and_then(|module| module.import_section);
    for import in imports.into_iter().flatten() {
        let why = match import.ty {
            _ if import.module != "env" => "Gear provides only `env`",
            TypeRef::Memory(_) if import.name != "memory" => "Gear's memory is `env.memory`",
            TypeRef::Memory(memory) if memory.maximum.is_some() => "Gear's memory has no maximum",
            _ => continue,
        };
        let (module, name) = (printable(&import.module), printable(&import.name));
        return Err(format!("its import `{module}.{name}` cannot be linked: {why}"));
    }
    Ok(())
}

// These faults are found only in valid wasm, which is safe to parse again.
fn import(wasm: &[u8], fault: &ImportError) -> Option<String> {
    let (index, why) = match fault {
        ImportError::UnknownImport(index) => (index, ", which Gear does not have".into()),
        ImportError::DuplicateImport(index) => (index, " twice".into()),
        ImportError::InvalidImportFnSignature(index) => {
            (index, " with another signature than Gear's".into())
        }
        ImportError::UnexpectedImportKind { kind, index } => (
            index,
            format!(", a {}, and may import only functions and its memory", kind.to_lowercase()),
        ),
    };
    let imports = Module::new(wasm).ok()?.import_section?;
    let import = imports.get(*index as usize)?;
    Some(format!("it imports `{}.{}`{why}", printable(&import.module), printable(&import.name)))
}

fn export(wasm: &[u8], fault: &ExportError) -> Option<String> {
    let (index, why) = match fault {
        ExportError::RequiredExportNotFound => return Some(NO_ENTRY.into()),
        ExportError::IncorrectGlobalIndex(_, index) => (index, "is no global of its own".into()),
        ExportError::MutableGlobalExport(_, index) => (index, "is a mutable global".into()),
        ExportError::ExportReferencesToImportFunction(index, _)
        | ExportError::ExportReferencesToImportGlobal(index, _) => (index, "is an import".into()),
        ExportError::InvalidExportFnSignature(index) => {
            (index, "must take and return nothing".into())
        }
        ExportError::ExcessExport(index) => {
            (index, format!("is none of {}", ALLOWED_EXPORTS.join(", ")))
        }
    };
    let exports = Module::new(wasm).ok()?.export_section?;
    Some(format!("its export `{}` {why}", printable(&exports.get(*index as usize)?.name)))
}

/// A name in a wasm may be long, and may hold anything.
fn printable(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\'' => c.to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().take(200).map(escaped).collect()
}
