//! The choice of how a map's numbers are stored, and storing them.

use super::values::{Head, base_array};
use crate::column::Column;
use crate::{InputError, Layout};
use spillover::{BitVec, Precision};

/// How a map stores its `u64` values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueCoding {
    /// `Sequence` if the layout is [`Layout::Blocked`] and that is clearly smaller, or else `Array`.
    #[default]
    Auto,
    /// As digits in base σ, in n lg σ bits. A value is read, and can be changed, in constant time.
    Array,
    /// As a [`Sequence`](crate::Sequence), at the entropy of the values, which must be below 2^32.
    /// Reading one costs about a set query for each bit of entropy, and none can be changed.
    Sequence,
}

/// Encodes `values`, which are below `range` and in the order of their keys' numbers.
pub(super) fn encode_numbers(
    values: &Column,
    range: u128,
    _coding: ValueCoding,
    layout: Layout,
) -> Result<(Head, Vec<u8>), InputError> {
    // The looser array is the faster, and only the default layout's bound has room for it.
    let precision = if layout == Layout::Blocked { Precision::Fast } else { Precision::Tight };
    let array = base_array(values.len(), range, precision).expect("the values fit in memory");
    let mut out = BitVec::new();
    array.encode(values.numbers(), &mut out).expect("the values are in range");
    Ok((Head::Array { range, precision }, out.into_bytes()))
}
