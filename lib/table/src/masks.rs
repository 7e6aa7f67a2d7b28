//! The cryptography. A mask is a scalar of the Ristretto group, so masks come off in any order.

use alloc::{string::String, vec::Vec};
use blake2::{Blake2b, Blake2b512, Digest, digest::consts::U32};
use curve25519_dalek::{
    RistrettoPoint, Scalar, constants::RISTRETTO_BASEPOINT_POINT, ristretto::CompressedRistretto,
};
use gearkit_random::Draws;
use parity_scale_codec::Encode;
use table_io::{ActorId, DecisionId, Hash, Point, RandomId, Seed};

pub fn hash(parts: impl Encode) -> Hash {
    Blake2b::<U32>::digest(parts.encode()).into()
}

fn wide_hash(parts: impl Encode) -> [u8; 64] {
    Blake2b512::digest(parts.encode()).into()
}

/// It names the player, so that a copy of it is of no use to another.
pub fn seed_commitment(player: ActorId, id: RandomId, seed: &Seed) -> Hash {
    hash(("seed", player, id, seed))
}

pub fn answer_commitment(
    player: ActorId,
    id: DecisionId,
    answer: &String,
    salt: &[u8; 32],
) -> Hash {
    hash(("answer", player, id, answer, salt))
}

/// An item with no mask. Nobody knows a mask that turns one into another.
pub fn plain(item: u16) -> Point {
    RistrettoPoint::from_uniform_bytes(&wide_hash(("gearkit-table item", item))).compress().0
}

/// For each position of a player's deck, the position in the deck before that it comes from.
pub fn order(seed: &Seed, len: u16) -> Vec<u16> {
    let mut order: Vec<_> = (0..len).collect();
    Draws::new(&("order", seed).encode()).shuffle(&mut order);
    order
}

pub struct Mask(Scalar);

impl Mask {
    pub fn on(seed: &Seed) -> Self {
        Self(Scalar::from_bytes_mod_order_wide(&wide_hash(("mask", seed))))
    }

    pub fn off(seed: &Seed) -> Self {
        Self(Self::on(seed).0.invert())
    }

    /// Bytes that are no point count as the base point. So a player can always take its own step
    /// honestly, and accuse their author later.
    pub fn apply(&self, point: &Point) -> Point {
        (CompressedRistretto(*point).decompress().unwrap_or(RISTRETTO_BASEPOINT_POINT) * self.0)
            .compress()
            .0
    }
}
