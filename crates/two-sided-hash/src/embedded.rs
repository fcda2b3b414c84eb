//! A set without a header and without bytes of its own.

use crate::body::{self, AnyBody, with_body};
use crate::header::SetHeader;
use crate::layout::Layout;
use crate::options::SetBuilder;
use crate::stats::SetStats;
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{
    BuildError, Encodings, FormatError, Hashed, Keys, LOAD_KEYS, Probe, SetBody, SharedTables, Side,
};
use spillover::{BitPos, BitVec, Bits};

/// Fewer queries do not repay setting up a batch.
const MIN_BATCH: usize = 16;

/// A set somewhere in a bit string, whose layout, universe and length the caller knows.
///
/// [`Set`](crate::Set) is this with a header and its bytes, and documents the queries. Each query
/// takes the bits that the set was opened from. Whatever they are, ranks and hashes stay within
/// their ranges.
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedSet {
    header: SetHeader,
    pub(crate) body: AnyBody,
}

impl EmbeddedSet {
    /// Appends the set of strictly ascending `keys`, without its layout, universe and length.
    /// Unless `options` name a universe, that is the largest key + 1.
    ///
    /// # Errors
    /// If the keys are not that, or not in the universe, or an option is out of range.
    pub fn encode(options: &SetBuilder, keys: &[u64], out: &mut BitVec) -> Result<(), BuildError> {
        options.check_options()?;
        let keys = Keys::Slice(keys);
        body::encode(options.job(keys)?.embedded(), options, out)
    }

    /// Opens the set at `at`, in constant time.
    ///
    /// # Errors
    /// If the numbers are impossible, or the bits are cut short or plainly no such set.
    #[inline(always)]
    pub fn open(
        bits: Bits<'_>,
        at: BitPos,
        layout: Layout,
        universe: u128,
        len: u64,
    ) -> Result<Self, FormatError> {
        let header = SetHeader { layout, universe, len }.check()?;
        Ok(Self { header, body: AnyBody::open(bits, at, header)? })
    }

