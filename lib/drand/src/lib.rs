//! Verifies the beacons of a drand chain with unchained signatures in G1, such as quicknet.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

use alloc::boxed::Box;
use bls12_381::{
    G1Affine, G1Projective, G2Affine, G2Prepared, Gt,
    hash_to_curve::{ExpandMsgXmd, HashToCurve},
    multi_miller_loop,
};
use randomness_oracle_io::{BeaconFault, RandomSeed};
use sha2_for_bls::{Digest, Sha256};

const TAG: &[u8] = b"BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_";

/// A compressed point of G1.
pub type Signature = [u8; 48];

/// The randomness that a beacon stands for.
pub fn randomness(signature: &Signature) -> RandomSeed {
    let hash = Sha256::digest(signature);
    let (halves, _) = hash.as_chunks();
    (u128::from_be_bytes(halves[0]), u128::from_be_bytes(halves[1]))
}

/// The point that a chain signs for `round`.
pub fn round_point(round: u64) -> G1Affine {
    let message = Sha256::digest(&round.to_be_bytes());
    <G1Projective as HashToCurve<ExpandMsgXmd<Sha256>>>::hash_to_curve(message, TAG).into()
}

/// A chain's key, with the part of a pairing that is the same for every beacon done once.
pub struct Verifier(Box<[G2Prepared; 2]>);

impl Verifier {
    /// None if `public_key` is not a point of G2, or is the one at infinity, for which anyone can sign.
    pub fn new(public_key: &[u8]) -> Option<Self> {
        let key = G2Affine::from_compressed(public_key.try_into().ok()?).into_option()?;
        (!bool::from(key.is_identity()))
            .then(|| Self(Box::new([(-G2Affine::generator()).into(), key.into()])))
    }

    /// Checks that the chain has signed `round`. The cheap checks come first.
    pub fn verify(&self, round: u64, signature: &Signature) -> Result<(), BeaconFault> {
        let point = G1Affine::from_compressed_unchecked(signature)
            .into_option()
            .ok_or(BeaconFault::Malformed)?;
        if point.is_identity().into() {
            return Err(BeaconFault::PointAtInfinity);
        }
        if !bool::from(point.is_torsion_free()) {
            return Err(BeaconFault::NotInSubgroup);
        }
        let [minus_generator, key] = &*self.0;
        let product = multi_miller_loop(&[(&point, minus_generator), (&round_point(round), key)]);
        (product.final_exponentiation() == Gt::identity())
            .then_some(())
            .ok_or(BeaconFault::WrongSignature)
    }
}
