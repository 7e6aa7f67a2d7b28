//! Reading a saved chain without touching its file.

use super::format::{ABOUT, About, BLOCKS, STATE, SavedBlock, decode_slot};
use crate::block::Block;
use anyhow::{Context, Result, anyhow};
use gearkit_chain::engine::{Engine, RunSeed, Slot, Storage};
use parity_scale_codec::DecodeAll;
use redb::{Database, ReadableDatabase, ReadableTable, StorageBackend, backends::InMemoryBackend};
use std::{fs, panic::catch_unwind, path::Path};

pub const DAMAGED: &str = "it is damaged";

pub struct Saved {
    pub about: About,
    slots: Vec<(Vec<u8>, Slot)>,
    blocks: Vec<SavedBlock>,
}

impl Saved {
    /// redb writes to a file that it opens, and mends one that a killed node has left. So it is given
    /// a copy in memory, and a file that turns out to be damaged stays as it was.
    pub fn read(file: &Path) -> Result<Self> {
        let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
        let read = catch_unwind(|| Self::parse(bytes));
        read.unwrap_or_else(|_| Err(anyhow!("redb cannot make sense of it"))).context(DAMAGED)
    }

    fn parse(bytes: Vec<u8>) -> Result<Self> {
        let copy = InMemoryBackend::new();
        let filled = copy.set_len(bytes.len() as u64).and_then(|()| copy.write(0, &bytes));
        filled.map_err(|error| anyhow!("{error:?}"))?;
        drop(bytes);
        let mut builder = Database::builder();
        let builder = builder.set_cache_size(0).set_check_integrity_on_open(true);
        let database = builder.create_with_backend(copy)?;
        let tables = database.begin_read()?;

        let about = tables.open_table(ABOUT)?;
        let about = About::decode_all(&mut about.get(())?.context("it is empty")?.value())?;
        let (mut slots, mut blocks) = (Vec::new(), Vec::new());
        for entry in tables.open_table(STATE)?.iter()? {
            let (key, value) = entry?;
            slots.push((key.value().to_vec(), decode_slot(value.value())));
        }
        for entry in tables.open_table(BLOCKS)?.iter()? {
            blocks.push(SavedBlock::decode_all(&mut entry?.1.value())?);
        }
        let first = blocks.first().filter(|(first, _)| first.header.number == 0);
        first.context("it has no first block")?;
        Ok(Self { about, slots, blocks })
    }

    /// The history, oldest first. Each block's state is found by undoing those after it. `storage`
    /// is empty, or has a fork's source.
    pub fn into_blocks(self, mut storage: Storage, seed: u64) -> Result<Vec<Block>> {
        for (key, slot) in self.slots {
            storage.set_slot(key, slot);
        }
        let mut blocks = Vec::new();
        for (record, undos) in self.blocks.into_iter().rev() {
            let (height, time) = (record.gear_height, record.timestamp);
            let has_state = record.header.number >= self.about.horizon;
            let chain =
                has_state.then(|| Engine::resume(storage.clone(), height, time, RunSeed(seed)));
            let changes = undos.into_iter().map(|undo| undo.change(|key| storage.slot(key)));
            let changes: Vec<_> = changes.collect::<Option<_>>().context(DAMAGED)?;
            blocks.push(Block::new(record, chain, &changes));
            for change in changes {
                storage.set_slot(change.key, change.before);
            }
        }
        blocks.reverse();
        Ok(blocks)
    }
}
