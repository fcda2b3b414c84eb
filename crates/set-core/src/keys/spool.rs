//! Sorted keys packed in chunks, for a build that cannot hold them as words.

use super::rice::{self, LowWidth};
use super::stretch::{Stretch, breaks};
use crate::Run;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::Range;
use spillover::{BitPos, BitVec};

/// Keys, or runs, that are unpacked together. Their `Chunk` costs a sixth of a bit for each.
pub(crate) const CHUNK_ITEMS: usize = 2048;

/// Bits that are freed together: 32 MiB, which allocators give back to the system at once.
const SLAB_BITS: u64 = 1 << 28;

/// What the bits of a chunk hold.
#[derive(Clone, Copy, Debug)]
enum Packing {
    Keys(LowWidth),
    /// The non-keys before each run, and then the keys before each.
    Runs {
        runs: u16,
        non_keys: LowWidth,
        keys: LowWidth,
    },
}

#[derive(Clone, Copy, Debug)]
struct Chunk {
    first_key: u64,
    keys_before: u64,
    /// The runs that begin before the chunk's second key.
    runs: u64,
    /// In the slab, which is only ever a chunk longer than [`SLAB_BITS`].
    start: u32,
    slab: u32,
    packing: Packing,
}

/// Packed keys.
#[derive(Debug, Default)]
pub(crate) struct Spool {
    chunks: Vec<Chunk>,
    slabs: RefCell<Vec<BitVec>>,
    len: u64,
    last_key: u64,
    runs: u64,
    /// The chunk that was unpacked last, and its keys.
    unpacked: RefCell<(Option<usize>, Stretch)>,
    /// Whether releasing does nothing for now.
    pub(super) kept: Cell<bool>,
}

impl Spool {
    pub(crate) fn len(&self) -> u64 {
        self.len
    }

    /// Appends keys.
    pub(crate) fn extend(&mut self, keys: &[u64]) {
        for keys in keys.chunks(CHUNK_ITEMS) {
            let hull = Run { first: keys[0], last: keys[keys.len() - 1] };
            self.push_chunk(hull, keys.len() as u64, breaks(keys), |slab| {
                Packing::Keys(rice::pack(keys, slab))
            });
        }
    }

    /// Appends a chunk of maximal runs, of which there is at least one.
    pub(crate) fn push_runs(&mut self, runs: &[Run]) {
        let (mut non_keys, mut ranks, mut keys) = (Vec::new(), Vec::new(), 0);
        for run in runs {
            non_keys.push(run.first - keys);
            ranks.push(keys);
            keys += run.keys();
        }
        let hull = Run { first: runs[0].first, last: runs[runs.len() - 1].last };
        self.push_chunk(hull, keys, runs.len() as u64 - 1, |slab| Packing::Runs {
            runs: runs.len() as u16,
            non_keys: rice::pack(&non_keys, slab),
            keys: rice::pack(&ranks, slab),
        });
    }

    /// Appends the chunk that `pack` writes: `keys` keys from one end of `hull` to the other.
    fn push_chunk(
        &mut self,
        hull: Run,
        keys: u64,
        breaks: u64,
        pack: impl FnOnce(&mut BitVec) -> Packing,
    ) {
        let slabs = self.slabs.get_mut();
        if slabs.last().is_none_or(|slab| slab.len() >= SLAB_BITS) {
            slabs.push(BitVec::new());
        }
        let slab = slabs.len() - 1;
        let runs = self.runs + u64::from(self.len == 0 || hull.first - self.last_key != 1);
        self.chunks.push(Chunk {
            first_key: hull.first,
            keys_before: self.len,
            runs,
            start: slabs[slab].len() as u32,
            slab: slab as u32,
            packing: pack(&mut slabs[slab]),
        });
        (self.runs, self.last_key, self.len) = (runs + breaks, hull.last, self.len + keys);
    }

    /// The chunk of key `index`.
    fn chunk_of(&self, index: u64) -> usize {
        self.chunks.partition_point(|chunk| chunk.keys_before <= index) - 1
    }

