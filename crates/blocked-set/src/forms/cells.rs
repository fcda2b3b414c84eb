//! A group of up to 32 equal cells: their counts, and then a tree for each.
//!
//! A tree's length follows from its count, so the counts are the whole directory. They are also
//! information that the trees no longer hold, so storing them wastes only what a fixed width does.

use crate::cell_plan::{CellPlan, HEADER_BITS, LOG_CELLS_BITS, USUAL_WIDTH, WIDTH_BITS};
use crate::cell_plan::{base, slot, whole_log_size};
use crate::form::{Form, Step};
use crate::partition::{Part, Partition};
use crate::region::{Boundary, Region, Tag, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use crate::tuning::MAX_LOG_CELLS;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use set_core::{BuildError, Encodings, FormatError, KeySpan, SharedTables, require};
use spillover::{BitPos, BitVec, Bits, low_mask};
use trie_rank::{Descent, Node, Probe, Side, TableNode, Tree};

/// Eight counts of up to seven bits come in one load.
const NARROW_WIDTH: u32 = 7;

/// An opened group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cells {
    region: Region,
    log_cells: u32,
    cell_log_size: u32,
    /// Of each count.
    width: u32,
}

/// One cell's tree. It has no node if its count is impossible.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    node: Option<TableNode>,
    start: BitPos,
}

impl Cells {
    /// How far the counts of a usual group reach from its start.
    pub const COUNTS_REACH: u64 = (HEADER_BITS + (NARROW_WIDTH << MAX_LOG_CELLS)) as u64;

    /// `head` is the bits after the tag.
    #[inline(always)]
    fn with_head(region: Region, head: u64) -> Option<Self> {
        let log_cells = (head & low_mask(LOG_CELLS_BITS)) as u32;
        let width = (head >> LOG_CELLS_BITS & low_mask(WIDTH_BITS)) as u32;
        let cell_log_size = whole_log_size(region.span).wrapping_sub(log_cells);
        let sound = log_cells <= MAX_LOG_CELLS
            && (TableNode::MIN_LOG_SIZE..=u64::BITS).contains(&cell_log_size);
        sound.then_some(Self { region, log_cells, cell_log_size, width })
    }

    /// The region as cells, if it has the header that random keys nearly always get: 32 counts of
    /// six bits. Code that goes on from here has them as constants, and is a quarter shorter.
    #[inline(always)]
    pub fn open_usual(region: Region, bits: Bits<'_>) -> Option<Self> {
        const HEAD: u64 = (USUAL_WIDTH << LOG_CELLS_BITS | MAX_LOG_CELLS) as u64;
        let usual = bits.read(region.start, HEADER_BITS) == HEAD << Tag::BITS | Self::TAG.0;
        if usual && !region.span.is_trivial() { Self::with_head(region, HEAD) } else { None }
    }

    #[inline(always)]
    fn counts_start(self) -> BitPos {
        self.region.start + HEADER_BITS.into()
    }

    #[inline(always)]
    fn trees_start(self) -> BitPos {
        self.counts_start() + u64::from(self.width << self.log_cells)
    }

    /// The total keys and bits of the `cells` cells whose counts start at `at`.
    #[inline(always)]
    fn sum(self, bits: Bits<'_>, at: BitPos, cells: u32, base: u64) -> (u64, u64) {
        let width = self.width;
        if width > NARROW_WIDTH {
            let count = |index: u32| bits.read(at + (index * width).into(), width % 16);
            return TableNode::sum_lengths(self.cell_log_size, base, cells, (0..cells).map(count));
        }
        let low_cells = cells.min(8);
        let low = bits.window(at) & low_mask(low_cells * width);
        let high =
            bits.window(at + u64::from(8 * width)) & low_mask((cells - low_cells) * width % 64);
        let count = |index: u32| {
            (if index < 8 { low } else { high }) >> (index % 8 * width) & low_mask(width)
        };
        TableNode::sum_lengths(self.cell_log_size, base, cells, (0..16).map(count))
    }

    /// The tree of `x`, which lies in the group's interval, after `keys_before` keys.
    #[inline(always)]
    pub fn root(self, bits: Bits<'_>, x: u64, keys_before: u64) -> Option<Root> {
        // Shifted in two steps, since a single cell may be 2^64 wide.
        let (boundary, Cell { node, start }) = self.part(bits, x >> 1 >> (self.cell_log_size - 1));
        let keys_before = keys_before.wrapping_add(boundary.keys_before);
        Some(Root { node: node?, start, x, keys_before })
    }
}

impl Form for Cells {
    const TAG: Tag = Tag(0);
    const NAME: &str = "cells";
    type Plan = CellPlan;

    fn bid(survey: &mut Survey<'_>) -> Option<CellPlan> {
        survey.cells.clone()
    }

    fn write(task: Task<'_>, plan: CellPlan, out: &mut BitVec) -> Result<(), BuildError> {
        plan.write(&task.keys.load(), task.first, out)
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        Self::with_head(region, bits.window(region.start) >> Tag::BITS)
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        Step::Answer(match self.root(bits, x, 0) {
            Some(root) => root.descent::<RANKED>(bits).finish(bits),
            None => Probe::default(),
        })
    }

