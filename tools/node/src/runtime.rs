//! What Vara's runtime says about itself.
//!
//! gsdk ships the metadata of Gear 1.10. That of 2.0 has the same pallets, and differs in two
//! constants: the version and the gas schedule. Those are replaced by the engine's.

mod schedule;

use gearkit_chain::engine::rules::SPEC_VERSION;
use gsdk::ext::subxt::Metadata;
use parity_scale_codec::{Decode, Encode};
use std::sync::LazyLock;

pub use gsdk::gear::runtime_types as types;
use types::sp_version::RuntimeVersion;

const SHIPPED: &[u8] = include_bytes!(env!("VARA_METADATA"));
pub const METADATA_VERSION: u32 = 15;

/// For the types, and for any constant but those two.
pub static METADATA: LazyLock<Metadata> =
    LazyLock::new(|| Metadata::decode(&mut &SHIPPED[..]).expect("gsdk's metadata decodes"));

pub static VERSION: LazyLock<RuntimeVersion> = LazyLock::new(|| RuntimeVersion {
    spec_version: SPEC_VERSION,
    ..constant("System", "Version")
});

/// What clients are given.
pub static METADATA_BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let (mut bytes, (old_schedule, kind)) = (SHIPPED.to_vec(), shipped("Gear", "Schedule"));
    for (old, new) in [
        (shipped("System", "Version").0, VERSION.encode()),
        (old_schedule, schedule::of_engine(old_schedule, kind, METADATA.types())),
    ] {
        let old = old.encode();
        let at = bytes.windows(old.len()).position(|part| part == old).expect("it came from there");
        bytes.splice(at..at + old.len(), new.encode());
    }
    bytes
});

/// A constant's bytes and type.
fn shipped(pallet: &str, name: &str) -> (&'static [u8], u32) {
    let found = METADATA.pallet_by_name(pallet).and_then(|pallet| pallet.constant_by_name(name));
    found.map(|constant| (constant.value(), constant.ty())).expect("Vara has this constant")
}

pub fn constant<T: Decode>(pallet: &str, name: &str) -> T {
    T::decode(&mut shipped(pallet, name).0).expect("it has this type")
}

/// gsdk's ids are those of an older gear-core than the executor's.
pub fn same_id<T: From<[u8; 32]>>(id: impl Into<[u8; 32]>) -> T {
    id.into().into()
}

/// So are its other types.
pub fn same_value<T: Decode>(value: impl Encode) -> T {
    T::decode(&mut &value.encode()[..]).expect("both versions have one encoding")
}
