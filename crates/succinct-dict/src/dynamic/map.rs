//! A map with changes. The buffer holds the new value of a key, or nothing if the key has gone.

use super::frozen::{Frozen, Rebuild};
use crate::field::{ItemRef, Key, Value, Viewed, owned, view};
use crate::{Dynamic, InputError, MapIter, WideMap};
use sorted_merge::{Met, Pairs, step};
use std::iter;
use std::ops::RangeBounds;

impl<K: Key, V: Value> Frozen for WideMap<K, V> {}

impl<K: Key, V: Value> Rebuild for WideMap<K, V> {
    type Key = K;
    type Change = Option<V>;

    fn key_count(&self) -> u64 {
        self.len()
    }

    fn bit_len(&self) -> u64 {
        8 * self.raw().len() as u64
    }

    fn item_lens(&self) -> [Option<usize>; 2] {
        let value_len = self.values().next().and_then(|value| match value.view() {
            ItemRef::Bytes(bytes) => Some(bytes.len()),
            ItemRef::Number(_) => None,
        });
        [self.keys().key_len(), value_len]
    }

    fn with_changes(&self, changes: &[&(K, Option<V>)]) -> Result<Self, InputError> {
        let added = changes.iter().filter_map(|(key, value)| Some((key, value.as_ref()?)));
        let mut stream = self.options_with_room_for(added)?.stream();
        changed(self.iter(), changes.to_vec())
            .try_for_each(|(key, value)| stream.push(key, owned(value)))?;
        stream.finish()
    }
}

impl<K: Key, V: Value> Dynamic<WideMap<K, V>> {
    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: K::Ref<'_>) -> Option<V::Ref<'_>> {
        match self.buffer.get(key.view()) {
            Some(change) => change.as_ref().map(V::borrowed),
            None => self.frozen.get(key),
        }
    }

    /// Whether `key` has a value.
    #[inline]
    pub fn contains_key(&self, key: K::Ref<'_>) -> bool {
        self.buffer.get(key.view()).map_or_else(|| self.frozen.contains_key(key), Option::is_some)
    }

    /// Gives `key` this `value`, and returns the one that it had. Where [`set`](WideMap::set) can
    /// do that in place, it takes no room in the buffer.
    ///
    /// # Errors
    /// If a byte string has another length than the others, the map has labels but none for the
    /// value, or a [`rebuild`](Self::rebuild) fails. The map then stays as it was.
    pub fn insert(&mut self, key: K, value: V) -> Result<Option<V>, InputError> {
        let item_lens = [
            self.checked_len::<K>(self.item_lens[0], view(&key))?,
            self.checked_len::<V>(self.item_lens[1], view(&value))?,
        ];
        self.frozen.check_label(self.insertions, &key, &value)?;
        self.make_room()?;
        let (previous, is_frozen) = self.take_value(key.borrowed());
        if !is_frozen || self.frozen.set(key.borrowed(), value.borrowed()).is_err() {
            self.buffer.insert(key, Some(value));
        }
        self.len = self.len.saturating_add(previous.is_none().into());
        (self.item_lens, self.insertions) = (item_lens, self.insertions + 1);
        Ok(previous)
    }

    /// Takes `key` out, and returns the value that it had.
    ///
    /// # Errors
    /// If a [`rebuild`](Self::rebuild) fails. The map then stays as it was.
    pub fn remove(&mut self, key: K::Ref<'_>) -> Result<Option<V>, InputError> {
        self.make_room()?;
        let (previous, is_frozen) = self.take_value(key);
        if is_frozen {
            self.buffer.insert(owned(key), None);
        }
        self.len = self.len.saturating_sub(previous.is_some().into());
        Ok(previous)
    }

    /// Takes `key` out of the buffer. Returns the value that it had, and whether the static map has it.
    fn take_value(&mut self, key: K::Ref<'_>) -> (Option<V>, bool) {
        let frozen = self.frozen.get(key);
        (self.buffer.remove(key.view()).unwrap_or_else(|| frozen.map(owned)), frozen.is_some())
    }

    /// The pairs in ascending order of their keys. It first sorts the buffer.
    pub fn iter(&self) -> impl Iterator<Item = (K, V::Ref<'_>)> + Clone {
        self.range(..)
    }

    /// The pairs whose keys are within `range`, in ascending order. It first looks through the
    /// whole buffer.
    pub fn range(
        &self,
        range: impl RangeBounds<K>,
    ) -> impl Iterator<Item = (K, V::Ref<'_>)> + Clone {
        let bounds = (range.start_bound(), range.end_bound());
        changed(self.frozen.range(bounds), self.buffer.sorted(bounds))
    }
}

/// The `frozen` pairs, with `changes` made to them.
fn changed<'a, K: Key, V: Value>(
    frozen: MapIter<'a, K, V>,
    changes: Vec<&'a (K, Option<V>)>,
) -> impl Iterator<Item = (K, V::Ref<'a>)> + Clone {
    let mut frozen = Pairs::new(frozen);
    let mut changes = Pairs::new(changes.into_iter().map(|(key, value)| (key.clone(), value)));
    iter::from_fn(move || {
        loop {
            match step(&mut frozen, &mut changes)? {
                Met::Left(pair) => return Some(pair),
                Met::Right((key, Some(value))) | Met::Both(_, (key, Some(value))) => {
                    return Some((key, value.borrowed()));
                }
                Met::Right((_, None)) | Met::Both(_, (_, None)) => {}
            }
        }
    })
}
