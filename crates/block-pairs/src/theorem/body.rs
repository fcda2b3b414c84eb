//! The user's queries: the shift and the complement, around the stored set.

use super::header::{PairsHeader, stored_span};
use super::pairs::Pairs;
use super::stats::LasVegasStats;
use crate::bad_pairs::separate::SeparateBlock;
use crate::lazy_tree::probe_tree;
use crate::random::{Randomness, Rotation};
use crate::tally::{Class, Count, Numbered};
use alloc::vec::Vec;
use core::ops::{BitOr, Range};
use set_core::{Encodings, FormatError, Hashed, KeySpan, SetBody, SharedTables, require};
use spillover::{BitPos, BitReader, Bits, cpu::accelerated};
use trie_rank::{Probe, Side, in_sorted_batches};

/// Keys that are decoded at a time, at most. It bounds the memory that damaged counts can ask for.
const DECODED_KEYS: u64 = 1 << 14;

/// An opened set of block pairs, from [`open`](crate::open). Its usual queries are those of
/// [`SetBody`]. Each takes the bits that the set was opened on.
#[derive(Clone, Copy, Debug)]
pub struct BlockPairs {
    pairs: Pairs,
    shift: Rotation,
    /// The side of the stored set that the user's keys are on.
    keys: Side,
    wrapped_keys: u64,
    attempt: u8,
}

impl BlockPairs {
    pub(crate) fn open(
        bits: Bits<'_>,
        at: BitPos,
        span: KeySpan,
        has_crowns: bool,
    ) -> Result<Self, FormatError> {
        let opened = (!span.is_trivial())
            .then(|| Self::read_header(bits, bits.reader(at), span, has_crowns));
        opened.flatten().ok_or(FormatError::new("the set's block pairs are damaged or cut short"))
    }

    fn read_header(
        bits: Bits<'_>,
        mut reader: BitReader<'_>,
        span: KeySpan,
        has_crowns: bool,
    ) -> Option<Self> {
        let (stored, keys) = stored_span(span);
        let (PairsHeader { seed, attempt, geometry, wrapped_keys }, listing) =
            PairsHeader::read(stored, has_crowns, &mut reader)?;
        let Randomness { shift, mask } = Randomness::draw(seed, attempt, span.last);
        let pairs = Pairs::open(bits, reader, stored, geometry, mask, listing)?;
        Some(Self { pairs, shift, keys, wrapped_keys, attempt: attempt as u8 })
    }

    /// How the construction went, in time linear in the bad pairs.
    pub fn stats(&self, bits: Bits<'_>) -> LasVegasStats {
        self.pairs.stats(bits, self.keys, u64::from(self.attempt) + 1)
    }

    fn stored_side(&self, side: Side) -> Side {
        if side == Side::Keys { self.keys } else { self.keys.opposite() }
    }

    /// Where `x` lies in the stored set. Beyond the universe it counts as the last number.
    fn shifted(&self, x: u64) -> u64 {
        self.shift.apply(x.min(self.pairs.span.last))
    }

    /// The numbers that the shift carries past the end, to the front of the stored universe.
    fn wrapped(&self) -> Count {
        Count { size: self.shift.by, keys: self.wrapped_keys }
    }

    /// The others, which come first in the user's order.
    fn unwrapped(&self) -> Count {
        self.pairs.whole().total() - self.wrapped()
    }

    /// How many of `len` numbers from `start` lie in the universe.
    fn within(&self, start: u64, len: u64) -> u64 {
        self.pairs.span.last.checked_sub(start).map_or(0, |after| len.min(after.saturating_add(1)))
    }

    /// Calls `visit` with keys or non-keys in ascending order from number `index`, each with its
    /// hash: at most `count`, and at least one unless that is 0. Number `index` must exist.
    pub fn read_hashed(
        &self,
        bits: Bits<'_>,
        side: Side,
        index: u64,
        count: u64,
        mut visit: impl FnMut(u64, u64),
    ) {
        if count == 0 {
            return;
        }
        let (first, side) = (self.select(bits, side, index), self.stored_side(side));
        let mut left = count.min(DECODED_KEYS);
        // The stored set is at most half full, so this many numbers usually have enough non-keys.
        let len = if side == Side::Keys { u64::MAX } else { 2 * left };
        let len = self.within(first, len);
        self.pairs.decode(
            bits,
            (self.shift.apply(first), len),
            left as usize,
            &[side],
            |offset, hash| {
                visit(first + offset, hash.number);
                left -= 1;
                left > 0
            },
        );
    }

    /// The hashes of `out.len()` numbers from `start`. Those beyond the universe are left as they are.
    pub fn hash_range(&self, bits: Bits<'_>, mut start: u64, out: &mut [Hashed]) {
        let inside = self.within(start, out.len() as u64) as usize;
        let mut out = &mut out[..inside];
        while !out.is_empty() {
            let (range, sides) =
                ((self.shift.apply(start), out.len() as u64), [Side::Keys, Side::NonKeys]);
            let decoded =
                self.pairs.decode(bits, range, DECODED_KEYS as usize, &sides, |offset, hash| {
                    out[offset as usize] = hash.to_hashed(self.keys);
                    true
                });
            let Some(decoded) = decoded else { return out.fill(self.hash(bits, start)) };
            (start, out) = (start.wrapping_add(decoded), &mut out[decoded as usize..]);
        }
    }

