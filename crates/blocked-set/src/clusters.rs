//! Finding the pieces that make a region smallest, by one pass over the binary trie of its keys.

use crate::cell_plan::CellPlan;
use crate::estimate;
use crate::task::Task;
use alloc::vec::Vec;
use set_core::{KeySpan, Keys};
use spillover::{bit_width, low_mask};

/// The search stops at this share of the region's keys, which bounds its time and the number of
/// pieces. A piece is searched again when it is encoded, so finer clusters are still found.
const FINEST_SHARE: u64 = 1024;
/// Nor does it cut fewer keys than this, which could hardly pay for a piece.
const FINEST_KEYS: u64 = 8;
/// A piece's entries, its size and its region's header. Its start comes on top.
const PIECE_BITS: u32 = 36;
/// The lines of the directory, and the number of pieces.
const HEADER_BITS: f64 = 100.0;

/// The numbers from `first`, 2^`log_size` of them or as many as the region has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub first: u64,
    pub log_size: u32,
}

impl Piece {
    /// The piece's last number, counted from its first, in a region that ends at `region_last`.
    #[inline(always)]
    pub fn last(self, region_last: u64) -> u64 {
        low_mask(self.log_size).min(region_last.wrapping_sub(self.first))
    }
}

/// The best pieces of a region.
pub(crate) struct Clusters {
    pub pieces: Vec<Piece>,
    /// About the length of the region as those pieces.
    pub bits: f64,
    /// The runs of the region's keys, which the search counts on its way.
    pub runs: u64,
}

impl Clusters {
    /// The pieces of least size.
    pub fn find(task: Task<'_>) -> Self {
        Self::search(task, false)
    }

    /// The same, among pieces that are each one group of cells or full, and so nest no further.
    pub fn find_flat(task: Task<'_>) -> Self {
        Self::search(task, true)
    }

    fn search(task: Task<'_>, flat: bool) -> Self {
        let finest = FINEST_KEYS.max(task.span.keys / FINEST_SHARE);
        let mut search = Search { task, flat, finest, pieces: Vec::new() };
        let Cost { bits, runs } = search.cover(task.keys);
        Self { pieces: search.pieces, bits: HEADER_BITS + bits, runs }
    }
}

struct Search<'a> {
    task: Task<'a>,
    flat: bool,
    finest: u64,
    pieces: Vec<Piece>,
}

struct Cost {
    bits: f64,
    runs: u64,
}

impl Search<'_> {
    /// Appends the best pieces for `keys`: the smallest aligned block around them, or the best of
    /// its halves.
    fn cover(&mut self, keys: Keys<'_>) -> Cost {
        let Task { first, span: whole, tuning, nesting, .. } = self.task;
        let (low, high) = (keys.get(0) - first, keys.get(keys.len() - 1) - first);
        let log_size = bit_width(low ^ high);
        let piece = Piece { first: low & !low_mask(log_size), log_size };
        let span = KeySpan { last: piece.last(whole.last), keys: keys.len() };
        let is_flat = || {
            span.keys <= tuning.max_group_keys()
                && CellPlan::new(tuning, &keys.load(), first + piece.first, span).is_some()
        };
        let allowed = log_size < whole.log_size() && (!self.flat || span.is_trivial() || is_flat());

        let before = self.pieces.len();
        let halves = if allowed && (span.keys <= self.finest || span.is_trivial()) {
            Cost { bits: f64::INFINITY, runs: if span.is_trivial() { 1 } else { keys.runs() } }
        } else {
            let (left, right) = keys.split_after(first + piece.first + low_mask(log_size - 1));
            let touching = right.get(0) - left.get(left.len() - 1) == 1;
            let (left, right) = (self.cover(left), self.cover(right));
            Cost {
                bits: left.bits + right.bits,
                runs: left.runs + right.runs - u64::from(touching),
            }
        };

        let mut bits = estimate::without_pattern(span);
        if !(self.flat || nesting.in_runs || span.is_trivial())
            && let Some(as_runs) = estimate::as_runs(span, halves.runs)
        {
            bits = bits.min(as_runs);
        }
        bits += f64::from(PIECE_BITS + whole.log_size());
        if !allowed || halves.bits < bits {
            return halves;
        }
        self.pieces.truncate(before);
        self.pieces.push(piece);
        Cost { bits, runs: halves.runs }
    }
}
