//! The way from a region down to the tree that holds a number.

use super::cells::{Cells, Root};
use super::grid::Grid;
use super::partition::Boundary;
use super::region::{Form, Region};
use spillover::{Bits, cpu::accelerated};
use trie_rank::Probe;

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
    pub fn prefetch_counts(&self, bits: Bits<'_>) {
        bits.prefetch(self.region.start);
        bits.prefetch(self.region.start + Cells::COUNTS_REACH);
    }

    /// Asks for the query's tree, by interpolation, so that it arrives together with the counts
    /// that say where it is.
    #[inline(always)]
    fn prefetch_tree(&self, bits: Bits<'_>) {
        let Region { span, start, end, .. } = self.region;
        let share = self.x.wrapping_shl(span.last.leading_zeros()) >> 48;
        let guess = start + (end.0.wrapping_sub(start.0).wrapping_mul(share) >> 16);
        // The root lies up to a cell, some two lines, before the leaf, and the guess is off by one.
        bits.prefetch_lines(guess + 1152u64.wrapping_neg(), 4);
    }

    /// The query's tree, if the region is a group of cells that has one.
    #[inline(always)]
    pub fn root(&self, bits: Bits<'_>) -> Option<Root> {
        let Self { region, x, keys_before } = *self;
        if x > region.span.last {
            return None;
        }
        match Cells::open_usual(region, bits) {
            Some(cells) => cells.root(bits, x, keys_before),
            None => region.as_cells(bits)?.root(bits, x, keys_before),
        }
    }

    /// Answers the query, and tells `guess` its likely rank before descending its tree. Unless
    /// `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn finish<const RANKED: bool>(self, bits: Bits<'_>, guess: impl FnOnce(u64)) -> Probe {
        // The copy is made only where it is needed, which keeps the cursor itself in registers.
        let Some(root) = self.root(bits) else {
            return Self { ..self }.finish_nested::<RANKED>(bits);
        };
        let descent = root.descent::<RANKED>(bits);
        guess(descent.likely_rank());
        descent.finish(bits)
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
                        self.prefetch_tree(bits);
                        continue;
                    }
                    Form::Pieces(pieces) => {
                        self = Self::enter(x, keys_before, pieces.piece_of(bits, x));
                        continue;
                    }
                    Form::Cells(cells) => match cells.root(bits, x, 0) {
                        Some(root) => root.descent::<RANKED>(bits).finish(bits),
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

/// Places `x` by the usual way: through `grid`, and then as [`Cursor::finish`] does.
#[inline(always)]
pub(super) fn place_in_grid<const RANKED: bool>(
    grid: &Grid,
    bits: Bits<'_>,
    x: u64,
    guess: impl FnOnce(u64),
) -> Probe {
    let cursor = Cursor::in_grid(grid, bits, x);
    cursor.prefetch_tree(bits);
    cursor.finish::<RANKED>(bits, guess)
}