    #[inline(always)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.select_by_part(bits, side, index)
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        self.read_parts(bits, wanted, out);
    }

    fn verify(
        &self,
        bits: Bits<'_>,
        region: Region,
        encodings: &mut Encodings,
    ) -> Result<(), FormatError> {
        self.verify_parts(bits, region, encodings)
    }

    fn note_tables(&self, _: Bits<'_>, usage: &mut TableUse) {
        usage.tables |= SharedTables::TABLE_NODES;
    }
}

/// A query that has found its tree, and has read none of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub node: TableNode,
    pub start: BitPos,
    /// The tree heeds only the bits below its size.
    pub x: u64,
    pub keys_before: u64,
}

impl Root {
    #[inline(always)]
    pub fn descent<const RANKED: bool>(self, bits: Bits<'_>) -> Descent<TableNode, RANKED> {
        Tree::open(self.node, bits, self.start).descent(self.x, self.keys_before).ranked()
    }
}

impl Partition for Cells {
    type Part = Cell;

    #[inline(always)]
    fn last_part(self) -> u64 {
        (1 << self.log_cells) - 1
    }

    /// Each half lists its counts from its outer end, so a cell is reached from the nearer end of
    /// the group by a sum over the start of one list. From the far end, the sum takes in the cell itself.
    #[inline(always)]
    fn part(self, bits: Bits<'_>, index: u64) -> (Boundary, Cell) {
        let Region { span, end, .. } = self.region;
        let (index, half) = (index & self.last_part(), (1 << self.log_cells) / 2);
        let from_end = index >= half;
        let outside = select_unpredictable(from_end, self.last_part() - index, index) as u32;
        let list =
            self.counts_start() + select_unpredictable(from_end, half * u64::from(self.width), 0);

        let base = base(span, self.log_cells, self.width);
        let count =
            base.wrapping_add(bits.read(list + u64::from(outside * self.width), self.width % 16));
        let node = TableNode::new(self.cell_log_size, count);
        let (keys, length) = self.sum(bits, list, outside + u32::from(from_end), base);

        let keys_before = select_unpredictable(from_end, span.keys.wrapping_sub(keys), keys);
        let start = select_unpredictable(
            from_end,
            BitPos(end.0.wrapping_sub(length)),
            self.trees_start() + length,
        );
        (
            Boundary { first: index << 1 << (self.cell_log_size - 1), keys_before },
            Cell { node, start },
        )
    }

    fn verify_index(self, _: Bits<'_>, _: Region) -> Result<BitPos, FormatError> {
        Ok(self.trees_start())
    }

    /// A scan of the counts, which is cheaper than a search by sums.
    #[inline(always)]
    fn part_of(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let base = base(self.region.span, self.log_cells, self.width);
        let (last, mut before) = (self.last_part(), 0u64);
        for cell in 0..last {
            let count = base.wrapping_add(bits.read(
                self.counts_start() + slot(cell, self.log_cells) * u64::from(self.width),
                self.width % 16,
            ));
            before = before.wrapping_add(side.count(1 << self.cell_log_size, count));
            if index < before {
                return cell;
            }
        }
        last
    }
}

impl Cell {
    #[inline(always)]
    fn tree(self, bits: Bits<'_>) -> Option<Tree<'_, TableNode>> {
        Some(Tree::open(self.node?, bits, self.start))
    }

    fn keys(self, bits: Bits<'_>) -> Vec<u64> {
        let mut keys = Vec::with_capacity(self.extent().0.keys as usize);
        self.tree(bits).inspect(|tree| tree.visit(0, &mut |key| keys.push(key)));
        keys
    }
}

impl Part for Cell {
    fn extent(self) -> (KeySpan, BitPos, BitPos) {
        let span = self.node.map_or(KeySpan { last: 0, keys: 0 }, |node| KeySpan {
            last: node.last(),
            keys: node.keys(),
        });
        (span, self.start, self.start + self.node.map_or(0, |node| node.length().whole_bits()))
    }

    #[inline(always)]
    fn select(self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.tree(bits).and_then(|tree| tree.select(side, index)).unwrap_or(0)
    }

    fn read(self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { side, index, count, first } = wanted;
        let keys = self.keys(bits);
        match side {
            Side::Keys => out.extend(
                keys.iter()
                    .skip(index as usize)
                    .take(count as usize)
                    .map(|key| first.wrapping_add(*key)),
            ),
            Side::NonKeys => {
                let mut passed = 0;
                out.extend((0..count).map(|offset| {
                    let number = index.wrapping_add(offset);
                    while keys
                        .get(passed)
                        .is_some_and(|&key| key <= number.wrapping_add(passed as u64))
                    {
                        passed += 1;
                    }
                    first.wrapping_add(number).wrapping_add(passed as u64)
                }));
            }
        }
    }

    /// A tree is sound if its keys encode to the same bits.
    fn verify(self, bits: Bits<'_>, _: &mut Encodings) -> Result<(), FormatError> {
        let mut again = BitVec::new();
        let encoded = self
            .node
            .is_some_and(|node| Tree::write(node, &self.keys(bits), 0, &mut again).is_ok());
        require(encoded && again.occurs_at(bits, self.start), "a cell of the set is no valid tree")
    }
}
