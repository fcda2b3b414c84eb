//! The keys of one leaf of a shape.
//!
//! They lie on a circle. The *anchor* is the key after the longest step round it, and is stored
//! whole. Each other key is stored as the step to it, which is then at most half the circle, and
//! so takes one bit less.

use super::tables::END_LOG_SIZE;
use crate::node::Probe;
use spillover::{BitPos, BitVec, Bits, cpu::low_bits};

/// The window at `at`. If `QUICK`, there is none near the end of the bits.
#[inline(always)]
pub(super) fn window<const QUICK: bool>(bits: Bits<'_>, at: BitPos) -> Option<u64> {
    if QUICK { bits.try_window(at) } else { Some(bits.window(at)) }
}

/// The top bits of `x` in a node of 2^`log_size` numbers.
#[inline(always)]
pub(super) fn cell_of(x: u64, log_size: u32) -> usize {
    (x >> (log_size.wrapping_sub(END_LOG_SIZE) % 64)) as usize % (1 << END_LOG_SIZE)
}

#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub keys: u32,
    /// The keys of the shape before it.
    pub before: u32,
    pub log_size: u32,
    start: BitPos,
    /// Whether one window holds two keys of any leaf of the node.
    is_narrow: bool,
}

impl Leaf {
    /// The leaf with this `entry`, in the node of 2^`log_size` numbers whose bits begin at `start`.
    #[inline(always)]
    pub fn new(entry: [u8; 2], log_size: u32, start: BitPos) -> Self {
        let entry = i64::from(i16::from_le_bytes(entry));
        let (keys, depth, before) =
            (entry as u32 & 7, entry as u32 >> 3 & 7, entry as u32 >> 6 & 7);
        let start = start + u64::from(before.wrapping_mul(log_size)) + (entry >> 9) as u64;
        Self {
            keys,
            before,
            log_size: log_size.wrapping_sub(depth),
            start,
            is_narrow: log_size <= Bits::WINDOW.div_ceil(2),
        }
    }

    /// The keys of the shape up to the end of the leaf with this `entry`.
    #[inline(always)]
    pub fn end_of(entry: [u8; 2]) -> u16 {
        let entry = u16::from_le_bytes(entry);
        (entry & 7) + (entry >> 6 & 7)
    }

    /// The anchor, and the step after it less one. They have other bits above them, and are arbitrary
    /// if the leaf has too few keys.
    #[inline(always)]
    fn first_two<const QUICK: bool>(self, bits: Bits<'_>) -> Option<(u64, u64)> {
        let anchor = window::<QUICK>(bits, self.start)?;
        let step = match self.is_narrow {
            true => anchor >> (self.log_size % 64),
            false => window::<QUICK>(bits, self.start + self.log_size.into())?,
        };
        Some((anchor, step))
    }

    /// The low bits of the key that comes `step` after `key`.
    #[inline(always)]
    fn after(self, key: u64, step: u64) -> u64 {
        let step = low_bits(step, self.log_size.wrapping_sub(1));
        low_bits(key.wrapping_add(step).wrapping_add(1), self.log_size)
    }

    /// Calls `visit` with the keys, round the circle from the anchor.
    #[inline(always)]
    fn around<const QUICK: bool>(self, bits: Bits<'_>, mut visit: impl FnMut(u64)) -> Option<()> {
        let (mut key, mut at) =
            (low_bits(window::<QUICK>(bits, self.start)?, self.log_size), self.start + 1);
        visit(key);
        for _ in 1..self.keys {
            at += self.log_size.wrapping_sub(1).into();
            key = self.after(key, window::<QUICK>(bits, at)?);
            visit(key);
        }
        Some(())
    }

    /// Places the low bits of `x` among the leaf's keys.
    #[inline(always)]
    pub fn probe<const QUICK: bool>(self, bits: Bits<'_>, x: u64) -> Option<Probe> {
        let x = low_bits(x, self.log_size);
        if self.keys > 2 {
            core::hint::cold_path();
            let mut probe = Probe::default();
            self.around::<QUICK>(bits, |key| {
                probe = Probe {
                    rank: probe.rank + u64::from(key < x),
                    found: probe.found | (key == x),
                };
            })?;
            return Some(probe);
        }
        let (anchor, step) = self.first_two::<QUICK>(bits)?;
        let (anchor, other) = (low_bits(anchor, self.log_size), self.after(anchor, step));
        // A leaf of one key has bit 0 of its count set, and a leaf of two has bit 1.
        let has_other = self.keys >> 1;
        let count = |holds_for_anchor: bool, holds_for_other: bool| {
            (
                u32::from(holds_for_anchor) & (self.keys | has_other),
                u32::from(holds_for_other) & has_other,
            )
        };
        let (below, equal) = (count(anchor < x, other < x), count(anchor == x, other == x));
        Some(Probe { rank: (below.0 + below.1).into(), found: equal.0 | equal.1 != 0 })
    }

