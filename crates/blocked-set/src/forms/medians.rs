//! The [interpolative code](crate::interpolative) itself, with lengths that let a query skip halves.
//!
//! It is the last resort, for keys whose density changes too often for cells and too smoothly for a
//! code of gaps, as that of a word in a text does. It is slower than either.

mod word;
mod write;

use crate::form::{Form, Step};
use crate::interpolative::Stretch;
use crate::region::{Boundary, Region, Tag, WRONG_LENGTH, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;
use set_core::{BuildError, Encodings, FormatError, Probe, Side, require};
use spillover::{BitPos, BitVec, Bits, bit_width, cpu::accelerated};
use word::{Places, REACH_BITS, Way};

/// An opened tree of medians.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Medians {
    /// Halves that together have more bits than this follow the length of the first.
    reach: u64,
    places: Places,
    root: Node,
}

/// An interval, and the bits of its keys.
#[derive(Clone, Copy, Debug)]
struct Node {
    boundary: Boundary,
    keys: u64,
    /// The non-keys.
    slack: u64,
    start: BitPos,
    /// Where its bits end, or else a place within reach that they do not pass.
    end: BitPos,
    /// The way in which all its words follow each other, if its end is not known.
    way: Option<Way>,
}

/// A node with its word read.
struct Split {
    left: Node,
    /// If it goes on from the end of the left half, its start is not yet right.
    right: Node,
    goes_on: bool,
}

impl Node {
    /// Whether it is empty or full, and has no bits.
    #[inline(always)]
    fn is_leaf(self) -> bool {
        self.keys == 0 || self.slack == 0
    }

    /// The numbers of its keys or non-keys.
    #[inline(always)]
    fn indices(self, side: Side) -> Range<u64> {
        let start = self.boundary.before(side);
        start..start + if side == Side::Keys { self.keys } else { self.slack }
    }

    /// Key or non-key number `index`, if all numbers from the start to it are on that side.
    #[inline(always)]
    fn straight(self, side: Side, index: u64) -> u64 {
        index.wrapping_add(self.boundary.before(side.opposite()))
    }
}

impl Split {
    /// The middle key, as a full node.
    #[inline(always)]
    fn median(&self) -> Node {
        let Node { boundary, keys, slack, .. } = self.left;
        let (first, keys_before) = (boundary.first + keys + slack, boundary.keys_before + keys);
        Node { boundary: Boundary { first, keys_before }, keys: 1, slack: 0, ..self.left }
    }
}

impl Medians {
    #[inline(always)]
    fn split(&self, bits: Bits<'_>, node: Node) -> Split {
        let Node { boundary, keys, slack, end, .. } = node;
        let way = node.way.unwrap_or(Way::Up);
        let (left_slack, at) = self.places.words(keys, slack).read(bits, way, node.start);
        let mut left = Node { keys: keys / 2, slack: left_slack, start: at, ..node };
        let boundary = Boundary {
            first: (boundary.first + left.keys + left_slack).wrapping_add(1),
            keys_before: boundary.keys_before + left.keys + 1,
        };
        let mut right = Node { boundary, keys: (keys - 1) / 2, slack: slack - left_slack, ..left };
        let rest = end.0.saturating_sub(at.0);
        if node.way.is_none() && rest > self.reach {
            left.start += bit_width(rest).into();
            left.end = left.start + bits.read(at, bit_width(rest));
            right.start = left.end;
        } else if node.way.is_none() {
            // The halves grow towards each other, which saves the lowest level of lengths.
            left.way = Some(Way::Up);
            (right.start, right.end, right.way) = (end, at, Some(Way::Down));
        }
        Split { left, right, goes_on: node.way.is_some() }
    }

    /// Where the bits of `node` end, whose words go this `way`.
    #[inline(always)]
    fn skip(&self, bits: Bits<'_>, way: Way, node: Node) -> BitPos {
        // A half has half the keys, so no more wait than a count has bits.
        let (mut waiting, mut depth) = ([(0, 0); u64::BITS as usize], 0);
        let Node { mut keys, mut slack, start: mut at, end, .. } = node;
        let read = |keys, slack, at| self.places.words(keys, slack).read(bits, way, at);
        loop {
            while keys > 3 && slack > 0 && way.is_shortly_before(at, end) {
                let left_slack;
                (left_slack, at) = read(keys, slack, at);
                waiting[depth % waiting.len()] = ((keys - 1) / 2, slack - left_slack);
                (keys, slack, depth) = (keys / 2, left_slack, depth + 1);
            }
            // Up to three keys take no branch: one that is not there has no slack, and so no bits.
            let if_more_than = |least, slack| select_unpredictable(keys > least, slack, 0);
            let (left_slack, left) = read(keys, if_more_than(0, slack), at);
            let right = read(1, if_more_than(1, left_slack), left).1;
            at = read(1, if_more_than(2, slack - left_slack), right).1;
            let Some(above) = depth.checked_sub(1) else { return at };
            ((keys, slack), depth) = (waiting[above % waiting.len()], above);
        }
    }

