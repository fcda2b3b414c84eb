//! The options of a new set.

use crate::header::SetHeader;
use crate::layout::Layout;
use blocked_set::Tuning;
use set_core::{BuildError, Job, Keys, refuse};

/// The options of a new [`Set`](crate::Set). The same keys and options always give the same bytes.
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
    pub(crate) universe: Option<u128>,
    pub(crate) layout: Layout,
    pub(crate) tuning: Tuning,
    pub(crate) pairs: block_pairs::Options,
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
        self.pairs = self.pairs.seed(seed);
        self
    }

    /// Trades time for space in [`Layout::Blocked`]: the set is stored as cells, which hold from
    /// `cell_keys` to twice as many keys on average. It may be 8 to 200. By default the set takes a
    /// faster form wherever that keeps the layout's bounds, and cells of 60 elsewhere.
    ///
    /// A cell wastes about 2.7 bits, and twice the keys add one level to each query. The layout's
    /// stated bounds hold from 60 up.
    pub fn cell_keys(mut self, cell_keys: u32) -> Self {
        self.tuning = self.tuning.cell_keys(cell_keys);
        self
    }

    /// Makes the primary blocks of [`Layout::LasVegas`] expect 2^`log_keys` keys, from 2^10 to
    /// 2^20, so that tests reach every route with small sets.
    #[doc(hidden)]
    pub fn log_primary_keys(mut self, log_keys: u32) -> Self {
        self.pairs = self.pairs.log_primary_keys(log_keys);
        self
    }

    pub(crate) fn check_options(&self) -> Result<(), BuildError> {
        match self.universe {
            Some(universe) if universe > 1 << 64 => Err(refuse::universe_too_large(universe)),
            _ => self.tuning.check(),
        }
    }

    #[inline]
    pub(crate) fn check_key(&self, position: u64, key: u64) -> Result<(), BuildError> {
        match self.universe {
            Some(universe) if u128::from(key) >= universe => {
                Err(refuse::key_outside_universe(position, key, universe))
            }
            _ => Ok(()),
        }
    }

    /// The job of encoding `keys`, if they are strictly ascending and in the universe.
    pub(crate) fn job<'a>(&self, keys: Keys<'a>) -> Result<Job<'a>, BuildError> {
        let job = Job::new(keys, self.header(keys).span().last)?;
        // An empty universe has no last number, and so no span of its own.
        keys.largest().map_or(Ok(()), |largest| self.check_key(keys.len() - 1, largest))?;
        Ok(job)
    }

    /// What a set of valid `keys` says of itself.
    pub(crate) fn header(&self, keys: Keys<'_>) -> SetHeader {
        let after_largest = || keys.largest().map_or(0, |key| u128::from(key) + 1);
        SetHeader {
            layout: self.layout,
            universe: self.universe.unwrap_or_else(after_largest),
            len: keys.len(),
        }
    }
}
