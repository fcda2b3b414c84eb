//! Walks over all classes, and the check of their bits.

use super::Classes;
use super::matrix::Matrices;
use crate::branching::verify_set;
use set_core::require;
use spillover::{BitPos, Bits};
use two_sided_hash::FormatError;
use two_sided_hash::raw::EmbeddedSet;

const MISMATCH: &str = "the sequence's classes do not match its symbols and their levels";

impl Classes {
    /// Shows `visit` each set of positions, up to the first that is unsound.
    pub fn for_each_set(
        &self,
        bits: Bits<'_>,
        mut visit: impl FnMut(&EmbeddedSet) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        self.tree.for_each_set(bits, &mut visit)?;
        self.classes(bits)
            .flat_map(|(_, class)| self.matrices.levels(bits, class.root()))
            .try_for_each(|(node, record)| visit(&Matrices::set(bits, &node, &record)?))
    }

    /// How often each symbol occurs.
    pub fn counts(&self, bits: Bits<'_>) -> impl Iterator<Item = u64> {
        let leaves =
            self.classes(bits).flat_map(move |(_, class)| self.matrices.counts(bits, class.root()));
        (0..self.symbols.len).zip(leaves).map(|(_, (_, count))| count)
    }

    /// Checks the whole sequence, and returns where it ends.
    pub fn verify(&self, bits: Bits<'_>) -> Result<BitPos, FormatError> {
        require(self.tree.verify(bits)? == self.rows, MISMATCH)?;
        let (mut symbols, mut levels, mut end) = (0, 0, self.matrices.sets);
        for (number, class) in self.classes(bits) {
            let len = self.tree.rank(bits, number, u64::MAX);
            let follows = class.numbers.start == symbols && class.first_level == levels;
            symbols = class.numbers.end;
            require(
                follows && symbols <= self.symbols.len && len > 0 && class.len == len,
                MISMATCH,
            )?;
            for (node, record) in self.matrices.levels(bits, class.root()) {
                end = verify_set(bits, &Matrices::set(bits, &node, &record)?, &record, end)?;
                levels += 1;
            }
            let leaves = self.matrices.counts(bits, class.root()).map(|(leaf, _)| leaf);
            require(leaves.eq(class.numbers), MISMATCH)?;
        }
        require(
            (symbols, levels, end) == (self.symbols.len, self.levels, self.sets_end),
            MISMATCH,
        )?;
        self.symbols.verify(bits, self.numbers(bits))
    }
}