    /// The right half, with its start found.
    #[inline(always)]
    fn right(&self, bits: Bits<'_>, split: &Split) -> Node {
        let start = match split.left.way.filter(|_| split.goes_on) {
            None => split.right.start,
            Some(Way::Up) => self.skip(bits, Way::Up, split.left),
            Some(Way::Down) => self.skip(bits, Way::Down, split.left),
        };
        Node { start, ..split.right }
    }

    /// The leaf or median that has something, which `lies_before` the end of a node or not.
    #[inline(always)]
    fn find(&self, bits: Bits<'_>, lies_before_end: impl Fn(Node) -> bool) -> Node {
        let mut node = self.root;
        while !node.is_leaf() {
            let split = self.split(bits, node);
            node = if lies_before_end(split.left) {
                split.left
            } else if lies_before_end(split.median()) {
                split.median()
            } else {
                self.right(bits, &split)
            };
        }
        node
    }

    /// It is out of line, so that its stack is no burden to queries of other forms.
    #[inline(never)]
    fn probe(&self, bits: Bits<'_>, x: u64) -> Probe {
        let offset = |node: Node| x.wrapping_sub(node.boundary.first);
        let leaf = accelerated(
            #[inline(always)]
            || self.find(bits, |node| offset(node) < node.keys + node.slack),
        );
        Probe {
            rank: leaf.boundary.keys_before + offset(leaf).min(leaf.keys),
            found: leaf.keys > 0,
        }
    }

    /// Calls `visit` with the keys or non-keys of `node` whose numbers are `wanted`. Returns where
    /// its bits end, if more are wanted.
    fn list(
        &self,
        bits: Bits<'_>,
        node: Node,
        (side, wanted): (Side, &Range<u64>),
        visit: &mut impl FnMut(u64),
    ) -> Option<BitPos> {
        let own = node.indices(side);
        if node.is_leaf() {
            let both = own.start.max(wanted.start)..own.end.min(wanted.end);
            both.for_each(|index| visit(node.straight(side, index)));
            return (own.end < wanted.end).then_some(node.start);
        }
        let split = self.split(bits, node);
        let right = if split.left.indices(side).end <= wanted.start {
            self.right(bits, &split)
        } else {
            let end = self.list(bits, split.left, (side, wanted), visit)?;
            Node { start: if split.goes_on { end } else { split.right.start }, ..split.right }
        };
        self.list(bits, split.median(), (side, wanted), visit)?;
        self.list(bits, right, (side, wanted), visit)
    }

    /// Where the bits of `node` end, if they stay within it and all their lengths are right.
    fn checked_end(&self, bits: Bits<'_>, node: Node) -> Option<BitPos> {
        let end = if node.is_leaf() {
            node.start
        } else {
            let has_room = node.way.unwrap_or(Way::Up).is_before(node.start, node.end);
            let Split { left, right, goes_on } = has_room.then(|| self.split(bits, node))?;
            let middle = self.checked_end(bits, Some(left).filter(|left| left.end <= node.end)?)?;
            let start = if goes_on { middle } else { right.start };
            let end = self.checked_end(bits, Node { start, ..right })?;
            let turned = right.way != left.way;
            if turned { (end == middle).then_some(node.end)? } else { end }
        };
        (node.way.is_some() || end == node.end).then_some(end)
    }
}

impl Form for Medians {
    const TAG: Tag = Tag(8);
    const NAME: &str = "medians";
    /// All that follows the tag.
    type Plan = BitVec;

    fn bid(survey: &mut Survey<'_>) -> Option<BitVec> {
        let (limit, Task { keys, first, span, .. }) = (survey.missed_bound?, survey.task);
        write::encode(Stretch::new(&keys.load(), first, span.non_keys())?, limit)
    }

    fn write(task: Task<'_>, plan: BitVec, out: &mut BitVec) -> Result<(), BuildError> {
        task.keys.release();
        out.append(&plan);
        Ok(())
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        let mut reader = bits.reader(region.after(Self::TAG));
        let (reach, places) = (reader.read(REACH_BITS), Places(reader.read(Places::BITS) as u32));
        let root = Node {
            boundary: Boundary { first: 0, keys_before: 0 },
            keys: region.span.keys,
            slack: region.span.non_keys(),
            start: reader.position(),
            end: region.end,
            way: None,
        };
        Some(Self { reach, places, root })
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        Step::Answer(self.probe(bits, x))
    }

    #[inline(never)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        let leaf = accelerated(
            #[inline(always)]
            || self.find(bits, |node| index < node.indices(side).end),
        );
        leaf.straight(side, index)
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        let Wanted { side, index, count, first } = wanted;
        let wanted = (side, &(index..index.saturating_add(count)));
        self.list(bits, self.root, wanted, &mut |x| out.push(first.wrapping_add(x)));
    }

    /// Any words make a set, so only the lengths can be wrong.
    fn verify(&self, bits: Bits<'_>, region: Region, _: &mut Encodings) -> Result<(), FormatError> {
        require(self.checked_end(bits, self.root) == Some(region.end), WRONG_LENGTH)
    }

    fn note_tables(&self, _: Bits<'_>, _: &mut TableUse) {}
}
