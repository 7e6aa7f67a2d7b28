//! Storage at a block: the entries that the block itself holds, over the engine's.

use crate::{block::Block, history::History};
use gearkit_chain::engine::Item;
use gsdk::ext::sp_core::twox_64;
use parity_scale_codec::{Compact, Decode, Encode};

/// How many blocks' hashes Vara keeps, besides the first one's.
const KEPT_HASHES: u32 = 2_400;

type Read = fn(&Block) -> Vec<u8>;

static OWN: [(Item<(), ()>, Read); 6] = [
    (Item::new("System", "Events"), |block| block.events.clone()),
    (Item::new("System", "EventCount"), |block| {
        Compact::<u32>::decode(&mut &block.events[..]).map_or(0, |count| count.0).encode()
    }),
    (Item::new("System", "Number"), |block| block.number().encode()),
    (Item::new("System", "ParentHash"), |block| block.header.parent_hash.encode()),
    (Item::new("Timestamp", "Now"), |block| block.timestamp.encode()),
    (Item::new("Gear", "BlockNumber"), |block| block.gear_height.encode()),
];
static HASHES: Item<(), ()> = Item::new("System", "BlockHash");

pub fn is_events(key: &[u8]) -> bool {
    key == OWN[0].0.prefix()
}

fn hash_key(number: u32) -> Vec<u8> {
    [HASHES.prefix(), &twox_64(&number.to_le_bytes()), &number.to_le_bytes()].concat()
}

fn hash_seen_by(block: &Block, history: &History, number: u32) -> Option<Vec<u8>> {
    let age = block.number().checked_sub(number)?;
    let is_kept = age > 0 && (number == 0 || age <= KEPT_HASHES);
    Some(history.by_number(number).filter(|_| is_kept)?.hash.encode())
}

/// The value under `key`, if that is not the engine's to give.
pub fn of_block(block: &Block, history: &History, key: &[u8]) -> Option<Vec<u8>> {
    if let Some((_, read)) = OWN.iter().find(|(item, _)| item.prefix() == key) {
        return Some(read(block));
    }
    let number = u32::from_le_bytes(*key.strip_prefix(HASHES.prefix())?.last_chunk()?);
    hash_seen_by(block, history, number).filter(|_| key == hash_key(number))
}

/// The keys that start with `prefix`, of those that [`of_block`] has.
pub fn keys_of_block(block: &Block, history: &History, prefix: &[u8]) -> Vec<Vec<u8>> {
    let mut keys: Vec<_> = OWN.iter().map(|(item, _)| item.prefix().to_vec()).collect();
    if prefix.starts_with(HASHES.prefix()) || HASHES.prefix().starts_with(prefix) {
        let numbers = block.number().saturating_sub(KEPT_HASHES).max(1)..block.number();
        let is_kept = |number: &u32| hash_seen_by(block, history, *number).is_some();
        keys.extend(numbers.chain([0]).filter(is_kept).map(hash_key));
    }
    keys.retain(|key| key.starts_with(prefix));
    keys
}
