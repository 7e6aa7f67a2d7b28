//! Finds Vara's runtime metadata, which gsdk ships and does not export.

use cargo_metadata::MetadataCommand;
use std::env;

fn main() {
    let target = env::var("TARGET").expect("cargo sets TARGET");
    let graph = MetadataCommand::new()
        .other_options(["--filter-platform".to_owned(), target])
        .exec()
        .expect("`cargo metadata` runs");
    let gsdk = graph.packages.iter().find(|package| package.name.as_str() == "gsdk");
    let file =
        gsdk.expect("gsdk is a dependency").manifest_path.with_file_name("vara_runtime.scale");
    println!("cargo::rustc-env=VARA_METADATA={file}");
    println!("cargo::rerun-if-changed={file}");
    println!("cargo::rerun-if-changed=../../Cargo.lock");
}
