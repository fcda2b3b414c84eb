//! From symbols to a sequence.

mod alphabet;
mod budget;
mod choice;
mod classes;
mod flat;
mod partition;
mod sets;
mod shape;
mod symbols;
mod tree;

pub use choice::RankIndex;

use crate::Sequence;
use alloc::vec::Vec;
use alphabet::Alphabet;
use budget::Plan;
use choice::Choice;
use tree::TreeDraft;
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
    rank_index: RankIndex,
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

    /// Whether [`Layout::Blocked`] keeps an index for counting. The default is [`RankIndex::Auto`];
    /// other layouts always have one.
    pub fn rank_index(mut self, rank_index: RankIndex) -> Self {
        self.rank_index = rank_index;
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
    /// It needs about 20 bytes of working memory for each symbol, and 60 for each distinct one.
    ///
    /// # Errors
    /// Any symbols are valid. An error means that a check inside the encoder failed.
    pub fn build(&self, symbols: impl IntoIterator<Item = u32>) -> Result<Sequence, BuildError> {
        // Not `collect`: that would allocate whatever the iterator's `size_hint` claims.
        let mut text = Vec::new();
        symbols.into_iter().for_each(|symbol| text.push(symbol));
        let alphabet = Alphabet::number(&mut text);
        let bits = if self.layout == Layout::Blocked && alphabet.symbols.len() > 1 {
            Choice::new(&self.sets, &alphabet, &text)?.encode(self.rank_index)?
        } else {
            let draft = TreeDraft::new(&alphabet.symbols, &alphabet.counts);
            draft.encode(&self.sets, self.layout, &Plan::default(), text)?
        };
        let bytes = bits.into_bytes();
        let range = 0..bytes.len();
        Sequence::from_raw(bytes, range).map_err(BuildError::internal)
    }
}
