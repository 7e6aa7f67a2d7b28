//! The latest blocks, each with its state, within a bound on their number and size.

use crate::block::Block;
use gsdk::ext::subxt::utils::H256;
use std::{
    collections::{BTreeMap, HashMap, VecDeque},
    sync::Arc,
};

/// Quiet blocks and the others each have this many places, so that skipping a year does not push
/// out an event before its listeners have read it.
const MAX_BLOCKS: usize = 4_096;
const MAX_BYTES: usize = 256 << 20;

/// A reader has fallen so far behind that a block with events is gone.
#[derive(Debug, PartialEq)]
pub struct Missed;

#[derive(Default)]
pub struct History {
    /// The first block, which is never dropped, and the latest ones.
    blocks: BTreeMap<u32, Arc<Block>>,
    numbers: HashMap<H256, u32>,
    /// Oldest first.
    quiet: VecDeque<u32>,
    busy: VecDeque<u32>,
    bytes: usize,
    /// The last block that was not quiet and has been dropped. Only the first is kept before it.
    pub horizon: u32,
}

impl History {
    /// Returns the numbers of the blocks that had to go.
    pub fn push(&mut self, block: Arc<Block>) -> Vec<u32> {
        let (number, mut dropped) = (block.number(), Vec::new());
        if number > 0 {
            self.bytes += block.bytes;
            if block.is_quiet { &mut self.quiet } else { &mut self.busy }.push_back(number);
        }
        self.numbers.insert(block.hash, number);
        self.blocks.insert(number, block);
        while self.busy.len() > if self.bytes > MAX_BYTES { 1 } else { MAX_BLOCKS }
            && let Some(oldest) = self.busy.pop_front()
        {
            self.horizon = oldest;
            dropped.push(self.drop_block(oldest));
        }
        // One before the horizon would keep an old state whose size nothing counts.
        while let Some(&oldest) = self.quiet.front()
            && (self.quiet.len() > MAX_BLOCKS || oldest < self.horizon)
        {
            self.quiet.pop_front();
            dropped.push(self.drop_block(oldest));
        }
        dropped
    }

    fn drop_block(&mut self, number: u32) -> u32 {
        let block = self.blocks.remove(&number).expect("a queued number has its block");
        self.numbers.remove(&block.hash);
        self.bytes -= block.bytes;
        number
    }

    pub fn head(&self) -> Arc<Block> {
        self.blocks.values().next_back().expect("there is a first block").clone()
    }

    pub fn by_number(&self, number: u32) -> Option<Arc<Block>> {
        self.blocks.get(&number).cloned()
    }

    pub fn by_hash(&self, hash: H256) -> Option<Arc<Block>> {
        self.by_number(*self.numbers.get(&hash)?)
    }

    /// The next block that is kept after `number`, if one has been made.
    pub fn after(&self, number: u32) -> Result<Option<Arc<Block>>, Missed> {
        if number < self.horizon {
            return Err(Missed);
        }
        Ok(self.blocks.range(number.saturating_add(1)..).next().map(|(_, block)| block.clone()))
    }

    /// The first block after `number` that is not quiet.
    pub fn with_events_after(&self, number: u32) -> Result<Option<H256>, Missed> {
        self.after(number)?;
        let next = self.busy.get(self.busy.partition_point(|kept| *kept <= number));
        Ok(next.map(|number| self.blocks[number].hash))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::block::Record;

    /// Blocks of no size are quiet.
    fn add(history: &mut History, count: usize, bytes: usize) {
        for _ in 0..count {
            let number = history.blocks.keys().next_back().map_or(0, |last| last + 1);
            let place = (H256::zero(), number, H256::zero());
            let record = Record::new(place, &Default::default(), vec![], &vec![], bytes == 0);
            let mut block = Block::new(record, None, &[]);
            block.bytes = bytes;
            history.push(block.into());
        }
    }

    #[test]
    fn empty_blocks_do_not_push_out_one_with_events() {
        let mut history = History::default();
        add(&mut history, 1, 0);
        add(&mut history, 1, 10);
        add(&mut history, MAX_BLOCKS + 5, 0);
        assert_eq!((history.blocks.len(), history.numbers.len()), (MAX_BLOCKS + 2, MAX_BLOCKS + 2));
        let after = |number| history.after(number).unwrap().unwrap().number();
        assert_eq!((after(0), after(1)), (1, 7));
    }

    #[test]
    fn large_blocks_are_dropped_by_size_and_a_reader_behind_them_is_told() {
        let mut history = History::default();
        add(&mut history, 2, 0);
        add(&mut history, 5, MAX_BYTES / 3);
        assert_eq!(history.blocks.keys().copied().collect::<Vec<_>>(), [0, 4, 5, 6]);
        assert_eq!(history.after(2).err(), Some(Missed));
        assert_eq!(history.with_events_after(3), Ok(Some(history.blocks[&4].hash)));
    }
}
