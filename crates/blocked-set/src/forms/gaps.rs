//! Keys as the gaps between them, in a code that is fitted to the region.
//!
//! Numbers that people assigned are neither uniform nor runs, but their gaps follow a law. The code
//! words are cut into blocks of one length, and an index lists the key and the rank at each cut. A
//! query searches the index, and decodes one block as far as its number.

pub(crate) mod choice;
mod hop;
mod index;
mod promise;
mod sizes;
mod table;
mod write;

use crate::form::{Form, Step};
use crate::region::{Region, Tag, WRONG_LENGTH, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use hop::{Hop, Mark};
use index::Index;
use set_core::{BuildError, Encodings, FormatError, Probe, Side, require};
use spillover::{BitPos, BitVec, Bits, cpu::accelerated};
use table::Table;
use write::{BLOCK_UNIT, BLOCK_UNITS_BITS};

/// An opened gap form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gaps {
    table: Table,
    index: Index,
    blocks: BitPos,
    block_bits: u32,
    /// Of the region, where the last block ends.
    end: BitPos,
}

impl Gaps {
    #[inline(always)]
    fn block_start(&self, block: u64) -> BitPos {
        self.blocks + block * u64::from(self.block_bits)
    }

    /// The first hop of `block` for which `is_far_enough` holds, or else its last.
    #[inline(always)]
    fn walk(&self, bits: Bits<'_>, block: u64, is_far_enough: impl FnMut(Hop) -> bool) -> Hop {
        let start = self.block_start(block);
        let room = self.end.0.wrapping_sub(start.0).min(self.block_bits.into());
        let from = self.index.mark(bits, block);
        match self.table.walk(bits, start, room, from, is_far_enough) {
            Ok(hop) => hop,
            Err(from) => Hop { from, to: self.index.mark(bits, block + 1) },
        }
    }

    /// Places `x`, for which the index gave `block`.
    #[inline(always)]
    fn probe_in(&self, bits: Bits<'_>, block: u64, x: u64) -> Probe {
        let first = self.index.first_key();
        if x <= first {
            return Probe { rank: 0, found: x == first };
        }
        self.walk(
            bits,
            block,
            #[inline(always)]
            |hop| hop.to.key >= x,
        )
        .probe(x)
    }

    /// Places `x`. It is out of line, so that its loop has the registers to itself.
    #[inline(never)]
    pub fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        accelerated(
            #[inline(always)]
            || self.probe_in(bits, self.index.block_of(bits, x), x),
        )
    }

    /// Places each query, or `last` if that is less. All searches come first: they have no branch
    /// that depends on the query, so they overlap, and they ask for their blocks.
    #[inline(never)]
    pub fn probe_all(&self, bits: Bits<'_>, queries: &[u64], last: u64, probes: &mut [Probe]) {
        accelerated(
            #[inline(always)]
            || {
                for (&x, probe) in queries.iter().zip(&mut *probes) {
                    probe.rank = self.index.block_of(bits, x.min(last));
                    bits.prefetch(self.block_start(probe.rank));
                }
                for (&x, probe) in queries.iter().zip(probes) {
                    *probe = self.probe_in(bits, probe.rank, x.min(last));
                }
            },
        );
    }

    /// Calls `visit` with each hop of `block` until it returns true, and returns whether it did.
    fn any_hop(&self, bits: Bits<'_>, block: u64, mut visit: impl FnMut(Hop) -> bool) -> bool {
        let mut stopped = false;
        let last = self.walk(bits, block, |hop| {
            stopped = visit(hop);
            stopped
        });
        stopped || visit(last)
    }

    /// Lets `take` move `index`, a number on `side`, through each hop from that number's block on,
    /// until it returns true. Stops too at a block that has nothing to give: the caller's next search
    /// then skips any number of those at once. Returns where the index has come to.
    #[inline(always)]
    fn take_hops(
        &self,
        bits: Bits<'_>,
        side: Side,
        mut index: u64,
        mut take: impl FnMut(Hop, &mut u64) -> bool,
    ) -> u64 {
        let mut block = self.index.block_with(bits, side, index);
        let mut done = take(self.first_hop(), &mut index);
        while !done && block < self.index.blocks() {
            let before = index;
            done = self.any_hop(bits, block, |hop| take(hop, &mut index)) || index == before;
            block += 1;
        }
        index
    }

    /// Calls `add` with the start and the length of up to `count` intervals of keys, from key
    /// number `index` on. A hop of neighbours is one interval.
    pub fn intervals(
        &self,
        bits: Bits<'_>,
        index: u64,
        mut count: u64,
        mut add: impl FnMut((u64, u64)),
    ) {
        self.take_hops(bits, Side::Keys, index, |hop, index| {
            let ahead = hop.to.keys.saturating_sub(*index);
            let (intervals, each) = if hop.gap() == 1 { (ahead.min(1), ahead) } else { (ahead, 1) };
            let intervals = intervals.min(count);
            hop.list(Side::Keys, *index..*index + intervals, |x| add((x, each)));
            (*index, count) = (*index + intervals * each, count - intervals);
            count == 0
        });
    }

    /// The hop from before the interval to the first key.
    #[inline(always)]
    fn first_hop(&self) -> Hop {
        Hop { from: Mark::BEFORE_ALL, to: Mark { key: self.index.first_key(), keys: 1 } }
    }
}