    /// Two keys, or the only one twice.
    #[inline(always)]
    fn one_or_two<const QUICK: bool>(self, bits: Bits<'_>) -> Option<(u64, u64)> {
        let (anchor, step) = self.first_two::<QUICK>(bits)?;
        let (anchor, other) = (low_bits(anchor, self.log_size), self.after(anchor, step));
        Some((anchor, core::hint::select_unpredictable(self.keys > 1, other, anchor)))
    }

    /// The smallest and the largest of one or two keys.
    #[inline(always)]
    fn ends<const QUICK: bool>(self, bits: Bits<'_>) -> Option<(u64, u64)> {
        let (anchor, other) = self.one_or_two::<QUICK>(bits)?;
        Some((anchor.min(other), anchor.max(other)))
    }

    /// Calls `visit` with each key and its rank. Those after the circle's end are the smallest.
    #[inline(always)]
    fn ranked<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        mut visit: impl FnMut(u32, u64),
    ) -> Option<()> {
        let (anchor, mut rank) = (low_bits(window::<QUICK>(bits, self.start)?, self.log_size), 0);
        self.around::<QUICK>(bits, |key| rank += u32::from(key < anchor))?;
        self.around::<QUICK>(bits, |key| {
            visit(rank, key);
            rank = core::hint::select_unpredictable(rank + 1 < self.keys, rank + 1, 0);
        })
    }

    /// Key number `index` of the leaf.
    #[inline(always)]
    pub fn select<const QUICK: bool>(self, bits: Bits<'_>, index: u32) -> Option<u64> {
        if self.keys > 2 {
            core::hint::cold_path();
            let mut chosen = 0;
            self.ranked::<QUICK>(bits, |rank, key| chosen |= key * u64::from(rank == index))?;
            return Some(chosen);
        }
        let (smallest, largest) = self.ends::<QUICK>(bits)?;
        Some(core::hint::select_unpredictable(index == 0, smallest, largest))
    }

    /// Whether the leaf has a key that is at least the low bits of `x` if `upward`, and otherwise at
    /// most, and the nearest one.
    #[inline(always)]
    pub fn neighbour<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        x: u64,
        upward: bool,
    ) -> Option<(bool, u64)> {
        let x = low_bits(x, self.log_size);
        // A key on the wrong side is further than any other.
        let distance = |key: u64| if upward { key.wrapping_sub(x) } else { x.wrapping_sub(key) };
        let mut least = u64::MAX;
        if self.keys > 2 {
            core::hint::cold_path();
            self.around::<QUICK>(bits, |key| least = least.min(distance(key)))?;
        } else {
            let (anchor, other) = self.one_or_two::<QUICK>(bits)?;
            least = distance(anchor).min(distance(other));
        }
        Some((
            (self.keys > 0) & (least.cast_signed() >= 0),
            if upward { x.wrapping_add(least) } else { x.wrapping_sub(least) },
        ))
    }

    /// Calls `put` with each key of a leaf that has some, after its rank in the shape.
    #[inline(always)]
    pub fn decode<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        mut put: impl FnMut(u32, u64),
    ) -> Option<()> {
        if self.keys > 2 {
            core::hint::cold_path();
            return self.ranked::<QUICK>(bits, |rank, key| put(self.before + rank, key));
        }
        let (smallest, largest) = self.ends::<QUICK>(bits)?;
        put(self.before + self.keys / 2, largest);
        put(self.before, smallest);
        Some(())
    }

    /// Writes the leaf's `keys`, of which there are some, over zeros. They count from `first`.
    #[inline(always)]
    pub fn encode(self, keys: &[u64], first: u64, out: &mut BitVec) {
        let width = self.log_size;
        let step = |from: u64, to: u64| low_bits(to.wrapping_sub(from).wrapping_sub(1), width);
        let (Some(&smallest), Some(&largest)) = (keys.first(), keys.last()) else { return };
        if keys.len() <= 2 {
            let wraps = step(smallest, largest) > step(largest, smallest);
            let (anchor, other) =
                core::hint::select_unpredictable(wraps, (largest, smallest), (smallest, largest));
            let (anchor, step) = (low_bits(anchor.wrapping_sub(first), width), step(anchor, other));
            let step_bits = (keys.len() as u32 - 1) * width.saturating_sub(1);
            if self.is_narrow {
                return out.fill_close(self.start, anchor | step << width, width + step_bits);
            }
            out.fill_close(self.start, anchor, width);
            return out.fill_close(self.start + width.into(), step, step_bits);
        }
        let step_to = |index: usize| {
            step(keys[(index + keys.len() - 1) % keys.len()], keys[index % keys.len()])
        };
        let anchor = (0..keys.len()).min_by_key(|&index| !step_to(index)).unwrap_or(0);
        out.fill_close(self.start, keys[anchor].wrapping_sub(first), width);
        for later in 1..keys.len() {
            out.fill_close(
                self.start + 1 + later as u64 * u64::from(width - 1),
                step_to(anchor + later),
                width - 1,
            );
        }
    }
}
