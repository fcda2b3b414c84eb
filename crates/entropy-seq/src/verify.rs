//! A walk over the whole tree, and the check of a sequence's bytes.

use crate::embedded::EmbeddedSequence;
use crate::node::{MAX_DEPTH, Node, Record};
use alloc::vec::Vec;
use set_core::require;
use spillover::Bits;
use two_sided_hash::FormatError;

impl EmbeddedSequence {
    /// Shows `visit` each node that is no leaf, in preorder, up to the first that is unsound.
    pub(crate) fn walk(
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

    /// Checks the whole structure, in time linear in its bytes.
    ///
    /// # Errors
    /// If its parts contradict each other, or it does not end where `raw` does.
    pub fn verify(&self, raw: &[u8]) -> Result<(), FormatError> {
        let (bits, table) = (Bits::new(raw), &self.table);
        let leaves = table.header.leaves;
        require(
            (0..leaves).all(|index| table.sorted_leaf(bits, index) < leaves)
                && self.alphabet(raw).is_sorted_by(|a, b| a < b),
            "the sequence's symbols are not distinct and in order",
        )?;
        let mut end = table.sets;
        self.walk(bits, |node, record| {
            require(record.start == end, "a set of the sequence is not where the last one ends")?;
            let set = table.set(bits, node, record)?;
            end = set.verify(bits)?;
            require(
                set.plain_spacing().unwrap_or(0) == record.plain_spacing,
                "a set of the sequence does not have the form that its record says",
            )
        })?;
        require(
            end.0.div_ceil(8) == raw.len() as u64,
            "the sequence does not end where its bytes do",
        )
    }
}
