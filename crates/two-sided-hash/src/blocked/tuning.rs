//! The blocked layout's options, and the sizes that follow from them.

use crate::BuildError;
use crate::span::Span;
use trie_rank::TableNode;

/// A group has at most 2^5 cells. A query then adds up at most 16 counts, from the nearer end, and
/// the group's entry in a grid costs about one bit a cell.
pub(super) const MAX_LOG_CELLS: u32 = 5;

/// Below this a count takes more bits than the levels that it saves are worth.
const MIN_CELL_KEYS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tuning {
    /// The least mean of a cell's keys.
    pub cell_keys: u32,
    /// Whether the caller chose `cell_keys`, which is then kept for a small set too.
    pub cells_chosen: bool,
    /// The caller's rule for plain bits at the root, in place of the layout's own.
    pub plain: Option<PlainBits>,
}

/// When plain bits are good enough, and with what counters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PlainBits {
    pub log_spacing: u32,
    pub max_waste: u64,
}

impl Default for Tuning {
    /// A cell wastes up to 2.9 bits, so 60 keys are about the fewest that keep 0.05 bits a key.
    fn default() -> Self {
        Self { cell_keys: 60, cells_chosen: false, plain: None }
    }
}

impl Tuning {
    /// At 200, cells of 400 keys on average stay five standard deviations below a tree's limit.
    pub fn check(self) -> Result<(), BuildError> {
        let cell_keys = self.cell_keys;
        if (MIN_CELL_KEYS..=200).contains(&cell_keys) {
            Ok(())
        } else {
            Err(BuildError::CellKeysOutOfRange { cell_keys })
        }
    }

    /// The tunings with ever smaller cells that may be tried in place of this one.
    pub(super) fn finer(self) -> impl Iterator<Item = Self> {
        let halved = (1..).map(move |halvings| Self {
            cell_keys: self.cell_keys.div_ceil(1 << halvings),
            ..self
        });
        halved.take_while(move |finer| !self.cells_chosen && finer.cell_keys >= MIN_CELL_KEYS)
    }

    /// The most keys of a group: a quarter more than the largest mean of one in a grid.
    pub(super) fn max_group_keys(self) -> u64 {
        (u64::from(self.cell_keys) << MAX_LOG_CELLS) * 5 / 2
    }

    /// The size of the cells of a grid over `span`.
    pub(super) fn grid_cell_log_size(self, span: Span) -> u32 {
        log_size_for(span, self.cell_keys)
    }

    /// The size of a group's cells. A group a fifth emptier than its grid's mean still has 32.
    pub(super) fn group_cell_log_size(self, span: Span) -> u32 {
        let whole = span.log_size().max(TableNode::MIN_LOG_SIZE);
        log_size_for(span, self.cell_keys * 4 / 5).clamp(whole.saturating_sub(MAX_LOG_CELLS), whole)
    }
}

/// The smallest power of two that holds `keys` keys at the density of `span`.
fn log_size_for(span: Span, keys: u32) -> u32 {
    let size = (span.size() * u128::from(keys)).div_ceil(span.keys.into());
    size.next_power_of_two().ilog2().max(TableNode::MIN_LOG_SIZE)
}