    /// The indices of a chunk's keys.
    fn indices(&self, chunk: usize) -> Range<u64> {
        let end = self.chunks.get(chunk + 1).map_or(self.len, |next| next.keys_before);
        self.chunks[chunk].keys_before..end
    }

    fn with_chunk<T>(&self, chunk: usize, read: impl FnOnce(&Stretch) -> T) -> T {
        let (held, stretch) = &mut *self.unpacked.borrow_mut();
        if held.replace(chunk) != Some(chunk) {
            self.unpack(chunk, stretch);
        }
        read(stretch)
    }

    fn unpack(&self, chunk: usize, Stretch { firsts, ranks }: &mut Stretch) {
        let Chunk { first_key, keys_before, start, slab, packing, .. } = self.chunks[chunk];
        let (slabs, len) = (self.slabs.borrow(), self.indices(chunk).end - keys_before);
        let (bits, start) = (slabs[slab as usize].as_bits(), BitPos(start.into()));
        ranks.clear();
        match packing {
            Packing::Keys(low_width) => {
                firsts.resize(len as usize, 0);
                rice::unpack(bits, start, low_width, first_key, firsts);
            }
            Packing::Runs { runs, non_keys, keys } => {
                firsts.resize(runs.into(), 0);
                ranks.resize(runs.into(), 0);
                let middle = rice::unpack(bits, start, non_keys, first_key, firsts);
                rice::unpack(bits, middle, keys, 0, ranks);
                firsts.iter_mut().zip(&*ranks).for_each(|(first, rank)| *first += rank);
                ranks.push(len);
            }
        }
    }

    pub(super) fn get(&self, index: u64) -> u64 {
        let chunk = self.chunk_of(index);
        self.with_chunk(chunk, |stretch| stretch.get(index - self.chunks[chunk].keys_before))
    }

    /// How many keys of `range` are at most `x`. Only chunks of `range` are unpacked.
    pub(super) fn count_up_to(&self, x: u64, range: Range<u64>) -> u64 {
        if range.is_empty() {
            return 0;
        }
        let (first, last) = (self.chunk_of(range.start), self.chunk_of(range.end - 1));
        let later = &self.chunks[first + 1..=last];
        let chunk = first + later.partition_point(|chunk| chunk.first_key <= x);
        let within = self.with_chunk(chunk, |stretch| stretch.count_up_to(x));
        (self.chunks[chunk].keys_before + within).clamp(range.start, range.end) - range.start
    }

    pub(super) fn runs(&self, range: Range<u64>) -> u64 {
        let up_to = |index: u64| {
            let chunk = self.chunk_of(index);
            let Chunk { runs, keys_before, .. } = self.chunks[chunk];
            runs + self.with_chunk(chunk, |stretch| stretch.breaks_up_to(index - keys_before))
        };
        if range.is_empty() { 0 } else { up_to(range.end - 1) - up_to(range.start) + 1 }
    }

    /// Calls `visit` with each chunk that has keys of `range`, and with their indices in it.
    /// With `release`, the keys are freed on the way.
    pub(super) fn for_each_stretch(
        &self,
        mut range: Range<u64>,
        release: bool,
        mut visit: impl FnMut(&Stretch, Range<u64>),
    ) {
        while !range.is_empty() {
            let chunk = self.chunk_of(range.start);
            let Range { start, end } = self.indices(chunk);
            let end = end.min(range.end);
            self.with_chunk(chunk, |stretch| visit(stretch, range.start - start..end - start));
            range.start = end;
            if release {
                self.release_before(end);
            }
        }
    }

    pub(super) fn release_before(&self, index: u64) {
        if self.kept.get() {
            return;
        }
        let mut slabs = self.slabs.borrow_mut();
        let needed = (index < self.len).then(|| self.chunks[self.chunk_of(index)].slab as usize);
        let needed = needed.unwrap_or(slabs.len());
        slabs[..needed].fill_with(BitVec::new);
    }
}
