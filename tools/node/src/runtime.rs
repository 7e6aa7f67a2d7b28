//! What Vara's runtime says about itself.

use gsdk::ext::subxt::Metadata;
use parity_scale_codec::Decode;
use std::sync::LazyLock;

pub use gsdk::gear::runtime_types as types;
use types::sp_version::RuntimeVersion;

pub const METADATA_BYTES: &[u8] = include_bytes!(env!("VARA_METADATA"));
pub const METADATA_VERSION: u32 = 15;

pub static METADATA: LazyLock<Metadata> =
    LazyLock::new(|| Metadata::decode(&mut &METADATA_BYTES[..]).expect("gsdk's metadata decodes"));

pub static VERSION: LazyLock<RuntimeVersion> = LazyLock::new(|| constant("System", "Version"));

pub fn constant<T: Decode>(pallet: &str, name: &str) -> T {
    let found = METADATA.pallet_by_name(pallet).and_then(|pallet| pallet.constant_by_name(name));
    T::decode(&mut found.expect("Vara has this constant").value()).expect("it has this type")
}

/// gsdk's ids are those of an older gear-core than the executor's.
pub fn same_id<T: From<[u8; 32]>>(id: impl Into<[u8; 32]>) -> T {
    id.into().into()
}
