//! One level of the recursion: an extraction, then a division.

use crate::Rank;
use crate::subsets::{GRAIN, KAPPA, Subsets};
use binom_approx::{exp2, lg_binomial};
use core::ops::Range;
use spillover::{Division, DoubleLength, Extraction};

/// How a string of one length becomes the strings of a span's two halves.
pub(crate) struct Split {
    pub extraction: Extraction,
    pub division: Division,
    pub left: Subsets,
    pub right: Subsets,
}

impl Split {
    /// The split of `whole` at `cut`, in the first case that `wanted` accepts. It is shown each
    /// case's number of members on the left, and the heads that the case owns.
    pub fn find(
        whole: &Subsets,
        cut: Rank,
        length: DoubleLength,
        wanted: impl Fn(u64, &Range<u64>) -> bool,
    ) -> Option<Self> {
        let span = &whole.span;
        let mut cases = Cases::new(whole, cut.elements - span.start.elements, length);
        let (left_members, heads) = cases.find(|(members, heads)| wanted(*members, heads))?;
        let (left, right) = span.cut_at(Rank { members: span.start.members + left_members, ..cut });
        let extraction = Extraction::new(length, heads, KAPPA)?;
        let (left, right) = (Subsets::of(left), Subsets::of(right));
        let division = Division::new(extraction.rest(), left.capacity(), right.capacity(), KAPPA)?;
        Some(Self { extraction, division, left, right })
    }
}

/// The lookup table of `prop_sep`, computed as far as it is needed.
///
/// The case of j members on the left owns heads in proportion to C(V₁, j) · C(V₂, m − j). The
/// cases come in the order of a walk outwards from the likeliest, so few are ever looked at.
struct Cases {
    left_elements: u64,
    right_elements: u64,
    members: u64,
    /// The heads that no case owns yet.
    heads: Range<u64>,
    /// The next case upwards and the next downwards, with the heads that each has room for.
    up: (u64, f64),
    down: (u64, f64),
}

impl Cases {
    fn new(subsets: &Subsets, left_elements: u64, length: DoubleLength) -> Self {
        let (span, members) = (&subsets.span, subsets.members);
        let right_elements = subsets.elements - left_elements;
        let mode = (u128::from(members) + 1) * (u128::from(left_elements) + 1)
            / (u128::from(subsets.elements) + 2);
        let mode = mode as u64;
        let capacity = lg_binomial(left_elements.into(), mode)
            + lg_binomial(right_elements.into(), members - mode)
            - (subsets.slack(span.height() - 1) + 4.0 * GRAIN);
        let room = exp2(capacity - length.bits as f64) / length.tail_range as f64;
        let (heads, up) = (0..length.head_range, (mode, room));
        let mut cases = Self { left_elements, right_elements, members, heads, up, down: up };
        cases.step_down();
        cases
    }

    /// The ways to move one member from the right half to the left, out of case `left`, and the
    /// ways to move it back.
    fn moves(&self, left: u64) -> (f64, f64) {
        let right = self.members - left;
        let forth = (self.left_elements - left) as f64 * right as f64;
        (forth, (left + 1) as f64 * (self.right_elements + 1 - right) as f64)
    }

    fn step_up(&mut self) {
        let (forth, back) = self.moves(self.up.0);
        self.up = (self.up.0 + 1, if forth == 0.0 { 0.0 } else { self.up.1 * (forth / back) });
    }

    fn step_down(&mut self) {
        if self.down.0 == self.members.saturating_sub(self.right_elements) {
            self.down.1 = 0.0;
        } else {
            let (forth, back) = self.moves(self.down.0 - 1);
            self.down = (self.down.0 - 1, self.down.1 * (back / forth));
        }
    }
}

impl Iterator for Cases {
    type Item = (u64, Range<u64>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let upwards = self.up.1 >= self.down.1;
        let (left_members, room) = if upwards { self.up } else { self.down };
        let start = self.heads.start;
        self.heads.start = start.saturating_add(room as u64).min(self.heads.end);
        if self.heads.start == start {
            return None;
        }
        if upwards {
            self.step_up()
        } else {
            self.step_down()
        }
        Some((left_members, start..self.heads.start))
    }
}
