//! The choice among the forms of the blocked layout, by their real lengths.

use super::alphabet::Alphabet;
use super::budget::{Attempt, Budget, Limits, SHARE};
use super::classes::ClassesDraft;
use super::symbols::SymbolsDraft;
use super::tree::TreeDraft;
use super::{flat, partition};
use binom_approx::{lg, lg_binomial, lg_multinomial};
use spillover::BitVec;
use two_sided_hash::{BuildError, Layout, SetBuilder};

/// The layout's two bounds: a share over the optimum, and bits for each distinct symbol. The second
/// also allows for the alphabet as a set.
const BOUNDS: [(f64, f64); 2] = [(SHARE, 512.0), (0.03, 32.0)];
/// Both add 1024 bits, less the frame of a file and the padding of its last byte.
const SPARE_BITS: f64 = 888.0;
/// Classes lose a little on unequal counts, so they plan for nearly all that the bounds allow.
const CLASSES_SHARE: f64 = 0.028;

/// What classes may add for listing their symbols, which spares `get` a search in their set.
const LIST_SHARE: f64 = 0.02;

/// A slower way to store something must save this share of the whole.
const CLEAR_SHARE: f64 = 0.01;
/// About what a tree pays for a distinct symbol: a record, a set's header, and the alphabet twice.
const NODE_BITS: f64 = 100.0;
/// Classes lose about this share on unequal counts, so nodes that cost less may stay.
const NODES_SHARE: f64 = 0.005;
/// So may those of an alphabet of bytes while they keep the bounds: a tree is read in order faster.
const FEW_SYMBOLS: u64 = 256;
/// A symbol's class takes about two bits, which hardly matter if it occurs this often.
const RARE_COUNT: u64 = 32;
/// The sparsest counters take this share of their bits, so no index is smaller.
const LEAST_INDEX_SHARE: f64 = 0.002;
/// The longest sequence that is left without an index unasked. A scan of it takes well under 1 ms.
const MAX_SCANNED: usize = 1 << 20;

/// Whether a sequence in [`Layout::Blocked`] keeps an index for [`rank`](crate::Sequence::rank),
/// [`select`](crate::Sequence::select) and [`count`](crate::Sequence::count).
///
/// The index takes 0.2 to 3% of the sequence. Without it those three scan the sequence, and
/// [`get`](crate::Sequence::get) is several times faster.
///
/// ```
/// use entropy_seq::{RankIndex, Sequence};
/// let bases = || (0..100_000u64).map(|index| (index.pow(3) % 1_000_003 % 4) as u32);
/// let smallest = Sequence::builder().build(bases())?;
/// let indexed = Sequence::builder().rank_index(RankIndex::Always).build(bases())?;
/// assert_eq!(smallest.rank(2, 5000), indexed.rank(2, 5000));
/// assert!(smallest.stats().bits < 200_100 && indexed.stats().bits > 200_100);
/// # Ok::<(), entropy_seq::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RankIndex {
    /// It has one, unless a plain array is smaller and has at most 2^20 symbols. That happens to
    /// short sequences, and to those with about a power of two of equally frequent symbols.
    #[default]
    Auto,
    /// It has one.
    Always,
    /// It is only going to be read. It has one only if that form is 1% smaller than any without.
    Unneeded,
}

pub(super) struct Choice<'a> {
    options: &'a SetBuilder,
    alphabet: &'a Alphabet,
    /// The numbers of the symbols, of which at least two differ.
    text: &'a [u32],
    distinct: u64,
    optimum: f64,
    /// Those of a flat form.
    symbols: SymbolsDraft,
}

impl<'a> Choice<'a> {
    pub fn new(
        options: &'a SetBuilder,
        alphabet: &'a Alphabet,
        text: &'a [u32],
    ) -> Result<Self, BuildError> {
        let (distinct, symbols) =
            (alphabet.symbols.len() as u64, SymbolsDraft::new(&[&alphabet.symbols])?);
        let optimum = lg_multinomial(alphabet.counts.iter().copied());
        Ok(Self { options, alphabet, text, distinct, optimum, symbols })
    }

