//! When a region takes the gap form, and when it is held to its interpolative code.

use super::index::BLOCKS_BITS;
use super::promise::{self, Seeming};
use super::sizes::Sizes;
use crate::clusters::Piece;
use crate::gap_code::Code;
use crate::interpolative::Stretch;
use crate::sample;
use crate::survey::Survey;
use crate::task::Task;
use crate::tuning::{Codes, Tuning};
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{KeySpan, Keys};
use spillover::{BitVec, bit_width, low_mask};

/// Fewer keys can hardly pay for a table, and are within the bound by its constant.
const MIN_KEYS: u64 = 192;
/// More are cut into chapters. A block has a key at least, so the index can count the blocks.
const MAX_KEYS: u64 = 1 << BLOCKS_BITS;
/// Two threads share a load of keys evenly if chapters have at most so many.
const CHAPTER_KEYS: u64 = MAX_KEYS / 2;
/// Chapters are cut if so many trials are won, out of so many, each on a window of so many keys.
const WINS: u64 = 2;
const TRIALS: u64 = 7;
const TRIAL_KEYS: u64 = 1 << 14;
/// Runs from this mean length on may escape a sample, and are a pattern whatever it shows.
const LONG_RUN: u64 = 8;
/// From this length on they take under 0.1 bits a key as runs, and their keys are too many to walk.
const HUGE_RUN: u64 = 512;

/// The share of the bits that the form must save if the region would be queried in one step,
const CLEAR_SAVING: f64 = 0.125;
/// and if it would be runs or pieces, which are no faster.
const SOME_SAVING: f64 = 0.03;
/// A set may exceed its interpolative code by 0.05 bits a key and 1024 bits. Of those, headers and
/// smaller cells may take 512, and a chapter's entry takes some of the rest.
const BOUND_PER_KEY: f64 = 0.048;
const BOUND_ROOT_BITS: f64 = 512.0;
const BOUND_PART_BITS: f64 = 128.0;
/// The most by which the other forms exceed their estimate, in bits a key.
const ESTIMATE_ERROR: f64 = 0.15;

/// The region in the gap form, if it should take that. Notes in `survey` if it misses its bound
/// either way.
pub(super) fn bid(survey: &mut Survey<'_>) -> Option<BitVec> {
    let task = Some(survey.task).filter(|task| (MIN_KEYS..=MAX_KEYS).contains(&task.span.keys))?;
    let (seeming, estimate) = (prospect(survey)?, survey.least_bits());
    let keys = task.keys.load();
    let bound = bound(task, &keys);
    let may_miss = estimate + ESTIMATE_ERROR * keys.len() as f64 > bound;
    let code = (seeming == Seeming::Patterned || may_miss).then(|| Code::fit(&keys, estimate))?;
    if code.is_none() && !may_miss {
        return None;
    }

    // Estimates are too rough for the choice, so the other forms are written out.
    let mut others = BitVec::new();
    let tuning = task.tuning.with_codes(Codes::Never);
    Task { keys: Keys::Slice(&keys), tuning, ..task }.encode(&mut others).ok()?;
    let others = others.len() as f64;
    let form = code.map(|code| Sizes::new(&code, &keys, task.first).choose(others, bound));
    let bits = form.as_ref().map_or(f64::INFINITY, |form| form.len() as f64);

    survey.missed_bound = (others.min(bits) > bound).then_some(bound);
    let saving = if survey.has_pattern || others > bound { SOME_SAVING } else { CLEAR_SAVING };
    form.filter(|_| bits <= others * (1.0 - saving) || bits <= bound && bound < others)
}

/// The most bits that the region should take, for the sake of its interpolative code.
fn bound(task: Task<'_>, keys: &[u64]) -> f64 {
    let spare = if task.nesting.is_root() { BOUND_ROOT_BITS } else { BOUND_PART_BITS };
    Stretch::new(keys, task.first, task.span.non_keys())
        .filter(|_| task.tuning.codes == Codes::ToMeetBound)
        .map_or(f64::INFINITY, |all| all.ideal_bits() + BOUND_PER_KEY * keys.len() as f64 + spare)
}

/// The tuning of the regions inside that of `task`. If it was held to the bound, they need not be.
pub(crate) fn tuning_inside(task: Task<'_>) -> Tuning {
    let most = if task.span.keys > MAX_KEYS { Codes::ToMeetBound } else { Codes::ToSaveClearly };
    task.tuning.with_codes(most)
}

/// Pieces for a region that has too many keys for the gap form, if much of it would take that.
/// Each then has a code of its own, and they are written in parallel and in bounded memory.
pub(crate) fn chapters(survey: &mut Survey<'_>) -> Option<Vec<Piece>> {
    let task = survey.task;
    if task.span.keys <= MAX_KEYS || task.nesting.deeper().is_last_to_nest() {
        return None;
    }
    prospect(survey)?;
    let is_won = |window: &Range<u64>| {
        let keys = task.keys.split_at(window.end).0.split_at(window.start).1.load();
        let span = KeySpan { last: keys[keys.len() - 1] - keys[0], keys: TRIAL_KEYS };
        let nesting = task.nesting.deeper();
        let trial = Task { keys: Keys::Slice(&keys), first: keys[0], span, nesting, ..task };
        let mut trial = Survey::new(trial);
        !span.is_trivial() && (bid(&mut trial).is_some() || trial.missed_bound.is_some())
    };
    sample::windows(task.span.keys, TRIALS, TRIAL_KEYS).filter(is_won).nth(WINS as usize - 1)?;
    let mut pieces = Vec::new();
    cut(task.keys, task.first, &mut pieces);
    Some(pieces)
}

/// Appends the largest aligned blocks around `keys` that are full or have few enough of them.
fn cut(keys: Keys<'_>, first: u64, pieces: &mut Vec<Piece>) {
    let (low, high) = (keys.get(0) - first, keys.get(keys.len() - 1) - first);
    let log_size = bit_width(low ^ high);
    let piece = Piece { first: low & !low_mask(log_size), log_size };
    if keys.len() <= CHAPTER_KEYS || keys.len() > low_mask(log_size) {
        return pieces.push(piece);
    }
    let (left, right) = keys.split_after(first + piece.first + low_mask(log_size - 1));
    cut(left, first, pieces);
    cut(right, first, pieces);
}

/// How the keys seem to lie, unless the region cannot gain from a code.
fn prospect(survey: &Survey<'_>) -> Option<Seeming> {
    let Task { tuning, keys, span, nesting, .. } = survey.task;
    if tuning.codes == Codes::Never || !survey.is_free() || nesting.in_runs {
        return None;
    }
    let mean_run = || span.keys / survey.runs();
    let has_runs = survey.has_pattern && mean_run() >= LONG_RUN;
    let seeming = if has_runs { Seeming::Patterned } else { promise::look_at(keys, span) };
    (seeming != Seeming::Uniform && mean_run() < HUGE_RUN).then_some(seeming)
}
