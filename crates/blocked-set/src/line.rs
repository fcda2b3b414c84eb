//! Totals that grow almost in a straight line, so that an entry holds only its distance from that.

use spillover::{BitReader, BitVec, bit_width};

const WIDTH_BITS: u32 = 6;

/// The value at i is `(i · slope >> places) − lag + entry i`, where the user knows the places.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub slope: u64,
    pub lag: u64,
    /// Of an entry, from 1 to 64.
    pub width: u32,
}

/// The places of a slope through so many parts: enough that the line is off by less than 1 at its end.
#[inline(always)]
pub(crate) fn fraction(parts: u64) -> u32 {
    bit_width(parts) % u64::BITS
}

impl Line {
    /// The line of the totals before each of so many `parts` and at their end, with [`fraction`] places.
    pub fn through(totals: impl Iterator<Item = u64> + Clone, parts: u64) -> Self {
        let total = totals.clone().last().unwrap_or(0);
        let slope = ((u128::from(total) << fraction(parts)) / u128::from(parts)) as u64;
        Self::fit((0..).zip(totals), slope, fraction(parts))
    }

    /// The line of `slope` that runs just below all `points`, which are an index and its value.
    pub fn fit(points: impl Iterator<Item = (u64, u64)>, slope: u64, places: u32) -> Self {
        let line = Self { slope, lag: 0, width: 0 };
        let distances =
            points.map(|(index, value)| value.wrapping_sub(line.at(index, places)) as i64);
        let (lowest, highest) =
            distances.fold((0, 0), |(low, high), distance| (distance.min(low), distance.max(high)));
        Self { slope, lag: lowest.unsigned_abs(), width: bit_width(highest.abs_diff(lowest) | 1) }
    }

    #[inline(always)]
    pub fn at(self, index: u64, places: u32) -> u64 {
        (index.wrapping_mul(self.slope) >> places).wrapping_sub(self.lag)
    }

    pub fn write(self, out: &mut BitVec) {
        out.push_number(self.slope);
        out.push_number(self.lag);
        out.push(u64::from(self.width - 1), WIDTH_BITS);
    }

    #[inline(always)]
    pub fn read(reader: &mut BitReader<'_>) -> Self {
        Self {
            slope: reader.read_number(),
            lag: reader.read_number(),
            width: reader.read(WIDTH_BITS) as u32 + 1,
        }
    }
}
