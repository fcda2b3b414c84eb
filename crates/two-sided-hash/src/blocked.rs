//! The default layout: small trees of table nodes, found through a directory.
//!
//! The set is a [`Region`], and a region takes one of six forms, some of which hold further regions.
//! Keys without a pattern take the same short way every time: a [`Grid`] cuts the universe into
//! groups, each group is 32 [`cells`], and each cell is a tree. The other forms are for inputs on
//! which that would be large or slow, and [`encode`](mod@encode) chooses among them by size.
//!
//! | form | for |
//! |---|---|
//! | [`cells`] | up to a few thousand keys |
//! | [`grid`] | more keys than that |
//! | [`plain`] | near half full |
//! | complement | over half full |
//! | [`pieces`] | clusters, long empty stretches and crowded cells |
//! | [`runs`] | long runs |

mod batch;
mod cells;
mod clusters;
mod directory;
mod encode;
mod encode_parts;
mod grid;
mod locate;
mod partition;
mod pieces;
mod plain;
mod region;
mod runs;
mod tuning;

pub(crate) use encode::encode;
pub use plain::Plain;
pub(crate) use tuning::{PlainBits, Tuning};

use crate::body::{Body, Census};
use crate::error::require;
use crate::span::Span;
use crate::{FormatError, Hashed, SetStats};
use alloc::vec::Vec;
use batch::answers;
use grid::Grid;
use locate::{Cursor, place_in_grid};
use partition::Stored;
use region::{Form, Nesting, Region};
use spillover::{BitPos, Bits, cpu::accelerated};
use trie_rank::{Probe, Side, TableNode};

/// An opened set in the blocked layout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blocked {
    root: Region,
    /// Whether the root is a complement, which `top` has gone through.
    complemented: bool,
    top: Top,
}

/// The first form that a query meets, parsed once if it is one of those of large sets.
#[derive(Clone, Copy, Debug)]
enum Top {
    Grid(Grid),
    Plain(Plain),
    /// The root is runs, and this is the grid of their edges.
    Edges(Grid),
    Other(Region),
}

impl Blocked {
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, span: Span) -> Result<Self, FormatError> {
        let root = Region::with_length(bits, at, span, Nesting::ROOT);
        require(root.start <= root.end && root.end <= bits.end(), "the set is cut short")?;
        let (mut top, mut complemented) = (root, false);
        let top = loop {
            match top.form(bits) {
                Form::Complement(inner) if !complemented => (top, complemented) = (inner, true),
                Form::Grid(grid) => break Top::Grid(grid),
                Form::Plain(plain) => break Top::Plain(plain),
                Form::Runs(runs) if !complemented => {
                    break runs.edges.as_grid(bits).map_or(Top::Other(top), Top::Edges);
                }
                Form::Damaged => return Err(FormatError::new(region::UNKNOWN_FORM)),
                _ => break Top::Other(top),
            }
        };
        Ok(Self { root, complemented, top })
    }

    /// The spacing of the counters, if the whole set is plain bits.
    pub fn plain_spacing(&self) -> Option<u32> {
        match self.top {
            Top::Plain(plain) if !self.complemented => Some(plain.log_spacing()),
            _ => None,
        }
    }

    /// The grid of the keys themselves, if the set is one.
    #[inline(always)]
    pub fn key_grid(&self) -> Option<KeyGrid<'_>> {
        match &self.top {
            Top::Grid(grid) if !self.complemented => Some(KeyGrid(grid)),
            _ => None,
        }
    }

    /// Places `x`. Unless `RANKED`, only `found` is meaningful.
    #[inline(always)]
    fn place<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Probe {
        let probe = match &self.top {
            Top::Plain(plain) => plain.probe::<RANKED>(bits, x),
            Top::Grid(grid) => place_in_grid::<RANKED>(grid, bits, x, |_| ()),
            Top::Edges(grid) if !RANKED => Probe { rank: 0, found: in_run(grid, bits, x) },
            Top::Edges(_) => Cursor::new(self.root, x).finish_nested::<RANKED>(bits),
            Top::Other(region) => Cursor::new(*region, x).finish::<RANKED>(bits, |_| ()),
        };

        if self.complemented { probe.complement(x) } else { probe }
    }
}

/// A whole set in its usual form.
pub(crate) struct KeyGrid<'a>(&'a Grid);

impl KeyGrid<'_> {
    /// Places `x`, and tells `guess` its likely rank before descending its tree.
    #[inline(always)]
    pub fn probe_guessing(self, bits: Bits<'_>, x: u64, guess: impl FnOnce(u64)) -> Probe {
        place_in_grid::<true>(self.0, bits, x, guess)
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

impl Body for Blocked {
    #[inline(always)]
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        self.place::<true>(bits, x)
    }

    #[inline(always)]
    fn contains(&self, bits: Bits<'_>, x: u64) -> bool {
        self.place::<false>(bits, x).found
    }

    fn contains_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [bool]) {
        if let Top::Edges(grid) = self.top {
            let edges = Self { top: Top::Grid(grid), ..*self };
            return batch::place_all::<true>(
                &edges,
                bits,
                queries,
                &mut answers(out, |_, probe| runs::is_inside(probe)),
            );
        }
        batch::place_all::<false>(self, bits, queries, &mut answers(out, |_, probe| probe.found));
    }

    fn hash_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [Hashed]) {
        batch::place_all::<true>(self, bits, queries, &mut answers(out, Hashed::by_rank));
    }

    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.root.select(bits, side, index)
    }

    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        self.root.read(bits, side, index, count, 0, out);
    }

    fn verify(&self, bits: Bits<'_>, census: &mut Census) -> Result<BitPos, FormatError> {
        self.root.verify(bits, census).map(|()| self.root.end)
    }

    fn describe(&self, _: Bits<'_>, stats: &mut SetStats) {
        stats.table_bits = TableNode::TABLE_BYTES as u64 * 8;
    }
}
