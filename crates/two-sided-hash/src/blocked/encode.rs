//! Choosing each region's form by its computed size, and writing it.

use super::cells::Plan;
use super::clusters::Clusters;
use super::grid::Grid;
use super::pieces::{Piece, Pieces};
use super::plain::{LOG_SPACINGS, Plain};
use super::region::{Nesting, Region, Tag};
use super::runs::Runs;
use super::tuning::{PlainBits, Tuning};
use crate::BuildError;
use crate::builder::Job;
use crate::keys::{Keys, LOAD_KEYS};
use crate::span::Span;
use alloc::vec::Vec;
use spillover::BitVec;

/// Runs and pieces cost a query another search, so they must save this share of the bits,
const CLEAR_SAVING: f64 = 0.25;
/// or this many bits a key, which means that the keys crowd into a quarter of the interval.
const CLEAR_SAVING_PER_KEY: f64 = 2.0;
/// What the directories waste on a key.
const USUAL_WASTE: f64 = 0.04;

/// Up to this many keys or non-keys a set is encoded with several sizes of cell, in milliseconds.
const SMALL_SET_KEYS: u64 = 1 << 15;
/// What smaller cells may add, out of the 1024 bits that any set is allowed.
const FINER_CELLS_BITS: u64 = 256;

/// Appends a set in the blocked layout.
pub(crate) fn encode(job: Job<'_>, out: &mut BitVec) -> Result<(), BuildError> {
    let Job { options, keys, span, embedded, .. } = job;
    let task = Task { tuning: options.tuning, keys, first: 0, span, nesting: Nesting::ROOT };
    if embedded || span.minority() > SMALL_SET_KEYS || span.keys > LOAD_KEYS {
        return task.encode_with_length(out);
    }
    // Smaller cells are faster, and on uneven keys often no larger. A small set can afford to try.
    let with = |tuning| {
        let mut out = BitVec::new();
        Task { tuning, ..task }.encode_with_length(&mut out).map(|()| out)
    };
    let mut best = with(task.tuning)?;
    let allowed = best
        .len()
        .max((best.len() + FINER_CELLS_BITS).min(estimate(span) as u64 + 2 * FINER_CELLS_BITS));
    for tuning in task.tuning.finer() {
        let finer = with(tuning)?;
        if finer.len() > allowed {
            break;
        }
        best = finer;
    }
    out.append(&best);
    Ok(())
}

/// About the length of a region whose keys have no pattern.
pub(super) fn estimate(span: Span) -> f64 {
    if span.is_trivial() { 0.0 } else { span.optimum() + USUAL_WASTE * span.minority() as f64 }
}

/// A region to be written.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub tuning: Tuning,
    pub keys: Keys<'a>,
    /// The number that is 0 in the region's interval.
    pub first: u64,
    pub span: Span,
    pub nesting: Nesting,
}

enum Choice {
    Cells(Plan),
    Grid,
    Plain { log_spacing: u32 },
    Complement,
    Pieces(Vec<Piece>),
    Runs,
}

impl Task<'_> {
    /// Appends the region behind its length, for [`Region::with_length`].
    pub fn encode_with_length(self, out: &mut BitVec) -> Result<(), BuildError> {
        let width = Region::length_width(self.span);
        let at = out.push_zeros(width.into());
        let start = out.len();
        self.encode(out)?;
        out.fill(at, out.len() - start, width);
        Ok(())
    }

    /// Appends the region.
    pub fn encode(self, out: &mut BitVec) -> Result<(), BuildError> {
        if self.span.is_trivial() {
            return Ok(());
        }
        match self.choose() {
            Choice::Cells(plan) => plan.write(&self.keys.load(), self.first, out),
            Choice::Grid => Grid::encode(self, out),
            Choice::Pieces(pieces) => Pieces::encode(self, pieces, out),
            Choice::Runs => Runs::encode(self, out),
            Choice::Plain { log_spacing } => {
                Plain::encode(self, log_spacing, out);
                Ok(())
            }
            Choice::Complement => {
                Tag::Complement.write(out);
                let mut non_keys = self.keys.complement(self.first, self.first + self.span.last);
                let (span, nesting) = (self.span.complement(), self.nesting.deeper());
                Task { keys: non_keys.finish(), span, nesting, ..self }.encode(out)
            }
        }
    }

    fn choose(self) -> Choice {
        let Self { tuning, keys, first, span, nesting } = self;
        let one_group = span.keys <= tuning.max_group_keys();
        let plan = one_group.then(|| Plan::new(tuning, &keys.load(), first, span)).flatten();
        let flat = |plan: Option<Plan>| {
            plan.map_or_else(|| Choice::Pieces(Clusters::find_flat(self).pieces), Choice::Cells)
        };
        if nesting.is_last_to_nest() {
            return flat(plan);
        }
        if let Some(choice) = self.patterned(plan.as_ref()) {
            choice
        } else if let Some(log_spacing) = self.plain_spacing() {
            Choice::Plain { log_spacing }
        } else if span.is_over_half_full() {
            Choice::Complement
        } else if one_group {
            flat(plan)
        } else {
            Choice::Grid
        }
    }

    /// Runs, if they are clearly smaller than the forms that ignore patterns, or pieces, if they are
    /// clearly smaller than both.
    fn patterned(self, plan: Option<&Plan>) -> Option<Choice> {
        let clusters = (!plan.is_some_and(Plan::is_even)).then(|| Clusters::find(self));
        let runs = clusters.as_ref().map_or_else(|| self.keys.runs(), |clusters| clusters.runs);
        let may_run = !self.nesting.in_runs && Runs::could_pay(self.span, runs);
        let runs = may_run.then(|| (Runs::estimate(self.span, runs), Choice::Runs));
        let pieces = clusters.map(|clusters| (clusters.bits, Choice::Pieces(clusters.pieces)));

        // A query that is inside runs has already made one search more.
        let per_key = if self.nesting.in_runs { f64::INFINITY } else { CLEAR_SAVING_PER_KEY };
        let mut least =
            estimate(self.span).min(plan.map_or(f64::INFINITY, |plan| plan.bits() as f64));
        let mut best = None;
        for (bits, choice) in runs.into_iter().chain(pieces) {
            if least - bits >= (CLEAR_SAVING * least).min(per_key * self.span.minority() as f64) {
                (least, best) = (bits, Some(choice));
            }
        }
        best
    }

    /// The closest counters with which plain bits stay within the layout's bound, if any do.
    fn plain_spacing(self) -> Option<u32> {
        let waste =
            |log_spacing| Some(Plain::bits(self.span, log_spacing)? as f64 - self.span.optimum());
        if let Some(PlainBits { log_spacing, max_waste }) =
            self.tuning.plain.filter(|_| self.nesting.is_root())
        {
            let log_spacing = log_spacing.clamp(*LOG_SPACINGS.start(), *LOG_SPACINGS.end());
            return (waste(log_spacing)? <= max_waste as f64).then_some(log_spacing);
        }
        // A whole set may use its 0.05 bits a key and some of its 1024. A part has paid for its entry.
        let (per_key, spare) = if self.nesting.is_root() { (0.048, 128.0) } else { (0.03, 16.0) };
        let allowed = per_key * self.span.minority() as f64 + spare;
        let within_reach = self.span.last / 4 < self.span.minority() + spare as u64;
        (10..=12)
            .filter(|_| within_reach)
            .find(|&log_spacing| waste(log_spacing).is_some_and(|waste| waste <= allowed))
    }
}
