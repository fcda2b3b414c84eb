//! Runs of consecutive keys, as two smaller sets.
//!
//! One holds the *edges*, where a run starts and where the gap after it does, and the other the
//! number of keys before each run. Starts alone would do, but with both edges a number is a key
//! exactly when its rank among them is odd, so `contains` is one query where it would be four.

use super::encode::Task;
use super::locate::probe_nested;
use super::partition::{Stored, count_while};
use super::region::{Nesting, Region, Tag, WRONG_LENGTH};
use crate::body::Census;
use crate::error::require;
use crate::keys::KeyStore;
use crate::span::Span;
use crate::{BuildError, FormatError};
use alloc::vec::Vec;
use spillover::{BitVec, Bits};
use trie_rank::{Probe, Side};

/// One zero is stored for this many edges. Regular edges take no bits at all, and without it a few
/// bits could claim more runs than `verify` can walk.
const EDGES_PER_PADDING_BIT: u64 = 256;
/// The edges that are decoded at once.
const BATCH: u64 = 512;

/// Opened runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Runs {
    span: Span,
    /// A run that reaches the end of the interval has no edge there.
    pub edges: Region,
    keys_before: Region,
}

/// The spans of the two sets.
#[inline(always)]
fn spans(span: Span, edges: u64) -> (Span, Span) {
    (
        Span { last: span.last, keys: edges },
        Span { last: span.keys.wrapping_sub(1), keys: edges.div_ceil(2) },
    )
}

#[inline(always)]
fn inside(nesting: Nesting) -> Nesting {
    let mut nesting = nesting.deeper();
    nesting.in_runs = true;
    nesting
}

impl Runs {
    /// A quick test that spares most estimates: in a sparse span, short runs cannot be smaller.
    pub fn could_pay(span: Span, runs: u64) -> bool {
        2 * runs <= span.keys || span.last / 4 < span.keys
    }

    /// About the length of `span` as `runs` runs.
    pub fn estimate(span: Span, runs: u64) -> f64 {
        const HEADER_BITS: u64 = 64;
        let (edges, keys_before) = spans(span, (2 * runs).min(span.last));
        (HEADER_BITS + edges.keys / EDGES_PER_PADDING_BIT) as f64
            + super::encode::estimate(edges)
            + super::encode::estimate(keys_before)
    }

    pub fn encode(task: Task<'_>, out: &mut BitVec) -> Result<(), BuildError> {
        let (mut edges, mut keys_before) = (KeyStore::default(), KeyStore::default());
        let (mut rank, mut previous) = (0, None);
        task.keys.drain(|key| {
            let x = key - task.first;
            if previous.is_none_or(|previous| x - previous > 1) {
                previous.inspect(|previous| edges.push(previous + 1));
                edges.push(x);
                keys_before.push(rank);
            }
            (rank, previous) = (rank + 1, Some(x));
        });
        previous
            .filter(|&largest| largest < task.span.last)
            .inspect(|largest| edges.push(largest + 1));

        let (edges, keys_before) = (edges.finish(), keys_before.finish());
        let (edges_span, keys_before_span) = spans(task.span, edges.len());
        Tag::Runs.write(out);
        out.push_number(edges.len());
        out.push_zeros(edges.len() / EDGES_PER_PADDING_BIT);
        let inner = Task { first: 0, nesting: inside(task.nesting), ..task };
        Task { keys: edges, span: edges_span, ..inner }.encode_with_length(out)?;
        Task { keys: keys_before, span: keys_before_span, ..inner }.encode(out)
    }

    #[inline(always)]
    pub fn open(region: Region, bits: Bits<'_>) -> Self {
        let mut reader = bits.reader(region.after_tag());
        let (edges, keys_before) = spans(region.span, reader.read_number());
        let nesting = inside(region.nesting);
        let edges = Region::with_length(
            bits,
            reader.position() + edges.keys / EDGES_PER_PADDING_BIT,
            edges,
            nesting,
        );
        Self {
            span: region.span,
            edges,
            keys_before: Region { span: keys_before, start: edges.end, end: region.end, nesting },
        }
    }

    fn start(&self, bits: Bits<'_>, run: u64) -> u64 {
        self.edges.select(bits, Side::Keys, run.wrapping_mul(2))
    }

