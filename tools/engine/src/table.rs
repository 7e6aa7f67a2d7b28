//! The one container of the state.

use rpds::RedBlackTreeMapSync;
use std::ops::RangeBounds;

/// An ordered map whose clones share every entry that neither has changed.
pub struct Table<K: Ord, V>(RedBlackTreeMapSync<K, V>);

impl<K: Ord, V> Default for Table<K, V> {
    fn default() -> Self {
        Self(RedBlackTreeMapSync::new_sync())
    }
}

impl<K: Ord, V> Clone for Table<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: Ord + Clone, V> Table<K, V> {
    pub fn get(&self, key: &K) -> Option<&V> {
        self.0.get(key)
    }

    pub fn contains(&self, key: &K) -> bool {
        self.0.contains_key(key)
    }

    pub fn insert(&mut self, key: K, value: V) {
        self.0.insert_mut(key, value);
    }

    pub fn remove(&mut self, key: &K) {
        self.0.remove_mut(key);
    }

    pub fn len(&self) -> usize {
        self.0.size()
    }

    pub fn first_key(&self) -> Option<K> {
        self.0.first().map(|(key, _)| key.clone())
    }

    pub fn last_key(&self) -> Option<K> {
        self.0.last().map(|(key, _)| key.clone())
    }

    pub fn range(&self, keys: impl RangeBounds<K>) -> impl Iterator<Item = (&K, &V)> {
        self.0.range(keys)
    }

    pub fn keys_in(&self, keys: impl RangeBounds<K>) -> Vec<K> {
        self.range(keys).map(|(key, _)| key.clone()).collect()
    }
}

impl<K: Ord + Clone, V: Clone> Table<K, V> {
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        self.0.get_mut(key)
    }

    pub fn take(&mut self, key: &K) -> Option<V> {
        let value = self.get(key)?.clone();
        self.remove(key);
        Some(value)
    }
}
