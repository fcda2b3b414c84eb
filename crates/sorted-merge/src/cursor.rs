//! What a merge asks of its sources.

/// A source of strictly ascending keys that can be looked at before they are taken. Its *head* is
/// what comes next: one key, or a run of consecutive ones.
pub trait Cursor {
    /// What the keys are.
    type Key: Ord;
    /// What stands for keys that were taken: a run, a key, or a key with its value.
    type Taken;

    /// The first key of the head and the head's number of keys, or `None` at the end.
    fn head(&mut self) -> Option<(&Self::Key, u64)>;

    /// Removes the first `count` keys of the head that was just shown: at least one, at most all.
    /// It returns `None` only if there is no head.
    fn take(&mut self, count: u64) -> Option<Self::Taken>;

    /// How far `to` lies above the smaller `from`. The default suits a head that is always one key.
    #[inline(always)]
    fn distance(from: &Self::Key, to: &Self::Key) -> u64 {
        let _ = (from, to);
        1
    }
}

/// A cursor that can skip ahead and look keys up, as one in an indexed set can.
pub trait Searchable: Cursor {
    /// The number of keys of the whole set, taken ones included.
    fn total(&self) -> u64;

    /// About how many keys the cursor passes in the time of one lookup.
    fn lookup_cost(&self) -> u64 {
        8
    }

    /// Sets `found[i]` to whether the whole set has `keys[i]`, each of which was taken singly.
    fn contains_many(&self, keys: &[Self::Taken], found: &mut [bool]);

    /// Drops all keys below `key`.
    fn seek(&mut self, key: &Self::Key);
}
