//! Writing the parts of a grid or of pieces, in parallel and in bounded memory.

use crate::directory::{self, Directory, Totals};
use crate::partition::count_while;
use crate::region::Nesting;
use crate::task::Task;
use crate::tuning::Tuning;
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{BuildError, KeySpan, Keys, LOAD_KEYS, parallel};
use spillover::BitVec;

/// The keys that one thread encodes at a time: 32 tasks for each load keep two threads level.
pub(crate) const TASK_KEYS: u64 = LOAD_KEYS / 32;

/// The first number of a part, and its last counted from there.
type Intervals<'a> = &'a (dyn Fn(u64) -> (u64, u64) + Sync);

impl Task<'_> {
    /// Appends a directory of `parts` parts and then their regions. The keys are read in loads,
    /// each of which is encoded in parallel and then released. Long runs are not loaded.
    pub fn encode_parts(
        self,
        parts: u64,
        intervals: Intervals<'_>,
        out: &mut BitVec,
    ) -> Result<(), BuildError> {
        let Self { tuning, first, nesting, .. } = self;
        let cutter = Cutter { tuning, first, nesting: nesting.deeper(), intervals };
        let (start, mut ends) = (out.end(), Vec::with_capacity(parts as usize));
        for (parts, keys) in cutter.batches(0..parts, self.keys, LOAD_KEYS) {
            let in_runs = || matches!(keys, Keys::Spooled(_)) && keys.is_mostly_runs();
            if keys.len() > LOAD_KEYS || in_runs() {
                directory::extend(&mut ends, &cutter.encode(parts, keys, out)?);
                continue;
            }
            let loaded = keys.load();
            keys.release();
            let mut rest = &loaded[..];
            let take = |(parts, keys): (_, Keys<'_>)| {
                (parts, rest.split_off(..keys.len() as usize).unwrap_or_default())
            };
            let tasks: Vec<_> =
                cutter.batches(parts, Keys::Slice(&loaded), TASK_KEYS).map(take).collect();
            let encoded = parallel::map(&tasks, |(parts, keys)| {
                let mut out = BitVec::new();
                cutter.encode(parts.clone(), Keys::Slice(keys), &mut out).map(|ends| (ends, out))
            });
            for task in encoded {
                let (more, bits) = task?;
                directory::extend(&mut ends, &more);
                out.append(&bits);
            }
        }
        let mut index = BitVec::new();
        Directory::write(&ends, &mut index);
        out.insert(start, &index);
        Ok(())
    }
}

/// Deals a region's keys out to its parts.
#[derive(Clone, Copy)]
struct Cutter<'a> {
    tuning: Tuning,
    first: u64,
    nesting: Nesting,
    intervals: Intervals<'a>,
}

impl Cutter<'_> {
    fn last_key(self, part: u64) -> u64 {
        let (first, last) = (self.intervals)(part);
        self.first + first + last
    }

    /// Cuts `parts`, which hold `keys`, into batches of at most `max_keys` keys or of one part.
    fn batches(
        self,
        mut parts: Range<u64>,
        mut keys: Keys<'_>,
        max_keys: u64,
    ) -> impl Iterator<Item = (Range<u64>, Keys<'_>)> {
        core::iter::from_fn(move || {
            let start = parts.next()?;
            let too_far = (keys.len() > max_keys).then(|| keys.get(max_keys));
            parts.start += count_while(parts.clone(), |part| {
                too_far.is_none_or(|key| self.last_key(part) < key)
            });
            let taken;
            (taken, keys) = keys.split_after(self.last_key(parts.start - 1));
            Some((start..parts.start, taken))
        })
    }

    /// Appends the regions of `parts`, and returns where each ends, counted from the first.
    fn encode(
        self,
        parts: Range<u64>,
        mut keys: Keys<'_>,
        out: &mut BitVec,
    ) -> Result<Vec<Totals>, BuildError> {
        let (start, total) = (out.len(), keys.len());
        let encode_part = |part| {
            let (first, last) = (self.intervals)(part);
            let inside;
            (inside, keys) = keys.split_after(self.last_key(part));
            let span = KeySpan { last, keys: inside.len() };
            Task {
                tuning: self.tuning,
                keys: inside,
                first: self.first + first,
                span,
                nesting: self.nesting,
            }
            .encode(out)?;
            Ok(Totals { keys: total - keys.len(), bits: out.len() - start })
        };
        parts.map(encode_part).collect()
    }
}
