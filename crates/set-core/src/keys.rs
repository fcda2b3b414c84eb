//! The sorted keys that the encoders read: a slice, or a stream that was packed as it came.

mod rice;
mod spool;
mod stretch;

pub(crate) use spool::{CHUNK_ITEMS, Spool};

use crate::Run;
use alloc::{borrow::Cow, vec::Vec};
use stretch::breaks;

/// Keys are held as they are up to this many (8 MiB). Encoders load no more at once.
pub const LOAD_KEYS: u64 = 1 << 20;

/// From this many keys in the mean run, it is much cheaper to visit runs than keys.
const LONG_RUN_KEYS: u64 = 16;

/// Strictly ascending keys, as an encoder reads them: a slice, or *spooled* keys, which lie packed
/// in a [`KeyStore`](crate::KeyStore). Indices count from the first of them.
///
/// Reading a spooled key unpacks a few thousand, so an encoder splits keys until at most
/// [`LOAD_KEYS`] are left, and then [loads](Self::load) them. As with a slice, an index that is out of
/// range is a fault of the caller, and may panic.
///
/// A few runs may hold 2^60 keys. So only [`load`](Self::load) and [`drain`](Self::drain) take time
/// for each spooled key, and an encoder looks at the number of [`runs`](Self::runs) before them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Keys<'a> {
    /// Keys that are held as they are.
    Slice(&'a [u64]),
    /// Keys that a [`KeyStore`](crate::KeyStore) has packed.
    Spooled(SpooledKeys<'a>),
}

/// Some of the keys that a [`KeyStore`](crate::KeyStore) has packed. They are read through [`Keys`].
#[derive(Clone, Copy, Debug)]
pub struct SpooledKeys<'a> {
    /// All of the store's keys.
    spool: &'a Spool,
    /// The index among them of the first of these, and the index after the last.
    start: u64,
    end: u64,
}

impl<'a> Keys<'a> {
    /// All keys of `spool`.
    pub(crate) fn of_spool(spool: &'a Spool) -> Self {
        Self::Spooled(SpooledKeys { spool, start: 0, end: spool.len() })
    }

    /// The number of keys.
    #[inline]
    pub fn len(self) -> u64 {
        match self {
            Self::Slice(keys) => keys.len() as u64,
            Self::Spooled(SpooledKeys { start, end, .. }) => end - start,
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
            Self::Spooled(SpooledKeys { spool, start, .. }) => spool.get(start + index),
        }
    }

    /// The number of keys that are at most `x`.
    #[inline]
    pub fn count_up_to(self, x: u64) -> u64 {
        match self {
            Self::Slice(keys) => keys.partition_point(|&key| key <= x) as u64,
            Self::Spooled(SpooledKeys { spool, start, end }) => spool.count_up_to(x, start..end),
        }
    }

    /// The first `index` keys, and the rest.
    #[inline]
    pub fn split_at(self, index: u64) -> (Self, Self) {
        match self {
            Self::Slice(keys) => {
                (Self::Slice(&keys[..index as usize]), Self::Slice(&keys[index as usize..]))
            }
            Self::Spooled(SpooledKeys { spool, start, end }) => {
                let middle = start + index;
                (
                    Self::Spooled(SpooledKeys { spool, start, end: middle }),
                    Self::Spooled(SpooledKeys { spool, start: middle, end }),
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
            Self::Spooled(SpooledKeys { spool, start, end }) => spool.runs(start..end),
        }
    }

    /// Whether the keys are far more than their runs.
    pub fn is_mostly_runs(self) -> bool {
        !self.is_empty() && self.runs() <= self.len() / LONG_RUN_KEYS
    }

    /// The keys as a slice. Spooled ones are unpacked, so they must be few enough to fit in memory.
    pub fn load(self) -> Cow<'a, [u64]> {
        match self {
            Self::Slice(keys) => Cow::Borrowed(keys),
            Self::Spooled(SpooledKeys { spool, start, end }) => {
                let mut keys = Vec::with_capacity((end - start) as usize);
                spool
                    .for_each_stretch(start..end, false, |stretch, at| stretch.load(at, &mut keys));
                Cow::Owned(keys)
            }
        }
    }

    /// Frees the memory of these keys and of all before them, which must not be read again.
    /// An encoder that calls this as its output grows needs little more memory than that output.
    pub fn release(self) {
        if let Self::Spooled(SpooledKeys { spool, end, .. }) = self {
            spool.release_before(end);
        }
    }

    /// Runs `trial`, during which these keys are not released, so that they can be encoded again.
    pub fn keeping<T>(self, trial: impl FnOnce() -> T) -> T {
        let Self::Spooled(SpooledKeys { spool, .. }) = self else { return trial() };
        let was_kept = spool.kept.replace(true);
        let result = trial();
        spool.kept.set(was_kept);
        result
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

    /// Calls `visit` with each maximal run of consecutive keys. It must not read the same keys.
    pub fn for_each_run(self, visit: impl FnMut(Run)) {
        self.visit_runs(false, visit);
    }

    /// As [`for_each_run`](Self::for_each_run), and releases the keys on the way.
    pub fn drain_runs(self, visit: impl FnMut(Run)) {
        self.visit_runs(true, visit);
    }

    fn visit_runs(self, release: bool, mut visit: impl FnMut(Run)) {
        let mut growing: Option<Run> = None;
        let mut add = |run| {
            if !growing.as_mut().is_some_and(|growing| growing.absorb(run)) {
                growing.replace(run).map(&mut visit);
            }
        };
        match self {
            Self::Slice(keys) => keys.iter().for_each(|&key| add(Run { first: key, last: key })),
            Self::Spooled(SpooledKeys { spool, start, end }) => {
                spool.for_each_stretch(start..end, release, |stretch, indices| {
                    stretch.for_each_run(indices, &mut add);
                });
            }
        }
        growing.map(visit);
    }
}
