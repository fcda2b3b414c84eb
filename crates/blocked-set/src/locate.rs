//! The way from a region down to the tree that holds a number.

use crate::form::Step;
use crate::forms::cells::{Cells, Root};
use crate::forms::grid::Grid;
use crate::region::{Boundary, Region};
use set_core::Probe;
use spillover::{Bits, cpu::accelerated};

/// A query that has got as far as some region.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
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

    /// The query's tree, if the region is a group of cells that has one.
    #[inline(always)]
    pub fn root(&self, bits: Bits<'_>) -> Option<Root> {
        let Self { region, x, keys_before } = *self;
        if x > region.span.last {
            return None;
        }
        match Cells::open_usual(region, bits) {
            Some(cells) => cells.root(bits, x, keys_before),
            None => region.open_as::<Cells>(bits)?.root(bits, x, keys_before),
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
                match region.step::<RANKED>(bits, x) {
                    Step::Answer(probe) => return probe.after(keys_before),
                    Step::Enter(boundary, part) => {
                        self = Self::enter(x, keys_before, (boundary, part))
                    }
                }
            },
        )
    }
}

impl Region {
    /// Places `x`. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    pub fn probe<const RANKED: bool>(self, bits: Bits<'_>, x: u64) -> Probe {
        Cursor::new(self, x).finish_nested::<RANKED>(bits)
    }
}

/// Places `x` by the usual way: through `grid`, and then as [`Cursor::finish`] does.
#[inline(always)]
pub(crate) fn place_in_grid<const RANKED: bool>(
    grid: &Grid,
    bits: Bits<'_>,
    x: u64,
    guess: impl FnOnce(u64),
) -> Probe {
    let cursor = Cursor::in_grid(grid, bits, x);
    cursor.region.prefetch_around(bits, cursor.x);
    cursor.finish::<RANKED>(bits, guess)
}
