use gearkit_chain::{MessageId, engine::Randomness};
use rand::{RngCore, SeedableRng, rngs::StdRng};

/// The randomness of gtest, for the engine: one seed for all the messages of 600 blocks.
pub struct GtestSeeds;

impl Randomness for GtestSeeds {
    fn seed(&self, height: u32, _: MessageId) -> ([u8; 32], u32) {
        let epoch = height / gtest::constants::EPOCH_DURATION_IN_BLOCKS;
        let mut seed = [0; 32];
        StdRng::seed_from_u64(gtest::constants::INITIAL_RANDOM_SEED + u64::from(epoch))
            .fill_bytes(&mut seed);
        (seed, height)
    }
}
