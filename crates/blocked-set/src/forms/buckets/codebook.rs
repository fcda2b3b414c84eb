//! How the 256 values of a head are shared among the counts. `cargo xtask gen-tables` writes these.
//!
//! The values are 16 rows of 16, and each row belongs to at most two counts, so that a few shuffles
//! find the counts of a whole vector of heads. Counts from 15 up to the codebook's *most* have one
//! value each, at the end. The last value is the *escape*, for a bucket with more keys than that.

use core::{fmt, ops::Range};
use trie_rank::{Density, ShapeNode};

pub(super) const ESCAPE: u8 = u8::MAX;
/// An escaped bucket's count, and the number of them at a mark, take so many bits.
pub(super) const COUNT_BITS: u32 = u8::BITS;

/// From this count on, the heads ascend with the count.
const RAMP: u8 = 15;
/// No codebook has a head for so many keys.
pub(super) const COUNTS: usize = 32;
/// A bucket of 2^w numbers has w less this many bits for each key, and some *extra*.
const LOG_CELLS: u32 = 4;

const SPARSE_BOOKS: usize = 32;
const DENSE_BOOKS: usize = 16;
const BOOKS: usize = SPARSE_BOOKS + 5 * DENSE_BOOKS;
const LANES_BYTES: usize = 128;
pub(super) const BYTES: usize = LANES_BYTES + 4 * 256;

#[repr(align(64))]
struct Aligned([u8; BOOKS * BYTES]);

static TABLE: Aligned = Aligned(*include_bytes!("../../../tables/codebooks.bin"));

/// The numbers of the codebooks for buckets like `node`.
#[inline(always)]
pub(super) fn family(node: ShapeNode) -> Range<usize> {
    if node.density() == Density::Sparse {
        return 0..SPARSE_BOOKS;
    }
    let first = SPARSE_BOOKS + node.log_size().wrapping_sub(LOG_CELLS) as usize * DENSE_BOOKS;
    first..first + DENSE_BOOKS
}

/// The bits that each key adds to a bucket like `node`, apart from the extra.
#[inline(always)]
pub(super) fn key_bits(node: ShapeNode) -> u64 {
    node.log_size().wrapping_sub(LOG_CELLS).into()
}

/// What a head says of its bucket.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Head {
    /// The spill, apart from its low bits.
    pub high_spill: u16,
    /// How many of those stand in front of the bucket's whole bits.
    pub low_bits: u8,
    pub keys: u8,
}

/// The tables of 16 that turn heads into counts and extras.
pub(super) struct Lanes<'a> {
    /// The last value of each row's lower count.
    pub edges: &'a [u8; 16],
    pub lower: &'a [u8; 16],
    pub upper: &'a [u8; 16],
    /// By count, up to 15. Each is raised by the first, which stands for no bits.
    pub extras: &'a [u8; 16],
    /// The head of 15 keys, in each lane.
    pub ramp: &'a [u8; 16],
}

#[derive(Clone, Copy)]
pub(super) struct Codebook(&'static [u8; BYTES]);

/// Consecutive codebooks, among which the marks of a region choose.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    pub first: Codebook,
    all: &'static [[u8; BYTES]],
}

impl Choices {
    #[inline(always)]
    pub fn new(numbers: Range<usize>) -> Self {
        Self {
            first: Codebook::get(numbers.start),
            all: TABLE.0.as_chunks().0.get(numbers).unwrap_or_default(),
        }
    }

    #[inline(always)]
    pub fn get(self, choice: u64) -> Option<Codebook> {
        self.all.get(choice as usize).map(Codebook)
    }
}

impl fmt::Debug for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Choices").field(&self.all.len()).finish()
    }
}

impl Codebook {
    /// Codebook `number`, or for damaged bits the last.
    #[inline(always)]
    pub fn get(number: usize) -> Self {
        Self(&TABLE.0.as_chunks().0[number.min(BOOKS - 1)])
    }

    #[inline(always)]
    pub fn lanes(self) -> Lanes<'static> {
        let rows = self.0.as_chunks().0;
        Lanes {
            edges: &rows[0],
            lower: &rows[1],
            upper: &rows[2],
            extras: &rows[3],
            ramp: &rows[4],
        }
    }

    /// What `head` says. The escape says one key more than the most.
    #[inline(always)]
    pub fn head(self, head: u8) -> Head {
        let entry: &[u8; 4] = &self.0[LANES_BYTES..].as_chunks().0[usize::from(head)];
        Head {
            high_spill: u16::from_le_bytes([entry[0], entry[1]]),
            low_bits: entry[2],
            keys: entry[3],
        }
    }

    /// The most keys that have a head.
    #[inline(always)]
    pub fn most_keys(self) -> u8 {
        self.head(ESCAPE - 1).keys
    }

    /// The bits of `node` as a bucket that has a head.
    #[inline(always)]
    pub fn bits(self, node: ShapeNode) -> u64 {
        let extras = self.lanes().extras;
        let extra = extras[usize::from(node.keys().min(RAMP))];
        (u64::from(node.keys()) * key_bits(node) + u64::from(extra)).wrapping_sub(extras[0].into())
    }
}

/// A codebook turned round, for writing.
pub(super) struct HeadsByCount {
    pub codebook: Codebook,
    /// For each count, where its values begin in `heads`, and the low bits of its spill.
    counts: [(u8, u8); COUNTS],
    heads: [u8; 256],
}

impl HeadsByCount {
    pub fn new(codebook: Codebook) -> Self {
        let (mut shares, mut counts) = ([0u8; COUNTS], [(0, 0); COUNTS]);
        let entries = || (0..ESCAPE).map(|value| (value, codebook.head(value)));
        for (_, head) in entries() {
            shares[usize::from(head.keys)] += 1;
            counts[usize::from(head.keys)].1 = head.low_bits;
        }
        (1..COUNTS).for_each(|keys| counts[keys].0 = counts[keys - 1].0 + shares[keys - 1]);
        let mut heads = [ESCAPE; 256];
        for (value, Head { high_spill, low_bits, keys }) in entries() {
            heads[usize::from(counts[usize::from(keys)].0) + usize::from(high_spill >> low_bits)] =
                value;
        }
        Self { codebook, counts, heads }
    }

    /// The low bits of the spill of `keys` keys, which have a head.
    #[inline(always)]
    pub fn low_bits(&self, keys: u8) -> u32 {
        self.counts[usize::from(keys) % COUNTS].1.into()
    }

    /// Their head, if the rest of their spill is `high`.
    #[inline(always)]
    pub fn head(&self, keys: u8, high: u64) -> u8 {
        self.heads[usize::from(self.counts[usize::from(keys) % COUNTS].0.wrapping_add(high as u8))]
    }
}
