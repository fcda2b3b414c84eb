//! The start of every query, which is parsed once, when the set is opened.

use crate::forms::{AnyForm, grid::Grid, plain::Plain};
use crate::region::{Region, UNKNOWN_FORM};
use set_core::FormatError;
use spillover::Bits;

/// The first form that a query meets, if it is one of those of large sets. Any other form is
/// opened by each query, and so needs no case here.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Top {
    Grid(Grid),
    Plain(Plain),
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
        let (mut top, mut complemented) = (root, false);
        let top = loop {
            match top.form(bits) {
                Some(AnyForm::Complement(inner)) if !complemented => {
                    (top, complemented) = (inner.non_keys, true);
                }
                Some(AnyForm::Grid(grid)) => break Top::Grid(grid),
                Some(AnyForm::Plain(plain)) => break Top::Plain(plain),
                Some(AnyForm::Runs(runs)) if !complemented => {
                    break as_grid(runs.edges, bits).map_or(Top::Other(top), Top::Edges);
                }
                None if !top.span.is_trivial() => return Err(FormatError::new(UNKNOWN_FORM)),
                _ => break Top::Other(top),
            }
        };
        Ok(Self { root, complemented, top })
    }
}

#[inline(never)]
fn as_grid(region: Region, bits: Bits<'_>) -> Option<Grid> {
    if let Some(AnyForm::Grid(grid)) = region.form(bits) { Some(grid) } else { None }
}
