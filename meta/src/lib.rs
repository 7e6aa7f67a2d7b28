//! What a contract's `build.rs` calls to get its `meta.txt` and its `metahash` export.

use std::{env, fs, path::PathBuf};

/// Writes the metadata of `M` into the build folder.
///
/// `gearkit build` collects `meta.txt` from there, and `gearkit_program::export_metahash!()`
/// compiles its hash into the program.
pub fn write<M: gmeta::Metadata>() {
    let folder = PathBuf::from(env::var_os("OUT_DIR").expect("call this from a build script"));
    let metadata = M::repr();
    // IDEA hashes the file as it is, so it has neither `0x` nor a final newline.
    fs::write(folder.join("meta.txt"), metadata.hex()).expect("cannot write meta.txt");
    fs::write(folder.join("metahash"), metadata.hash()).expect("cannot write the metahash");
    println!("cargo::rerun-if-changed=build.rs");
}

/// Stops the linker from running static constructors and destructors around each entry point.
///
/// gstd's own constructor writes the page of statics, which adds about 113M gas to every message.
/// Leave this out of a program that uses `gstd::ctor!` or `gstd::dtor!`, or Sails.
pub fn skip_constructors() {
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        // A module that exports this function is trusted to call it, and nothing here does.
        println!("cargo::rustc-link-arg-cdylib=--export=__wasm_call_ctors");
    }
}
