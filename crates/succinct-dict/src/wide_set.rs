//! Sets of keys of any width, by the reduction of `sec_general` and `sec_disc`.
//!
//! The universe is cut into blocks by the keys' leading 64 bits. Those prefixes form a [`Set`],
//! and the rest of each key is stored at its prefix's hash. The bytes are a head with the universe
//! and the collisions, then the set of prefixes, then the suffixes. With `u64` keys only the set
//! is left, and the code for the rest compiles to nothing.

mod builder;
mod collisions;
mod combine;
mod cursor;
mod hash;
mod iter;
mod open;
mod order;
mod stream;
mod suffixes;
mod traits;
mod universe;
mod view;

pub use builder::WideSetBuilder;
pub(crate) use builder::collect_sorted;
pub use combine::WideCombined;
pub use hash::WideHashed;
pub use iter::WideSetIter;
pub use stream::WideSetStream;

use crate::field::{Key, Viewed, view};
use crate::{Hashed, KeyType, Layout, Set, SetStats};
use collisions::Collisions;
use set_core::SharedTables;
use spillover::Bits;
use std::marker::PhantomData;
use std::ops::Range;
use suffixes::Suffixes;
use two_sided_hash::raw::Records;
use universe::Universe;

/// The queries that a batch takes at a time: enough to hide the latency of memory, and few enough
/// that their prefixes and hashes stay in the first-level cache.
pub(crate) const BATCH: usize = 256;

/// Whether the number of a key is its rank in `layout`.
pub(crate) fn numbers_ascend(layout: Layout) -> bool {
    layout != Layout::LasVegas
}

/// A static set of `u128` or byte-string keys, in almost exactly lg C(U, n) bits.
///
/// The leading 64 bits of each key go into a [`Set`], and the rest is stored at their hash. The
/// [`Layout`]s keep their bounds. A query costs one of that set and one more read, or a binary
/// search among the keys that share its leading bits.
///
/// `WideSet<u64>` has the same file as [`Set`], for code that is generic over [`Key`].
///
/// ```
/// use std::net::Ipv6Addr;
/// use succinct_dict::WideSet;
/// let addresses = ["2001:db8::1".parse::<Ipv6Addr>()?, "fe80::7".parse()?];
/// let set = WideSet::<u128>::builder().key_bits(128).build(addresses.map(u128::from))?;
/// assert!(set.contains(addresses[1].into()));
///
/// let digests = WideSet::builder().build([[7; 20], [1; 20]])?;
/// assert_eq!(digests.key_number(&[7; 20]), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct WideSet<K, B = Vec<u8>> {
    /// It owns the storage. The range and all positions count from the start of that.
    prefixes: Set<B>,
    range: Range<usize>,
    universe: Universe,
    collisions: Collisions,
    suffixes: Suffixes,
    /// The suffixes, shared out evenly among the prefixes.
    suffix_records: Records,
    key: PhantomData<K>,
}

/// The size of a [`WideSet`] beside the least possible, from [`stats`](WideSet::stats).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WideSetStats {
    /// The layout.
    pub layout: Layout,
    /// The number of keys.
    pub len: u64,
    /// lg C(U, n).
    pub optimum_bits: f64,
    /// The set's bytes, in bits, without a file's frame.
    pub bits: u64,
    /// The lookup tables of the layout, which depend on no key and which a process holds once.
    pub table_bits: u64,
    /// The set of the keys' leading 64 bits.
    pub prefixes: SetStats,
    /// The bits that hold the rest of the keys.
    pub suffix_bits: u64,
    /// The keys that share their leading 64 bits with another.
    pub colliding_keys: u64,
}

impl<B: AsRef<[u8]>> WideSet<u64, B> {
    /// The same keys as a [`Set`], which has more queries.
    pub fn as_set(&self) -> &Set<B> {
        &self.prefixes
    }
}

impl<K: Key, B: AsRef<[u8]>> WideSet<K, B> {
    /// Whether a key is all prefix, as the compiler can see.
    const NARROW: bool = matches!(K::TYPE, KeyType::U64);

    /// The number of keys.
    #[inline]
    pub fn len(&self) -> u64 {
        self.prefixes.len() + self.collisions.extras()
    }

    /// Whether there are no keys.
    pub fn is_empty(&self) -> bool {
        self.prefixes.is_empty()
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.prefixes.layout()
    }

    /// The number of possible keys, if it is below 2^128. If not, it is
    /// 2^[`key_bits`](Self::key_bits).
    pub fn universe(&self) -> Option<u128> {
        self.universe.size()
    }

    /// The bits of the largest possible key: for byte strings, 8 times their length.
    pub fn key_bits(&self) -> u32 {
        self.universe.key_bits()
    }

    /// The one length of byte-string keys, unless the set is empty and was told none.
    pub(crate) fn key_len(&self) -> Option<usize> {
        let is_known = K::TYPE == KeyType::Bytes && (self.key_bits() > 0 || !self.is_empty());
        is_known.then(|| self.key_bits() as usize / 8)
    }

