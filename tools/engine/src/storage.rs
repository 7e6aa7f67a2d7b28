//! The one container of the state: bytes under keys, as on Vara.

use crate::source::{Cached, Source};
use rpds::{ListSync, RedBlackTreeMapSync};
use std::{
    ops::Bound,
    sync::{Arc, OnceLock},
};

/// What starts the keys that Vara does not have. They are not listed, and not looked for in a source.
pub const PRIVATE: &[u8] = b":gearkit:";

/// Why a read had no answer. It is set once, and shared by the copies that one job makes.
pub(crate) type Alarm = Option<Arc<OnceLock<String>>>;

/// What a storage itself holds under a key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Nothing, so a fork has what its source has.
    Vacant,
    /// A fork has removed what its source may have.
    Erased,
    /// A value.
    Filled(Arc<[u8]>),
}

/// An ordered map whose clones share every entry that neither has changed.
#[derive(Clone)]
pub struct Storage {
    slots: RedBlackTreeMapSync<Vec<u8>, Slot>,
    source: Option<Arc<Cached>>,
    written: Option<ListSync<Vec<u8>>>,
    pub(crate) alarm: Alarm,
}

impl Default for Storage {
    fn default() -> Self {
        Self { slots: RedBlackTreeMapSync::new_sync(), source: None, written: None, alarm: None }
    }
}

impl Storage {
    /// One that has what `source` has, and reads that when it is first needed.
    pub fn over(source: Arc<dyn Source>) -> Self {
        Self { source: Some(Arc::new(Cached::new(source))), ..Self::default() }
    }

    /// Whether it has a source, so that a read can be slow, or fail.
    pub fn is_fork(&self) -> bool {
        self.source.is_some()
    }

    fn source_of(&self, key: &[u8]) -> Option<&Cached> {
        self.source.as_deref().filter(|_| !key.starts_with(PRIVATE))
    }

    /// Reads go on with no answer, because the executor cannot be stopped from inside a page fault.
    /// Whoever set the alarm then drops the result.
    fn ask<T: Default>(&self, read: impl FnOnce() -> Result<T, String>) -> T {
        if self.alarm.as_ref().is_some_and(|alarm| alarm.get().is_some()) {
            return T::default();
        }
        read().map_err(|cause| self.raise(cause)).unwrap_or_default()
    }

    pub(crate) fn raise(&self, cause: String) {
        if let Some(alarm) = &self.alarm {
            alarm.get_or_init(|| cause);
        }
    }

    /// The value under `key`.
    pub fn get(&self, key: &[u8]) -> Option<Arc<[u8]>> {
        match self.slot(key) {
            Slot::Filled(value) => Some(value),
            Slot::Erased => None,
            Slot::Vacant => self.source_of(key).and_then(|source| self.ask(|| source.get(key))),
        }
    }

    /// Puts `value` under `key`.
    pub fn set(&mut self, key: Vec<u8>, value: Arc<[u8]>) {
        self.set_slot(key, Slot::Filled(value));
    }

    /// Leaves `key` with no value.
    pub fn remove(&mut self, key: Vec<u8>) {
        let hides = self.source_of(&key).is_some_and(|source| !source.is_known_to_lack(&key));
        self.set_slot(key, if hides { Slot::Erased } else { Slot::Vacant });
    }

    /// The first `count` keys that start with `prefix` and come after `after`, in order.
    pub fn keys(&self, prefix: &[u8], after: Option<&[u8]>, count: usize) -> Vec<Vec<u8>> {
        let after = after.filter(|after| *after >= prefix);
        let from = after.map_or(Bound::Included(prefix), Bound::Excluded);
        let is_shown = |key: &[u8]| prefix.starts_with(PRIVATE) || !key.starts_with(PRIVATE);
        let mut keys: Vec<_> = (self.slots.range::<[u8], _>((from, Bound::Unbounded)))
            .take_while(|(key, _)| key.starts_with(prefix))
            .filter(|(key, slot)| matches!(slot, Slot::Filled(_)) && is_shown(key))
            .take(count)
            .map(|(key, _)| key.clone())
            .collect();
        if let Some(source) = self.source_of(prefix) {
            let is_inherited = |key: &[u8]| !self.slots.contains_key(key);
            keys.extend(self.ask(|| source.keys(prefix, after, count, is_inherited)));
            keys.sort_unstable();
            keys.truncate(count);
        }
        keys
    }

    /// What it holds itself under `key`.
    pub fn slot(&self, key: &[u8]) -> Slot {
        self.slots.get(key).cloned().unwrap_or(Slot::Vacant)
    }

    /// Puts back what [`slot`](Self::slot) gave.
    pub fn set_slot(&mut self, key: Vec<u8>, slot: Slot) {
        if let Some(written) = &mut self.written {
            written.push_front_mut(key.clone());
        }
        match slot {
            Slot::Vacant => _ = self.slots.remove_mut(&key),
            slot => self.slots.insert_mut(key, slot),
        }
    }

    /// The keys that have been written since the last call, in order. Before the first, none are noted.
    pub fn take_written(&mut self) -> Vec<Vec<u8>> {
        let written = self.written.replace(ListSync::new_sync());
        let mut keys: Vec<_> = written.iter().flatten().cloned().collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    /// The keys whose slots differ from `other`'s. It looks at all of both.
    pub fn differences(&self, other: &Self) -> Vec<Vec<u8>> {
        let is_same = |own: &Slot, theirs: &Slot| std::ptr::eq(own, theirs) || own == theirs;
        let changed = self
            .slots
            .iter()
            .filter(|(key, own)| !other.slots.get(*key).is_some_and(|theirs| is_same(own, theirs)));
        let gone = other.slots.keys().filter(|key| !self.slots.contains_key(*key));
        changed.map(|(key, _)| key).chain(gone).cloned().collect()
    }
}
