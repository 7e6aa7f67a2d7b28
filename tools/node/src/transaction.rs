//! Decoding an extrinsic and checking its signature.

use crate::{
    call::Call,
    history::History,
    invalid::Invalid,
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

const UNSIGNED_V4: u8 = 4;
const SIGNED_V4: u8 = 0x84;
/// Bounds the nesting of batches.
const MAX_DEPTH: u32 = 6;
/// Blocks can come far faster than clients expect, so an era is honoured this many periods late.
const LATE_PERIODS: u64 = 128;

pub struct Transaction {
    pub bytes: Vec<u8>,
    pub signer: ActorId,
    pub nonce: u32,
    pub tip: u128,
    pub call: Call,
}

/// The parts of an extrinsic's bytes.
pub struct Extrinsic<'a> {
    pub seal: Option<Seal<'a>>,
    pub call: &'a [u8],
}

/// Who has signed, and on what terms.
pub struct Seal<'a> {
    account: AccountId32,
    signature: MultiSignature,
    /// The bytes of the extensions, which hold the rest.
    extra: &'a [u8],
    era: Era,
    nonce: u32,
    tip: u128,
}

pub fn decode_call(mut bytes: &[u8]) -> Result<RuntimeCall, Invalid> {
    Ok(RuntimeCall::decode_all_with_depth_limit(MAX_DEPTH, &mut bytes)?)
}

impl<'a> Extrinsic<'a> {
    pub fn split(mut bytes: &'a [u8]) -> Result<Self, Invalid> {
        let input = &mut bytes;
        if Compact::<u32>::decode(input)?.0 as usize != input.len() {
            return Err(Invalid::Malformed("its length prefix is wrong".into()));
        }
        let seal = match u8::decode(input)? {
            UNSIGNED_V4 => None,
            SIGNED_V4 => Some(Seal::read(input)?),
            _ => return Err(not_signed()),
        };
        Ok(Self { seal, call: bytes })
    }
}

fn not_signed() -> Invalid {
    Invalid::Unsupported("extrinsics that are not signed, version 4".into())
}

impl<'a> Seal<'a> {
    /// Reads up to the call, past the extensions that the metadata lists.
    fn read(input: &mut &'a [u8]) -> Result<Self, Invalid> {
        let MultiAddress::<AccountId32, ()>::Id(account) = Decode::decode(input)? else {
            return Err(Invalid::Unsupported("a signer that is not an account id".into()));
        };
        let signature = MultiSignature::decode(input)?;
        let (start, mut era, mut nonce, mut tip) = (*input, Era::Immortal, 0, 0);
        for extension in METADATA.extrinsic().transaction_extensions_to_use_for_encoding() {
            match extension.identifier() {
                "CheckMortality" => era = Era::decode(input)?,
                "CheckNonce" => nonce = Compact::<u32>::decode(input)?.0,
                "ChargeTransactionPayment" => tip = Compact::<u128>::decode(input)?.0,
                name => {
                    scale_value::scale::decode_as_type(
                        input,
                        extension.extra_ty(),
                        METADATA.types(),
                    )
                    .map_err(|error| Invalid::Malformed(format!("{name}: {error}")))?;
                }
            }
        }
        Ok(Self { account, signature, extra: &start[..start.len() - input.len()], era, nonce, tip })
    }

    fn fits(&self, call: &[u8], history: &RwLock<History>) -> bool {
        let (genesis, births) = checkpoints(self.era, &history.read().expect("no writer panics"));
        let is_signed_at = |birth| {
            let payload = [call, self.extra, &implied(genesis, birth)].concat();
            // Substrate signs a long payload by its hash.
            let message = if payload.len() > 256 { blake2_256(&payload).into() } else { payload };
            self.signature.verify(&message[..], &self.account)
        };
        // Each try hashes the call again, so a large one gets fewer.
        births.into_iter().take(((16 << 20) / call.len()).max(2)).any(is_signed_at)
    }
}

impl Transaction {
    pub fn verify(
        bytes: Vec<u8>,
        history: &RwLock<History>,
        is_impersonated: impl FnOnce(ActorId) -> bool,
    ) -> Result<Self, Invalid> {
        let Extrinsic { seal, call: call_bytes } = Extrinsic::split(&bytes)?;
        let (seal, call) = (seal.ok_or_else(not_signed)?, decode_call(call_bytes)?);
        let (signer, nonce, tip) = (same_id(seal.account.clone()), seal.nonce, seal.tip);
        if !is_impersonated(signer) && !seal.fits(call_bytes, history) {
            return Err(Invalid::BadSignature);
        }
        Ok(Self { signer, nonce, tip, call: Call::new(call)?, bytes })
    }

    /// One with a signature of zeros, which never expires and has no tip.
    pub fn unsigned_as(signer: ActorId, nonce: u32, call_bytes: &[u8]) -> Result<Self, Invalid> {
        let call = Call::new(decode_call(call_bytes)?)?;
        let address = MultiAddress::<AccountId32, ()>::Id(same_id(signer));
        let mut body = (SIGNED_V4, address, MultiSignature::Sr25519([0; 64].into())).encode();
        for extension in METADATA.extrinsic().transaction_extensions_to_use_for_encoding() {
            match extension.identifier() {
                "CheckNonce" => Compact(nonce).encode_to(&mut body),
                "CheckMortality" | "ChargeTransactionPayment" | "CheckMetadataHash" => body.push(0),
                _ => {}
            }
        }
        body.extend(call_bytes);
        Ok(Self { bytes: body.encode(), signer, nonce, tip: 0, call })
    }

    pub fn hash(&self) -> H256 {
        blake2_256(&self.bytes).into()
    }
}

/// The first block's hash, and those of the blocks at which `era` may have begun, latest first.
fn checkpoints(era: Era, history: &History) -> (H256, Vec<H256>) {
    let hash_at = |number: u64| Some(history.by_number(number.try_into().ok()?)?.hash);
    let genesis = hash_at(0).expect("the first block is kept");
    let Era::Mortal(period, _) = era else { return (genesis, vec![genesis]) };
    let latest = era.birth(history.head().number().into());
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
