//! A column of a table: equal fields at equal distances.

use spillover::{BitPos, Bits, low_mask};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    first: BitPos,
    mask: u64,
}

impl Column {
    /// Fields of `width` bits, which is at most a window's, from `first` on.
    pub fn new(first: BitPos, width: u32) -> Self {
        Self { first, mask: low_mask(width) }
    }

    /// The columns of `rows` rows with these `widths` from `at`, which is moved past them, and the
    /// bits of a row.
    pub fn table<const N: usize>(at: &mut BitPos, rows: u64, widths: [u32; N]) -> ([Self; N], u64) {
        let mut row_bits = 0;
        let columns = widths.map(|width| {
            row_bits += u64::from(width);
            Self::new(*at + (row_bits - u64::from(width)), width)
        });
        *at += rows * row_bits;
        (columns, row_bits)
    }

    /// The field that lies `offset` bits after the first.
    #[inline(always)]
    pub fn read(&self, bits: Bits<'_>, offset: u64) -> u64 {
        bits.window(self.first + offset) & self.mask
    }
}
