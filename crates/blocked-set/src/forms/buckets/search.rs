//! Whether a region should be buckets, and which: the fastest that keep the layout's bounds.

use super::cut::{Cut, Reach, WINDOW};
use super::plan::BucketPlan;
use crate::cell_plan::GroupEstimate;
use crate::survey::Survey;
use crate::task::Task;
use crate::tuning::MAX_LOG_CELLS;
use alloc::vec::Vec;
use core::cell::LazyCell;
use set_core::{Keys, LOAD_KEYS};
use spillover::BitVec;
use trie_rank::{Density, ShapeNode};

/// The least and the most mean of a bucket's keys, in tenths. Below that, too many buckets are empty
/// and waste their heads. Above it, too many queries need a second split.
const LEAST_MEAN: u128 = 38;
const MOST_MEAN: u128 = 110;
/// A query's vectors read this far beyond a head, and it takes a slow way if the bits end sooner.
const MIN_BITS: f64 = 8.0 * WINDOW as f64 + 256.0;

/// Of the 0.05 bits a key that the layout may waste. A part leaves some for its directory's entry.
const WASTE_OF_WHOLE: f64 = 0.05;
const WASTE_OF_PART: f64 = 0.048;
/// What speed may cost over cells, in bits a key.
pub(crate) const OVER_CELLS: f64 = 0.0275;

/// Where the counts are uneven, so many groups are really encoded, to see if they have patterns,
const TRIED_GROUPS: u64 = 4;
/// and those are kept if they save this many bits a key.
const PATTERN_SAVING: f64 = 0.25;

/// The fastest plan that is small enough.
pub(super) fn fastest(survey: &Survey<'_>) -> Option<BucketPlan> {
    let Task { tuning, span, nesting, .. } = survey.task;
    // A part of a few thousand keys cannot pay for the header.
    let is_large = if nesting.is_whole {
        span.optimum() >= MIN_BITS
    } else {
        span.keys > tuning.max_group_keys()
    };
    // Keys without a pattern make more runs than this, and many more keys are not worth counting.
    if !tuning.allows_buckets()
        || !is_large
        || span.is_over_half_full()
        || 2 * survey.runs() < span.keys
    {
        return None;
    }
    let least_size = (span.size() * LEAST_MEAN).div_ceil(10 * u128::from(span.keys));
    let (smallest, largest) =
        (*Density::Dense.log_sizes().start(), *Density::Sparse.log_sizes().end());
    let wanted = least_size.next_power_of_two().ilog2();
    let log_size =
        Some(wanted.clamp(smallest, largest)).filter(|&log_size| wanted <= log_size + 1)?;
    let counts = count(survey.task, log_size)?;

    let as_cells = match &survey.cells {
        Some(plan) => plan.bits(),
        None => bits_as_grid(survey.task, &counts, log_size)?,
    } as f64;
    let (waste, spare) = if nesting.is_whole {
        (WASTE_OF_WHOLE, tuning.spare_bits as f64)
    } else {
        (WASTE_OF_PART, 0.0)
    };
    let within_bound = as_cells.max(span.optimum() + waste * span.keys as f64 + 2.0 * spare);
    let allowed = within_bound.min(as_cells + OVER_CELLS * span.keys as f64 + spare) as u64;

    // Larger buckets cost a query less than the longest reach does.
    let has_larger = (10 * u128::from(span.keys)) << (log_size + 1) <= MOST_MEAN * span.size();
    let merge = |pair: &[u8]| pair.iter().try_fold(0u8, |sum, &count| sum.checked_add(count));
    let larger = LazyCell::new(|| {
        has_larger.then(|| counts.chunks(2).map(merge).collect::<Option<Vec<u8>>>())?
    });
    let (near, far) = Reach::ALL.split_at(2);
    [(near, false), (near, true), (far, false), (far, true)].into_iter().find_map(
        |(reaches, is_larger)| {
            let counts = if is_larger { larger.as_ref()? } else { &counts };
            let nodes = [Density::Sparse, Density::Dense]
                .map(|density| ShapeNode::new(density, log_size + u32::from(is_larger), 0));
            let mut cuts = nodes
                .into_iter()
                .flatten()
                .flat_map(|empty| reaches.iter().map(move |&reach| Cut::new(span, empty, reach)));
            cuts.find_map(|cut| BucketPlan::within(allowed, cut, counts))
        },
    )
}

/// Whether `task` would be buckets, if no other form found a pattern in it.
pub(crate) fn suits(task: Task<'_>) -> bool {
    !task.span.is_trivial() && fastest(&Survey::new(task)).is_some()
}

/// The keys of each bucket, unless one has more than a byte can say.
fn count(task: Task<'_>, log_size: u32) -> Option<Vec<u8>> {
    let mut counts = alloc::vec![0u8; usize::try_from(task.span.last >> log_size).ok()? + 1];
    let mut rest = task.keys;
    while !rest.is_empty() {
        let batch;
        (batch, rest) = rest.split_at(rest.len().min(LOAD_KEYS));
        for key in batch.load().iter() {
            let count = &mut counts[((key - task.first) >> log_size) as usize];
            *count = count.checked_add(1)?;
        }
    }
    Some(counts)
}

/// About the length of the region as a grid of cells, unless its groups would find patterns.
fn bits_as_grid(task: Task<'_>, counts: &[u8], log_size: u32) -> Option<u64> {
    let cell_log_size =
        task.tuning.grid_cell_log_size(task.span).clamp(log_size, u64::BITS - MAX_LOG_CELLS - 1);
    let (in_cell, group_log_size) =
        (1 << (cell_log_size - log_size), cell_log_size + MAX_LOG_CELLS);
    let estimate = |group: &[u8]| {
        let cells =
            group.chunks(in_cell).map(|cell| cell.iter().map(|&count| u64::from(count)).sum());
        GroupEstimate::new(cell_log_size, cells)
    };
    let groups = || counts.chunks(in_cell << MAX_LOG_CELLS);
    let (mut bits, mut uneven_keys) = (0, 0);
    for group in groups().map(estimate) {
        bits += group.bits;
        uneven_keys += if group.is_even { 0 } else { group.keys };
    }
    if uneven_keys < task.span.keys / 16 {
        return Some(bits);
    }

    let (mut saved, mut tried_keys) = (0.0, 0);
    for rank in (0..TRIED_GROUPS)
        .map(|part| task.span.keys / TRIED_GROUPS * part + task.span.keys / TRIED_GROUPS / 2)
    {
        let index = (task.keys.get(rank) - task.first) >> group_log_size;
        let first = index << group_log_size;
        let last = (task.span.last - first).min((1 << group_log_size) - 1);
        let part = task.part(first, last);
        // A copy, since an encoder frees the keys that it has read.
        let (keys, mut out) = (part.keys.load(), BitVec::new());
        let tuning = task.tuning.without_buckets();
        Task { keys: Keys::Slice(&keys), tuning, ..part }.encode(&mut out).ok()?;
        saved += estimate(groups().nth(index as usize)?).bits as f64 - out.len() as f64;
        tried_keys += part.span.keys;
    }
    (saved < PATTERN_SAVING * tried_keys as f64).then_some(bits)
}
