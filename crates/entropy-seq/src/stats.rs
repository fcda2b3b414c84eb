//! What a sequence says of its size.

use crate::embedded::EmbeddedSequence;
use alloc::{collections::BTreeSet, vec::Vec};
use spillover::Bits;
use two_sided_hash::{FormatError, Layout};

/// The size of a [`Sequence`](crate::Sequence) beside the least possible, from
/// [`stats`](crate::Sequence::stats).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SequenceStats {
    /// The layout.
    pub layout: Layout,
    /// The number of symbols.
    pub len: u64,
    /// The number of distinct symbols.
    pub distinct: u64,
    /// lg of the multinomial coefficient of the symbols' counts: what the worst sequence with these
    /// counts needs under any encoding.
    pub optimum_bits: f64,
    /// The sequence's bytes, in bits, without a file's frame. An opened sequence holds nothing
    /// else that grows with it.
    pub bits: u64,
    /// The lookup tables of the layout, which depend on no symbol and which a process holds once.
    pub table_bits: u64,
    /// The sets that [`get`](crate::Sequence::get) asks, on average over all positions.
    pub mean_depth: f64,
}

impl EmbeddedSequence {
    pub(crate) fn stats(&self, raw: &[u8]) -> SequenceStats {
        let (bits, header) = (Bits::new(raw), self.table.header);
        let (mut optimum_bits, mut visits) = (0.0, 0);
        // The nodes' binomials multiply to the multinomial. A damaged tree counts as far as it goes.
        let _ = self.walk(bits, |node, record| {
            optimum_bits += binom_approx::lg_binomial(node.len.into(), record.keys);
            visits += node.len;
            Ok(())
        });
        SequenceStats {
            layout: header.layout,
            len: header.len,
            distinct: header.leaves,
            optimum_bits,
            bits: bits.end().0,
            table_bits: self.root.map_or(0, |(_, set)| set.stats(bits).table_bits),
            mean_depth: visits as f64 / header.len.max(1) as f64,
        }
    }

    /// The names of the internal encodings that the sequence's sets use.
    pub(crate) fn encodings(&self, raw: &[u8]) -> Result<Vec<&'static str>, FormatError> {
        let (bits, mut names) = (Bits::new(raw), BTreeSet::new());
        self.walk(bits, |node, record| {
            names.extend(self.table.set(bits, node, record)?.encodings(bits)?);
            Ok(())
        })?;
        Ok(names.into_iter().collect())
    }
}
