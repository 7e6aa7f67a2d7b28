//! A token's place in its media list, as it is stored.

use dynamic_nft_io::DynamicError;
use gearkit_storage::Fixed;
use nft_io::ActorId;

#[derive(Clone, Copy)]
pub struct Cycle {
    pub index: u64,
    pub len: u64,
    pub updates_left: u32,
    /// The id of the delayed message that is due next. A stopped schedule's message still arrives,
    /// and this is what keeps it from joining a later schedule.
    pub timer: [u8; 32],
}

impl Cycle {
    pub fn new(index: u64, len: usize) -> Result<Self, DynamicError> {
        match len as u64 {
            0 => Err(DynamicError::EmptyMediaList),
            len if index >= len => Err(DynamicError::InvalidMediaIndex),
            len => Ok(Self { index, len, updates_left: 0, timer: [0; 32] }),
        }
    }
}

type Packed = ((u64, u64), (u64, ActorId));

impl Fixed for Cycle {
    const WORDS: usize = Packed::WORDS;

    fn store(&self, words: &mut [u64]) {
        let packed: Packed =
            ((self.index, self.len), (self.updates_left.into(), self.timer.into()));
        packed.store(words);
    }

    fn load(words: &[u64]) -> Self {
        let ((index, len), (updates_left, timer)) = Packed::load(words);
        Self { index, len, updates_left: updates_left as u32, timer: timer.into() }
    }
}
