//! The keys of a set or a map, of any type.

use std::any::Any;
use std::cmp::Ordering;
use std::ops::Range;

use key_forms::Key;
use succinct_dict::{Hashed, Set, WideHashed, WideSet};

use crate::bytes::FileBytes;
use crate::column::Column;
use crate::interface::{AnyHashed, KeySet};
use crate::stored_key::StoredKey;

/// `set`, if its keys are of type `N`.
fn with_keys_of<N: StoredKey>(set: &dyn Any) -> Option<&WideSet<N, FileBytes>> {
    set.downcast_ref()
}

impl<K: StoredKey> KeySet for WideSet<K, FileBytes> {
    #[inline]
    fn as_u64_set(&self) -> Option<&Set<FileBytes>> {
        with_keys_of::<u64>(self).map(WideSet::as_set)
    }

    fn contains(&self, key: &Key) -> bool {
        K::from_key(key, self.key_bits()).is_some_and(|key| self.contains(key.borrowed()))
    }

    fn hash(&self, key: &Key) -> AnyHashed {
        let hashed = if let Some(set) = with_keys_of::<u64>(self) {
            key.to_number().map(|key| set.hash(key))
        } else if let Some(set) = with_keys_of::<u128>(self) {
            key.to_number().map(|key| set.hash(key))
        } else {
            let Some(key) = K::from_key(key, self.key_bits()) else { return AnyHashed::Outside };
            return self
                .key_number(key.borrowed())
                .map_or(AnyHashed::UnnumberedNonKey, AnyHashed::Key);
        };
        match hashed {
            Some(WideHashed::Key(number)) => AnyHashed::Key(number),
            Some(WideHashed::NonKey(number)) => AnyHashed::NonKey(number),
            _ => AnyHashed::Outside,
        }
    }

    fn contains_many(&self, queries: Column<'_>) -> Vec<bool> {
        let bits = self.key_bits();
        match self.as_u64_set() {
            Some(set) => {
                queries.narrow_answers(|_| false, |keys, out| set.contains_many(keys, out))
            }
            None => queries.answers(bits, |_| false, |keys, out| self.contains_many(keys, out)),
        }
    }

    fn hash_many(&self, queries: Column<'_>) -> Vec<AnyHashed> {
        let Some(set) = self.as_u64_set() else {
            let hash =
                |at| queries.key(at).map_or(AnyHashed::Outside, |key| KeySet::hash(self, &key));
            return (0..queries.items.len()).map(hash).collect();
        };
        let hashes =
            queries.narrow_answers(|_| Hashed::Outside, |keys, out| set.hash_many(keys, out));
        let widened = |hashed: Hashed| {
            let non_key = hashed.non_key().map(|number| AnyHashed::NonKey(number.into()));
            hashed.key().map(AnyHashed::Key).or(non_key).unwrap_or(AnyHashed::Outside)
        };
        hashes.into_iter().map(widened).collect()
    }

    fn rank_many(&self, queries: Column<'_>) -> Vec<u64> {
        let beyond = |side| if side == Ordering::Less { 0 } else { self.len() };
        match self.as_u64_set() {
            Some(set) => queries.narrow_answers(beyond, |keys, out| set.rank_many(keys, out)),
            None => queries.answers(self.key_bits(), beyond, |keys: &[K], out| {
                keys.iter().zip(out).for_each(|(key, rank)| *rank = self.rank(key.borrowed()));
            }),
        }
    }

    fn select_many(&self, ranks: &[u64]) -> Option<Vec<Key>> {
        let Some(set) = self.as_u64_set() else {
            return ranks.iter().map(|&rank| self.select(rank).map(K::into_key)).collect();
        };
        let mut keys = vec![None; ranks.len()];
        set.select_many(ranks, &mut keys);
        keys.into_iter().map(|key| key.map(u64::into_key)).collect()
    }

    fn select_range(&self, ranks: Range<u64>) -> Vec<Key> {
        let Some(first) = self.select(ranks.start) else { return Vec::new() };
        let len = usize::try_from(ranks.end.saturating_sub(ranks.start)).unwrap_or(usize::MAX);
        match (self.as_u64_set(), first.clone().into_key().to_number::<u64>()) {
            (Some(set), Some(first)) => set.range(first..).take(len).map(u64::into_key).collect(),
            _ => self.range(first..).take(len).map(K::into_key).collect(),
        }
    }
}