    /// Whether `key` is in the set. One outside the universe or of another length is not.
    #[inline]
    pub fn contains(&self, key: K::Ref<'_>) -> bool {
        match self.universe.prefix::<K>(key.view()) {
            Some(prefix) if Self::NARROW => self.prefixes.contains(prefix),
            _ => self.key_number(key).is_some(),
        }
    }

    /// Sets `out[i]` to whether `queries[i]` is a key, as far as both slices go.
    /// This is faster than a loop, most of all on a set that is larger than the cache.
    ///
    /// ```
    /// let set = succinct_dict::WideSet::from_iter([1u128 << 100, 5]);
    /// let mut found = [false; 2];
    /// set.contains_many(&[1 << 100, 6], &mut found);
    /// assert_eq!(found, [true, false]);
    /// ```
    pub fn contains_many(&self, queries: &[K], out: &mut [bool]) {
        self.in_batches(queries, out, |numbers, out| {
            out.iter_mut().zip(numbers).for_each(|(found, number)| *found = number.is_some());
        });
    }

    /// The minimal perfect hash: the keys are numbered from 0 to n − 1, in ascending order except
    /// in [`Layout::LasVegas`].
    ///
    /// ```
    /// let set = succinct_dict::WideSet::from_iter([*b"GAT", *b"ACA"]);
    /// assert_eq!([b"ACA", b"CAT", b"GAT"].map(|key| set.key_number(key)), [Some(0), None, Some(1)]);
    /// ```
    #[inline]
    pub fn key_number(&self, key: K::Ref<'_>) -> Option<u64> {
        self.key_number_fetching(key, &self.suffix_records)
    }

    /// [`key_number`](Self::key_number), which meanwhile fetches the key's suffix, or if there are
    /// no suffixes then its part of `values`.
    #[inline]
    pub(crate) fn key_number_fetching(&self, key: K::Ref<'_>, values: &Records) -> Option<u64> {
        let records = if Self::NARROW { values } else { &self.suffix_records };
        let block = records.key_number(&self.prefixes, self.universe.prefix::<K>(key.view())?);
        if Self::NARROW {
            return block;
        }
        let bits = self.bits();
        self.suffixes.search(bits, self.collisions.keys_of(bits, block?), key.view()).ok()
    }

    /// Calls `answer` with the key numbers of each batch of `queries`, and with its part of `out`.
    pub(crate) fn in_batches<T>(
        &self,
        queries: &[K],
        out: &mut [T],
        mut answer: impl FnMut(&[Option<u64>], &mut [T]),
    ) {
        let (bits, len) = (self.bits(), queries.len().min(out.len()));
        let (mut prefixes, mut hashes, mut numbers) =
            ([0; BATCH], [Hashed::Outside; BATCH], [None; BATCH]);
        for (queries, out) in queries[..len].chunks(BATCH).zip(out[..len].chunks_mut(BATCH)) {
            let prefix = |key| self.universe.prefix::<K>(view(key));
            prefixes
                .iter_mut()
                .zip(queries)
                .for_each(|(slot, key)| *slot = prefix(key).unwrap_or(0));
            self.prefixes.hash_many(&prefixes[..queries.len()], &mut hashes);
            let numbers = &mut numbers[..queries.len()];
            numbers.iter_mut().zip(&hashes).for_each(|(number, hashed)| *number = hashed.key());
            if !Self::NARROW {
                numbers.iter().for_each(|block| self.suffixes.prefetch(bits, block.unwrap_or(0)));
                for (number, key) in numbers.iter_mut().zip(queries) {
                    let keys =
                        prefix(key).and(*number).map(|block| self.collisions.keys_of(bits, block));
                    *number =
                        keys.and_then(|keys| self.suffixes.search(bits, keys, view(key)).ok());
                }
            }
            answer(numbers, out);
        }
    }

    /// The set's size beside the least possible.
    pub fn stats(&self) -> WideSetStats {
        // In so large a universe, each further bit of the keys adds n bits to the optimum.
        let (universe, further_bits) = self
            .universe()
            .map_or_else(|| (1 << 127, self.key_bits() - 127), |universe| (universe, 0));
        let (len, prefixes) = (self.len(), self.prefixes.stats());
        WideSetStats {
            layout: prefixes.layout,
            len,
            optimum_bits: binom_approx::lg_binomial(universe, len)
                + len as f64 * f64::from(further_bits),
            bits: self.raw().len() as u64 * 8,
            table_bits: prefixes.table_bits,
            prefixes,
            suffix_bits: len * u64::from(self.suffixes.width),
            colliding_keys: self.collisions.colliding_keys(),
        }
    }

    pub(crate) fn tables(&self) -> SharedTables {
        let (prefixes, bits) = self.prefixes.embedded();
        prefixes.tables(bits)
    }

    /// The whole storage.
    #[inline(always)]
    pub(crate) fn bits(&self) -> Bits<'_> {
        Bits::new(self.prefixes.storage().as_ref())
    }

    pub(crate) fn storage_mut(&mut self) -> &mut B {
        self.prefixes.storage_mut()
    }

    pub(crate) fn into_storage(self) -> B {
        self.prefixes.into_storage()
    }

    pub(crate) fn raw(&self) -> &[u8] {
        self.bits().bytes().get(self.range.clone()).unwrap_or_default()
    }
}
