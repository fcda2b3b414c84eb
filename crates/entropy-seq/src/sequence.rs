//! The sequence and its queries.

mod traits;

use crate::embedded::EmbeddedSequence;
use crate::{SequenceIter, SequenceStats};
use alloc::vec::Vec;
use core::ops::{Range, RangeBounds};
use two_sided_hash::{FormatError, Layout};

/// A static sequence of `u32` symbols, in about its zeroth-order entropy.
///
/// It is queried in place, in any bytes `B`: a vector, a slice at any alignment, a mapped file.
/// Damaged bytes give wrong answers, but never a panic or a hang.
///
/// ```
/// use entropy_seq::Sequence;
/// let genome: Sequence = b"GATTACA".iter().map(|&base| u32::from(base)).collect();
/// assert_eq!(genome.get(2), Some(u32::from(b'T')));
/// assert_eq!(genome.count(u32::from(b'A')), 3);
/// ```
#[derive(Clone)]
pub struct Sequence<B = Vec<u8>> {
    storage: B,
    /// The sequence's bytes within `storage`.
    range: Range<usize>,
    inner: EmbeddedSequence,
}

impl<B: AsRef<[u8]>> Sequence<B> {
    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> u64 {
        self.inner.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.inner.is_empty()
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.inner.layout()
    }

    /// The symbol at `index`, counted from 0.
    ///
    /// ```
    /// let sequence = entropy_seq::Sequence::from_iter([7, 9]);
    /// assert_eq!([0, 1, 2].map(|index| sequence.get(index)), [Some(7), Some(9), None]);
    /// ```
    #[inline]
    pub fn get(&self, index: u64) -> Option<u32> {
        self.inner.get(self.raw(), index)
    }

    /// Sets `out[i]` to the symbol at `indices[i]`, as far as both slices go.
    /// This is faster than a loop, most of all on a sequence that is larger than the cache.
    ///
    /// ```
    /// let sequence = entropy_seq::Sequence::from_iter([7, 9]);
    /// let mut symbols = [None; 3];
    /// sequence.get_many(&[1, 5, 0], &mut symbols);
    /// assert_eq!(symbols, [Some(9), None, Some(7)]);
    /// ```
    pub fn get_many(&self, indices: &[u64], out: &mut [Option<u32>]) {
        self.inner.get_many(self.raw(), indices, out);
    }

    /// The symbols in order. This is many times faster than calling [`get`](Self::get) for each.
    pub fn iter(&self) -> SequenceIter<'_> {
        self.range(..)
    }

    /// The symbols at those indices of `range` that exist. A range that runs backward holds none.
    ///
    /// ```
    /// let sequence = entropy_seq::Sequence::from_iter([3, 1, 4, 1, 5]);
    /// assert_eq!(sequence.range(2..100).collect::<Vec<_>>(), [4, 1, 5]);
    /// ```
    pub fn range(&self, range: impl RangeBounds<u64>) -> SequenceIter<'_> {
        self.inner.range(self.raw(), range)
    }

    /// How often `symbol` occurs at indices strictly below `end`.
    ///
    /// This takes about as long as a [`get`](Self::get), except in [`Layout::LasVegas`], whose
    /// hash does not keep order. There it is far slower. A sequence without an index for it, as
    /// [`RankIndex`](crate::RankIndex) describes, is scanned up to `end`.
    ///
    /// ```
    /// let sequence = entropy_seq::Sequence::from_iter([3, 1, 4, 1, 5]);
    /// assert_eq!([1, 2, 4, 99].map(|end| sequence.rank(1, end)), [0, 1, 2, 2]);
    /// ```
    pub fn rank(&self, symbol: u32, end: u64) -> u64 {
        self.inner.rank(self.raw(), symbol, end)
    }

    /// The index of the occurrence of `symbol` that has `earlier` others before it.
    ///
    /// In [`Layout::LasVegas`] this is a search by [`rank`](Self::rank), and without an index a scan.
    ///
    /// ```
    /// let sequence = entropy_seq::Sequence::from_iter([3, 1, 4, 1, 5]);
    /// assert_eq!([0, 1, 2].map(|earlier| sequence.select(1, earlier)), [Some(1), Some(3), None]);
    /// ```
    pub fn select(&self, symbol: u32, earlier: u64) -> Option<u64> {
        self.inner.select(self.raw(), symbol, earlier)
    }

    /// How often `symbol` occurs. This is fast in every layout, but a scan without an index.
    pub fn count(&self, symbol: u32) -> u64 {
        self.rank(symbol, self.len())
    }

    /// The distinct symbols in ascending order.
    ///
    /// ```
    /// let sequence = entropy_seq::Sequence::from_iter([3, 1, 4, 1, 5]);
    /// assert!(sequence.alphabet().eq([1, 3, 4, 5]));
    /// ```
    pub fn alphabet(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.inner.alphabet(self.raw())
    }

    /// The sequence's size beside the least possible, in time linear in the distinct symbols, or
    /// without an index in all of them.
    ///
    /// ```
    /// let stats = entropy_seq::Sequence::from_iter((0..100_000).map(|i| i % 317 % 5)).stats();
    /// assert!(stats.bits as f64 <= 1.03 * stats.optimum_bits + 32.0 * 5.0 + 1024.0);
    /// ```
    pub fn stats(&self) -> SequenceStats {
        self.inner.stats(self.raw())
    }

    /// Checks the whole structure, in time linear in its bytes.
    ///
    /// # Errors
    /// If its parts contradict each other, so that queries could too.
    pub fn verify(&self) -> Result<(), FormatError> {
        self.inner.verify(self.raw())
    }
}

/// The sequence as bytes, to be kept inside another structure. See the module [`raw`](crate::raw).
impl<B: AsRef<[u8]>> Sequence<B> {
    /// Opens the bytes of [`raw`](Self::raw), which lie at `range` in `storage`, in constant time.
    ///
    /// # Errors
    /// If `range` is not within `storage`, or the first fields of the bytes are impossible.
    pub fn from_raw(storage: B, range: Range<usize>) -> Result<Self, FormatError> {
        let raw = storage.as_ref().get(range.clone());
        let inner =
            EmbeddedSequence::open(raw.ok_or(FormatError::new("the sequence is cut short"))?)?;
        Ok(Self { storage, range, inner })
    }

    /// The sequence's bytes, without a file's frame.
    #[inline(always)]
    pub fn raw(&self) -> &[u8] {
        self.storage.as_ref().get(self.range.clone()).unwrap_or_default()
    }

    /// Gives up the whole storage. That of a newly built sequence is just its [`raw`](Self::raw)
    /// bytes.
    pub fn into_storage(self) -> B {
        self.storage
    }

    /// The names of the internal encodings that the sequence uses, in alphabetical order.
    /// They are for tests and diagnosis: the names may change in any release.
    ///
    /// # Errors
    /// If the bytes are damaged.
    pub fn encodings(&self) -> Result<Vec<&'static str>, FormatError> {
        self.inner.encodings(self.raw())
    }
}
