//! Strictly ascending numbers as Rice-coded gaps: the low bits of all gaps, and then their high
//! parts in unary. The first number is not stored.

use spillover::{BitPos, BitVec, Bits, bit_width, cpu::accelerated, low_mask};

/// The low bits of a gap, or `None` if the numbers are consecutive and take no bits.
pub(super) type LowWidth = Option<u8>;

/// Appends the gaps of `numbers`, of which there is at least one.
pub(super) fn pack(numbers: &[u64], out: &mut BitVec) -> LowWidth {
    let count = numbers.len() as u64 - 1;
    let skipped = numbers[count as usize] - numbers[0] - count;
    if skipped == 0 {
        return None;
    }
    // At least half the mean gap, so the unary parts take at most three bits a number.
    let low_width = bit_width(skipped / count / 2);
    accelerated(
        #[inline(always)]
        || {
            let gaps = || numbers.windows(2).map(|pair| pair[1] - pair[0] - 1);
            let high_bits: u64 = gaps().map(|gap| (gap >> low_width) + 1).sum();
            let mut low_at = out.push_zeros(count * u64::from(low_width));
            let mut high_at = out.push_zeros(high_bits);
            for gap in gaps() {
                out.fill(low_at, gap, low_width);
                out.fill(high_at + (gap >> low_width), 1, 1);
                low_at += low_width.into();
                high_at += (gap >> low_width) + 1;
            }
        },
    );
    Some(low_width as u8)
}

/// Fills `numbers` from `first` and the gaps at `start`, and returns where those end.
pub(super) fn unpack(
    bits: Bits<'_>,
    start: BitPos,
    low_width: LowWidth,
    first: u64,
    numbers: &mut [u64],
) -> BitPos {
    const STEP: u32 = 56;
    let Some(low_width) = low_width.map(u32::from) else {
        (0..).zip(numbers).for_each(|(offset, number)| *number = first + offset);
        return start;
    };
    assert!(bits.holds(start, 1), "an encoder read keys that it had released");
    accelerated(
        #[inline(always)]
        || {
            let mut lows = bits.reader(start);
            let mut word_at = start + (numbers.len() as u64 - 1) * u64::from(low_width);
            let (mut word, mut high_at) = (bits.window(word_at) & low_mask(STEP), word_at.0);
            let mut number = first;
            numbers[0] = number;
            for slot in &mut numbers[1..] {
                while word == 0 {
                    word_at += STEP.into();
                    word = bits.window(word_at) & low_mask(STEP);
                }
                let one_at = word_at.0 + u64::from(word.trailing_zeros());
                number += ((one_at - high_at) << low_width | lows.read(low_width)) + 1;
                (*slot, high_at, word) = (number, one_at + 1, word & (word - 1));
            }
            BitPos(high_at)
        },
    )
}
