//! A walk over the whole tree, and the check of its bits.

use super::Tree;
use crate::branching::verify_set;
use crate::node::{MAX_DEPTH, Node, Record};
use crate::symbols::UNORDERED_SYMBOLS;
use alloc::vec::Vec;
use set_core::require;
use spillover::{BitPos, Bits};
use two_sided_hash::FormatError;

impl Tree {
    /// Shows `visit` each node that is no leaf, in preorder, up to the first that is unsound.
    pub fn walk(
        &self,
        bits: Bits<'_>,
        mut visit: impl FnMut(&Node, &Record) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        let mut waiting = Vec::from([(self.table.root(), 0)]);
        while let Some((node, depth)) = waiting.pop() {
            if node.is_leaf() {
                continue;
            }
            require(depth < MAX_DEPTH, "the sequence's tree is too deep")?;
            let record = self.table.record(bits, &node);
            require(
                (1..node.leaves).contains(&record.key_leaves)
                    && (1..node.len).contains(&record.keys),
                "a node of the sequence has an empty child",
            )?;
            visit(&node, &record)?;
            waiting.extend([false, true].map(|is_key| (node.child(&record, is_key), depth + 1)));
        }
        Ok(())
    }

    /// Checks the whole tree, and returns where it ends.
    pub fn verify(&self, bits: Bits<'_>) -> Result<BitPos, FormatError> {
        let table = &self.table;
        let leaves = table.header.leaves;
        require(
            (0..leaves).all(|index| table.sorted_leaf(bits, index) < leaves)
                && self.alphabet(bits).is_sorted_by(|a, b| a < b),
            UNORDERED_SYMBOLS,
        )?;
        let mut end = table.sets;
        self.walk(bits, |node, record| {
            end = verify_set(bits, &table.set(bits, node, record)?, record, end)?;
            Ok(())
        })?;
        Ok(end)
    }
}
