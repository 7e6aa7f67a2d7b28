use crate::rules::EPOCH_BLOCKS;
use gear_core::utils::hash;
use gprimitives::MessageId;
use parity_scale_codec::Encode;

/// What `exec::random` draws from.
pub trait Randomness: Send + Sync {
    /// The seed for `message` in the block at `height`, and the block since which it can be known.
    fn seed(&self, height: u32, message: MessageId) -> ([u8; 32], u32);
}

/// Vara's rule: each message has its own seed, drawn from the epoch's. All of them follow from this
/// number.
#[derive(Clone, Copy, Debug)]
pub struct RunSeed(pub u64);

impl Randomness for RunSeed {
    fn seed(&self, height: u32, message: MessageId) -> ([u8; 32], u32) {
        let epoch = height / EPOCH_BLOCKS;
        (hash(&(self.0, epoch, message).encode()), epoch.saturating_sub(1) * EPOCH_BLOCKS)
    }
}
