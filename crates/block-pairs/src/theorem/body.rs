//! The user's queries: the shift and the complement, around the stored set.

use super::header::{PairsHeader, stored_span};
use super::pairs::{Pairs, Separate};
use super::stats::{LasVegasStats, Route};
use crate::good_pairs::mains::Mains;
use crate::random::{Randomness, Rotation};
use crate::tally::{Class, Count, Numbered};
use alloc::vec::Vec;
use core::ops::Range;
use set_core::{Encodings, FormatError, Hashed, KeySpan, SetBody, require};
use spillover::{BaseArray, BitPos, BitReader, Bits};
use trie_rank::{ComputedNode, Probe, Side};

/// Keys that are decoded at a time, at most. It bounds the memory that damaged counts can ask for.
const DECODED_KEYS: u64 = 1 << 14;

/// An opened set of block pairs. Its queries are those of [`SetBody`].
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
    /// Opens, in constant time, the set of `span` that a [`Plan`](crate::Plan) wrote at `at`.
    ///
    /// # Errors
    /// If its header is impossible, or its bits are cut short.
    pub fn open(bits: Bits<'_>, at: BitPos, span: KeySpan) -> Result<Self, FormatError> {
        let opened = (!span.is_trivial()).then(|| Self::read_header(bits, bits.reader(at), span));
        opened.flatten().ok_or(FormatError::new("the set's block pairs are damaged or cut short"))
    }

    fn read_header(bits: Bits<'_>, mut reader: BitReader<'_>, span: KeySpan) -> Option<Self> {
        let (stored, keys) = stored_span(span);
        let PairsHeader { seed, attempt, geometry, wrapped_keys } =
            PairsHeader::read(stored, &mut reader)?;
        let Randomness { shift, mask } = Randomness::draw(seed, attempt, span.last);
        let pairs = Pairs::open(bits, reader, stored, geometry, mask)?;
        Some(Self { pairs, shift, keys, wrapped_keys, attempt: attempt as u8 })
    }

    /// How the construction went.
    pub fn stats(&self) -> LasVegasStats {
        let (geometry, good_pairs) = (self.pairs.geometry(), self.pairs.mains.count());
        let whole = self.pairs.whole();
        let has_list = matches!(self.pairs.separate, Separate::Listed(_));
        LasVegasStats {
            route: if has_list { Route::BadPairs } else { Route::GoodPairs },
            pairs: geometry.pairs,
            bad_pairs: geometry.pairs - good_pairs,
            fast_path_share: whole.of(Class::Known).on(self.keys) as f64
                / whole.total().on(self.keys) as f64,
            attempts: u64::from(self.attempt) + 1,
        }
    }

    fn stored_side(&self, side: Side) -> Side {
        if side == Side::Keys { self.keys } else { self.keys.opposite() }
    }

    /// The numbers that the shift carries past the end, to the front of the stored universe.
    fn wrapped(&self) -> Count {
        Count { size: self.shift.by, keys: self.wrapped_keys }
    }

    /// The others, which come first in the user's order.
    fn unwrapped(&self) -> Count {
        self.pairs.whole().total() - self.wrapped()
    }

    /// Calls `visit` with keys or non-keys in ascending order from number `index`, each with its
    /// hash: at least one, at most `count`.
    pub fn read_hashed(
        &self,
        bits: Bits<'_>,
        side: Side,
        index: u64,
        count: u64,
        mut visit: impl FnMut(u64, u64),
    ) {
        let (first, side) = (self.select(bits, side, index), self.stored_side(side));
        let mut left = count.min(DECODED_KEYS);
        // The stored set is at most half full, so this many numbers usually have enough non-keys.
        let len = if side == Side::Keys { u64::MAX } else { 2 * left };
        let len = len.min((self.pairs.span.last - first).saturating_add(1));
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

    /// The hashes of `out.len()` numbers from `start`, which are all in the universe.
    pub fn hash_range(&self, bits: Bits<'_>, mut start: u64, mut out: &mut [Hashed]) {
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

    /// Calls `visit` with intervals that together are the hashes of `range`, which is in the universe.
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
        for (start, len) in self.shift.image(range.start, range.end - range.start) {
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

    /// The reads of the set's bits that hashing `x` takes, if the fast path answers. Each is one
    /// field: the gap of a node, or the bits of a leaf. A search of the bad pairs is not counted.
    pub fn fast_path_reads(&self, bits: Bits<'_>, x: u64) -> Option<u32> {
        let mut reads = Mains::READS;
        self.pairs.fast_hash(bits, self.shift.apply(x), |tree, x| {
            let mut descent = tree.descent(x, 0);
            while !descent.at_leaf() {
                descent.step(bits);
                reads += 1;
            }
            reads += 1;
            descent.finish(bits)
        })?;
        Some(reads)
    }

    /// One copy of the descent serves both trees, and keeps the callers that inline `hash` small.
    #[inline(never)]
    fn stored_hash(&self, bits: Bits<'_>, x: u64) -> Option<Numbered> {
        let fast = self.pairs.fast_hash(bits, x, |tree, x| {
            spillover::cpu::accelerated(
                #[inline(always)]
                || tree.probe(x),
            )
        });
        fast.or_else(|| self.pairs.slow_hash(bits, x))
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

    fn table_bits(&self, _: Bits<'_>) -> u64 {
        8 * (ComputedNode::TABLE_BYTES + BaseArray::TABLE_BYTES) as u64
    }
}
