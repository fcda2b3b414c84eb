//! A quick look at some of a region's gaps, which rules the gap form out for keys with no pattern.

use crate::gap_code::common_divisor;
use crate::sample;
use binom_approx::lg;
use core::ops::RangeInclusive;
use set_core::{KeySpan, Keys};
use spillover::bit_width;

/// About a cell: the other forms follow changes of density that are slower than this.
const WINDOW_KEYS: u64 = 128;
/// A quarter of the keys are looked at, up to so many windows. That takes some 20 µs.
const MAX_WINDOWS: u64 = 24;
/// The pairs of gaps, in all windows together, that are tried for a common divisor.
const PAIRS: u64 = 96;
/// A pattern saves this share of the bits, but within these bits a key. Chance stays below that,
/// and the interpolative code needs more before it beats cells.
const SAVING_SHARE: f64 = 0.04;
const SAVING: RangeInclusive<f64> = 0.03..=0.12;

/// How the keys of a region seem to lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Seeming {
    Uniform,
    /// Random in each window, but at several densities.
    Uneven,
    /// The gaps in a window follow some other law.
    Patterned,
}

/// How `keys`, which are those of `span`, seem to lie.
pub(super) fn look_at(keys: Keys<'_>, span: KeySpan) -> Seeming {
    let count = (keys.len() / (4 * WINDOW_KEYS)).clamp(2, MAX_WINDOWS);
    let mut look = Look::default();
    for window in sample::windows(keys.len(), count, WINDOW_KEYS) {
        look.add(&keys.split_at(window.end).0.split_at(window.start).1.load(), PAIRS / count);
    }
    let gaps = look.gaps as f64;
    let needed =
        (SAVING_SHARE * look.as_random / gaps).clamp(*SAVING.start(), *SAVING.end()) * gaps;
    // Two random numbers share a divisor in 39 cases of 100, and one of 16 or more in 4.
    let has_strides = 5 * look.sharing > 3 * look.pairs || 7 * look.sharing_much > look.pairs;
    if has_strides || look.as_random - look.by_octaves > needed {
        Seeming::Patterned
    } else if (span.optimum() * gaps / span.keys as f64 - look.as_random).abs() > needed {
        Seeming::Uneven
    } else {
        Seeming::Uniform
    }
}

/// Sums over the windows.
#[derive(Default)]
struct Look {
    gaps: usize,
    /// Their bits if they are random at the density of their window,
    as_random: f64,
    /// and if each is told by its bit width, in a code fitted to the window.
    by_octaves: f64,
    pairs: usize,
    sharing: usize,
    sharing_much: usize,
}

impl Look {
    fn add(&mut self, keys: &[u64], pairs: u64) {
        let gaps = keys.len() - 1;
        let mut counts = [0u32; u64::BITS as usize + 1];
        keys.windows(2).for_each(|pair| counts[bit_width(pair[1] - pair[0] - 1) as usize] += 1);
        for (octave, count) in (0u32..).zip(counts).filter(|&(_, count)| count > 0) {
            let word = lg(gaps as f64 / f64::from(count)) + f64::from(octave.saturating_sub(1));
            self.by_octaves += f64::from(count) * word;
        }
        // The entropy of a geometric law with this mean. Its second term tends to lg e.
        let mean = (keys[gaps] - keys[0] - gaps as u64) as f64 / gaps as f64;
        let bounded = mean.clamp(1e-9, 1e6);
        self.as_random += gaps as f64 * (lg(mean + 1.0) + bounded * lg(1.0 + 1.0 / bounded));
        self.gaps += gaps;

        for three in keys.windows(3).step_by(2).take(pairs as usize) {
            let divisor = common_divisor(three[1] - three[0], three[2] - three[1]);
            self.pairs += 1;
            self.sharing += usize::from(divisor > 1);
            self.sharing_much += usize::from(divisor >= 16);
        }
    }
}
