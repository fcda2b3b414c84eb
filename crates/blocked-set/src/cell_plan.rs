//! Cutting a group's keys into cells, and writing them.

use crate::region::Tag;
use crate::tuning::{MAX_LOG_CELLS, Tuning};
use alloc::vec::Vec;
use set_core::{BuildError, KeySpan};
use spillover::{BitVec, low_mask};
use trie_rank::{Node, TableNode, Tree};

/// Ten bits reach every count of a tree from any mean.
const MAX_WIDTH: u32 = 10;

pub(crate) const LOG_CELLS_BITS: u32 = 3;
pub(crate) const WIDTH_BITS: u32 = 4;
pub(crate) const HEADER_BITS: u32 = Tag::BITS + LOG_CELLS_BITS + WIDTH_BITS;
/// Six bits reach four standard deviations from a mean of 64.
pub(crate) const USUAL_WIDTH: u32 = 6;

/// The size of a group's trees together. The smallest tree may reach beyond a tiny interval.
#[inline(always)]
pub(crate) fn whole_log_size(span: KeySpan) -> u32 {
    span.log_size().max(TableNode::MIN_LOG_SIZE)
}

/// What is taken off each count: the mean, less half of what `width` bits reach.
#[inline(always)]
pub(crate) fn base(span: KeySpan, log_cells: u32, width: u32) -> u64 {
    (span.keys >> log_cells).saturating_sub((1 << width) >> 1)
}

/// Where the count of `cell` stands. It is its own inverse.
#[inline(always)]
pub(crate) fn slot(cell: u64, log_cells: u32) -> u64 {
    let half = (1 << log_cells) / 2;
    if cell < half { cell } else { half + ((1 << log_cells) - 1 - cell) }
}

/// A group's counts, before it is written.
#[derive(Clone)]
pub(crate) struct CellPlan {
    span: KeySpan,
    log_cells: u32,
    width: u32,
    nodes: Vec<TableNode>,
}

impl CellPlan {
    /// Cuts `keys`, whose interval begins at `first`, into cells, unless one is too full for a tree.
    pub fn new(tuning: Tuning, keys: &[u64], first: u64, span: KeySpan) -> Option<Self> {
        let cell_log_size = tuning.group_cell_log_size(span);
        let log_cells = whole_log_size(span) - cell_log_size;
        let mut nodes = Vec::with_capacity(1 << log_cells);
        let mut before = 0;
        for cell in 0..1u64 << log_cells {
            let last =
                first.saturating_add(cell << 1 << (cell_log_size - 1) | low_mask(cell_log_size));
            let end = keys.partition_point(|&key| key <= last);
            nodes.push(TableNode::new(cell_log_size, (end - before) as u64)?);
            before = end;
        }
        let reaches = |width: u32| {
            nodes
                .iter()
                .all(|node| node.keys().wrapping_sub(base(span, log_cells, width)) < 1 << width)
        };
        // A quarter of all usual groups would fit one bit less, and queries would mispredict on them.
        let nearly_usual = |width| {
            log_cells == MAX_LOG_CELLS && width == USUAL_WIDTH - 1 && span.keys >= 48 << log_cells
        };
        let width = (0..=MAX_WIDTH).find(|&width| reaches(width) && !nearly_usual(width))?;
        Some(Self { span, log_cells, width, nodes })
    }

    /// The length of the region.
    pub fn bits(&self) -> u64 {
        let trees: u64 = self.nodes.iter().map(|node| node.length().whole_bits()).sum();
        u64::from(HEADER_BITS + (self.width << self.log_cells)) + trees
    }

    /// Whether the counts look like those of random keys, so that no search for clusters is needed:
    /// there are enough to tell, and they [are even](are_even).
    pub fn is_even(&self) -> bool {
        self.log_cells >= 3 && are_even(self.nodes.iter().map(|node| node.keys()), self.span.keys)
    }

    /// Appends all that follows the tag.
    pub fn write(&self, mut keys: &[u64], first: u64, out: &mut BitVec) -> Result<(), BuildError> {
        out.push(self.log_cells.into(), LOG_CELLS_BITS);
        out.push(self.width.into(), WIDTH_BITS);
        let base = base(self.span, self.log_cells, self.width);
        for cell in 0..1 << self.log_cells {
            out.push(self.nodes[slot(cell, self.log_cells) as usize].keys() - base, self.width);
        }
        let mut cell_first = first;
        for &node in &self.nodes {
            let inside;
            (inside, keys) = keys.split_at(node.keys() as usize);
            Tree::write(node, inside, cell_first, out).map_err(BuildError::internal)?;
            cell_first = cell_first.wrapping_add(node.last()).wrapping_add(1);
        }
        Ok(())
    }
}

/// Whether the variance of `counts`, which add up to `keys`, is under three times their mean.
fn are_even(counts: impl ExactSizeIterator<Item = u64>, keys: u64) -> bool {
    let mean = keys / counts.len() as u64;
    counts.map(|count| count.abs_diff(mean).pow(2)).sum::<u64>() < 3 * keys
}

/// About what a group of a grid would be, from its counts alone.
pub(crate) struct GroupEstimate {
    pub keys: u64,
    /// With its entry in the grid's directory.
    pub bits: u64,
    pub is_even: bool,
}

impl GroupEstimate {
    /// The usual entry of a directory.
    const ENTRY_BITS: u64 = 26;

    pub fn new(cell_log_size: u32, cells: impl Iterator<Item = u64>) -> Self {
        let counts = Vec::from_iter(cells);
        let keys: u64 = counts.iter().sum();
        let mean = keys / counts.len() as u64;
        let reaches = |width: u32| {
            counts.iter().all(|count| {
                count.wrapping_sub(mean.saturating_sub((1 << width) >> 1)) < 1 << width
            })
        };
        let width = (0..MAX_WIDTH).find(|&width| reaches(width)).unwrap_or(MAX_WIDTH);
        let tree = |&keys: &u64| match TableNode::new(cell_log_size, keys) {
            Some(node) => node.length().whole_bits(),
            None => KeySpan { last: low_mask(cell_log_size), keys }.optimum() as u64,
        };
        let trees: u64 = counts.iter().map(tree).sum();
        let own = if keys > 0 {
            u64::from(HEADER_BITS) + counts.len() as u64 * u64::from(width)
        } else {
            0
        };
        Self {
            keys,
            bits: Self::ENTRY_BITS + own + trees,
            is_even: are_even(counts.iter().copied(), keys),
        }
    }
}
