//! The start of every query, which is parsed once, when the set is opened.

use crate::forms::{complement::Complement, gaps::Gaps, grid::Grid, plain::Plain, runs::Runs};
use crate::region::{Region, UNKNOWN_FORM};
use set_core::{FormatError, require};
use spillover::Bits;

/// The first form that a query meets, if it is one of those of large sets. Any other form is
/// opened by each query, and so needs no case here.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Top {
    Grid(Grid),
    Plain(Plain),
    Gaps(Gaps),
    /// The root is runs, and this is the grid of their edges.
    Edges(Grid),
    Other(Region),
}

/// A whole set's region, and the way into it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entrance {
    pub root: Region,
    /// Whether the root is a complement, which `top` has gone through.
    pub complemented: bool,
    pub top: Top,
}

impl Entrance {
    #[inline(always)]
    pub fn open(root: Region, bits: Bits<'_>) -> Result<Self, FormatError> {
        let complement = root.open_as::<Complement>(bits);
        let (region, complemented) = complement.map_or((root, false), |form| (form.non_keys, true));
        let top = if let Some(grid) = region.open_as(bits) {
            Top::Grid(grid)
        } else if let Some(plain) = region.open_as(bits) {
            Top::Plain(plain)
        } else if let Some(gaps) = region.open_as(bits) {
            Top::Gaps(gaps)
        } else if let Some(grid) = edges_as_grid(root, bits) {
            Top::Edges(grid)
        } else {
            require(region.opens(bits), UNKNOWN_FORM)?;
            Top::Other(region)
        };
        Ok(Self { root, complemented, top })
    }
}

#[inline(never)]
fn edges_as_grid(region: Region, bits: Bits<'_>) -> Option<Grid> {
    region.open_as::<Runs>(bits)?.edges.open_as(bits)
}
