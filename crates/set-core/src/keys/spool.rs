//! Sorted keys packed as Rice-coded gaps, for a build that cannot hold them as words.

use alloc::vec::Vec;
use core::{cell::RefCell, ops::Range};
use spillover::{BitPos, BitVec, Bits, bit_width, cpu::accelerated, low_mask};

/// Keys that are unpacked together. Their `Chunk` costs an eighth of a bit a key.
pub(super) const CHUNK_KEYS: u64 = 2048;

/// Bits that are freed together: 32 MiB, which allocators give back to the system at once.
const SLAB_BITS: u64 = 1 << 28;

#[derive(Clone, Copy, Debug)]
struct Chunk {
    first_key: u64,
    /// The runs that begin before the chunk's second key.
    runs: u64,
    /// In the slab: the low bits of all gaps, and then their high parts in unary.
    start: BitPos,
    slab: u32,
    /// The low bits of a gap, or `None` if the chunk is one run and has no bits.
    low_width: Option<u8>,
}

/// Packed keys.
#[derive(Debug, Default)]
pub struct Spool {
    chunks: Vec<Chunk>,
    slabs: RefCell<Vec<BitVec>>,
    len: u64,
    last_key: u64,
    runs: u64,
    /// The chunk that was unpacked last, and its keys.
    unpacked: RefCell<(Option<usize>, Vec<u64>)>,
}

impl Spool {
    pub(super) fn len(&self) -> u64 {
        self.len
    }

    /// Appends keys. Every call but the last brings a multiple of `CHUNK_KEYS`.
    pub(super) fn extend(&mut self, keys: &[u64]) {
        let slabs = self.slabs.get_mut();
        for keys in keys.chunks(CHUNK_KEYS as usize) {
            if slabs.last().is_none_or(|slab| slab.len() >= SLAB_BITS) {
                slabs.push(BitVec::new());
            }
            let slab = slabs.len() - 1;
            let (first_key, start) = (keys[0], slabs[slab].end());
            let runs = self.runs + u64::from(self.len == 0 || first_key - self.last_key != 1);
            let low_width = accelerated(|| pack(keys, &mut slabs[slab]));
            self.chunks.push(Chunk { first_key, runs, start, slab: slab as u32, low_width });
            (self.runs, self.last_key) = (runs + breaks(keys), keys[keys.len() - 1]);
            self.len += keys.len() as u64;
        }
    }

    fn with_chunk<T>(&self, index: usize, read: impl FnOnce(&[u64]) -> T) -> T {
        let (held, keys) = &mut *self.unpacked.borrow_mut();
        if held.replace(index) != Some(index) {
            let chunk = self.chunks[index];
            keys.resize(CHUNK_KEYS.min(self.len - index as u64 * CHUNK_KEYS) as usize, 0);
            let slabs = self.slabs.borrow();
            accelerated(|| unpack(chunk, slabs[chunk.slab as usize].as_bits(), keys));
        }
        read(keys)
    }

    pub(super) fn get(&self, index: u64) -> u64 {
        self.with_chunk((index / CHUNK_KEYS) as usize, |keys| keys[(index % CHUNK_KEYS) as usize])
    }

    /// How many keys of `range` are at most `x`. Only chunks of `range` are unpacked.
    pub(super) fn count_up_to(&self, x: u64, range: Range<u64>) -> u64 {
        if range.is_empty() {
            return 0;
        }
        let (first, last) = (range.start / CHUNK_KEYS, (range.end - 1) / CHUNK_KEYS);
        let later = &self.chunks[first as usize + 1..=last as usize];
        let chunk = first + later.partition_point(|chunk| chunk.first_key <= x) as u64;
        let within = self.with_chunk(chunk as usize, |keys| keys.partition_point(|&key| key <= x));
        (chunk * CHUNK_KEYS + within as u64).clamp(range.start, range.end) - range.start
    }

    pub(super) fn runs(&self, range: Range<u64>) -> u64 {
        let up_to = |index: u64| {
            let (chunk, within) = ((index / CHUNK_KEYS) as usize, (index % CHUNK_KEYS) as usize);
            self.chunks[chunk].runs + self.with_chunk(chunk, |keys| breaks(&keys[..=within]))
        };
        if range.is_empty() { 0 } else { up_to(range.end - 1) - up_to(range.start) + 1 }
    }

    pub(super) fn for_each_block(&self, mut range: Range<u64>, mut visit: impl FnMut(&[u64])) {
        while !range.is_empty() {
            let skipped = range.start % CHUNK_KEYS;
            let count = (CHUNK_KEYS - skipped).min(range.end - range.start);
            let chunk = (range.start / CHUNK_KEYS) as usize;
            self.with_chunk(chunk, |keys| visit(&keys[skipped as usize..][..count as usize]));
            range.start += count;
        }
    }

    pub(super) fn release_before(&self, index: u64) {
        let mut slabs = self.slabs.borrow_mut();
        let needed = self.chunks.get((index / CHUNK_KEYS) as usize).filter(|_| index < self.len);
        let needed = needed.map_or(slabs.len(), |chunk| chunk.slab as usize);
        slabs[..needed].fill_with(BitVec::new);
    }
}

#[inline(always)]
fn pack(keys: &[u64], out: &mut BitVec) -> Option<u8> {
    let count = keys.len() as u64 - 1;
    let skipped = keys[count as usize] - keys[0] - count;
    if skipped == 0 {
        return None;
    }
    // At least half the mean gap, so the unary parts take at most three bits a key.
    let low_width = bit_width(skipped / count / 2);
    let gaps = || keys.windows(2).map(|pair| pair[1] - pair[0] - 1);
    let high_bits: u64 = gaps().map(|gap| (gap >> low_width) + 1).sum();
    let mut low_at = out.push_zeros(count * u64::from(low_width));
    let mut high_at = out.push_zeros(high_bits);
    for gap in gaps() {
        out.fill(low_at, gap, low_width);
        out.fill(high_at + (gap >> low_width), 1, 1);
        low_at += low_width.into();
        high_at += (gap >> low_width) + 1;
    }
    Some(low_width as u8)
}

#[inline(always)]
fn unpack(chunk: Chunk, bits: Bits<'_>, keys: &mut [u64]) {
    const STEP: u32 = 56;
    let Some(low_width) = chunk.low_width.map(u32::from) else {
        return (0..).zip(keys).for_each(|(offset, key)| *key = chunk.first_key + offset);
    };
    assert!(bits.holds(chunk.start, 1), "an encoder read keys that it had released");
    let mut lows = bits.reader(chunk.start);
    let mut word_at = chunk.start + (keys.len() as u64 - 1) * u64::from(low_width);
    let (mut word, mut high_at) = (bits.window(word_at) & low_mask(STEP), word_at.0);
    let mut key = chunk.first_key;
    keys[0] = key;
    for slot in &mut keys[1..] {
        while word == 0 {
            word_at += STEP.into();
            word = bits.window(word_at) & low_mask(STEP);
        }
        let one_at = word_at.0 + u64::from(word.trailing_zeros());
        key += ((one_at - high_at) << low_width | lows.read(low_width)) + 1;
        (*slot, high_at, word) = (key, one_at + 1, word & (word - 1));
    }
}

/// How many keys do not directly follow the one before.
pub(super) fn breaks(keys: &[u64]) -> u64 {
    let count = || {
        keys.iter().zip(keys.iter().skip(1)).map(|(a, b)| u64::from(b.wrapping_sub(*a) != 1)).sum()
    };
    accelerated(count)
}
