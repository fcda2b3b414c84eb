//! Which of the shared lookup tables a set's queries can read.

use core::ops::Range;
use trie_rank::{Density, TableNode};

/// The tables of the regions that have been looked at.
#[derive(Debug, Default)]
pub(crate) struct TableUse {
    /// Those of the trees in cells.
    pub trees: bool,
    sparse_shapes: bool,
    dense_shapes: bool,
    /// A bit for each codebook, and the size of one.
    codebooks: u128,
    codebook_bytes: usize,
    /// How many more regions may be looked at. Each has bits of its own, unless they are damaged.
    regions_left: u64,
}

impl TableUse {
    /// No tables yet, for a set of so many bits.
    pub fn new(bits: u64) -> Self {
        Self { regions_left: bits, ..Self::default() }
    }

    /// Whether one more region may be looked at.
    pub fn may_visit(&mut self) -> bool {
        self.regions_left = self.regions_left.saturating_sub(1);
        self.regions_left > 0
    }

    pub fn note_shapes(
        &mut self,
        density: Density,
        codebooks: Range<usize>,
        codebook_bytes: usize,
    ) {
        *if density == Density::Dense { &mut self.dense_shapes } else { &mut self.sparse_shapes } =
            true;
        codebooks.for_each(|number| self.codebooks |= 1u128.unbounded_shl(number as u32));
        self.codebook_bytes = codebook_bytes;
    }

    pub fn bytes(&self) -> usize {
        usize::from(self.trees) * TableNode::TABLE_BYTES
            + usize::from(self.sparse_shapes) * Density::Sparse.table_bytes()
            + usize::from(self.dense_shapes) * Density::Dense.table_bytes()
            + self.codebooks.count_ones() as usize * self.codebook_bytes
    }
}
