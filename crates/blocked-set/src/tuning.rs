//! The blocked layout's options, and the sizes that follow from them.

use set_core::{BuildError, KeySpan, refuse};
use trie_rank::TableNode;

/// A group has at most 2^5 cells. A query then adds up at most 16 counts, from the nearer end, and
/// the group's entry in a grid costs about one bit a cell.
pub(crate) const MAX_LOG_CELLS: u32 = 5;

/// Below this a count takes more bits than the levels that it saves are worth.
const MIN_CELL_KEYS: u32 = 8;

/// The options of [`BlockedSet::encode`](crate::BlockedSet::encode). The default suits most keys.
/// A reader needs none of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Tuning {
    /// The least mean of a cell's keys.
    pub(crate) cell_keys: u32,
    /// Whether the caller chose `cell_keys`, which is then kept for a small set too.
    pub(crate) cells_chosen: bool,
    /// Whether a region may be buckets, unless the cells were chosen.
    pub(crate) buckets: bool,
    /// What a whole set may spend on speed, whatever its size.
    pub(crate) spare_bits: u64,
    pub(crate) codes: Codes,
    /// The caller's rule for plain bits at the root, in place of the layout's own.
    pub(crate) plain: Option<PlainBits>,
}

/// When a region may take the forms that are decoded word by word: gaps and medians.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Codes {
    Never,
    ToSaveClearly,
    /// Also where it would otherwise be larger than its interpolative code.
    ToMeetBound,
}

/// When plain bits are good enough, and with what counters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PlainBits {
    pub log_spacing: u32,
    pub max_waste: u64,
}

impl Default for Tuning {
    /// A cell wastes up to 2.9 bits, so 60 keys are about the fewest that keep 0.05 bits a key.
    fn default() -> Self {
        Self {
            cell_keys: 60,
            cells_chosen: false,
            buckets: true,
            spare_bits: 0,
            codes: Codes::ToMeetBound,
            plain: None,
        }
    }
}

impl Tuning {
    /// Makes a cell hold from `cell_keys` to twice as many keys on average. It may be 8 to 200.
    /// Larger cells waste less and are slower. The set then has no buckets, gaps or medians.
    pub fn cell_keys(self, cell_keys: u32) -> Self {
        Self { cell_keys, cells_chosen: true, ..self.with_codes(Codes::Never) }
    }

    /// Stores the whole set as [`Plain`](crate::Plain) bits, with a counter every 2^`log_spacing`
    /// numbers (clamped to 6 to 13), if that takes at most `max_waste` bits more than lg C(U, n).
    /// Keys with clear runs or clusters keep their own forms, as do those that fill less than about
    /// 1/4096 of the universe. Either way the set has no gaps or medians, which are slower.
    pub fn plain_bits(self, log_spacing: u32, max_waste: u64) -> Self {
        Self { plain: Some(PlainBits { log_spacing, max_waste }), ..self.with_codes(Codes::Never) }
    }

    /// Checks the options.
    ///
    /// # Errors
    /// If the size of the cells is out of range.
    pub fn check(self) -> Result<(), BuildError> {
        // At 200, cells of 400 keys on average stay five standard deviations below a tree's limit.
        let cell_keys = self.cell_keys;
        if (MIN_CELL_KEYS..=200).contains(&cell_keys) {
            Ok(())
        } else {
            Err(refuse::cell_keys_out_of_range(cell_keys))
        }
    }

    /// This tuning, with codes allowed no more than `most`.
    pub(crate) fn with_codes(self, most: Codes) -> Self {
        Self { codes: self.codes.min(most), ..self }
    }

    pub(crate) fn allows_buckets(self) -> bool {
        self.buckets && !self.cells_chosen
    }

    pub(crate) fn without_buckets(self) -> Self {
        Self { buckets: false, ..self }
    }

    /// The tunings with ever smaller cells that may be tried in place of this one.
    pub(crate) fn finer(self) -> impl Iterator<Item = Self> {
        let halved = (1..).map(move |halvings| Self {
            cell_keys: self.cell_keys.div_ceil(1 << halvings),
            buckets: false,
            ..self.with_codes(Codes::Never)
        });
        halved.take_while(move |finer| !self.cells_chosen && finer.cell_keys >= MIN_CELL_KEYS)
    }

    /// The most keys of a group: a quarter more than the largest mean of one in a grid.
    pub(crate) fn max_group_keys(self) -> u64 {
        (u64::from(self.cell_keys) << MAX_LOG_CELLS) * 5 / 2
    }

    /// The size of the cells of a grid over `span`.
    pub(crate) fn grid_cell_log_size(self, span: KeySpan) -> u32 {
        log_size_for(span, self.cell_keys)
    }

    /// The size of a group's cells. A group a fifth emptier than its grid's mean still has 32.
    pub(crate) fn group_cell_log_size(self, span: KeySpan) -> u32 {
        let whole = span.log_size().max(TableNode::MIN_LOG_SIZE);
        log_size_for(span, self.cell_keys * 4 / 5).clamp(whole.saturating_sub(MAX_LOG_CELLS), whole)
    }
}

/// The smallest power of two that holds `keys` keys at the density of `span`.
fn log_size_for(span: KeySpan, keys: u32) -> u32 {
    let size = (span.size() * u128::from(keys)).div_ceil(span.keys.into());
    size.next_power_of_two().ilog2().max(TableNode::MIN_LOG_SIZE)
}
