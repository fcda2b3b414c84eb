//! A shape node, and its length.

use super::tables::{
    DENSE_BYTES, END_LOG_SIZE, End, MAX_DENSE_SPLIT, MAX_SPARSE_SPLIT, SPARSE_BYTES, Saving, Splits,
};
use core::ops::RangeInclusive;
use spillover::{Bits, Length};

/// The two families of [`ShapeNode`], each with tables of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Density {
    /// Far more numbers than keys. One split and one shape answer a query. All sizes share their
    /// tables, which loses 0.72 m/V bits a key more for m keys among V numbers.
    Sparse,
    /// Up to 256 numbers, with exact tables for each size. A query splits down to 16 numbers, and
    /// looks up their bitmap.
    Dense,
}

impl Density {
    /// The exponents of the sizes that nodes may have.
    #[inline(always)]
    pub const fn log_sizes(self) -> RangeInclusive<u32> {
        match self {
            Self::Sparse => 8..=Bits::WINDOW,
            Self::Dense => END_LOG_SIZE..=8,
        }
    }

    /// The bytes of the tables that queries can read, which all such nodes of a process share.
    pub const fn table_bytes(self) -> usize {
        match self {
            Self::Sparse => SPARSE_BYTES,
            Self::Dense => DENSE_BYTES,
        }
    }

    /// The most keys of a node that is not crowded.
    #[inline(always)]
    pub(super) const fn max_split(self) -> u32 {
        match self {
            Self::Sparse => MAX_SPARSE_SPLIT,
            Self::Dense => MAX_DENSE_SPLIT,
        }
    }
}

/// A few keys in an interval whose size is a power of two, queried in a few table reads.
///
/// The string's length depends on the size and the number of keys alone, and its spill is below
/// 512. A node of up to ten keys or so loses about a hundredth of a bit a key. One of over 29 keys,
/// or over 21 if it is dense, is *crowded*: it works, but wastes more.
///
/// ```
/// use spillover::{BitVec, View};
/// use trie_rank::{Density, ShapeNode};
///
/// let keys = [3, 141, 592, 653, 5897, 9323];
/// let node = ShapeNode::new(Density::Sparse, 14, 6).unwrap();
/// assert_eq!(node.length().whole_bits(), 75); // lg C(2^14, 6) = 74.5
/// let mut out = BitVec::new();
/// let start = out.push_zeros(node.length().bits);
/// let view = View { start, spill: node.encode(&keys, 0, &mut out, start)? };
///
/// assert!(node.probe(out.as_bits(), view, 592).found);
/// assert_eq!(node.probe(out.as_bits(), view, 600).rank, 3);
/// assert_eq!(node.select(out.as_bits(), view, 4), 5897);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ShapeNode {
    pub(super) density: Density,
    /// Below 64, and one of the density's unless [`known_as`](Self::known_as) was told wrongly.
    pub(super) log_size: u32,
    pub(super) keys: u8,
}

impl ShapeNode {
    /// The node of `keys` keys among 2^`log_size` numbers, if `density` has that size.
    /// With more keys than numbers it can be queried, as a damaged count needs, but not encoded.
    #[inline(always)]
    pub fn new(density: Density, log_size: u32, keys: u8) -> Option<Self> {
        density.log_sizes().contains(&log_size).then_some(Self { density, log_size, keys })
    }

    /// The node of the same interval with another number of keys.
    #[inline(always)]
    #[must_use]
    pub const fn with_keys(self, keys: u8) -> Self {
        Self { keys, ..self }
    }

    /// The same node, for a caller that has branched on its density: inlined code after this has
    /// only that density's steps. With the other density, answers are wrong and encoding may fail.
    #[inline(always)]
    #[must_use]
    pub const fn known_as(self, density: Density) -> Self {
        Self { density, ..self }
    }

    /// The number of keys.
    #[inline(always)]
    pub const fn keys(self) -> u8 {
        self.keys
    }

    /// The exponent of the interval's size.
    #[inline(always)]
    pub const fn log_size(self) -> u32 {
        self.log_size
    }

    /// The family.
    #[inline(always)]
    pub const fn density(self) -> Density {
        self.density
    }

    /// The length of the node's string.
    #[inline(always)]
    pub fn length(self) -> Length {
        length(self.density, self.log_size, self.keys.into())
    }
}

/// The length of a node that is not a half of a table's split.
#[inline(always)]
pub(super) fn length(density: Density, log_size: u32, keys: u32) -> Length {
    let saving = match density {
        Density::Sparse => Splits::SPARSE.saving(keys),
        Density::Dense if log_size == END_LOG_SIZE => End::bitmap(keys).map(End::saving),
        Density::Dense => Splits::dense(log_size).saving(keys),
    };
    match saving {
        Some(Saving { saving, range }) => Length {
            bits: (keys * log_size).saturating_sub(saving).into(),
            spill_range: range.into(),
        },
        None => Length { bits: 1 << (log_size % 64), spill_range: 1 },
    }
}
