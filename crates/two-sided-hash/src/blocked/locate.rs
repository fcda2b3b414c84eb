//! The way from a region down to the tree that holds a number.

use super::cells::Cells;
use super::grid::Grid;
use super::partition::Boundary;
use super::region::{Form, Region};
use spillover::{Bits, cpu::accelerated};
use trie_rank::{Descent, Probe, TableNode};

/// A query that has got as far as some region.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    region: Region,
    /// The query, counted from the start of the region.
    x: u64,
    keys_before: u64,
}

impl Cursor {
    #[inline(always)]
    pub fn new(region: Region, x: u64) -> Self {
        Self { region, x, keys_before: 0 }
    }

    /// The query `x` after its step through `grid`.
    #[inline(always)]
    pub fn in_grid(grid: &Grid, bits: Bits<'_>, x: u64) -> Self {
        Self::enter(x, 0, grid.group_of(bits, x))
    }

    #[inline(always)]
    fn enter(x: u64, keys_before: u64, (boundary, region): (Boundary, Region)) -> Self {
        Self {
            region,
            x: x.wrapping_sub(boundary.first),
            keys_before: keys_before.wrapping_add(boundary.keys_before),
        }
    }

    /// Asks for the header and the counts of the region.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>) {
        bits.prefetch(self.region.start);
        bits.prefetch(self.region.start + Cells::COUNTS_REACH);
    }

    /// The descent of the query's tree, if the region is a group of cells that has one.
    #[inline(always)]
    pub fn descent<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
    ) -> Option<Descent<TableNode, RANKED>> {
        let Self { region, x, keys_before } = *self;
        if x > region.span.last {
            return None;
        }
        match Cells::open_usual(region, bits) {
            Some(cells) => cells.descent(bits, x, keys_before),
            None => region.as_cells(bits)?.descent(bits, x, keys_before),
        }
    }

    /// Answers the query. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn finish<const RANKED: bool>(self, bits: Bits<'_>) -> Probe {
        match self.descent::<RANKED>(bits) {
            Some(descent) => descent.finish(bits),
            None => self.finish_nested::<RANKED>(bits),
        }
    }

    /// As [`finish`](Self::finish), through any forms. It is out of line to keep the usual way short.
    #[inline(never)]
    pub fn finish_nested<const RANKED: bool>(mut self, bits: Bits<'_>) -> Probe {
        accelerated(
            #[inline(always)]
            move || loop {
                let Self { region, x, keys_before } = self;
                if x > region.span.last {
                    return Probe {
                        rank: keys_before.wrapping_add(region.span.keys),
                        found: false,
                    };
                }
                let probe = match region.form(bits) {
                    Form::Grid(grid) => {
                        self = Self::enter(x, keys_before, grid.group_of(bits, x));
                        continue;
                    }
                    Form::Pieces(pieces) => {
                        self = Self::enter(x, keys_before, pieces.piece_of(bits, x));
                        continue;
                    }
                    Form::Cells(cells) => match cells.descent::<RANKED>(bits, x, 0) {
                        Some(descent) => descent.finish(bits),
                        None => Probe::default(),
                    },
                    Form::Trivial => {
                        Probe { rank: x.min(region.span.keys), found: region.span.keys > 0 }
                    }
                    Form::Plain(plain) => plain.probe::<RANKED>(bits, x),
                    Form::Runs(runs) => runs.probe::<RANKED>(bits, x),
                    Form::Complement(inner) => {
                        Self::new(inner, x).finish_nested::<RANKED>(bits).complement(x)
                    }
                    Form::Damaged => Probe::default(),
                };
                return probe.after(keys_before);
            },
        )
    }
}

/// Places `x` in `region`.
#[inline(always)]
pub(super) fn probe_nested(region: Region, bits: Bits<'_>, x: u64) -> Probe {
    Cursor::new(region, x).finish_nested::<true>(bits)
}
