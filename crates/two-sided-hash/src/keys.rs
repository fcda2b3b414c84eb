//! The sorted keys that the encoders read: a slice, or a stream that was packed as it came.

mod spool;

use alloc::{borrow::Cow, vec::Vec};
use spool::Spool;

/// Keys are held as they are up to this many (8 MiB). Encoders load no more at once.
pub(crate) const LOAD_KEYS: u64 = 1 << 20;

/// Collects strictly ascending keys. Many of them take about as much memory as their finished set.
#[derive(Debug, Default)]
pub(crate) struct KeyStore {
    spool: Spool,
    /// The keys after those of the spool.
    recent: Vec<u64>,
}

impl KeyStore {
    #[inline]
    pub fn push(&mut self, key: u64) {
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

    /// All keys. Nothing may be pushed afterwards.
    pub fn finish(&mut self) -> Keys<'_> {
        if self.spool.len() == 0 {
            return Keys::Slice(&self.recent);
        }
        self.pack();
        self.recent = Vec::new();
        Keys::Spooled { spool: &self.spool, start: 0, end: self.spool.len() }
    }
}

/// A stretch of strictly ascending keys. Indices count from its start; the keys keep their values.
///
/// Reading a spooled key unpacks a few thousand, so an encoder splits a stretch until it is at most
/// [`LOAD_KEYS`] long, and then [loads](Self::load) it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Keys<'a> {
    Slice(&'a [u64]),
    Spooled { spool: &'a Spool, start: u64, end: u64 },
}

impl<'a> Keys<'a> {
    #[inline]
    pub fn len(self) -> u64 {
        match self {
            Self::Slice(keys) => keys.len() as u64,
            Self::Spooled { start, end, .. } => end - start,
        }
    }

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
        while rest.len() > 0 {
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

/// How many keys do not directly follow the one before.
fn breaks(keys: &[u64]) -> u64 {
    let count = || {
        keys.iter().zip(keys.iter().skip(1)).map(|(a, b)| u64::from(b.wrapping_sub(*a) != 1)).sum()
    };
    spillover::cpu::accelerated(count)
}
