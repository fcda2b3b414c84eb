//! An opened set, and its queries.

use crate::batch::{self, answers};
use crate::forms::{grid::Grid, runs};
use crate::locate::{Cursor, place_in_grid};
use crate::partition::Part;
use crate::region::{Nesting, Region, Wanted};
use crate::top::{Entrance, Top};
use alloc::vec::Vec;
use set_core::{Encodings, FormatError, Hashed, KeySpan, SetBody, hash_by_rank, require};
use spillover::{BitPos, Bits, cpu::accelerated};
use trie_rank::{Probe, Side, TableNode};

/// An opened set: a few numbers, with which its bits answer the queries of [`SetBody`].
///
/// The single queries are inlined. Run them under [`spillover::cpu::accelerated`].
#[derive(Clone, Copy, Debug)]
pub struct BlockedSet(pub(crate) Entrance);

impl BlockedSet {
    /// Opens, in constant time, the set of `span` that [`encode`](Self::encode) wrote at `at`.
    ///
    /// # Errors
    /// If the set is cut short, or its form is unknown.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, span: KeySpan) -> Result<Self, FormatError> {
        let root = Region::with_length(bits, at, span, Nesting::ROOT);
        require(root.start <= root.end && root.end <= bits.end(), "the set is cut short")?;
        Entrance::open(root, bits).map(Self)
    }

    /// The exponent of the counters' spacing, if the whole set is [`Plain`](crate::Plain) bits.
    pub fn plain_spacing(&self) -> Option<u32> {
        match self.0.top {
            Top::Plain(plain) if !self.0.complemented => Some(plain.log_spacing()),
            _ => None,
        }
    }

    /// Places `x`, and tells `guess` its likely rank as soon as that is known, so that the caller
    /// can ask for memory of its own. It does nothing unless the set has a form that can guess.
    #[inline(always)]
    pub fn probe_guessing(&self, bits: Bits<'_>, x: u64, guess: impl FnOnce(u64)) -> Option<Probe> {
        match &self.0.top {
            Top::Grid(grid) if !self.0.complemented => {
                Some(place_in_grid::<true>(grid, bits, x, guess))
            }
            _ => None,
        }
    }

    /// Places `x`. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    fn place<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        let probe = match &self.0.top {
            Top::Plain(plain) => plain.probe::<RANKED>(bits, x),
            Top::Grid(grid) => place_in_grid::<RANKED>(grid, bits, x, |_| ()),
            Top::Gaps(gaps) => gaps.probe(bits, x),
            Top::Edges(grid) if !RANKED => Probe { rank: 0, found: in_run(grid, bits, x) },
            Top::Edges(_) => Cursor::new(self.0.root, x).finish_nested::<RANKED>(bits),
            Top::Other(region) => Cursor::new(*region, x).finish::<RANKED>(bits, |_| ()),
        };

        if self.0.complemented { probe.complement(x) } else { probe }
    }
}

/// Whether `x` lies in one of the runs that have these edges.
#[inline(never)]
fn in_run(edges: &Grid, bits: Bits<'_>, x: u64) -> bool {
    runs::is_inside(accelerated(
        #[inline(always)]
        || place_in_grid::<true>(edges, bits, x, |_| ()),
    ))
}

impl SetBody for BlockedSet {
    #[inline(always)]
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        self.place::<true>(bits, x)
    }

    #[inline(always)]
    fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        self.place::<false>(bits, x).found
    }

    fn contains_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [bool]) {
        if let Top::Edges(grid) = self.0.top {
            let edges = Entrance { top: Top::Grid(grid), ..self.0 };
            return batch::place_all::<true>(
                &edges,
                bits,
                queries,
                &mut answers(out, |_, probe| runs::is_inside(probe)),
            );
        }
        batch::place_all::<false>(
            &self.0,
            bits,
            queries,
            &mut answers(out, |_, probe| probe.found),
        );
    }

    fn hash_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [Hashed]) {
        batch::place_all::<true>(&self.0, bits, queries, &mut answers(out, hash_by_rank));
    }

    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.0.root.select(bits, side, index)
    }

    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        self.0.root.read(bits, Wanted { side, index, count, first: 0 }, out);
    }

    fn verify(&self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<BitPos, FormatError> {
        self.0.root.verify(bits, encodings).map(|()| self.0.root.end)
    }

    fn table_bits(&self, _: Bits<'_>) -> u64 {
        TableNode::TABLE_BYTES as u64 * 8
    }
}
