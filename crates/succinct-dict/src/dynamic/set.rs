//! A set with changes. The buffer holds the keys that have come or gone, so the set is the
//! symmetric difference of the two parts.

use super::frozen::{Frozen, Rebuild};
use crate::field::{Field, Key, Viewed, owned};
use crate::{BuildError, Dynamic, InputError, Set, WideSet};
use sorted_merge::{Met, Pairs, step};
use std::iter;
use std::ops::RangeBounds;

/// Makes a set with changes of a static `$set`, whose one length of keys `$key_len` tells.
macro_rules! dynamic_set {
    ([$($generics:tt)*] $set:ty, $key:ty, $query:ty, $key_len:expr) => {
        impl<$($generics)*> Frozen for $set {}

        impl<$($generics)*> Rebuild for $set {
            type Key = $key;
            type Change = ();

            fn key_count(&self) -> u64 {
                self.len()
            }

            fn bit_len(&self) -> u64 {
                8 * self.raw().len() as u64
            }

            fn rebuilding_work(&self) -> u64 {
                self.len().min(self.bit_len())
            }

            fn item_lens(&self) -> [Option<usize>; 2] {
                [$key_len(self), None]
            }

            fn with_changes(&self, changes: &[&($key, ())]) -> Result<Self, InputError> {
                let changed = Self::builder().build(changes.iter().map(|(key, ())| key).cloned())?;
                let options = Self::builder().layout(self.layout());
                options.build_combined(self.symmetric_difference(&changed)).map_err(Into::into)
            }
        }

        impl<$($generics)*> Dynamic<$set> {
            /// Whether `key` is in the set.
            #[inline]
            pub fn contains(&self, key: $query) -> bool {
                self.buffer.get(key.view()).is_some() != self.frozen.contains(key)
            }

            /// Adds `key`, and says whether it is new.
            ///
            /// # Errors
            /// If a byte string has another length than the others, the set would hold all 2^64
            /// numbers, or a [`rebuild`](Self::rebuild) fails. The set then stays as it was.
            pub fn insert(&mut self, key: $key) -> Result<bool, InputError> {
                let key_len = self.checked_len::<$key>(self.item_lens[0], key.borrowed().view())?;
                let is_new = !self.contains(key.borrowed());
                if is_new {
                    let len = self.len.checked_add(1).ok_or(BuildError::EveryNumber)?;
                    self.toggle(key.borrowed())?;
                    (self.len, self.item_lens[0]) = (len, key_len);
                }
                self.insertions += 1;
                Ok(is_new)
            }

            /// Takes `key` out, and says whether it was there.
            ///
            /// # Errors
            /// If a [`rebuild`](Self::rebuild) fails. The set then stays as it was.
            pub fn remove(&mut self, key: $query) -> Result<bool, InputError> {
                let was_there = self.contains(key);
                if was_there {
                    self.toggle(key)?;
                    self.len = self.len.saturating_sub(1);
                }
                Ok(was_there)
            }

            fn toggle(&mut self, key: $query) -> Result<(), InputError> {
                if self.buffer.remove(key.view()).is_none() {
                    self.make_room()?;
                    self.buffer.insert(owned(key), ());
                }
                Ok(())
            }

            /// The keys in ascending order. It first sorts the buffer.
            pub fn iter(&self) -> impl Iterator<Item = $key> + Clone {
                self.range(..)
            }

            /// The keys within `range` in ascending order. It first looks through the whole buffer.
            pub fn range(&self, range: impl RangeBounds<$key>) -> impl Iterator<Item = $key> + Clone {
                let bounds = (range.start_bound(), range.end_bound());
                toggled(self.frozen.range(bounds), self.buffer.sorted(bounds))
            }
        }
    };
}

dynamic_set!([] Set, u64, u64, |_| None);
dynamic_set!([K: Key] WideSet<K>, K, K::Ref<'_>, WideSet::key_len);

/// The keys that are either `frozen` or among `changes`.
fn toggled<K: Key>(
    frozen: impl Iterator<Item = K> + Clone,
    changes: Vec<&(K, ())>,
) -> impl Iterator<Item = K> + Clone {
    let mut frozen = Pairs::new(frozen.map(|key| (key, ())));
    let mut changes = Pairs::new(changes.into_iter().cloned());
    iter::from_fn(move || {
        loop {
            if let Met::Left((key, ())) | Met::Right((key, ())) = step(&mut frozen, &mut changes)? {
                return Some(key);
            }
        }
    })
}