impl Form for Gaps {
    const TAG: Tag = Tag(7);
    const NAME: &str = "gaps";
    /// All that follows the tag: the form is chosen by its real length.
    type Plan = BitVec;

    fn bid(survey: &mut Survey<'_>) -> Option<BitVec> {
        choice::bid(survey)
    }

    fn write(task: Task<'_>, plan: BitVec, out: &mut BitVec) -> Result<(), BuildError> {
        task.keys.release();
        out.append(&plan);
        Ok(())
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        let mut reader = bits.reader(region.after(Self::TAG));
        let block_bits = (reader.read(BLOCK_UNITS_BITS) as u32 + 1) * BLOCK_UNIT;
        let (table, end) = Table::open(bits, reader.position());
        let (index, blocks) = Index::open(bits, end);
        Some(Self { table, index, blocks, block_bits, end: region.end })
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        Step::Answer(self.probe(bits, x))
    }

    #[inline(always)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let mut hop = self.first_hop();
        if index >= hop.to.count(side) {
            hop = self.walk(
                bits,
                self.index.block_with(bits, side, index),
                #[inline(always)]
                |hop| index < hop.to.count(side),
            );
        }
        hop.select(side, index)
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { side, index, count, first } = wanted;
        let (end, len) = (index.saturating_add(count), out.len());
        let index = self.take_hops(bits, side, index, |hop, index| {
            let until = hop.to.count(side).min(end).max(*index);
            hop.list(side, *index..until, |x| out.push(first.wrapping_add(x)));
            *index = until;
            until == end
        });
        if out.len() == len && side == Side::NonKeys {
            let keys = self.index.mark(bits, self.index.blocks()).keys;
            out.extend((index..end).map(|index| first.wrapping_add(index).wrapping_add(keys)));
        }
    }

    fn verify(&self, bits: Bits<'_>, region: Region, _: &mut Encodings) -> Result<(), FormatError> {
        const MISMATCH: &str = "the set's gaps do not lead to the keys that their index lists";
        let blocks = self.index.blocks();
        let last_block = self.block_start(blocks - 1);
        let room = u64::from(self.table.state_bits())..=self.block_bits.into();
        require(
            region.start < last_block && room.contains(&self.end.0.wrapping_sub(last_block.0)),
            WRONG_LENGTH,
        )?;
        self.table.verify(bits)?;
        require(self.index.mark(bits, 0) == self.first_hop().to, MISMATCH)?;
        for block in 0..blocks {
            self.table.verify_start(bits, self.block_start(block))?;
            require(!self.any_hop(bits, block, |hop| !hop.is_sound()), MISMATCH)?;
        }
        let last = self.index.mark(bits, blocks);
        require(last.keys == region.span.keys && last.key <= region.span.last, MISMATCH)
    }

    fn note_tables(&self, _: Bits<'_>, _: &mut TableUse) {}
}