    /// The keys before `run`, which may be the one after the last.
    fn keys_before(&self, bits: Bits<'_>, run: u64) -> u64 {
        if run < self.keys_before.span.keys {
            self.keys_before.select(bits, Side::Keys, run)
        } else {
            self.span.keys
        }
    }

    /// Places `x`. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn probe<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        let among_edges = probe_nested(self.edges, bits, x);
        let (edges, found) =
            (among_edges.rank.wrapping_add(among_edges.found.into()), is_inside(among_edges));
        if !RANKED {
            return Probe { rank: 0, found };
        }
        let within = if found { x.wrapping_sub(self.start(bits, edges / 2)) } else { 0 };
        Probe { rank: self.keys_before(bits, edges / 2).wrapping_add(within), found }
    }

    pub fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let non_keys_before = |run| self.start(bits, run).wrapping_sub(self.keys_before(bits, run));
        index.wrapping_add(match side {
            Side::Keys => {
                non_keys_before(count_up_to(self.keys_before, bits, index).wrapping_sub(1))
            }
            Side::NonKeys => {
                let runs =
                    count_while(0..self.keys_before.span.keys, |run| non_keys_before(run) <= index);
                self.keys_before(bits, runs)
            }
        })
    }

    pub fn read(
        &self,
        bits: Bits<'_>,
        side: Side,
        index: u64,
        mut count: u64,
        first: u64,
        out: &mut Vec<u64>,
    ) {
        let x = self.select(bits, side, index);
        // From `x` on, stretches of this side and of the other take turns between the edges.
        let mut edges = Vec::from([x]);
        let passed = count_up_to(self.edges, bits, x);
        let ahead = self.edges.span.keys.saturating_sub(passed);
        if ahead > 0 {
            self.edges.read(
                bits,
                Side::Keys,
                passed,
                ahead.min(BATCH).min(count.saturating_mul(2)),
                0,
                &mut edges,
            );
        }
        let reaches_end = edges.len() as u64 - 1 == ahead;
        for stretch in edges.chunks(2) {
            let length = match *stretch {
                [from, to] => count.min(to.wrapping_sub(from)),
                _ if reaches_end => count,
                _ => 0,
            };
            out.extend(
                (0..length).map(|offset| first.wrapping_add(stretch[0]).wrapping_add(offset)),
            );
            count -= length;
        }
    }

    pub fn verify(
        &self,
        bits: Bits<'_>,
        region: Region,
        census: &mut Census,
    ) -> Result<(), FormatError> {
        const MISMATCH: &str = "the set's runs do not have the lengths that it lists";
        require(region.start < self.edges.start, WRONG_LENGTH)?;
        self.edges.verify(bits, census)?;
        self.keys_before.verify(bits, census)?;
        let (mut edges, mut keys) = (keys_of(self.edges, bits), 0u128);
        for listed in keys_of(self.keys_before, bits) {
            require(u128::from(listed) == keys, MISMATCH)?;
            let start = edges.next().map_or(self.span.size(), u128::from);
            keys += edges.next().map_or(self.span.size(), u128::from).saturating_sub(start);
        }
        require(keys == self.span.keys.into(), MISMATCH)
    }
}

/// Whether a number with this place among the edges lies in a run.
#[inline(always)]
pub(super) fn is_inside(among_edges: Probe) -> bool {
    (among_edges.rank % 2 == 1) != among_edges.found
}

/// How many keys of `region` are at most `x`.
#[inline(always)]
fn count_up_to(region: Region, bits: Bits<'_>, x: u64) -> u64 {
    let probe = probe_nested(region, bits, x);
    probe.rank.wrapping_add(probe.found.into())
}

/// The keys of a verified region.
fn keys_of(region: Region, bits: Bits<'_>) -> impl Iterator<Item = u64> {
    let mut index = 0;
    let batches = core::iter::from_fn(move || {
        let mut batch = Vec::new();
        region.read(bits, Side::Keys, index, BATCH.min(region.span.keys - index), 0, &mut batch);
        index += batch.len() as u64;
        (!batch.is_empty()).then_some(batch)
    });
    batches.flatten()
}
