//! The binary interpolative code, which is the yardstick for keys that are not uniform.
//!
//! That code (Moffat and Stuiver, "Binary Interpolative Coding for Effective Index Compression")
//! writes the middle key within the range that its rank leaves it, and then each half. It follows
//! clusters at every scale, and has no index.

use binom_approx::lg;

/// Ascending keys in an interval that they do not fill.
#[derive(Clone, Copy)]
pub(crate) struct Stretch<'a> {
    keys: &'a [u64],
    first: u64,
    /// The non-keys of the interval.
    pub slack: u64,
}

impl<'a> Stretch<'a> {
    /// Nothing, if the interval from `first` has no keys or no non-keys.
    #[inline(always)]
    pub fn new(keys: &'a [u64], first: u64, slack: u64) -> Option<Self> {
        (!keys.is_empty() && slack > 0).then_some(Self { keys, first, slack })
    }

    #[inline(always)]
    pub fn keys(self) -> u64 {
        self.keys.len() as u64
    }

    /// The non-keys before the middle key: what the code writes, from 0 to the slack.
    #[inline(always)]
    pub fn left_slack(self) -> u64 {
        self.keys[self.keys.len() / 2] - self.first - self.keys() / 2
    }

    /// What lies before the middle key, and what after.
    #[inline(always)]
    pub fn halves(self) -> [Option<Self>; 2] {
        let (left, rest) = self.keys.split_at(self.keys.len() / 2);
        [
            Self::new(left, self.first, self.left_slack()),
            Self::new(&rest[1..], rest[0].wrapping_add(1), self.slack - self.left_slack()),
        ]
    }

    /// Calls `visit` with this and all stretches within it, in the code's order.
    pub fn for_each(self, visit: &mut impl FnMut(Self)) {
        visit(self);
        self.halves().into_iter().flatten().for_each(|half| half.for_each(visit));
    }

    /// The length of the code if a choice among r takes lg r bits.
    pub fn ideal_bits(self) -> f64 {
        let (mut bits, mut choices) = (0.0, 1.0);
        self.for_each(&mut |stretch| {
            choices *= stretch.slack as f64 + 1.0;
            if choices > 1e280 {
                (bits, choices) = (bits + lg(choices), 1.0);
            }
        });
        bits + lg(choices)
    }
}
