//! Which of the shared lookup tables a structure's queries can read.

use core::ops::{BitOr, BitOrAssign, Range};
use spillover::BaseArray;
use trie_rank::{ComputedNode, Density, TableNode};

/// The bytes of each table, in the order of their bits in [`SharedTables`].
const BYTES: [usize; 5] = [
    TableNode::TABLE_BYTES,
    ComputedNode::TABLE_BYTES,
    BaseArray::TABLE_BYTES,
    Density::Sparse.table_bytes(),
    Density::Dense.table_bytes(),
];

/// A selection of the lookup tables, which depend on no key and which a process holds once. `|`
/// gives those of two structures together, so that a table that both read is counted once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SharedTables {
    /// A bit for each entry of `BYTES`.
    tables: u8,
    /// A bit for each codebook of the bucket form, and the size of one.
    codebooks: u128,
    codebook_bytes: usize,
}

impl SharedTables {
    /// Those of [`TableNode`].
    pub const TABLE_NODES: Self = Self::only(0);
    /// Those of [`ComputedNode`].
    pub const COMPUTED_NODES: Self = Self::only(1);
    /// Those of [`BaseArray`].
    pub const BASE_ARRAYS: Self = Self::only(2);

    const fn only(table: u32) -> Self {
        Self { tables: 1 << table, codebooks: 0, codebook_bytes: 0 }
    }

    /// Those of [shape nodes](trie_rank::ShapeNode) of one `density`, with the `codebooks` of these
    /// numbers below 128, which take `codebook_bytes` each.
    pub fn of_shapes(density: Density, codebooks: Range<usize>, codebook_bytes: usize) -> Self {
        let codebooks = codebooks.start..codebooks.end.min(u128::BITS as usize);
        Self {
            codebooks: codebooks.map(|number| 1 << number).fold(0, u128::bitor),
            codebook_bytes,
            ..Self::only(if density == Density::Dense { 4 } else { 3 })
        }
    }

    /// Their size together, in bits.
    pub fn bits(self) -> u64 {
        let tables = BYTES.iter().zip(0..).filter(|&(_, table)| self.tables >> table & 1 == 1);
        let codebooks = u64::from(self.codebooks.count_ones()) * self.codebook_bytes as u64;
        8 * (tables.map(|(&bytes, _)| bytes as u64).sum::<u64>() + codebooks)
    }
}

impl BitOr for SharedTables {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            tables: self.tables | other.tables,
            codebooks: self.codebooks | other.codebooks,
            codebook_bytes: self.codebook_bytes.max(other.codebook_bytes),
        }
    }
}

impl BitOrAssign for SharedTables {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_that_two_structures_read_counts_once() {
        let first = SharedTables::of_shapes(Density::Sparse, 3..5, 100);
        let second = SharedTables::of_shapes(Density::Sparse, 4..7, 100);
        let bytes = Density::Sparse.table_bytes() + 4 * 100 + TableNode::TABLE_BYTES;
        assert_eq!((first | second | SharedTables::TABLE_NODES).bits(), 8 * bytes as u64);
        assert_eq!(SharedTables::default().bits(), 0);
    }
}
