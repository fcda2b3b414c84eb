//! What a sequence says of its size.

use crate::embedded::{EmbeddedSequence, Form};
use alloc::{collections::BTreeSet, vec::Vec};
use binom_approx::{lg_binomial, lg_multinomial};
use spillover::Bits;
use two_sided_hash::raw::{EmbeddedSet, SharedTables};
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
    /// The lookup tables that its queries read, which depend on no symbol and which a process holds once.
    pub table_bits: u64,
    /// The sets of positions that [`get`](crate::Sequence::get) asks, on average over all indices.
    pub mean_depth: f64,
}

/// What a set of a sequence holds.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Positions,
    Symbols,
}

impl EmbeddedSequence {
    /// Shows `visit` each set, up to the first that is unsound.
    fn for_each_set(
        &self,
        bits: Bits<'_>,
        mut visit: impl FnMut(&EmbeddedSet, Content) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        let mut of_positions = |set: &_| visit(set, Content::Positions);
        let symbols = match &self.form {
            Form::Tree(tree) => return tree.for_each_set(bits, of_positions),
            Form::Classes(classes) => {
                classes.for_each_set(bits, &mut of_positions)?;
                &classes.symbols
            }
            Form::Flat(flat) => &flat.symbols,
        };
        symbols.set.as_ref().map_or(Ok(()), |set| visit(set, Content::Symbols))
    }

    /// The lookup tables that its queries read. A damaged sequence counts as far as it goes.
    pub fn tables(&self, raw: &[u8]) -> SharedTables {
        let (bits, mut tables) = (Bits::new(raw), SharedTables::default());
        let _ = self.for_each_set(bits, |set, _| {
            tables |= set.tables(bits);
            Ok(())
        });
        tables
    }

    pub(crate) fn stats(&self, raw: &[u8]) -> SequenceStats {
        let bits = Bits::new(raw);
        let (mut binomials, mut visits, mut tables) = (0.0, 0.0, SharedTables::default());
        // A damaged sequence counts as far as it goes.
        let _ = self.for_each_set(bits, |set, content| {
            tables |= set.tables(bits);
            if content == Content::Positions {
                binomials += lg_binomial(set.universe(), set.len());
                visits += set.universe() as f64;
            }
            Ok(())
        });
        let optimum_bits = match &self.form {
            // The nodes' binomials multiply to the multinomial.
            Form::Tree(_) => binomials,
            Form::Classes(classes) => lg_multinomial(classes.counts(bits)),
            Form::Flat(flat) => lg_multinomial(flat.counts(bits).unwrap_or_default()),
        };
        SequenceStats {
            layout: self.layout(),
            len: self.len(),
            distinct: self.distinct(),
            optimum_bits,
            bits: bits.end().0,
            table_bits: tables.bits(),
            mean_depth: visits / self.len().max(1) as f64,
        }
    }

    /// The names of the internal encodings that the sequence and its sets use.
    pub(crate) fn encodings(&self, raw: &[u8]) -> Result<Vec<&'static str>, FormatError> {
        let bits = Bits::new(raw);
        let mut names = BTreeSet::from_iter(match &self.form {
            Form::Tree(_) => Vec::new(),
            Form::Classes(classes) => ["classes", classes.symbols.name()].to_vec(),
            Form::Flat(flat) => [flat.name(), flat.symbols.name()].to_vec(),
        });
        self.for_each_set(bits, |set, _| set.encodings(bits).map(|more| names.extend(more)))?;
        Ok(names.into_iter().collect())
    }
}
