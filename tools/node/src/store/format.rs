//! Format 1 of a saved chain: three redb tables. Any change here needs a new version.

use crate::block::{Change, Record};
use gearkit_chain::engine::Slot;
use parity_scale_codec::{Decode, Encode};
use redb::TableDefinition;

/// One [`About`].
pub const ABOUT: TableDefinition<(), &[u8]> = TableDefinition::new("about");
/// The last block's storage, as [`encode_slot`] has it.
pub const STATE: TableDefinition<&[u8], &[u8]> = TableDefinition::new("state");
/// The history, by number: each a [`SavedBlock`].
pub const BLOCKS: TableDefinition<u32, &[u8]> = TableDefinition::new("blocks");

/// A message changes a few bytes of each page that it writes, so pages are compared in parts.
const PART_BYTES: usize = 128;

pub type SavedBlock = (Record, Vec<Undo>);

#[derive(Clone, Copy, Encode, Decode)]
pub struct About {
    pub seed: u64,
    /// The number and the hash of the block that it is a fork of.
    pub fork: Option<(u32, [u8; 32])>,
    /// The history's.
    pub horizon: u32,
}

/// How to get an entry back to what it was before a block.
#[derive(Encode, Decode)]
pub struct Undo {
    key: Vec<u8>,
    before: Before,
}

#[derive(Encode, Decode)]
enum Before {
    Whole(Option<Vec<u8>>),
    /// It was as long, and had these bytes at these offsets.
    Parts(Vec<(u32, Vec<u8>)>),
}

/// None for a slot that is not stored.
pub fn encode_slot(slot: &Slot) -> Option<Vec<u8>> {
    match slot {
        Slot::Vacant => None,
        Slot::Erased => Some(Vec::new()),
        Slot::Filled(value) => Some([&[1][..], value].concat()),
    }
}

pub fn decode_slot(bytes: &[u8]) -> Slot {
    bytes.get(1..).map_or(Slot::Erased, |value| Slot::Filled(value.into()))
}

impl Undo {
    pub fn of(Change { key, before, after }: &Change) -> Self {
        let before = match (before, after) {
            (Slot::Filled(old), Slot::Filled(new)) if old.len() == new.len() => {
                let mut parts = Vec::new();
                for start in (0..old.len()).step_by(PART_BYTES) {
                    let part = start..old.len().min(start + PART_BYTES);
                    if old[part.clone()] != new[part.clone()] {
                        parts.push((start as u32, old[part].to_vec()));
                    }
                }
                Before::Parts(parts)
            }
            _ => Before::Whole(encode_slot(before)),
        };
        Self { key: key.clone(), before }
    }

    /// The change again, given what the entry was after it. None if the two do not fit.
    pub fn change(self, slot_after: impl FnOnce(&[u8]) -> Slot) -> Option<Change> {
        let after = slot_after(&self.key);
        let before = match (self.before, &after) {
            (Before::Whole(bytes), _) => bytes.map_or(Slot::Vacant, |bytes| decode_slot(&bytes)),
            (Before::Parts(parts), Slot::Filled(new)) => {
                let mut old = new.to_vec();
                for (start, part) in parts {
                    old.get_mut(start as usize..)?.get_mut(..part.len())?.copy_from_slice(&part);
                }
                Slot::Filled(old.into())
            }
            (Before::Parts(_), _) => return None,
        };
        Some(Change { key: self.key, before, after })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_change_is_undone_and_a_small_one_takes_little() {
        let page = |byte| Slot::Filled((0..1_000).map(|at| u8::from(at == byte)).collect());
        let empty = Slot::Filled([].into());
        let slots = [Slot::Vacant, Slot::Erased, empty, page(0), page(128), page(999)];
        for (before, after) in slots.iter().flat_map(|one| slots.iter().map(move |to| (one, to))) {
            let change = Change { key: vec![7], before: before.clone(), after: after.clone() };
            let bytes = Undo::of(&change).encode();
            let undo = Undo::decode(&mut &bytes[..]).unwrap();
            assert_eq!(&undo.change(|_| after.clone()).unwrap().before, before);
        }
        let change = Change { key: vec![7], before: page(1), after: page(2) };
        assert!(Undo::of(&change).encode().len() < 2 * PART_BYTES);
    }
}
