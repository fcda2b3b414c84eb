//! What the forms are told when they bid for a region.

use crate::cell_plan::CellPlan;
use crate::clusters::Clusters;
use crate::estimate;
use crate::task::Task;
use core::cell::OnceCell;

/// Runs and pieces cost a query another search, so they must save this share of the bits,
const CLEAR_SAVING: f64 = 0.25;
/// or this many bits a key, which means that the keys crowd into a quarter of the interval.
const CLEAR_SAVING_PER_KEY: f64 = 2.0;

/// The measurements of a region that several forms need, and how the bidding stands.
pub(crate) struct Survey<'a> {
    pub task: Task<'a>,
    /// Whether some form has made a bid.
    pub has_bid: bool,
    /// Whether one of those follows a pattern.
    pub has_pattern: bool,
    /// The length that the interpolative code allows the region, if all bids so far exceed it.
    pub missed_bound: Option<f64>,
    /// Whether plain bits are small enough, which nothing beats in speed.
    pub is_plain: bool,
    /// The region as one group of cells, if it can be that.
    pub cells: Option<CellPlan>,
    clusters: OnceCell<Option<Clusters>>,
    /// About the length that a pattern must beat, once one is tried.
    least_bits: Option<f64>,
}

impl<'a> Survey<'a> {
    pub fn new(task: Task<'a>) -> Self {
        let Task { tuning, keys, first, span, .. } = task;
        let one_group = span.keys <= tuning.max_group_keys();
        let cells = one_group.then(|| CellPlan::new(tuning, &keys.load(), first, span)).flatten();
        Self {
            task,
            has_bid: false,
            has_pattern: false,
            missed_bound: None,
            is_plain: false,
            cells,
            clusters: OnceCell::new(),
            least_bits: None,
        }
    }

    /// Whether the region may take any form. The deepest are cells, or pieces that are cells.
    pub fn is_free(&self) -> bool {
        !self.task.nesting.is_last_to_nest()
    }

    /// The best pieces of the region, unless its keys are plainly even.
    pub fn clusters(&self) -> Option<&Clusters> {
        let is_even = || self.cells.as_ref().is_some_and(CellPlan::is_even);
        self.clusters.get_or_init(|| (!is_even()).then(|| Clusters::find(self.task))).as_ref()
    }

    /// The number of maximal runs of consecutive keys.
    pub fn runs(&self) -> u64 {
        self.clusters().map_or_else(|| self.task.keys.runs(), |clusters| clusters.runs)
    }

    /// About the length that a pattern must beat.
    pub fn least_bits(&mut self) -> f64 {
        *self.least_bits.get_or_insert_with(|| {
            let as_cells = self.cells.as_ref().map_or(f64::INFINITY, |plan| plan.bits() as f64);
            estimate::without_pattern(self.task.span).min(as_cells)
        })
    }

    /// Whether a form that follows a pattern, and takes about `bits`, is clearly smaller than the
    /// forms that ignore patterns and than all bids so far. If so, it is the one to beat.
    pub fn outbid(&mut self, bits: f64) -> bool {
        let Task { span, nesting, .. } = self.task;
        let least = self.least_bits();
        // A query that is inside runs has already made one search more.
        let per_key = if nesting.in_runs { f64::INFINITY } else { CLEAR_SAVING_PER_KEY };
        let wins = least - bits >= (CLEAR_SAVING * least).min(per_key * span.minority() as f64);
        self.least_bits = Some(if wins { bits } else { least });
        self.has_pattern |= wins;
        wins
    }
}
