//! What a merge asks of its sources.

/// A place among strictly ascending keys. Its *head* is the run of keys that comes next.
pub trait Cursor {
    /// What the keys are.
    type Key: Ord;
    /// What stands for keys that were taken: a run, a key, or a key with its value.
    type Taken;

    /// The first key of the head, and how many keys that has, unless all are taken.
    fn head(&mut self) -> Option<(&Self::Key, u64)>;

    /// Removes the first `count` keys of the head that was just shown: at least one, at most all.
    fn take(&mut self, count: u64) -> Option<Self::Taken>;

    /// How far `to` lies above the smaller `from`. The default suits a head that is always one key.
    #[inline(always)]
    fn distance(from: &Self::Key, to: &Self::Key) -> u64 {
        let _ = (from, to);
        1
    }
}

/// A cursor in a set that has an index.
pub trait Searchable: Cursor {
    /// The number of keys of the whole set.
    fn total(&self) -> u64;

    /// About how many keys the cursor passes in the time of one lookup.
    fn lookup_cost(&self) -> u64 {
        8
    }

    /// Sets `found[i]` to whether the whole set has `keys[i]`, each of which was taken singly.
    fn contains_many(&self, keys: &[Self::Taken], found: &mut [bool]);

    /// Drops all keys below `key`, so that the head begins with its successor or later.
    fn seek(&mut self, key: &Self::Key);
}
