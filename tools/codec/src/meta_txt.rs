//! The formats of `meta.txt` that gmeta has written.

use crate::{Error, Result, scalars};
use gmeta::{MetadataRepr, TypesRepr};
use parity_scale_codec::{Decode, DecodeAll};
use scale_info::PortableRegistry;

/// The slots, the types and the hash of a `meta.txt`.
pub fn parse(text: &str) -> Result<(MetadataRepr, PortableRegistry, [u8; 32])> {
    let invalid = |why: &str| Error::new(format!("is not a meta.txt: {why}"));
    let bytes = scalars::hex(text).map_err(|error| invalid(&format!("the text {error}")))?;
    let cut_short = || invalid("it is cut short or damaged");
    let versioned = match &bytes[..] {
        [] => Err(invalid("it is empty")),
        [0, 2, 0, rest @ ..] => MetadataRepr::decode(&mut &*rest).map_err(|_| cut_short()),
        [0, 1, 0, rest @ ..] => version_1(rest).ok_or_else(cut_short),
        [0, version @ 3..=255, 0, ..] => Err(Error::new(format!(
            "is a meta.txt of version {version}, which no release of gmeta wrote: \
             build the program with gmeta 1"
        ))),
        [0 | 1, ..] => Err(invalid(
            "it is cut short or damaged, or gmeta did not write it (AssemblyScript's is not read)",
        )),
        _ => Err(invalid("it begins with neither 000100 nor 000200")),
    };
    let with_types = |repr: MetadataRepr| Ok((registry(&repr.registry)?, repr));
    // A file with no version can begin like one of version 1.
    let older = |has_signal| with_types(unversioned(&bytes, has_signal)?).ok();
    let (registry, repr) = versioned
        .and_then(with_types)
        .or_else(|error: Error| older(true).or_else(|| older(false)).ok_or(error))?;
    Ok((repr, registry, gear_core::ids::hash(&bytes)))
}

/// Until August 2023 a state read took nothing.
fn version_1(mut bytes: &[u8]) -> Option<MetadataRepr> {
    let (init, handle, reply, others, signal, output, registry) =
        Decode::decode(&mut bytes).ok()?;
    let state = TypesRepr { input: None, output };
    Some(MetadataRepr { init, handle, reply, others, signal, state, registry })
}

/// Until June 2023 there was no version and `reply` had two types. Until December 2022 there was
/// no `signal`.
fn unversioned(mut bytes: &[u8], has_signal: bool) -> Option<MetadataRepr> {
    let [init, handle, reply, others] = <[TypesRepr; 4]>::decode(&mut bytes).ok()?;
    let signal = if has_signal { Decode::decode(&mut bytes).ok()? } else { None };
    let (output, registry) = DecodeAll::decode_all(&mut bytes).ok()?;
    let state = TypesRepr { input: None, output };
    Some(MetadataRepr { init, handle, reply: reply.input, others, signal, state, registry })
}

/// An encoded list of types.
pub fn registry(mut bytes: &[u8]) -> Result<PortableRegistry> {
    PortableRegistry::decode_all(&mut bytes).map_err(|_| Error::new("has a damaged list of types"))
}