    pub fn encode(&self, index: RankIndex) -> Result<BitVec, BuildError> {
        let (text, distinct, bound) = (self.text, self.distinct, self.bound());
        let array_bits = flat::array_bits(text, distinct) + self.symbols.least_bits();
        let index_may_fit = self.optimum * (1.0 + LEAST_INDEX_SHARE) < array_bits as f64;
        let goal =
            if index == RankIndex::Auto && index_may_fit { bound.min(array_bits) } else { bound };
        let indexed = self.indexed(Limits { goal, bound })?;
        let array = |limit| self.symbols.append(flat::array(text, distinct), limit, false);
        Ok(match index {
            RankIndex::Auto if indexed.len() > array_bits && text.len() <= MAX_SCANNED => {
                array(array_bits)
            }
            RankIndex::Auto | RankIndex::Always => indexed,
            RankIndex::Unneeded => {
                let pages = flat::pages(text, distinct);
                let pages_bits = pages.len() + self.symbols.least_bits();
                let least = indexed.len().min(pages_bits).min(array_bits);
                let limit = clearly_above(least).min(bound).max(least);
                match (array_bits <= limit, pages_bits <= limit) {
                    (true, _) => array(limit),
                    (_, true) => self.symbols.append(pages, limit, false),
                    _ => indexed,
                }
            }
        })
    }

    fn bound(&self) -> u64 {
        let universe = self.alphabet.symbols.last().map_or(0, |&largest| u128::from(largest) + 1);
        let alphabet = lg_binomial(universe, self.distinct).min(self.symbols.least_bits() as f64);
        let [loose, tight] =
            BOUNDS.map(|(share, each)| (1.0 + share) * self.optimum + each * self.distinct as f64);
        (loose.min(tight + alphabet) + SPARE_BITS) as u64
    }

    /// The tree or the classes. The one that is likely to be better is written first, and the other
    /// only if it has a chance.
    fn indexed(&self, limits: Limits) -> Result<BitVec, BuildError> {
        let nodes_matter = NODE_BITS * self.distinct as f64 > NODES_SHARE * self.optimum;
        let is_large = nodes_matter && self.distinct > FEW_SYMBOLS;
        let first = if is_large { self.classes(limits)? } else { self.tree(limits)? };
        let is_settled =
            if is_large { first.bits.len() <= limits.bound } else { first.strain == 0 };
        if is_settled {
            return Ok(first.bits);
        }
        let second = if is_large { self.tree(limits)? } else { self.classes(limits)? };
        Ok(better(first, second).bits)
    }

    fn tree(&self, limits: Limits) -> Result<Attempt, BuildError> {
        let draft = TreeDraft::new(&self.alphabet.symbols, &self.alphabet.counts);
        let budget = Budget::new(draft.demands(|_| false));
        budget.spend(SHARE * budget.optimum, limits, |plan| {
            draft.encode(self.options, Layout::Blocked, plan, self.text.to_vec())
        })
    }

    /// Classes by frequency, or one for all symbols: where most are rare, saying which class each
    /// belongs to can cost more than the classes save.
    fn classes(&self, limits: Limits) -> Result<Attempt, BuildError> {
        let by_frequency = |counts: &[u64]| partition::classes(counts, self.optimum);
        let several = self.write(ClassesDraft::new(self.alphabet, by_frequency)?, limits)?;
        if several.bits.len() <= limits.goal || self.distinct * RARE_COUNT < self.text.len() as u64
        {
            return Ok(several);
        }
        let whole = |counts: &[u64]| core::iter::once(0..counts.len()).collect();
        Ok(better(several, self.write(ClassesDraft::new(self.alphabet, whole)?, limits)?))
    }

    fn write(&self, draft: ClassesDraft, limits: Limits) -> Result<Attempt, BuildError> {
        let budget = Budget::new(draft.demands());
        // What the entropy exceeds the optimum by is a few bits a symbol, which the bounds allow for.
        let len = self.text.len() as f64;
        let entropy: f64 =
            self.alphabet.counts.iter().map(|&count| count as f64 * lg(len / count as f64)).sum();
        let spare = CLASSES_SHARE * self.optimum - (budget.optimum - entropy).max(0.0);
        budget.spend(spare, limits, |plan| {
            let body = draft.encode(self.options, plan, self.text)?;
            let least = body.len() + draft.symbols.least_bits();
            Ok(draft.symbols.append(
                body,
                limits.goal.min(least + (LIST_SHARE * least as f64) as u64),
                true,
            ))
        })
    }
}

/// The one that was less strained, or else `first` unless `second` is clearly smaller.
fn better(first: Attempt, second: Attempt) -> Attempt {
    let wins = (second.strain, clearly_above(second.bits.len())) < (first.strain, first.bits.len());
    if wins { second } else { first }
}

fn clearly_above(bits: u64) -> u64 {
    (bits as f64 * (1.0 + CLEAR_SHARE)) as u64
}
