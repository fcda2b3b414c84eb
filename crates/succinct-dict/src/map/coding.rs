//! The choice of how a map's numbers are stored, and storing them.

use super::head::Head;
use crate::column::Column;
use crate::{FormatError, InputError, Layout, RankIndex, SequenceBuilder};
use binom_approx::lg;
use spillover::{BaseArray, BitVec, Precision};

/// A sequence is slower and cannot change, so unasked it must save this share of the whole map.
/// Then a map that keeps its array is still within 2% of its entropy,
const CLEAR_SHARE: f64 = 0.01;
/// or within this many bits, so that a small map is never compressed by chance.
const CLEAR_BITS: f64 = 1024.0;

/// How a map stores its `u64` values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueCoding {
    /// `Sequence` in [`Layout::Blocked`] if that makes the whole map 1% and 128 bytes smaller,
    /// and otherwise `Array`.
    #[default]
    Auto,
    /// As digits in base σ, in n lg σ bits. A value is read, and can be changed, in constant time.
    Array,
    /// As a [`Sequence`](crate::Sequence), at the entropy of the values, which must be below 2^32.
    /// None can be changed. Reading one costs up to a set query for each bit of entropy, and in
    /// [`Layout::Blocked`] constant time wherever that takes at most 1% more space.
    Sequence,
}

impl ValueCoding {
    /// Encodes `values`, which are below `range` and in the order of their keys' numbers.
    pub(super) fn encode(
        self,
        values: &Column,
        range: u128,
        sequence: &SequenceBuilder,
        layout: Layout,
        key_bytes: usize,
    ) -> Result<(Head, Vec<u8>), InputError> {
        // The looser array is the faster, and only the default layout's bound has room for it.
        let precision = if layout == Layout::Blocked { Precision::Fast } else { Precision::Tight };
        let array = base_array(values.len(), range, precision).expect("the values fit in memory");
        let array_bits = array.bit_len() as f64;
        let clearly_less =
            array_bits - CLEAR_BITS.max(CLEAR_SHARE * (array_bits + 8.0 * key_bytes as f64));

        let try_sequence = match self {
            Self::Auto => layout == Layout::Blocked && may_compress(values, clearly_less),
            Self::Array => false,
            Self::Sequence => true,
        };
        if try_sequence {
            if let Some(value) = values.numbers().max().filter(|&value| value > u32::MAX.into()) {
                return Err(InputError::ValueTooLargeForSequence { value });
            }
            let sequence = sequence.clone().rank_index(RankIndex::Unneeded);
            let bytes = sequence.build(values.numbers().map(|value| value as u32))?.into_storage();
            if self == Self::Sequence || 8.0 * bytes.len() as f64 <= clearly_less {
                return Ok((Head::Sequence { range, byte_len: bytes.len() as u64 }, bytes));
            }
        }
        let mut out = BitVec::new();
        array.encode(values.numbers(), &mut out).expect("the values are in range");
        Ok((Head::Array { range, precision }, out.into_bytes()))
    }
}

/// The shape of `len` values below `range`, which may be 0 if there are none.
pub(super) fn base_array(
    len: u64,
    range: u128,
    precision: Precision,
) -> Result<BaseArray, FormatError> {
    let array = BaseArray::new(len, range.max(u128::from(len == 0)), precision);
    array.map_err(|_| FormatError::new("the number of values is impossible"))
}

/// Whether a sequence of `values` can take as little as `bits`, as far as counting tells: by their
/// entropy, or by their runs, which the sequence's sets adapt to.
fn may_compress(values: &Column, bits: f64) -> bool {
    /// Values below this are counted in an array, which is much faster and fits the cache.
    const SMALL: u64 = 1 << 16;
    let (mut small, mut large) = (vec![0; values.len().min(SMALL) as usize], Vec::new());
    let (mut runs, mut previous) = (0, None);
    for value in values.numbers() {
        runs += u64::from(previous.replace(value) != Some(value));
        match small.get_mut(value.min(SMALL) as usize) {
            Some(count) => *count += 1,
            None if value > u32::MAX.into() => return false,
            None => large.push(value as u32),
        }
    }
    large.sort_unstable();
    let small = (0..).zip(small.iter().copied()).filter(|&(_, count)| count > 0);
    let large = large.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
    // Not collected: there may be as many as there are values.
    let counts = small.chain(large);
    // Not the multinomial: a sequence pays for the counts too.
    let len = values.len() as f64;
    let by_entropy: f64 =
        counts.clone().map(|(_, count)| count as f64 * lg(len / count as f64)).sum();
    let by_runs = binom_approx::lg_binomial(values.len().into(), runs)
        + by_entropy * runs as f64 / values.len().max(1) as f64;
    // Sets store runs as such only when they are long.
    let least = if runs < values.len() / 4 { by_entropy.min(by_runs) } else { by_entropy };
    least + alphabet_bits(counts.map(|(value, _)| value)) <= bits
}

/// About the length of an ascending `alphabet` as a set: the bits of its gaps.
fn alphabet_bits(alphabet: impl Iterator<Item = u32> + Clone) -> f64 {
    alphabet.clone().zip(alphabet.skip(1)).map(|(low, high)| f64::from((high - low).ilog2())).sum()
}
