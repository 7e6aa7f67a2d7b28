//! Keeping a chain in a folder.

pub mod folder;
pub mod format;
pub mod reading;

use crate::block::{Block, Change, Record};
use anyhow::Result;
use folder::Folder;
use format::{ABOUT, About, BLOCKS, STATE, Undo, encode_slot};
use parity_scale_codec::Encode;
use redb::{Builder, Database};
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

/// The whole state is in memory anyway, so the cache serves only writes.
const CACHE_BYTES: usize = 8 << 20;

/// A block, and what it changed.
pub type Sealed = (Arc<Block>, Vec<Change>);

pub struct Store {
    database: Database,
    pub folder: Folder,
    about: About,
    /// The numbers of the blocks in the file.
    kept: BTreeSet<u32>,
    /// Those of them that have left the history, and go with the next write.
    stale: Vec<u32>,
}

fn builder() -> Builder {
    let mut builder = Database::builder();
    builder.set_cache_size(CACHE_BYTES);
    builder
}

impl Store {
    /// Saves a new chain. `first` are its first blocks, and `state` gives the entries that they have.
    pub fn create(
        folder: Folder,
        about: About,
        first: &[Arc<Block>],
        state: &[Change],
    ) -> Result<Self> {
        let database = builder().create(folder.draft()?)?;
        let mut store = Self { database, folder, about, kept: BTreeSet::new(), stale: Vec::new() };
        store.write(state.iter(), first.iter().map(|block| (&**block, &[][..])))?;
        store.folder.adopt_draft()?;
        Ok(store)
    }

    /// Goes on with a file that has been read, and has these blocks.
    pub fn reopen(folder: Folder, about: About, kept: BTreeSet<u32>) -> Result<Self> {
        Ok(Self {
            database: builder().open(folder.file())?,
            folder,
            about,
            kept,
            stale: Vec::new(),
        })
    }

    /// Saves all of these blocks or none, and returns once they are on the disk. Of a run of quiet
    /// blocks only the last is saved, so that skipping stays fast.
    pub fn save(&mut self, blocks: &[Sealed]) -> Result<()> {
        let last = blocks.last().map(|(block, _)| block.number());
        let saved =
            blocks.iter().filter(|(block, _)| !block.is_quiet || Some(block.number()) == last);
        let changes = blocks.iter().flat_map(|(_, changes)| changes);
        self.write(changes, saved.map(|(block, changes)| (&**block, &changes[..])))
    }

    /// Notes the blocks that have left the history, and where that now begins.
    pub fn forget(&mut self, numbers: Vec<u32>, horizon: u32) {
        self.stale.extend(numbers.into_iter().filter(|number| self.kept.remove(number)));
        self.about.horizon = horizon;
    }

    fn write<'a>(
        &mut self,
        changes: impl Iterator<Item = &'a Change>,
        blocks: impl Iterator<Item = (&'a Block, &'a [Change])>,
    ) -> Result<()> {
        let mut transaction = self.database.begin_write()?;
        // With one phase, redb takes a damaged last commit for an unfinished one, and drops it silently.
        transaction.set_two_phase_commit(true);
        {
            let mut latest = BTreeMap::new();
            latest.extend(changes.map(|change| (&change.key[..], &change.after)));
            let mut state = transaction.open_table(STATE)?;
            for (key, slot) in latest {
                match encode_slot(slot) {
                    Some(value) => state.insert(key, &value[..])?,
                    None => state.remove(key)?,
                };
            }
            let mut history = transaction.open_table(BLOCKS)?;
            for number in self.stale.drain(..) {
                history.remove(number)?;
            }
            for (block, changes) in blocks {
                let (record, undos): (&Record, Vec<_>) =
                    (block, changes.iter().map(Undo::of).collect());
                history.insert(block.number(), &(record, undos).encode()[..])?;
                self.kept.insert(block.number());
            }
            transaction.open_table(ABOUT)?.insert((), &self.about.encode()[..])?;
        }
        Ok(transaction.commit()?)
    }
}
