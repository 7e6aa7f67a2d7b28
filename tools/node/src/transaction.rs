//! Decoding a signed extrinsic and checking its signature.

use crate::{
    calls::Call,
    history::History,
    runtime::{METADATA, VERSION, same_id, types::vara_runtime::RuntimeCall},
};
use gearkit_chain::ActorId;
use gsdk::ext::{
    scale_value,
    sp_core::blake2_256,
    sp_runtime::{AccountId32, MultiAddress, MultiSignature, generic::Era, traits::Verify},
    subxt::utils::H256,
};
use parity_scale_codec::{Compact, Decode, DecodeLimit, Encode};
use std::sync::RwLock;

const SIGNED_V4: u8 = 0x84;
/// Bounds the nesting of batches.
const MAX_DEPTH: u32 = 6;
/// Blocks can come far faster than clients expect, so an era is honoured this many periods late.
const LATE_PERIODS: u64 = 128;

pub struct Transaction {
    pub bytes: Vec<u8>,
    pub signer: ActorId,
    pub nonce: u32,
    pub call: Call,
}

/// Why an extrinsic gets into no block.
#[derive(Debug)]
pub enum Invalid {
    Malformed(String),
    Unsupported(String),
    BadSignature,
    Unfunded,
    Stale,
    NonceTaken,
    NonceGap,
    PoolFull,
}

impl From<parity_scale_codec::Error> for Invalid {
    fn from(error: parity_scale_codec::Error) -> Self {
        Self::Malformed(error.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

impl Transaction {
    pub fn verify(bytes: Vec<u8>, history: &RwLock<History>) -> Result<Self, Invalid> {
        let input = &mut &bytes[..];
        if Compact::<u32>::decode(input)?.0 as usize != input.len() {
            return Err(Invalid::Malformed("its length prefix is wrong".into()));
        }
        if u8::decode(input)? != SIGNED_V4 {
            return Err(Invalid::Unsupported("extrinsics that are not signed, version 4".into()));
        }
        let MultiAddress::<AccountId32, ()>::Id(account) = Decode::decode(input)? else {
            return Err(Invalid::Unsupported("a signer that is not an account id".into()));
        };
        let signature = MultiSignature::decode(input)?;
        let (extra, era, nonce) = read_extensions(input)?;
        let call_bytes = *input;
        let call = RuntimeCall::decode_all_with_depth_limit(MAX_DEPTH, input)?;

        let (genesis, births) = checkpoints(era, &history.read().expect("no writer panics"));
        let is_signed_at = |birth| {
            let payload = [call_bytes, extra, &implied(genesis, birth)].concat();
            // Substrate signs a long payload by its hash.
            let message = if payload.len() > 256 { blake2_256(&payload).into() } else { payload };
            signature.verify(&message[..], &account)
        };
        // Each try hashes the call again, so a large one gets fewer.
        if !births.into_iter().take(((16 << 20) / bytes.len()).max(2)).any(is_signed_at) {
            return Err(Invalid::BadSignature);
        }
        Ok(Self { signer: same_id(account), nonce, call: Call::new(call)?, bytes })
    }

    pub fn hash(&self) -> H256 {
        blake2_256(&self.bytes).into()
    }
}

/// Reads past the extensions that the metadata lists, and returns their bytes, era and nonce.
fn read_extensions<'a>(input: &mut &'a [u8]) -> Result<(&'a [u8], Era, u32), Invalid> {
    let (start, mut era, mut nonce) = (*input, Era::Immortal, 0);
    for extension in METADATA.extrinsic().transaction_extensions_to_use_for_encoding() {
        match extension.identifier() {
            "CheckMortality" => era = Era::decode(input)?,
            "CheckNonce" => nonce = Compact::<u32>::decode(input)?.0,
            name => {
                scale_value::scale::decode_as_type(input, extension.extra_ty(), METADATA.types())
                    .map_err(|error| Invalid::Malformed(format!("{name}: {error}")))?;
            }
        }
    }
    Ok((&start[..start.len() - input.len()], era, nonce))
}

/// The first block's hash, and those of the blocks at which `era` may have begun, latest first.
fn checkpoints(era: Era, history: &History) -> (H256, Vec<H256>) {
    let hash_at = |number: u64| Some(history.by_number(number.try_into().ok()?)?.hash);
    let genesis = hash_at(0).expect("the first block is kept");
    let Era::Mortal(period, _) = era else { return (genesis, vec![genesis]) };
    let latest = era.birth(history.head().header.number.into());
    let births = (0..LATE_PERIODS).filter_map(|late| hash_at(latest.checked_sub(late * period)?));
    (genesis, births.collect())
}

/// What is signed without being sent.
fn implied(genesis: H256, birth: H256) -> Vec<u8> {
    let extensions = METADATA.extrinsic().transaction_extensions_to_use_for_encoding();
    let parts = extensions.map(|extension| match extension.identifier() {
        "CheckSpecVersion" => VERSION.spec_version.encode(),
        "CheckTxVersion" => VERSION.transaction_version.encode(),
        "CheckGenesis" => genesis.encode(),
        "CheckMortality" => birth.encode(),
        "CheckMetadataHash" => None::<H256>.encode(),
        _ => Vec::new(),
    });
    parts.flatten().collect()
}
