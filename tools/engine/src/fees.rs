//! What Vara charges for an extrinsic, besides its gas: a price for its weight and one for its length.
//!
//! The engine charges none of it. The node does if it is asked to.

use crate::{
    letter::{Letter, Recipient},
    rules::{GAS_PRICE, price},
};
use parity_scale_codec::{Compact, Encode};
use std::{iter::Sum, ops::Add};

/// The version, the address, the signature, an era, a small nonce, no tip, and the call's index.
const ENVELOPE_BYTES: usize = 1 + 33 + 65 + 2 + 1 + 1 + 1 + 2;
/// A gas limit, a value and `keep_alive`.
const TERMS_BYTES: usize = 8 + 16 + 1;
/// Each time the queue is this much longer, a message's weight costs once more.
const QUEUE_STEP: usize = 1_000;

/// What a call takes of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Weight {
    /// In the same unit as gas.
    pub time: u64,
    /// The bytes of storage that it reads. They have no price.
    pub proof: u64,
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { time: self.time + other.time, proof: self.proof + other.proof }
    }
}

impl Sum for Weight {
    fn sum<I: Iterator<Item = Self>>(weights: I) -> Self {
        weights.fold(Self::default(), Add::add)
    }
}

const fn weigh(time: u64, reads: u64, writes: u64, proof: u64) -> Weight {
    Weight { time: time + reads * 25_000_000 + writes * 100_000_000, proof }
}

/// Each call's, as Gear 2.0 has them.
#[allow(missing_docs)]
impl Weight {
    /// What any extrinsic has on top of its call's.
    pub const BASE: Self = weigh(107_074_000, 0, 0, 0);
    pub const SET_TIME: Self = weigh(9_027_000, 2, 1, 1_493);
    pub const CLAIM_VALUE: Self = weigh(141_622_000, 18, 12, 8_799);
    pub const TRANSFER_ALLOW_DEATH: Self = weigh(55_124_000, 2, 2, 6_196);
    pub const TRANSFER_KEEP_ALIVE: Self = weigh(32_433_000, 1, 1, 3_593);
    pub const TRANSFER_ALL: Self = weigh(41_528_000, 1, 1, 3_593);
    pub const ISSUE_VOUCHER: Self = weigh(47_753_000, 3, 4, 6_196);
    pub const REVOKE_VOUCHER: Self = weigh(53_615_000, 3, 2, 6_196);
    pub const UPDATE_VOUCHER: Self = weigh(58_242_000, 3, 3, 6_196);
    pub const DECLINE_VOUCHER: Self = weigh(14_746_000, 1, 1, 3_765);
    /// On top of the call that the voucher pays for.
    pub const USE_VOUCHER: Self = weigh(0, 2, 0, 0);

    pub fn upload_code(bytes: usize) -> Self {
        weigh(97_367_601 + 57_134_277 * (bytes as u64 / 1_024), 1, 3, 3_469)
    }

    pub fn message(to: &Recipient, payload_bytes: usize) -> Self {
        let payload = payload_bytes as u64;
        match to {
            Recipient::Actor(_) => weigh(16_535_626 + 745 * payload, 12, 10, 6_196),
            Recipient::ReplyTo(_) => weigh(54_344_586 + 770 * payload, 19, 13, 8_799),
            Recipient::Create { salt, .. } => {
                weigh(459_999_765 + 1_298 * salt.len() as u64 + 681 * payload, 16, 12, 6_196)
            }
            Recipient::Upload { code, salt } => {
                let parts = 31_251_741 * (code.len() as u64 / 1_024) + 478 * salt.len() as u64;
                weigh(16_455_724_000 + parts + 34 * payload, 16, 15, 6_196)
            }
        }
    }

    /// Without the calls in it.
    pub fn batch(calls: usize) -> Self {
        weigh(10_901_906 + 2_135_264 * calls as u64, 0, 0, 0)
    }

    pub fn batch_all(calls: usize) -> Self {
        weigh(3_190_000 + 2_226_890 * calls as u64, 0, 0, 0)
    }

    pub fn force_batch(calls: usize) -> Self {
        weigh(3_399_000 + 2_030_003 * calls as u64, 0, 0, 0)
    }
}

/// The parts of a fee.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Fee {
    pub base: u128,
    pub length: u128,
    pub weight: u128,
}

impl Fee {
    /// The fee of an extrinsic of this many bytes. `multiplier` is [`multiplier`]'s, or 1.
    pub fn new(weight: Weight, bytes: usize, multiplier: u128) -> Self {
        let (base, length) = (price(Weight::BASE.time), bytes as u128 * GAS_PRICE);
        Self { base, length, weight: price(weight.time) * multiplier }
    }

    /// All of it.
    pub fn total(self) -> u128 {
        self.base + self.length + self.weight
    }
}

/// How many times its weight a message pays, after a block that left this many in the queue.
pub fn multiplier(queue_len: usize) -> u128 {
    (queue_len / QUEUE_STEP + 1) as u128
}

fn with_length(bytes: usize) -> usize {
    Compact(bytes as u64).encoded_size() + bytes
}

fn quote(weight: Weight, argument_bytes: usize) -> u128 {
    Fee::new(weight, with_length(ENVELOPE_BYTES + argument_bytes), 1).total()
}

/// The fee for sending `letter`.
pub fn of_letter(letter: &Letter) -> u128 {
    let recipient = match &letter.to {
        Recipient::Actor(_) | Recipient::ReplyTo(_) => 32,
        Recipient::Create { salt, .. } => 32 + with_length(salt.len()),
        Recipient::Upload { code, salt } => with_length(code.len()) + with_length(salt.len()),
    };
    let payload = letter.payload.len();
    quote(Weight::message(&letter.to, payload), recipient + with_length(payload) + TERMS_BYTES)
}

/// The fee for storing a code of this size.
pub fn of_code(bytes: usize) -> u128 {
    quote(Weight::upload_code(bytes), with_length(bytes))
}

/// The fee for a transfer that keeps its sender alive.
pub fn of_transfer(value: u128) -> u128 {
    quote(Weight::TRANSFER_KEEP_ALIVE, 33 + Compact(value).encoded_size())
}
