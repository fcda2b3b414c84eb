//! The keys of one leaf of a shape.
//!
//! They lie on a circle. The *anchor* is the key after the longest step round it, and is stored
//! whole. Each other key is stored as the step to it, which is then at most half the circle, and
//! so takes one bit less.

use super::tables::END_LOG_SIZE;
use crate::node::Probe;
use spillover::{BitPos, BitVec, Bits};

/// The low `width` bits of `word`, for a width below 64.
#[inline(always)]
pub(super) fn low(word: u64, width: u32) -> u64 {
    word & ((1 << (width % 64)) - 1)
}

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
        let mask = low(u64::MAX, self.log_size);
        key.wrapping_add(step & mask >> 1).wrapping_add(1) & mask
    }

    /// Calls `visit` with the keys, round the circle from the anchor.
    #[inline(always)]
    fn around<const QUICK: bool>(self, bits: Bits<'_>, mut visit: impl FnMut(u64)) -> Option<()> {
        let (mut key, mut at) =
            (low(window::<QUICK>(bits, self.start)?, self.log_size), self.start + 1);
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
        let (x, mut probe) = (low(x, self.log_size), Probe::default());
        let mut pass = |exists: bool, key: u64| {
            probe = Probe {
                rank: probe.rank + u64::from(exists & (key < x)),
                found: probe.found | exists & (key == x),
            };
        };
        if self.keys > 2 {
            core::hint::cold_path();
            self.around::<QUICK>(bits, |key| pass(true, key))?;
        } else {
            let (anchor, step) = self.first_two::<QUICK>(bits)?;
            pass(self.keys > 0, low(anchor, self.log_size));
            pass(self.keys > 1, self.after(anchor, step));
        }
        Some(probe)
    }

    /// The smallest and the largest of one or two keys.
    #[inline(always)]
    fn ends<const QUICK: bool>(self, bits: Bits<'_>) -> Option<(u64, u64)> {
        let (anchor, step) = self.first_two::<QUICK>(bits)?;
        let (anchor, other) = (low(anchor, self.log_size), self.after(anchor, step));
        let other = core::hint::select_unpredictable(self.keys > 1, other, anchor);
        Some((anchor.min(other), anchor.max(other)))
    }

    /// Calls `visit` with each key and its rank. Those after the circle's end are the smallest.
    #[inline(always)]
    fn ranked<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        mut visit: impl FnMut(u32, u64),
    ) -> Option<()> {
        let (anchor, mut rank) = (low(window::<QUICK>(bits, self.start)?, self.log_size), 0);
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

    /// Writes the keys of a leaf that has some, with `first` added, at their ranks in the shape. It
    /// may write one more.
    #[inline(always)]
    pub fn decode<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        first: u64,
        out: &mut [u64; 8],
    ) -> Option<()> {
        let mut put = |rank: u32, key: u64| {
            out[self.before.wrapping_add(rank) as usize % 8] = first.wrapping_add(key)
        };
        if self.keys > 2 {
            core::hint::cold_path();
            return self.ranked::<QUICK>(bits, put);
        }
        let (smallest, largest) = self.ends::<QUICK>(bits)?;
        put(1, largest);
        put(0, smallest);
        Some(())
    }

    /// Writes the leaf's `keys`, of which there are some, over zeros. They count from `first`.
    #[inline(always)]
    pub fn encode(self, keys: &[u64], first: u64, out: &mut BitVec) {
        let width = self.log_size;
        let step = |from: u64, to: u64| low(to.wrapping_sub(from).wrapping_sub(1), width);
        let (Some(&smallest), Some(&largest)) = (keys.first(), keys.last()) else { return };
        if keys.len() <= 2 {
            let wraps = step(smallest, largest) > step(largest, smallest);
            let (anchor, other) =
                core::hint::select_unpredictable(wraps, (largest, smallest), (smallest, largest));
            let (anchor, step) = (low(anchor.wrapping_sub(first), width), step(anchor, other));
            let step_bits = (keys.len() as u32 - 1) * width.saturating_sub(1);
            if self.is_narrow {
                return out.fill(self.start, anchor | step << width, width + step_bits);
            }
            out.fill(self.start, anchor, width);
            return out.fill(self.start + width.into(), step, step_bits);
        }
        let step_to = |index: usize| {
            step(keys[(index + keys.len() - 1) % keys.len()], keys[index % keys.len()])
        };
        let anchor = (0..keys.len()).min_by_key(|&index| !step_to(index)).unwrap_or(0);
        out.fill(self.start, keys[anchor].wrapping_sub(first), width);
        for later in 1..keys.len() {
            out.fill(
                self.start + 1 + later as u64 * u64::from(width - 1),
                step_to(anchor + later),
                width - 1,
            );
        }
    }
}
