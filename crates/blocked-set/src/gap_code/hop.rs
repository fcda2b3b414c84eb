//! Keys as hops: single gaps, and runs of equal gaps.

use alloc::vec::Vec;

/// The strides that a slot can name.
pub(crate) const MAX_STRIDES: usize = 16;
/// A stride comes in one load.
pub(crate) const STRIDE_BITS: u32 = 56;
/// About what the index of the blocks costs for each hop.
pub(super) const INDEX_BITS_PER_HOP: f64 = 1.0;
/// Fewer equal gaps are cheap enough one by one, and are often chance.
const LONG_RUN: usize = 8;

/// What a hop's value counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    /// The number of a stride.
    pub stride: u8,
    /// Whether each stride of the hop ends on a key, and not only the last.
    pub is_run: bool,
}

/// A move ahead by `value` + 1 strides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub kind: Kind,
    pub value: u64,
}

impl Hop {
    pub fn keys(self) -> u64 {
        if self.kind.is_run { self.value + 1 } else { 1 }
    }
}

/// So many equal gaps in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Repeat {
    pub gap: u64,
    pub times: usize,
}

/// The gaps between `keys`.
pub(super) fn repeats(mut keys: &[u64]) -> impl Iterator<Item = Repeat> {
    core::iter::from_fn(move || {
        let gap = keys.get(1)? - keys[0];
        let times = 1 + keys[1..].windows(2).take_while(|pair| pair[1] - pair[0] == gap).count();
        keys = &keys[times..];
        Some(Repeat { gap, times })
    })
}

/// One way to turn gaps into hops.
pub(super) struct Parser {
    /// Ascending from 1. A gap is counted in the last that divides it.
    pub strides: Vec<u64>,
    /// Whether all gaps of 1 make runs, however few.
    pub short_runs: bool,
}

impl Parser {
    /// The hop for `repeat`, and how often it is taken.
    #[inline]
    pub fn parse(&self, Repeat { gap, times }: Repeat) -> (Hop, usize) {
        let divides = |&stride: &u64| stride <= gap && gap.is_multiple_of(stride);
        let stride = self.strides[1..].iter().rposition(divides).map_or(0, |index| index + 1);
        let strides = if stride == 0 { gap } else { gap / self.strides[stride] };
        let is_run = strides == 1 && (times >= LONG_RUN || self.short_runs && gap == 1);
        let (count, times) = if is_run { (times as u64, 1) } else { (strides, times) };
        (Hop { kind: Kind { stride: stride as u8, is_run }, value: count - 1 }, times)
    }

    /// The hops from the first of `keys` to the last.
    pub fn hops(&self, keys: &[u64]) -> impl Iterator<Item = Hop> {
        repeats(keys).flat_map(|repeat| {
            let (hop, times) = self.parse(repeat);
            core::iter::repeat_n(hop, times)
        })
    }
}
