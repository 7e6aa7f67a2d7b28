//! Typed access to storage.

use crate::storage::{PRIVATE, Storage};
use gprimitives::ActorId;
use parity_scale_codec::{Decode, DecodeAll, Encode};
use sp_core::{blake2_128, twox_128};
use std::{marker::PhantomData, sync::OnceLock};

/// One of a pallet's storage items: a map from `K`, or a single value if `K` is `()`.
pub struct Item<K, V> {
    /// None if it is the engine's own.
    pallet: Option<&'static str>,
    name: &'static str,
    prefix: OnceLock<Vec<u8>>,
    types: PhantomData<fn(K) -> V>,
}

/// An address as the key of a map that hashes its keys. Gear's own maps do not.
#[derive(Encode, Decode)]
pub struct Hashed([u8; 16], ActorId);

impl From<ActorId> for Hashed {
    fn from(id: ActorId) -> Self {
        Self(blake2_128(id.as_ref()), id)
    }
}

impl<K: Encode + Decode, V: Encode + Decode> Item<K, V> {
    /// The item that Vara has under these names.
    pub const fn new(pallet: &'static str, name: &'static str) -> Self {
        Self { pallet: Some(pallet), name, prefix: OnceLock::new(), types: PhantomData }
    }

    pub(crate) const fn private(name: &'static str) -> Self {
        Self { pallet: None, name, prefix: OnceLock::new(), types: PhantomData }
    }

    /// What all its keys start with.
    pub fn prefix(&self) -> &[u8] {
        self.prefix.get_or_init(|| match self.pallet {
            Some(pallet) => [pallet, self.name].map(|name| twox_128(name.as_bytes())).concat(),
            None => [PRIVATE, self.name.as_bytes(), b":"].concat(),
        })
    }

    /// The storage key of an entry or, given the first part of a key, what such keys start with.
    pub(crate) fn key(&self, key: impl Encode) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.prefix().len() + key.size_hint());
        bytes.extend_from_slice(self.prefix());
        key.encode_to(&mut bytes);
        bytes
    }

    fn decode<T: Decode>(&self, storage: &Storage, mut bytes: &[u8]) -> Option<T> {
        let (pallet, name) = (self.pallet.unwrap_or("Gearkit"), self.name);
        let unknown = |_| storage.raise(format!("{pallet}.{name} does not have Gear 2.0's layout"));
        T::decode_all(&mut bytes).map_err(unknown).ok()
    }

    /// The entry under `key`.
    pub fn get(&self, storage: &Storage, key: K) -> Option<V> {
        self.decode(storage, &storage.get(&self.key(key))?)
    }

    /// Whether there is one.
    pub fn contains(&self, storage: &Storage, key: K) -> bool {
        storage.get(&self.key(key)).is_some()
    }

    /// Writes it.
    pub fn set(&self, storage: &mut Storage, key: K, value: &V) {
        storage.set(self.key(key), value.encode().into());
    }

    /// Removes it.
    pub fn remove(&self, storage: &mut Storage, key: K) {
        storage.remove(self.key(key));
    }

    /// Removes it, and returns it.
    pub fn take(&self, storage: &mut Storage, key: K) -> Option<V> {
        let key = self.key(key);
        let value = self.decode(storage, &storage.get(&key)?);
        storage.remove(key);
        value
    }

    /// The first `count` keys whose first part is `start`, in the order of their bytes.
    pub fn keys(&self, storage: &Storage, start: impl Encode, count: usize) -> Vec<K> {
        let keys = storage.keys(&self.key(start), None, count);
        keys.iter().filter_map(|key| self.decode(storage, &key[self.prefix().len()..])).collect()
    }
}
