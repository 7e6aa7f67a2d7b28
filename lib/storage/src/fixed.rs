use gprimitives::{ActorId, U256};

/// A key or value that always takes the same number of 64-bit words.
///
/// Keys are ordered by their words, first word first. Wasm compares a word for the price of a
/// byte, which is why keys with a long common prefix cost hardly more than random ones.
pub trait Fixed: Sized {
    /// How many words the value takes.
    const WORDS: usize;

    /// Fills `words`, which is [`Self::WORDS`] long.
    fn store(&self, words: &mut [u64]);

    /// Reads back what [`Self::store`] wrote.
    fn load(words: &[u64]) -> Self;
}

impl Fixed for () {
    const WORDS: usize = 0;

    fn store(&self, _: &mut [u64]) {}

    fn load(_: &[u64]) -> Self {}
}

impl Fixed for u64 {
    const WORDS: usize = 1;

    fn store(&self, words: &mut [u64]) {
        words[0] = *self;
    }

    fn load(words: &[u64]) -> Self {
        words[0]
    }
}

impl Fixed for u128 {
    const WORDS: usize = 2;

    fn store(&self, words: &mut [u64]) {
        words[0] = (*self >> 64) as u64;
        words[1] = *self as u64;
    }

    fn load(words: &[u64]) -> Self {
        (u128::from(words[0]) << 64) | u128::from(words[1])
    }
}

impl Fixed for U256 {
    const WORDS: usize = 4;

    fn store(&self, words: &mut [u64]) {
        for (word, limb) in words.iter_mut().zip(self.0.iter().rev()) {
            *word = *limb;
        }
    }

    fn load(words: &[u64]) -> Self {
        Self([words[3], words[2], words[1], words[0]])
    }
}

impl Fixed for ActorId {
    const WORDS: usize = 4;

    #[inline(never)]
    fn store(&self, words: &mut [u64]) {
        for (word, bytes) in words.iter_mut().zip(self.as_ref().as_chunks().0) {
            *word = u64::from_be_bytes(*bytes);
        }
    }

    #[inline(never)]
    fn load(words: &[u64]) -> Self {
        let mut address = [0; 32];
        for (bytes, word) in address.as_chunks_mut().0.iter_mut().zip(words) {
            *bytes = word.to_be_bytes();
        }
        address.into()
    }
}

impl<A: Fixed, B: Fixed> Fixed for (A, B) {
    const WORDS: usize = A::WORDS + B::WORDS;

    fn store(&self, words: &mut [u64]) {
        let (first, second) = words.split_at_mut(A::WORDS);
        self.0.store(first);
        self.1.store(second);
    }

    fn load(words: &[u64]) -> Self {
        let (first, second) = words.split_at(A::WORDS);
        (A::load(first), B::load(second))
    }
}
