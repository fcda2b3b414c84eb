//! The fineness parameter, and the lengths that it allows (`def_frac_space`).

use crate::{Length, RealBits};

/// The fineness κ: the size in bits at which spills are kept.
///
/// An operation on strings loses a small multiple of 2^−κ bits, and computes with numbers of about
/// 2κ bits. A length is *valid* if its spill range is in [2^κ, 2^(κ+1)), or is smaller and comes
/// with no whole bits.
///
/// ```
/// use spillover::{Kappa, Length};
/// let kappa = Kappa::new(4).unwrap();
/// assert_eq!(kappa.length_for(7), Length { bits: 0, spill_range: 7 });
/// assert_eq!(kappa.length_for(100), Length { bits: 2, spill_range: 25 });
/// assert_eq!(kappa.length_for(101), Length { bits: 2, spill_range: 26 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kappa(u32);

impl Kappa {
    /// The coarsest. Below it, rounding a spill range could halve it.
    pub const MIN: Self = Self(2);

    /// The finest. It leaves [`RealBits`], which is good to 2^−60, a margin of four bits.
    pub const MAX: Self = Self(56);

    /// The fineness of `bits` bits, if that is between [`MIN`](Self::MIN) and [`MAX`](Self::MAX).
    pub const fn new(bits: u32) -> Option<Self> {
        if Self::MIN.0 <= bits && bits <= Self::MAX.0 { Some(Self(bits)) } else { None }
    }

    /// The number κ.
    pub const fn get(self) -> u32 {
        self.0
    }

    /// 2^−κ bits, the unit of every loss.
    pub const fn grain(self) -> RealBits {
        RealBits::from_fixed(1 << (RealBits::FRACTION_BITS - self.0))
    }

    /// Whether `length` is valid.
    pub const fn admits(self, length: Length) -> bool {
        match length.spill_range >> self.0 {
            0 => length.bits == 0 && length.spill_range > 0,
            high => high == 1,
        }
    }

    /// The shortest valid length that has `count` strings or more.
    pub const fn length_for(self, count: u128) -> Length {
        self.round_up(0, count)
    }

    /// The shortest valid length that has `count · 2^bits` strings or more, where `count` is at
    /// least 2^κ unless `bits` is zero.
    pub(crate) const fn round_up(self, bits: u64, count: u128) -> Length {
        let largest = count.saturating_sub(1);
        let mut moved = (u128::BITS - largest.leading_zeros()).saturating_sub(self.0 + 1);
        if (largest >> moved) + 1 == 2 << self.0 {
            moved += 1;
        }
        Length {
            bits: bits.saturating_add(moved as u64),
            spill_range: (largest >> moved) as u64 + 1,
        }
    }

    /// The longest valid length of at most `size`, to within the accuracy of [`RealBits`].
    pub const fn length_within(self, size: RealBits) -> Length {
        let bits = size.floor().saturating_sub(self.0 as u64);
        Length { bits, spill_range: size.exp2_fraction((size.floor() - bits) as u32) }
    }
}
