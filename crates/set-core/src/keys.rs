//! The sorted keys that the encoders read: a slice, or a stream that was packed as it came.

mod spool;

use alloc::{borrow::Cow, vec::Vec};
use spool::{CHUNK_KEYS, Spool, breaks};

/// Keys are held as they are up to this many (8 MiB). Encoders load no more at once.
pub const LOAD_KEYS: u64 = 1 << 20;
static_assertions::const_assert_eq!(LOAD_KEYS % CHUNK_KEYS, 0);

/// Collects strictly ascending keys. Many of them take about as much memory as their finished set.
#[derive(Debug, Default)]
pub struct KeyStore {
    spool: Spool,
    /// The keys after those of the spool.
    recent: Vec<u64>,
    largest: Option<u64>,
}

impl KeyStore {
    /// The last key that was added.
    #[inline]
    pub fn largest(&self) -> Option<u64> {
        self.largest
    }

    /// Adds `key` if it is above all before it.
    #[inline]
    pub fn push(&mut self, key: u64) {
        if self.largest.is_some_and(|largest| key <= largest) {
            return;
        }
        self.largest = Some(key);
        if self.recent.len() as u64 == LOAD_KEYS {
            self.pack();
        }
        self.recent.push(key);
    }

    #[cold]
    fn pack(&mut self) {
        self.spool.extend(&self.recent);
        self.recent.clear();
    }

    /// All keys. The store takes no more afterwards.
    pub fn finish(&mut self) -> Keys<'_> {
        self.largest = Some(u64::MAX);
        if self.spool.len() == 0 {
            return Keys::Slice(&self.recent);
        }
        self.pack();
        self.recent = Vec::new();
        Keys::Spooled { spool: &self.spool, start: 0, end: self.spool.len() }
    }
}

/// Strictly ascending keys. Indices count from the first; the keys keep their values.
///
/// Reading a spooled key unpacks a few thousand, so an encoder splits keys until at most
/// [`LOAD_KEYS`] are left, and then [loads](Self::load) them. As with a slice, an index that is out of
/// range is a fault of the caller, and may panic.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Keys<'a> {
    /// Keys that are held as they are.
    Slice(&'a [u64]),
    /// Keys that a [`KeyStore`] has packed.
    #[non_exhaustive]
    Spooled {
        /// All of the store's keys.
        spool: &'a Spool,
        /// The index among them of the first of these.
        start: u64,
        /// The index after the last.
        end: u64,
    },
}

impl<'a> Keys<'a> {
    /// The number of keys.
    #[inline]
    pub fn len(self) -> u64 {
        match self {
            Self::Slice(keys) => keys.len() as u64,
            Self::Spooled { start, end, .. } => end - start,
        }
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The largest key.
    pub fn largest(self) -> Option<u64> {
        self.len().checked_sub(1).map(|index| self.get(index))
    }

    /// Key number `index`.
    #[inline]
    pub fn get(self, index: u64) -> u64 {
        match self {
            Self::Slice(keys) => keys[index as usize],
            Self::Spooled { spool, start, .. } => spool.get(start + index),
        }
    }

    /// The number of keys that are at most `x`.
    #[inline]
    pub fn count_up_to(self, x: u64) -> u64 {
        match self {
            Self::Slice(keys) => keys.partition_point(|&key| key <= x) as u64,
            Self::Spooled { spool, start, end } => spool.count_up_to(x, start..end),
        }
    }

    /// The first `index` keys, and the rest.
    #[inline]
    pub fn split_at(self, index: u64) -> (Self, Self) {
        match self {
            Self::Slice(keys) => {
                (Self::Slice(&keys[..index as usize]), Self::Slice(&keys[index as usize..]))
            }
            Self::Spooled { spool, start, end } => {
                let middle = start + index;
                (
                    Self::Spooled { spool, start, end: middle },
                    Self::Spooled { spool, start: middle, end },
                )
            }
        }
    }

    /// The keys that are at most `x`, and the rest.
    #[inline]
    pub fn split_after(self, x: u64) -> (Self, Self) {
        self.split_at(self.count_up_to(x))
    }

    /// The number of maximal runs of consecutive keys.
    pub fn runs(self) -> u64 {
        match self {
            Self::Slice(keys) => u64::from(!keys.is_empty()) + breaks(keys),
            Self::Spooled { spool, start, end } => spool.runs(start..end),
        }
    }

    /// The keys as a slice.
    pub fn load(self) -> Cow<'a, [u64]> {
        match self {
            Self::Slice(keys) => Cow::Borrowed(keys),
            Self::Spooled { spool, start, end } => {
                let mut keys = Vec::with_capacity((end - start) as usize);
                spool.for_each_block(start..end, |block| keys.extend_from_slice(block));
                Cow::Owned(keys)
            }
        }
    }

    /// Frees the memory of these keys and of all before them, which must not be read again.
    /// An encoder that calls this as its output grows needs little more memory than that output.
    pub fn release(self) {
        if let Self::Spooled { spool, end, .. } = self {
            spool.release_before(end);
        }
    }

    /// Calls `visit` with each key, and releases them on the way.
    pub fn drain(self, mut visit: impl FnMut(u64)) {
        let mut rest = self;
        while !rest.is_empty() {
            let batch;
            (batch, rest) = rest.split_at(rest.len().min(LOAD_KEYS));
            batch.load().iter().copied().for_each(&mut visit);
            batch.release();
        }
    }

    /// The numbers of `first..=last` that are not among these keys, which are released.
    pub fn complement(self, first: u64, last: u64) -> KeyStore {
        let (mut store, mut next) = (KeyStore::default(), Some(first));
        self.drain(|key| {
            (next.unwrap_or(key)..key).for_each(|non_key| store.push(non_key));
            next = key.checked_add(1);
        });
        next.into_iter().flat_map(|next| next..=last).for_each(|non_key| store.push(non_key));
        store
    }
}
