//! The marks between the blocks, and the search for a block.

use super::hop::Mark;
use crate::line::{Line, fraction};
use crate::partition::count_while;
use core::hint::select_unpredictable;
use set_core::Side;
use spillover::{BitPos, BitVec, Bits, bit_width, low_mask};

/// The number of blocks has this many bits, which bounds the search.
pub(super) const BLOCKS_BITS: u32 = 19;
const WIDTH_BITS: u32 = 6;

/// An opened index: a mark before each block, and one after the last.
#[derive(Clone, Copy, Debug)]
pub(super) struct Index {
    first_key: u64,
    /// Where the marks' keys stand, each less the first.
    keys: BitPos,
    key_width: u32,
    /// At least 1.
    blocks: u32,
    /// Where their counts of keys stand, each as its distance from the line.
    counts: BitPos,
    line: Line,
}

impl Index {
    /// Appends the index of two or more `marks`.
    pub fn write(marks: &[Mark], out: &mut BitVec) {
        let (first_key, blocks) = (marks[0].key, marks.len() as u64 - 1);
        let key_width = bit_width(marks[marks.len() - 1].key - first_key);
        let line = Line::through(marks.iter().map(|mark| mark.keys), blocks);
        out.push(blocks - 1, BLOCKS_BITS);
        out.push(u64::from(key_width - 1), WIDTH_BITS);
        out.push_number(first_key);
        line.write(out);
        marks.iter().for_each(|mark| out.push(mark.key - first_key, key_width));
        for (index, mark) in (0..).zip(marks) {
            out.push(mark.keys.wrapping_sub(line.at(index, fraction(blocks))), line.width);
        }
    }

    /// The index at `at`, and where it ends.
    #[inline(always)]
    pub fn open(bits: Bits<'_>, at: BitPos) -> (Self, BitPos) {
        let mut reader = bits.reader(at);
        let blocks = reader.read(BLOCKS_BITS) as u32 + 1;
        let key_width = reader.read(WIDTH_BITS) as u32 + 1;
        let (first_key, line) = (reader.read_number(), Line::read(&mut reader));
        let keys = reader.position();
        let counts = keys + u64::from((blocks + 1) * key_width);
        let end = counts + u64::from((blocks + 1) * line.width);
        (Self { first_key, keys, key_width, blocks, counts, line }, end)
    }

    #[inline(always)]
    pub fn first_key(&self) -> u64 {
        self.first_key
    }

    #[inline(always)]
    pub fn blocks(&self) -> u64 {
        self.blocks.into()
    }

    #[inline(always)]
    fn offset(&self, bits: Bits<'_>, index: u64) -> u64 {
        bits.read(self.keys + index * u64::from(self.key_width), self.key_width)
    }

    /// The mark before block `index`.
    #[inline(always)]
    pub fn mark(&self, bits: Bits<'_>, index: u64) -> Mark {
        let distance = bits.read(self.counts + index * u64::from(self.line.width), self.line.width);
        Mark {
            key: self.first_key.wrapping_add(self.offset(bits, index)),
            keys: self.line.at(index, fraction(self.blocks())).wrapping_add(distance),
        }
    }

    /// The last block whose mark is below `x`, if `x` is above the first key.
    #[inline(always)]
    pub fn block_of(&self, bits: Bits<'_>, x: u64) -> u64 {
        let (x, width) = (x.wrapping_sub(self.first_key), u64::from(self.key_width));
        if self.key_width > Bits::WINDOW {
            return count_while(1..self.blocks(), |index| self.offset(bits, index) < x);
        }
        // Three marks at a time, whose loads overlap. The rounds are as many for every query.
        let mask = low_mask(self.key_width % u64::BITS);
        let is_below = |at: BitPos| bits.window(at) & mask < x;
        let (mut found, mut left) = ((0, self.keys), self.blocks());
        while left > 1 {
            // The last quarter is the longest, and the others are searched as if they were as long.
            let (base, quarter) = (found, left / 4);
            let pass = |found, times: u64, blocks: u64| {
                let further = (base.0 + times * blocks, base.1 + times * (blocks * width));
                select_unpredictable(is_below(further.1), further, found)
            };
            if quarter == 0 {
                return pass(pass(found, 1, 1), 1, left - 1).0;
            }
            found = pass(pass(pass(found, 1, quarter), 2, quarter), 3, quarter);
            left -= 3 * quarter;
        }
        found.0
    }

    /// The last block before which there are at most `index` keys or non-keys, or else the first.
    #[inline(always)]
    pub fn block_with(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        count_while(
            1..self.blocks(),
            #[inline(always)]
            |block| self.mark(bits, block).count(side) <= index,
        )
    }
}
