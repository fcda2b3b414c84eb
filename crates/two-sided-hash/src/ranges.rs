//! Ranges of keys, in and out.

use crate::layout::Layout;
use crate::options::SetBuilder;
use crate::run_cursor::RunCursor;
use crate::set::Set;
use alloc::vec::Vec;
use core::iter::{FusedIterator, Peekable};
use core::ops::RangeInclusive;
use set_core::{BuildError, KeyStore, Keys, Run, parallel, refuse};

/// The layouts that take time for each key get no more than this many out of a few runs.
const MOST_SPELLED_OUT_KEYS: u64 = 1 << 32;
/// Before they write more bytes than this out of a few runs, the memory is asked for.
const UNASKED_BYTES: f64 = (1u64 << 26) as f64;

/// The maximal runs of consecutive keys in ascending order, from [`runs`](Set::runs).
#[derive(Clone, Debug)]
#[must_use]
pub struct SetRuns<'a>(Peekable<RunCursor<'a>>);

impl<B: AsRef<[u8]>> Set<B> {
    /// The maximal runs of consecutive keys, in ascending order. A long run takes no more time
    /// than a short one.
    ///
    /// ```
    /// let set = two_sided_hash::Set::from_iter([1, 2, 3, 7]);
    /// assert!(set.runs().eq([1..=3, 7..=7]));
    /// ```
    pub fn runs(&self) -> SetRuns<'_> {
        SetRuns(RunCursor::new(self.embedded()).peekable())
    }
}

impl Iterator for SetRuns<'_> {
    type Item = RangeInclusive<u64>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        next_maximal(&mut self.0)
    }
}

impl FusedIterator for SetRuns<'_> {}

/// The next of ascending `runs`, joined with all that touch it.
#[inline]
pub(crate) fn next_maximal(
    runs: &mut Peekable<impl Iterator<Item = Run>>,
) -> Option<RangeInclusive<u64>> {
    let mut run = runs.next()?;
    while runs.next_if(|next| run.absorb(*next)).is_some() {}
    Some(run.first..=run.last)
}

impl SetBuilder {
    /// Builds the set of all keys in `ranges`, which may come in any order, overlap, and be empty.
    /// The bytes are those that [`build`](Self::build) gives for the same keys.
    ///
    /// In [`Layout::Blocked`], time and memory follow the number of ranges, not of keys. Ranges
    /// whose starts ascend are packed as they come, as in a [`stream`](Self::stream).
    ///
    /// ```
    /// let set = two_sided_hash::Set::builder().build_ranges([1 << 40..=1 << 50, 10..=19])?;
    /// assert_eq!(set.rank(1 << 41), 10 + (1 << 40));
    /// assert!(set.raw().len() < 100);
    /// # Ok::<(), two_sided_hash::BuildError>(())
    /// ```
    ///
    /// # Errors
    /// If a range reaches outside the universe, or an option is out of range. If the ranges cover
    /// all 2^64 numbers. In the other layouts, which take time and space for each key, also if long
    /// ranges hold more than 2^32 keys, or more than fit in memory.
    pub fn build_ranges(
        &self,
        ranges: impl IntoIterator<Item = RangeInclusive<u64>>,
    ) -> Result<Set, BuildError> {
        self.check_options()?;
        let (mut ascending, mut latest_first, mut late) = (KeyStore::default(), 0, Vec::new());
        for (position, range) in (0..).zip(ranges).filter(|(_, range)| !range.is_empty()) {
            let run = Run { first: *range.start(), last: *range.end() };
            self.check_key(position, run.last)?;
            if latest_first <= run.first {
                latest_first = run.first;
                ascending.push_run(run)?;
            } else {
                late.push(run);
            }
        }
        if !late.is_empty() {
            ascending = with_late_runs(ascending, late)?;
        }
        self.finish_runs(ascending.finish())
    }

    /// As [`finish`](Self::finish), for keys that may be far more than it took to name them.
    pub(crate) fn finish_runs(&self, keys: Keys<'_>) -> Result<Set, BuildError> {
        let span = self.job(keys)?.span();
        if self.layout != Layout::Blocked && !span.is_trivial() && keys.is_mostly_runs() {
            let bytes = span.optimum() / 8.0;
            let fits = || Vec::<u8>::new().try_reserve_exact(bytes as usize).is_ok();
            if span.keys > MOST_SPELLED_OUT_KEYS || bytes > UNASKED_BYTES && !fits() {
                return Err(refuse::runs_too_long(span.keys));
            }
        }
        self.finish(keys)
    }
}

/// The keys of `early` and of `late`.
fn with_late_runs(mut early: KeyStore, mut late: Vec<Run>) -> Result<KeyStore, BuildError> {
    early.finish().drain_runs(|run| late.push(run));
    drop(early);
    parallel::sort(&mut late);
    let mut all = KeyStore::default();
    late.into_iter().try_for_each(|run| all.push_run(run))?;
    Ok(all)
}
