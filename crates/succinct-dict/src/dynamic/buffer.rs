//! The changes since the last rebuild, by their keys.

use crate::KeyType;
use crate::field::{ItemRef, Key, view};
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;
use std::ops::RangeBounds;

/// A hash table that is searched by borrowed keys, as the static structures are.
#[derive(Clone)]
pub(super) struct Buffer<K, C> {
    table: HashTable<(K, C)>,
    hasher: DefaultHashBuilder,
}

impl<K, C> Default for Buffer<K, C> {
    fn default() -> Self {
        Self { table: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

#[inline(always)]
fn hash<K: Key>(hasher: &DefaultHashBuilder, key: ItemRef<'_>) -> u64 {
    match key {
        ItemRef::Number(number) if K::TYPE == KeyType::U64 => hasher.hash_one(number as u64),
        ItemRef::Number(number) => hasher.hash_one(number),
        ItemRef::Bytes(bytes) => hasher.hash_one(bytes),
    }
}

impl<K: Key, C> Buffer<K, C> {
    pub fn len(&self) -> u64 {
        self.table.len() as u64
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    pub fn bit_len(&self) -> u64 {
        8 * self.table.allocation_size() as u64
    }

    #[inline(always)]
    pub fn get(&self, key: ItemRef<'_>) -> Option<&C> {
        let entry = self.table.find(hash::<K>(&self.hasher, key), |(other, _)| view(other) == key);
        entry.map(|(_, change)| change)
    }

    pub fn remove(&mut self, key: ItemRef<'_>) -> Option<C> {
        let hash = hash::<K>(&self.hasher, key);
        let entry = self.table.find_entry(hash, |(other, _)| view(other) == key).ok()?;
        Some(entry.remove().0.1)
    }

    /// Adds a key that is not there.
    pub fn insert(&mut self, key: K, change: C) {
        let hash = |key: &K| hash::<K>(&self.hasher, view(key));
        self.table.insert_unique(hash(&key), (key, change), |(key, _)| hash(key));
    }

    /// The changes within `range`, in ascending order of their keys.
    pub fn sorted(&self, range: impl RangeBounds<K>) -> Vec<&(K, C)> {
        let mut changes = Vec::from_iter(self.table.iter().filter(|(key, _)| range.contains(key)));
        changes.sort_unstable_by_key(|(key, _)| key);
        changes
    }
}
