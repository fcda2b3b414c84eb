//! The start of every query, which is parsed once, when the set is opened.

use crate::forms::{
    buckets::Buckets, complement::Complement, gaps::Gaps, grid::Grid, plain::Plain, runs::Runs,
};
use crate::locate::{Cursor, place_in_grid};
use crate::region::{Region, UNKNOWN_FORM};
use set_core::{FormatError, Probe, require};
use spillover::{Bits, cpu::accelerated};

/// The first form that a query meets, if it is one of those of large sets. Any other form is
/// opened by each query, and so needs no case here.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Top {
    Buckets(Buckets),
    Grid(Grid),
    Plain(Plain),
    Gaps(Gaps),
    Other(Region),
}

/// What the keys of the [`Top`] are to the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Keys,
    NonKeys,
    /// The edges of its runs. They tell whether a number is a key, but not its rank.
    Edges,
}

/// A whole set's region, and the way into it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entrance {
    pub root: Region,
    pub role: Role,
    pub top: Top,
}

impl Entrance {
    #[inline(always)]
    pub fn open(root: Region, bits: Bits<'_>) -> Result<Self, FormatError> {
        let (region, role) = if let Some(complement) = root.open_as::<Complement>(bits) {
            (complement.non_keys, Role::NonKeys)
        } else if let Some(runs) = root.open_as::<Runs>(bits) {
            (runs.edges, Role::Edges)
        } else {
            (root, Role::Keys)
        };
        let top = if let Some(buckets) = region.open_as(bits) {
            Top::Buckets(buckets)
        } else if let Some(grid) = region.open_as(bits) {
            Top::Grid(grid)
        } else if let Some(plain) = region.open_as(bits) {
            Top::Plain(plain)
        } else if let Some(gaps) = region.open_as(bits) {
            Top::Gaps(gaps)
        } else {
            require(region.opens(bits), UNKNOWN_FORM)?;
            Top::Other(region)
        };
        Ok(Self { root, role, top })
    }
}

impl Top {
    /// Places `x`, and on the way may tell `guess` its likely rank. Unless `RANKED`, only `found` is
    /// meaningful. Each form has a function of its own, so that none pays for another's registers.
    #[inline(always)]
    pub fn place<const RANKED: bool>(
        &self,
        bits: Bits<'_>,
        x: u64,
        guess: impl FnOnce(u64),
    ) -> Probe {
        match self {
            Self::Buckets(buckets) if !RANKED => {
                Probe { rank: 0, found: buckets.contains(bits, x) }
            }
            Self::Buckets(buckets) => buckets.rank(bits, x),
            Self::Grid(grid) => accelerated(
                #[inline(always)]
                move || place_in_grid::<RANKED>(grid, bits, x, guess),
            ),
            Self::Gaps(gaps) => accelerated(
                #[inline(always)]
                move || gaps.probe(bits, x),
            ),
            Self::Plain(plain) if !RANKED => plain.probe::<false>(bits, x),
            Self::Plain(plain) => accelerated(
                #[inline(always)]
                move || plain.probe::<true>(bits, x),
            ),
            Self::Other(region) => accelerated(
                #[inline(always)]
                move || Cursor::new(*region, x).finish::<RANKED>(bits, guess),
            ),
        }
    }
}
