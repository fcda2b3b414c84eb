//! A field of one width for each number.

use core::ops::Range;
use spillover::{BitPos, Bits, cpu::accelerated, low_mask};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Array {
    pub start: BitPos,
    /// From 1 to 32.
    pub width: u32,
}

impl Array {
    #[inline(always)]
    pub fn place(&self, index: u64) -> BitPos {
        self.start + index * u64::from(self.width)
    }

    #[inline(always)]
    pub fn get(&self, bits: Bits<'_>, index: u64) -> u32 {
        (bits.window(self.place(index)) & ((1 << self.width) - 1)) as u32
    }

    /// How often `number` occurs at `indices`. It compares all the fields of a window at once.
    pub fn count(&self, bits: Bits<'_>, number: u32, indices: Range<u64>) -> u64 {
        let fields = Bits::WINDOW / self.width;
        let lowest = low_mask(fields * self.width) / low_mask(self.width);
        let highest = lowest << (self.width - 1);
        let (wanted, lower) = (lowest.wrapping_mul(number.into()), highest - lowest);
        let windows = (indices.end - indices.start) / u64::from(fields);
        let rest = indices.start + windows * u64::from(fields)..indices.end;
        let equal = accelerated(
            #[inline(always)]
            move || {
                let (mut at, mut equal) = (self.place(indices.start), 0);
                for _ in 0..windows {
                    let difference = bits.window(at) ^ wanted;
                    // A field's highest bit is set unless the whole field is zero.
                    let differs = ((difference & lower) + lower) | difference;
                    equal += u64::from((highest & !differs).count_ones());
                    at += u64::from(fields * self.width);
                }
                equal
            },
        );
        equal + rest.filter(|&index| self.get(bits, index) == number).count() as u64
    }
}
