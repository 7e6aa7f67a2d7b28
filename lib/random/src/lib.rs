//! Draws without bias from a seed. They are as hard to foresee as the seed is.

#![no_std]
#![warn(missing_docs)]

use blake2::{Blake2b, Digest, digest::consts::U32};

/// One seed from any number of bytes, such as several players' secrets.
pub fn seed_from(bytes: &[u8]) -> [u8; 32] {
    Blake2b::<U32>::digest(bytes).into()
}

/// A sequence of draws that never cycles.
#[derive(Clone)]
pub struct Draws {
    seed: [u8; 32],
    used: u64,
}

impl Draws {
    /// The sequence that belongs to `seed`.
    pub fn new(seed: &[u8]) -> Self {
        Self { seed: seed_from(seed), used: 0 }
    }

    /// A number below `bound`, which must not be 0. Each is equally likely.
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            if let Some(number) = reduce(self.next_word(), bound) {
                return number;
            }
        }
    }

    /// Puts `items` in an order that is as likely as any other.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last as u64 + 1) as usize);
        }
    }

    fn next_word(&mut self) -> u64 {
        self.used += 1;
        let hash = Blake2b::<U32>::new_with_prefix(self.seed).chain_update(self.used.to_le_bytes());
        u64::from_le_bytes(hash.finalize().as_chunks().0[0])
    }
}

/// A remainder alone would favour small numbers, so the last, incomplete run of words is left out.
fn reduce(word: u64, bound: u64) -> Option<u64> {
    (word < u64::MAX - u64::MAX % bound).then(|| word % bound)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_that_divides_the_words_badly_is_still_even() {
        // A plain remainder would put two draws in three in the lower half.
        let (mut draws, bound) = (Draws::new(b"even"), u64::MAX / 3 * 2);
        let low = (0..4_000).filter(|_| draws.below(bound) < bound / 2).count();
        assert!((1_880..2_120).contains(&low), "{low}");
    }

    #[test]
    fn every_order_of_three_is_about_as_likely() {
        let (mut draws, mut counts) = (Draws::new(b"orders"), [[0; 3]; 3]);
        for _ in 0..6_000 {
            let mut items = [0, 1, 2];
            draws.shuffle(&mut items);
            counts[items[0]][items[1]] += 1;
        }
        for (first, second) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
            assert!((880..1_120).contains(&counts[first][second]), "{counts:?}");
        }
    }
}
