//! What a fractional-length string is made of (`def_frac_space`).

use crate::{BitPos, Bits};

/// The length of a string of `bits` whole bits and one spill below `spill_range`:
/// `bits + lg spill_range`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Length {
    /// The whole bits, the paper's |M|.
    pub bits: u64,
    /// The number of values of the spill, at least 1.
    pub spill_range: u64,
}

impl Length {
    /// The length of the string that holds nothing.
    pub const EMPTY: Self = Self { bits: 0, spill_range: 1 };

    /// The bits that the spill takes when it is finally written out.
    #[inline]
    pub const fn spill_bits(self) -> u32 {
        crate::bit_width(self.spill_range.saturating_sub(1))
    }

    /// The length rounded up to whole bits.
    #[inline]
    pub const fn whole_bits(self) -> u64 {
        self.bits.saturating_add(self.spill_bits() as u64)
    }
}

/// The part of a string that is held as a number, not as bits: the paper's K.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Spill(pub u64);

/// A decoded string: its spill, and where its whole bits lie. Nothing is copied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct View {
    /// The first of the string's whole bits.
    pub start: BitPos,
    /// The string's spill.
    pub spill: Spill,
}

impl View {
    /// The string of `length` that lies at `at` in whole bits: its spill, then the rest.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos, length: Length) -> Self {
        let mut reader = bits.reader(at);
        let spill = Spill(reader.read(length.spill_bits()));
        Self { start: reader.position(), spill }
    }

    /// The number in a string from [`FracString::from_number`](crate::FracString::from_number).
    #[inline]
    pub fn number(self, bits: Bits<'_>, length: Length) -> u128 {
        let width = length.bits.min(u128::BITS.into()) as u32;
        u128::from(self.spill.0).unbounded_shl(width) | bits.read_wide(self.start, width)
    }
}