    /// Calls `visit` with intervals that together are the hashes of `range`'s numbers in the universe.
    /// They are wrong if `range` cuts a hashed block. A set from an embedded job has none.
    pub fn hash_intervals(
        &self,
        bits: Bits<'_>,
        range: Range<u64>,
        mut visit: impl FnMut(Side, Range<u64>),
    ) {
        let whole = self.pairs.whole();
        let before = |x: Option<u64>| match x.filter(|&x| x <= self.pairs.span.last) {
            Some(0) => Default::default(),
            x => x.and_then(|x| self.pairs.place(bits, x)).map_or(whole, |place| place.before),
        };
        let len = self.within(range.start, range.end.saturating_sub(range.start));
        if len == 0 {
            return;
        }
        for (start, len) in self.shift.image(range.start, len) {
            let [from, to] =
                [Some(start), start.checked_add(len)].map(|x| before(x) + whole.offsets());
            for (class, side) in Class::ALL
                .into_iter()
                .flat_map(|class| [(class, Side::Keys), (class, Side::NonKeys)])
            {
                let stored = self.stored_side(side);
                visit(side, from.of(class).on(stored)..to.of(class).on(stored));
            }
        }
    }

    /// The fields of the set's bits that hashing `x` reads, on whichever path it takes. A field is
    /// the gap of a node, a leaf, or an entry of a table.
    pub fn reads(&self, bits: Bits<'_>, x: u64) -> u32 {
        self.pairs.reads(bits, self.shifted(x)).unwrap_or(0)
    }

    /// The same without the search of the bad pairs, if a main structure answers.
    pub fn fast_path_reads(&self, bits: Bits<'_>, x: u64) -> Option<u32> {
        let (reads, is_answered) =
            self.pairs.main_reads(bits, self.pairs.locate(bits, self.shifted(x)));
        is_answered.then_some(reads)
    }

    /// It is out of line to keep the callers that inline `hash` small.
    #[inline(never)]
    fn stored_hash(&self, bits: Bits<'_>, x: u64) -> Option<Numbered> {
        let fast = accelerated(
            #[inline(always)]
            || {
                let located = self.pairs.locate(bits, x);
                self.pairs.fast_hash(bits, located, probe_tree).ok_or(located)
            },
        );
        fast.map_or_else(|located| self.pairs.slow_hash(bits, located), Some)
    }

    /// Sets each of `out` to `answer` of its query's hash.
    fn answer_all<T>(
        &self,
        bits: Bits<'_>,
        queries: &[u64],
        out: &mut [T],
        answer: impl Fn(Hashed) -> T,
    ) {
        let shifted = |x| self.shifted(x);
        in_sorted_batches(queries, out, shifted, |queries, out| {
            let hashes = self.pairs.hash_sorted(bits, queries);
            out.iter_mut()
                .zip(hashes)
                .for_each(|(out, hash)| *out = answer(hash.to_hashed(self.keys)));
        });
    }
}

impl SetBody for BlockPairs {
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        let shifted = self.shift.apply(x);
        let Some(place) = self.pairs.place(bits, shifted) else { return Probe::default() };
        let before = match shifted < self.shift.by {
            true => place.before.total() + self.unwrapped(),
            false => place.before.total() - self.wrapped(),
        };
        Probe { rank: before.on(self.keys), found: place.side == self.keys }
    }

    #[inline(always)]
    fn hash(&self, bits: Bits<'_>, x: u64) -> Hashed {
        let hash = self.stored_hash(bits, self.shift.apply(x));
        hash.map_or(Hashed::NonKey(0), |hash| hash.to_hashed(self.keys))
    }

    fn contains_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [bool]) {
        self.answer_all(bits, queries, out, |hashed| matches!(hashed, Hashed::Key(_)));
    }

    fn hash_many(&self, bits: Bits<'_>, _: u64, queries: &[u64], out: &mut [Hashed]) {
        self.answer_all(bits, queries, out, |hashed| hashed);
    }

    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let side = self.stored_side(side);
        let among_wrapped = index.checked_sub(self.unwrapped().on(side));
        let index = among_wrapped.unwrap_or(index.wrapping_add(self.wrapped().on(side)));
        self.shift.inverse().apply(self.pairs.select(bits, side, index).unwrap_or(0))
    }

    fn read(&self, bits: Bits<'_>, side: Side, index: u64, count: u64, out: &mut Vec<u64>) {
        self.read_hashed(bits, side, index, count, |x, _| out.push(x));
    }

    fn verify(&self, bits: Bits<'_>, encodings: &mut Encodings) -> Result<BitPos, FormatError> {
        if self.keys == Side::NonKeys {
            encodings.insert("block pairs of the complement");
        }
        self.pairs.verify(bits, encodings)?;
        let wrapped = self.pairs.place(bits, self.shift.by).map(|place| place.before.total());
        require(wrapped == Some(self.wrapped()), "the count of shifted keys is wrong")?;
        Ok(self.pairs.end)
    }

    fn tables(&self, bits: Bits<'_>) -> SharedTables {
        let of_regions = self.pairs.separate_blocks(bits).filter_map(|block| match block {
            SeparateBlock::Region(region, _) => Some(region.tables(bits)),
            _ => None,
        });
        of_regions.fold(SharedTables::COMPUTED_NODES | SharedTables::BASE_ARRAYS, BitOr::bitor)
    }
}
