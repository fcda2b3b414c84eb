//! Runs of consecutive keys, as two smaller sets.
//!
//! One holds the *edges*, where a run starts and where the gap after it does, and the other the
//! number of keys before each run. Starts alone would do, but with both edges a number is a key
//! exactly when its rank among them is odd, so `contains` is one query where it would be four.

use crate::estimate::{self, EDGES_PER_PADDING_BIT, spans_of_runs};
use crate::form::{Form, Step};
use crate::partition::{Part, count_while};
use crate::region::{Nesting, Region, Tag, WRONG_LENGTH, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, KeySpan, KeyStore, Probe, Side, require};
use spillover::{BitVec, Bits};

/// The edges that are decoded at once.
const BATCH: u64 = 512;

/// Opened runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Runs {
    span: KeySpan,
    /// A run that reaches the end of the interval has no edge there.
    pub edges: Region,
    keys_before: Region,
}

#[inline(always)]
fn inside(nesting: Nesting) -> Nesting {
    let mut nesting = nesting.deeper();
    nesting.in_runs = true;
    nesting
}

impl Runs {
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

    /// The start and the length of intervals on the wanted side, from the wanted index: at least
    /// one, and at most as many as numbers are wanted. One that has no edge at its end is endless.
    pub fn intervals(
        &self,
        bits: Bits<'_>,
        wanted: Wanted,
    ) -> impl Iterator<Item = (u64, u64)> + use<> {
        let x = self.select(bits, wanted.side, wanted.index);
        // From `x` on, intervals of this side and of the other take turns between the edges.
        let mut edges = Vec::from([x]);
        let passed = count_up_to(self.edges, bits, x);
        let ahead = self.edges.span.keys.saturating_sub(passed);
        if ahead > 0 {
            let count = ahead.min(BATCH).min(wanted.count.saturating_mul(2));
            self.edges.read(bits, Wanted::keys(passed, count), &mut edges);
        }
        let reaches_end = edges.len() as u64 - 1 == ahead;
        let mut edges = edges.into_iter();
        core::iter::from_fn(move || match (edges.next()?, edges.next()) {
            (from, Some(to)) => Some((from, to.wrapping_sub(from))),
            (from, None) => reaches_end.then_some((from, u64::MAX)),
        })
    }
}

impl Form for Runs {
    const TAG: Tag = Tag(5);
    const NAME: &str = "runs";
    type Plan = ();

    fn bid(survey: &mut Survey<'_>) -> Option<()> {
        let task = Some(survey.task).filter(|task| survey.is_free() && !task.nesting.in_runs)?;
        survey.outbid(estimate::as_runs(task.span, survey.runs())?).then_some(())
    }

    fn write(task: Task<'_>, (): (), out: &mut BitVec) -> Result<(), BuildError> {
        let (mut edges, mut keys_before) = (KeyStore::default(), KeyStore::default());
        let mut rank = 0;
        task.keys.drain_runs(|run| {
            edges.push(run.first - task.first);
            if run.last - task.first < task.span.last {
                edges.push(run.last - task.first + 1);
            }
            keys_before.push(rank);
            rank += run.keys();
        });

        let (edges, keys_before) = (edges.finish(), keys_before.finish());
        let (edges_span, keys_before_span) = spans_of_runs(task.span, edges.len());
        out.push_number(edges.len());
        out.push_zeros(edges.len() / EDGES_PER_PADDING_BIT);
        let inner = Task { first: 0, nesting: inside(task.nesting), ..task };
        Task {
            keys: edges,
            span: edges_span,
            nesting: Nesting { is_whole: task.nesting.is_root(), ..inner.nesting },
            ..inner
        }
        .encode_with_length(out)?;
        Task { keys: keys_before, span: keys_before_span, ..inner }.encode(out)
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        if !region.nesting.may_nest() || region.nesting.in_runs {
            return None;
        }
        let mut reader = bits.reader(region.after(Self::TAG));
        let (edges, keys_before) = spans_of_runs(region.span, reader.read_number());
        let nesting = inside(region.nesting);
        let edges = Region::with_length(
            bits,
            reader.position() + edges.keys / EDGES_PER_PADDING_BIT,
            edges,
            nesting,
        );
        Some(Self {
            span: region.span,
            edges,
            keys_before: Region { span: keys_before, start: edges.end, end: region.end, nesting },
        })
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        let among_edges = self.edges.probe::<true>(bits, x);
        let (edges, found) =
            (among_edges.rank.wrapping_add(among_edges.found.into()), is_inside(among_edges));
        if !RANKED {
            return Step::Answer(Probe { rank: 0, found });
        }
        let within = if found { x.wrapping_sub(self.start(bits, edges / 2)) } else { 0 };
        Step::Answer(Probe { rank: self.keys_before(bits, edges / 2).wrapping_add(within), found })
    }

    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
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

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { mut count, first, .. } = wanted;
        for (start, length) in self.intervals(bits, wanted) {
            let length = length.min(count);
            out.extend((0..length).map(|offset| first.wrapping_add(start).wrapping_add(offset)));
            count -= length;
        }
    }

    fn verify(
        &self,
        bits: Bits<'_>,
        region: Region,
        encodings: &mut Encodings,
    ) -> Result<(), FormatError> {
        const MISMATCH: &str = "the set's runs do not have the lengths that it lists";
        require(region.start < self.edges.start, WRONG_LENGTH)?;
        self.edges.verify(bits, encodings)?;
        self.keys_before.verify(bits, encodings)?;
        let (mut edges, mut keys) = (keys_of(self.edges, bits), 0u128);
        for listed in keys_of(self.keys_before, bits) {
            require(u128::from(listed) == keys, MISMATCH)?;
            let start = edges.next().map_or(self.span.size(), u128::from);
            keys += edges.next().map_or(self.span.size(), u128::from).saturating_sub(start);
        }
        require(keys == self.span.keys.into(), MISMATCH)
    }

    fn note_tables(&self, bits: Bits<'_>, usage: &mut TableUse) {
        self.edges.note_tables(bits, usage);
        self.keys_before.note_tables(bits, usage);
    }
}

/// Whether a number with this place among the edges lies in a run.
#[inline(always)]
pub(crate) fn is_inside(among_edges: Probe) -> bool {
    (among_edges.rank % 2 == 1) != among_edges.found
}

/// How many keys of `region` are at most `x`.
#[inline(always)]
fn count_up_to(region: Region, bits: Bits<'_>, x: u64) -> u64 {
    let probe = region.probe::<true>(bits, x);
    probe.rank.wrapping_add(probe.found.into())
}

/// The keys of a verified region.
fn keys_of(region: Region, bits: Bits<'_>) -> impl Iterator<Item = u64> {
    let mut index = 0;
    let batches = core::iter::from_fn(move || {
        let mut batch = Vec::new();
        region.read(bits, Wanted::keys(index, BATCH.min(region.span.keys - index)), &mut batch);
        index += batch.len() as u64;
        (!batch.is_empty()).then_some(batch)
    });
    batches.flatten()
}
