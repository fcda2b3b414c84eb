//! From symbols to a sequence.

mod alphabet;
mod budget;
mod sets;
mod shape;

use crate::Sequence;
use crate::table::{Table, TableHeader};
use alloc::vec::Vec;
use alphabet::Alphabet;
use budget::{Budget, Plan};
use shape::Shape;
use spillover::{BitPos, BitVec, bit_width};
use two_sided_hash::{BuildError, Layout, SetBuilder};

/// The options of a new [`Sequence`]. The same symbols and options always give the same bytes.
///
/// ```
/// use entropy_seq::{Layout, Sequence};
/// let sequence = Sequence::builder().layout(Layout::Exact).build([7, 3, 7])?;
/// assert_eq!(sequence.len(), 3);
/// # Ok::<(), entropy_seq::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct SequenceBuilder {
    layout: Layout,
    /// Those of every set, but for its universe and its form.
    sets: SetBuilder,
}

impl Sequence {
    /// The default options, from which a sequence is built.
    pub fn builder() -> SequenceBuilder {
        SequenceBuilder::default()
    }
}

impl SequenceBuilder {
    /// The layout of the sequence's sets. The default is [`Layout::Blocked`].
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self.sets = self.sets.layout(layout);
        self
    }

    /// The seed of [`Layout::LasVegas`]'s random choices. The default is 0; other layouts make none.
    pub fn seed(mut self, seed: u64) -> Self {
        self.sets = self.sets.seed(seed);
        self
    }

    /// As for a set: it lets tests reach the block pairs of [`Layout::LasVegas`] with short texts.
    #[doc(hidden)]
    pub fn log_primary_keys(mut self, log_keys: u32) -> Self {
        self.sets = self.sets.log_primary_keys(log_keys);
        self
    }

    /// Builds the sequence of `symbols`, in time proportional to its size in bits and its length.
    /// It needs about 16 bytes of working memory for each symbol.
    ///
    /// # Errors
    /// Any symbols are valid. An error means that a check inside the encoder failed.
    pub fn build(&self, symbols: impl IntoIterator<Item = u32>) -> Result<Sequence, BuildError> {
        // Not `collect`: that would allocate whatever the iterator's `size_hint` claims.
        let mut text = Vec::new();
        symbols.into_iter().for_each(|symbol| text.push(symbol));
        let alphabet = Alphabet::number(&mut text);
        let shape = Shape::new(&alphabet.counts);
        text.iter_mut().for_each(|number| *number = shape.leaf_of[*number as usize]);

        let encode = |text, plan: &Plan| self.encode(&alphabet, &shape, text, plan);
        let bytes = match self.layout {
            Layout::Blocked => Budget::new(&shape).spend(|plan| encode(text.clone(), plan))?,
            _ => encode(text, &Plan::default())?,
        };
        let bytes = bytes.into_bytes();
        let range = 0..bytes.len();
        Sequence::from_raw(bytes, range).map_err(BuildError::internal)
    }

    /// The bits of the sequence whose symbols have the leaves in `text`.
    fn encode(
        &self,
        alphabet: &Alphabet,
        shape: &Shape,
        mut text: Vec<u32>,
        plan: &Plan,
    ) -> Result<BitVec, BuildError> {
        let (mut out, records) = sets::encode(&self.sets, self.layout, shape, plan, &mut text)?;
        let header = TableHeader {
            layout: self.layout,
            len: text.len() as u64,
            leaves: alphabet.symbols.len() as u64,
            symbol_bits: alphabet.symbols.last().map_or(0, |&largest| bit_width(largest.into())),
            start_bits: records.last().map_or(0, |record| bit_width(record.start.0)),
        };
        let mut symbols = alloc::vec![0; alphabet.symbols.len()];
        for (&symbol, &leaf) in alphabet.symbols.iter().zip(&shape.leaf_of) {
            symbols[leaf as usize] = symbol;
        }
        out.insert(BitPos(0), &Table::encode(header, &records, &symbols, &shape.leaf_of));
        Ok(out)
    }
}