    /// The number of keys.
    #[inline(always)]
    pub fn len(&self) -> u64 {
        self.header.len
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bound that all keys are below.
    #[inline(always)]
    pub fn universe(&self) -> u128 {
        self.header.universe
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.header.layout
    }

    /// The exponent of the counters' spacing, if the whole set is [`Plain`](crate::raw::Plain).
    pub fn plain_spacing(&self) -> Option<u32> {
        match &self.body {
            // A region of the Las Vegas layout does not start where the set does.
            AnyBody::Blocked(blocked) if self.layout() == Layout::Blocked => {
                blocked.plain_spacing()
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn covers(&self, x: u64) -> bool {
        u128::from(x) < self.universe()
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> u64 {
        self.universe().saturating_sub(1) as u64
    }

    /// How many keys or non-keys there are.
    pub(crate) fn count(&self, side: Side) -> u128 {
        match side {
            Side::Keys => self.len().into(),
            Side::NonKeys => self.universe() - u128::from(self.len()),
        }
    }

    #[inline(always)]
    pub(crate) fn within_range(&self, hashed: Hashed) -> Hashed {
        let (Hashed::Key(number) | Hashed::NonKey(number)) = hashed else { return hashed };
        let (last_key, last_non_key) =
            (self.len().wrapping_sub(1), self.last().wrapping_sub(self.len()));
        let (key, non_key) =
            (Hashed::Key(number.min(last_key)), Hashed::NonKey(number.min(last_non_key)));
        core::hint::select_unpredictable(matches!(hashed, Hashed::Key(_)), key, non_key)
    }

    /// The answer of the usual set, by the shortest way.
    #[inline(always)]
    pub(crate) fn probe_if_usual<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        x: u64,
    ) -> Option<Probe> {
        let AnyBody::Blocked(blocked) = &self.body else { return None };
        blocked.probe_if_usual::<RANKED>(bits, x)
    }

    /// Whether `x` is a key.
    #[inline]
    pub fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        self.probe_if_usual::<false>(bits, x)
            .map_or_else(|| self.any_contains(bits, x), |probe| probe.found)
    }

    fn any_contains(&self, bits: Bits<'_>, x: u64) -> bool {
        self.covers(x) && with_body!(&self.body, body => body.contains(bits, x))
    }

    /// The two-sided hash of `x`.
    pub fn hash(&self, bits: Bits<'_>, x: u64) -> Hashed {
        if !self.covers(x) {
            return Hashed::Outside;
        }
        self.within_range(with_body!(&self.body, body => body.hash(bits, x)))
    }

    /// The keys strictly below `x`, and whether it is one.
    #[inline]
    pub fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        if !self.covers(x) {
            return Probe { rank: self.len(), found: false };
        }
        let Probe { rank, found } =
            self.probe_if_usual::<true>(bits, x).unwrap_or_else(|| self.any_probe(bits, x));
        Probe { rank: rank.min(self.len().saturating_sub(found.into())), found }
    }

    fn any_probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        with_body!(&self.body, body => body.probe(bits, x))
    }

    /// The nearest key that is at least `x` if `upward`, and otherwise at most.
    pub(crate) fn neighbour(&self, bits: Bits<'_>, x: u64, upward: bool) -> Option<u64> {
        if self.is_empty() || upward && !self.covers(x) {
            return None;
        }
        let (keys, last) = (self.len(), self.last());
        let key = with_body!(&self.body, body => body.neighbour(bits, keys, x.min(last), upward));
        key.map(|key| key.min(last))
    }

    /// Sets `out[i]` to whether `queries[i]` is a key, as far as both slices go.
    pub fn contains_many(&self, bits: Bits<'_>, queries: &[u64], out: &mut [bool]) {
        let (queries, out) = common_length(queries, out);
        if queries.len() < MIN_BATCH {
            return queries.iter().zip(out).for_each(|(&x, found)| *found = self.contains(bits, x));
        }
        with_body!(&self.body, body => body.contains_many(bits, self.last(), queries, out));
        queries.iter().zip(out).for_each(|(&x, found)| *found &= self.covers(x));
    }

    /// Sets `out[i]` to the hash of `queries[i]`, as far as both slices go.
    pub fn hash_many(&self, bits: Bits<'_>, queries: &[u64], out: &mut [Hashed]) {
        let (queries, out) = common_length(queries, out);
        if queries.len() < MIN_BATCH {
            return queries.iter().zip(out).for_each(|(&x, hashed)| *hashed = self.hash(bits, x));
        }
        with_body!(&self.body, body => body.hash_many(bits, self.last(), queries, out));
        for (&x, hashed) in queries.iter().zip(out) {
            *hashed = if self.covers(x) { self.within_range(*hashed) } else { Hashed::Outside };
        }
    }

    /// Key or non-key number `index` in ascending order.
    pub fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> Option<u64> {
        let exists = u128::from(index) < self.count(side);
        exists.then(|| {
            with_body!(&self.body, body => body.select(bits, side, index)).min(self.last())
        })
    }

    /// Appends to `out` the keys or non-keys whose numbers in ascending order are in `indices`,
    /// or only a start of them: at least one, unless the bits are damaged.
    pub fn read(&self, bits: Bits<'_>, side: Side, indices: Range<u64>, out: &mut Vec<u64>) {
        let end = u128::from(indices.end).min(self.count(side)) as u64;
        if indices.start < end {
            let (before, count) = (out.len(), LOAD_KEYS.min(end - indices.start));
            with_body!(&self.body, body => body.read(bits, side, indices.start, count, out));
            out.truncate(before + count as usize);
            out[before..].iter_mut().for_each(|x| *x = self.last().min(*x));
        }
    }

    /// Checks the whole set and returns where it ends.
    ///
    /// # Errors
    /// If the set is damaged.
    pub fn verify(&self, bits: Bits<'_>) -> Result<BitPos, FormatError> {
        with_body!(&self.body, body => body.verify(bits, &mut Encodings::new()))
    }

    /// The names of the internal encodings that the set uses, for tests and diagnosis. Any release
    /// may encode the same keys differently.
    ///
    /// # Errors
    /// If the set is damaged.
    pub fn encodings(&self, bits: Bits<'_>) -> Result<Vec<&'static str>, FormatError> {
        let mut encodings = Encodings::new();
        with_body!(&self.body, body => body.verify(bits, &mut encodings))?;
        Ok(encodings.into_iter().collect())
    }

    /// The lookup tables that its queries read.
    pub fn tables(&self, bits: Bits<'_>) -> SharedTables {
        with_body!(&self.body, body => body.tables(bits))
    }

    /// The statistics, with all of `bits` counted as the set's.
    pub fn stats(&self, bits: Bits<'_>) -> SetStats {
        let SetHeader { layout, universe, len } = self.header;
        let span = self.header.span();
        let optimum_bits = if span.is_trivial() { 0.0 } else { span.optimum() };
        let las_vegas = (layout == Layout::LasVegas).then(|| match &self.body {
            AnyBody::LasVegas(pairs) => pairs.stats(bits),
            body => block_pairs::stats_without_pairs(span, matches!(body, AnyBody::Blocked(_))),
        });
        let table_bits = self.tables(bits).bits();
        SetStats { layout, len, universe, optimum_bits, bits: bits.end().0, table_bits, las_vegas }
    }
}

pub(crate) fn common_length<'a, T>(
    queries: &'a [u64],
    out: &'a mut [T],
) -> (&'a [u64], &'a mut [T]) {
    let len = queries.len().min(out.len());
    (&queries[..len], &mut out[..len])
}
