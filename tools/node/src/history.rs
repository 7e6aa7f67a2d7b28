//! The latest blocks, within a bound on their number and size.

use crate::runtime::types::{
    frame_system::EventRecord,
    pallet_timestamp::pallet::Call as TimestampCall,
    vara_runtime::{RuntimeCall, RuntimeEvent},
};
use gsdk::{
    config::Header,
    ext::{sp_core::blake2_256, subxt::utils::H256},
};
use parity_scale_codec::Encode;
use std::{
    collections::{BTreeMap, HashMap, VecDeque},
    sync::Arc,
};

/// Blocks with events and empty ones each have this many places, so that skipping a year does not
/// push out an event before its listeners have read it.
const MAX_BLOCKS: usize = 4_096;
const MAX_BYTES: usize = 64 << 20;
const UNSIGNED_V4: u8 = 4;

pub type Events = Vec<EventRecord<RuntimeEvent, H256>>;

pub struct Block {
    pub hash: H256,
    pub header: Header,
    /// What programs take for the block's number.
    pub gear_height: u32,
    pub timestamp: u64,
    /// The timestamp's inherent, and then the signed ones.
    pub extrinsics: Vec<Vec<u8>>,
    /// The encoded value of `System.Events`.
    pub events: Vec<u8>,
}

impl Block {
    pub fn new(
        parent_hash: H256,
        number: u32,
        (gear_height, timestamp): (u32, u64),
        signed: Vec<Vec<u8>>,
        events: &Events,
    ) -> Self {
        let set_time = RuntimeCall::Timestamp(TimestampCall::set { now: timestamp });
        let inherent = (UNSIGNED_V4, set_time).encode().encode();
        let extrinsics: Vec<_> = [inherent].into_iter().chain(signed).collect();
        let header = Header {
            parent_hash,
            number,
            state_root: H256::zero(),
            extrinsics_root: extrinsics.using_encoded(blake2_256).into(),
            digest: Default::default(),
        };
        let hash = header.using_encoded(blake2_256).into();
        Self { hash, header, gear_height, timestamp, extrinsics, events: events.encode() }
    }

    pub fn has_events(&self) -> bool {
        self.events.len() > 1
    }

    fn bytes(&self) -> usize {
        self.events.len() + self.extrinsics.iter().map(Vec::len).sum::<usize>()
    }
}

/// A reader has fallen so far behind that a block with events is gone.
#[derive(Debug, PartialEq)]
pub struct Missed;

#[derive(Default)]
pub struct History {
    /// The first block, which is never dropped, and the latest ones.
    blocks: BTreeMap<u32, Arc<Block>>,
    numbers: HashMap<H256, u32>,
    /// The empty blocks and those with events, oldest first.
    queues: [VecDeque<u32>; 2],
    bytes: usize,
    last_dropped_with_events: u32,
}

impl History {
    pub fn push(&mut self, block: Arc<Block>) {
        let (number, kind) = (block.header.number, usize::from(block.has_events()));
        self.bytes += block.bytes();
        self.numbers.insert(block.hash, number);
        self.blocks.insert(number, block);
        if number > 0 {
            self.queues[kind].push_back(number);
        }
        let too_large = |history: &Self| kind == 1 && history.bytes > MAX_BYTES;
        while self.queues[kind].len() > if too_large(self) { 1 } else { MAX_BLOCKS } {
            let oldest =
                self.queues[kind].pop_front().and_then(|number| self.blocks.remove(&number));
            let oldest = oldest.expect("a queued number has its block");
            self.numbers.remove(&oldest.hash);
            self.bytes -= oldest.bytes();
            if oldest.has_events() {
                self.last_dropped_with_events = oldest.header.number;
            }
        }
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
        if number < self.last_dropped_with_events {
            return Err(Missed);
        }
        Ok(self.blocks.range(number.saturating_add(1)..).next().map(|(_, block)| block.clone()))
    }

    /// The first block after `number` that has events.
    pub fn with_events_after(&self, number: u32) -> Result<Option<H256>, Missed> {
        self.after(number)?;
        let next = self.queues[1].get(self.queues[1].partition_point(|kept| *kept <= number));
        Ok(next.map(|number| self.blocks[number].hash))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn add(history: &mut History, count: usize, event_bytes: usize) {
        for _ in 0..count {
            let number = history.blocks.keys().next_back().map_or(0, |last| last + 1);
            let mut block = Block::new(H256::zero(), number, (number, 0), Vec::new(), &Vec::new());
            block.events.resize(1 + event_bytes, 0);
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
        let after = |number| history.after(number).unwrap().unwrap().header.number;
        assert_eq!((after(0), after(1)), (1, 7));
    }

    #[test]
    fn large_blocks_are_dropped_by_size_and_a_reader_behind_them_is_told() {
        let mut history = History::default();
        add(&mut history, 1, 0);
        add(&mut history, 5, MAX_BYTES / 4);
        assert_eq!(history.blocks.keys().copied().collect::<Vec<_>>(), [0, 3, 4, 5]);
        assert_eq!(history.after(1).err(), Some(Missed));
        assert_eq!(history.with_events_after(2), Ok(Some(history.blocks[&3].hash)));
    }
}
