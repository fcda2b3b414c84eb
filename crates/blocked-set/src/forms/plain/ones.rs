//! Counting the ones of a bit string, at any alignment.

use spillover::{BitPos, Bits, low_mask};

/// A count within this many bytes takes no branch.
const SHORT: usize = 64;

/// Any `SHORT` bytes of this are a mask that keeps the first few, or the last few.
static MASKS: [[u8; SHORT]; 3] = [[u8::MAX; SHORT], [0; SHORT], [u8::MAX; SHORT]];

/// The ones among `count` bits from `start`.
#[inline(always)]
pub(super) fn among(bits: Bits<'_>, start: BitPos, count: u64) -> u64 {
    let (skipped, count) = (start.0 % 8, count + start.0 % 8);
    let word = |index: u64| bits.word_at_byte(start.0 / 8 + index * 8);
    let mut ones = u64::from((word(count / 64) & low_mask(count as u32 % 64)).count_ones());
    for index in 0..count / 64 {
        ones += u64::from(word(index).count_ones());
    }
    ones - u64::from((word(0) & low_mask(skipped as u32)).count_ones())
}

/// The ones before `to` less those before `from`, modulo 2^64. It is fastest when they lie less
/// than `reach` apart, and that is 256 or 512.
#[inline(always)]
pub(super) fn between(bits: Bits<'_>, from: BitPos, to: BitPos, reach: u64) -> u64 {
    let ahead = to.0.wrapping_sub(from.0).cast_signed();
    // All ones if the count runs backward.
    let backward = (ahead >> 63).cast_unsigned();
    let short = match reach {
        _ if ahead.unsigned_abs() > reach => None,
        256 => short::<{ SHORT / 2 }, { SHORT / 2 + 1 }>(bits, from, to, backward),
        512 => short::<SHORT, { SHORT + 1 }>(bits, from, to, backward),
        _ => None,
    };
    match short {
        Some(ones) => ones,
        None => signed(
            among(bits, from + (ahead.cast_unsigned() & backward), ahead.unsigned_abs()),
            backward,
        ),
    }
}

#[inline(always)]
fn signed(ones: u64, backward: u64) -> u64 {
    (ones ^ backward).wrapping_sub(backward)
}

/// [`between`] within the `N` bytes on one side of `from`. With the byte after them they are `READ`.
#[inline(always)]
fn short<const N: usize, const READ: usize>(
    bits: Bits<'_>,
    from: BitPos,
    to: BitPos,
    backward: u64,
) -> Option<u64> {
    let from_byte = N & backward as usize;
    let first = usize::try_from(from.0 / 8).ok()?.wrapping_sub(from_byte);
    let bytes = bits.bytes().get(first..)?.first_chunk::<READ>()?;
    let to_byte = ((to.0 / 8) as usize).wrapping_sub(first).min(N);
    let mask = &MASKS.as_flattened()[(SHORT & backward as usize) + SHORT - to_byte..][..N];

    let word = |bytes: &[u8; 8]| u64::from_le_bytes(*bytes);
    let words = bytes.as_chunks().0.iter().zip(mask.as_chunks().0);
    let whole = words.map(|(bytes, mask)| u64::from((word(bytes) & word(mask)).count_ones())).sum();
    let below = |byte: u8, at: BitPos| (u64::from(byte) & low_mask(at.0 as u32 % 8)).count_ones();
    let ends = i64::from(below(bytes[to_byte], to)) - i64::from(below(bytes[from_byte], from));
    Some(signed(whole, backward).wrapping_add_signed(ends))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_distance_in_both_directions_at_every_alignment() {
        let bytes: [u8; 200] = core::array::from_fn(|index| (index * index * 37 / 5) as u8);
        let bits = Bits::new(&bytes);
        let mut before = [0u64; 1601];
        (0..1600)
            .for_each(|at| before[at + 1] = before[at] + u64::from(bits.bit(BitPos(at as u64))));
        for from in (0..9).chain(800..808).chain(1590..=1600) {
            for (to, reach) in (0..=1600).flat_map(|to| [32, 256, 512].map(|reach| (to, reach))) {
                let truth = before[to as usize].wrapping_sub(before[from as usize]);
                assert_eq!(between(bits, BitPos(from), BitPos(to), reach), truth, "{from} to {to}");
            }
        }
    }
}
