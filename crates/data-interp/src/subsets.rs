//! How long a string the subsets of a span can hold.

use crate::{Span, leaf};
use binom_approx::{exp2, lg_binomial};
use spillover::{Kappa, Length};

/// The largest κ at which two short strings, of 2κ + 1 bits each, still make a leaf.
pub(crate) const KAPPA: Kappa = Kappa::new(29).unwrap();

/// 2^−κ: what rounding one end's range down can cost, relative to the range.
pub(crate) const GRAIN: f64 = 1.0 / (1u64 << KAPPA.get()) as f64;

/// A piece with fewer bits than this is one number. It leaves room in a `u128`.
pub(crate) const LEAF_BITS: f64 = 4.0 * (KAPPA.get() + 1) as f64;

/// The subsets of one size of a span's elements.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subsets {
    pub elements: u64,
    pub members: u64,
    pub span: Span,
    /// lg of their number.
    bits: f64,
}

impl Subsets {
    pub fn of(span: Span) -> Self {
        let (elements, members) = (span.elements(), span.members());
        Self { elements, members, span, bits: lg_binomial(elements.into(), members) }
    }

    /// The members or the other elements, whichever are fewer.
    pub fn few(&self) -> u64 {
        self.members.min(self.elements - self.members)
    }

    pub fn is_leaf(&self) -> bool {
        self.bits < LEAF_BITS
    }

    /// The bits set aside for rounding in `levels` levels of cuts.
    ///
    /// A cut has at most `few + 1` cases, which lose lg e grains each, and its division loses 4.
    /// With `few` ≥ 2, which holds above the leaves, 5 grains for each of `few` cover both.
    pub fn slack(&self, levels: u32) -> f64 {
        5.0 * GRAIN * self.few() as f64 * f64::from(levels)
    }

    /// The length of the longest string that they can hold, in bits.
    pub fn capacity_bits(&self) -> f64 {
        if self.is_leaf() { self.bits } else { self.bits - self.slack(self.span.height()) }
    }

    /// The same as a count, which is exact while it fits a word: a tiny piece has no bit to spare.
    pub fn capacity(&self) -> Length {
        if self.is_leaf() {
            let count = leaf::binomial(self.elements, self.few());
            let bits = (u128::BITS - count.leading_zeros()).saturating_sub(u64::BITS);
            Length { bits: bits.into(), spill_range: (count >> bits) as u64 }
        } else {
            let bits = (self.capacity_bits() as u64).saturating_sub(f64::MANTISSA_DIGITS.into());
            Length { bits, spill_range: exp2(self.capacity_bits() - bits as f64) as u64 }
        }
    }
}
