//! From keys to a set.

use crate::blocked::{PlainBits, Tuning};
use crate::header::Header;
use crate::keys::Keys;
use crate::span::Span;
use crate::{BuildError, Layout, Set, SetStream, body, parallel};
use alloc::vec::Vec;
use spillover::BitVec;

/// The options of a new [`Set`]. The same keys and options always give the same bytes.
///
/// ```
/// use two_sided_hash::{Layout, Set};
/// let set = Set::builder().universe(1 << 40).layout(Layout::Blocked).build([7, 3, 7])?;
/// assert_eq!(set.len(), 2);
/// # Ok::<(), two_sided_hash::BuildError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct SetBuilder {
    universe: Option<u128>,
    pub(crate) layout: Layout,
    pub(crate) seed: u64,
    pub(crate) tuning: Tuning,
    pub(crate) log_primary_keys: Option<u32>,
}

impl SetBuilder {
    /// Keys are below `universe`, which is at most 2^64. The default is the largest key + 1.
    pub fn universe(mut self, universe: u128) -> Self {
        self.universe = Some(universe);
        self
    }

    /// The layout. The default is [`Layout::Blocked`].
    pub fn layout(mut self, layout: Layout) -> Self {
        self.layout = layout;
        self
    }

    /// The seed of [`Layout::LasVegas`]'s random choices. The default is 0; other layouts make none.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Trades space against time in [`Layout::Blocked`]: a cell holds from `cell_keys` to twice as
    /// many keys on average. It may be 8 to 200. The default is 60, or less for a small set
    /// where that costs next to nothing.
    ///
    /// A cell wastes about 2.7 bits, and twice the keys add one level to each query. The layout's
    /// stated bounds hold from 60 up.
    pub fn cell_keys(mut self, cell_keys: u32) -> Self {
        self.tuning = Tuning { cell_keys, cells_chosen: true, ..self.tuning };
        self
    }

    /// Lets [`Layout::Blocked`] store the whole set as plain bits, with a rank counter every
    /// 2^`log_spacing` (6 to 13), exactly when that wastes at most `max_waste` bits.
    #[doc(hidden)]
    pub fn plain_bits(mut self, log_spacing: u32, max_waste: u64) -> Self {
        self.tuning.plain = Some(PlainBits { log_spacing, max_waste });
        self
    }

    /// Makes the primary blocks of [`Layout::LasVegas`] expect 2^`log_keys` keys, from 2^10 to
    /// 2^20, so that tests reach every route with small sets.
    #[doc(hidden)]
    pub fn log_primary_keys(mut self, log_keys: u32) -> Self {
        let (least, most) = crate::las_vegas::LOG_PRIMARY_KEYS_RANGE.into_inner();
        self.log_primary_keys = Some(log_keys.clamp(least, most));
        self
    }

    /// Builds the set of `keys`, which may come in any order and more than once.
    ///
    /// # Errors
    /// If a key is not below the universe, or an option is out of range.
    pub fn build(&self, keys: impl IntoIterator<Item = u64>) -> Result<Set, BuildError> {
        self.check_options()?;
        // Not `collect`: that would allocate whatever the iterator's `size_hint` claims.
        let mut all = Vec::new();
        for key in keys {
            self.check_key(all.len() as u64, key)?;
            all.push(key);
        }
        self.finish_unsorted(all)
    }

    /// This is not generic, so that the sort is compiled once, in this crate.
    fn finish_unsorted(&self, mut keys: Vec<u64>) -> Result<Set, BuildError> {
        parallel::sort(&mut keys);
        keys.dedup();
        self.finish(Keys::Slice(&keys))
    }

    /// Builds the set of ascending `keys` without copying them. A key may be repeated.
    ///
    /// # Errors
    /// As [`build`](Self::build), and if a key is smaller than the one before.
    pub fn build_sorted(&self, keys: &[u64]) -> Result<Set, BuildError> {
        self.check_options()?;
        if self.takes_as_is(keys) {
            return self.finish(Keys::Slice(keys));
        }
        let mut stream = self.stream();
        keys.iter().try_for_each(|&key| stream.push(key))?;
        stream.finish()
    }

    /// Starts a set whose keys arrive in ascending order, and may be too many to hold as words.
    pub fn stream(&self) -> SetStream {
        SetStream::new(self.clone())
    }

    /// Whether `keys` are strictly ascending and in the universe.
    pub(crate) fn takes_as_is(&self, keys: &[u64]) -> bool {
        trie_rank::is_strictly_ascending(keys)
            && keys.last().is_none_or(|&key| self.check_key(0, key).is_ok())
    }

    pub(crate) fn check_options(&self) -> Result<(), BuildError> {
        match self.universe {
            Some(universe) if universe > 1 << 64 => Err(BuildError::UniverseTooLarge { universe }),
            _ => self.tuning.check(),
        }
    }

    #[inline]
    pub(crate) fn check_key(&self, position: u64, key: u64) -> Result<(), BuildError> {
        match self.universe {
            Some(universe) if u128::from(key) >= universe => {
                Err(BuildError::KeyOutsideUniverse { position, key, universe })
            }
            _ => Ok(()),
        }
    }

    /// What a set of valid `keys` says of itself.
    pub(crate) fn header(&self, keys: Keys<'_>) -> Header {
        let after_largest =
            || keys.len().checked_sub(1).map_or(0, |last| u128::from(keys.get(last)) + 1);
        Header {
            layout: self.layout,
            universe: self.universe.unwrap_or_else(after_largest),
            len: keys.len(),
        }
    }

    /// Builds from valid options and keys.
    pub(crate) fn finish(&self, keys: Keys<'_>) -> Result<Set, BuildError> {
        let header = self.header(keys);
        let mut out = BitVec::new();
        header.write(&mut out);
        if let Some(span) = header.span() {
            body::encode(Job { options: self, keys, span, embedded: false }, &mut out)?;
        }
        let bytes = out.into_bytes();
        let range = 0..bytes.len();
        Set::from_raw(bytes, range).map_err(BuildError::internal)
    }
}

/// What a layout's encoder is given.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub options: &'a SetBuilder,
    pub keys: Keys<'a>,
    /// Neither empty nor full.
    pub span: Span,
    /// Whether the set is one of many in a larger structure, and so has few spare bits.
    pub embedded: bool,
}
