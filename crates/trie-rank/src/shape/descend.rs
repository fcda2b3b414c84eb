//! The way from a shape node down to the shape or the bitmap that a query needs.
//!
//! Each step exists in two versions. If `QUICK`, it gives up at over 21 keys and near the end of
//! the bits, and so makes no call. Otherwise it gives up only on damaged bits.

use super::leaf::window;
use super::node::{Density, ShapeNode, length};
use super::tables::{self, END_LOG_SIZE, End, MAX_SHAPED, ROW, Shape, Splits, WORD_LOG_SIZE};
use spillover::cpu::low_bits;
use spillover::{BitPos, Bits, Spill, View, bit_width};

/// A sparse half of 16 numbers with too many keys for a shape is a bitmap: so many of its bits are
/// whole, and the rest are its spill.
pub(super) const FULL_HALF_BITS: u32 = 8;

/// The part of a node that a descent has reached.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Part {
    pub log_size: u32,
    pub keys: u32,
    /// Where the part's spill leads in the table that comes next.
    pub index: usize,
    /// Where its whole bits start, and the first 48 of them.
    pub start: BitPos,
    pub word: u64,
    /// The part's first number, and the keys before that, counted from the start of the node.
    pub first: u64,
    pub before: u32,
}

/// What steers a descent.
pub(super) trait Steer {
    /// Whether to go to the right half of `part`, whose left half has `left_keys`.
    fn goes_right(&self, part: &Part, left_keys: u32) -> bool;
}

/// What also answers at its end.
pub(super) trait Query: Steer + Sized {
    type Answer;

    fn in_shape<const QUICK: bool>(
        self,
        bits: Bits<'_>,
        part: Part,
        shape: Shape,
    ) -> Option<Self::Answer>;

    fn in_bitmap(self, part: Part, bitmap: u64) -> Option<Self::Answer>;
}

impl Part {
    /// A node that is about to split.
    #[inline(always)]
    pub fn whole(node: ShapeNode, view: View, word: u64) -> Self {
        let (log_size, keys) = (node.log_size, u32::from(node.keys));
        let index = (keys as usize * ROW).wrapping_add(view.spill.0 as usize);
        Self { log_size, keys, index, start: view.start, word, first: 0, before: 0 }
    }

    #[inline(always)]
    fn spill(&self) -> u64 {
        self.index.wrapping_sub(self.keys as usize * ROW) as u64
    }

    /// This is [`spillover::Join::decode`], with each number that it needs in one entry of a table.
    #[inline(always)]
    pub fn split<const QUICK: bool>(
        self,
        splits: Splits,
        bits: Bits<'_>,
        steer: &impl Steer,
    ) -> Option<Self> {
        let case = splits.case::<QUICK>(self.keys, self.index)?;
        let right = steer.goes_right(&self, case.left_keys);
        let (turn, log_size) = (case.turn(right)?, self.log_size.wrapping_sub(1));
        let high = (self.index.wrapping_sub(turn.first_index()) as u64) << (turn.gap() % 64);
        let spill = turn.spill(high | low_bits(self.word, turn.gap()));

        let skipped = if splits.is_dense() { 0 } else { turn.before().wrapping_mul(log_size) };
        let start = self.start + turn.offset() + skipped.into();
        // No dense node of up to 64 numbers has more than 48 whole bits.
        let word = match splits.is_dense() && log_size < WORD_LOG_SIZE {
            true => self.word >> (turn.offset() % 64),
            false => window::<QUICK>(bits, start)?,
        };
        let peek = if splits.is_dense() && log_size > END_LOG_SIZE { 0 } else { turn.peek() };
        Some(Self {
            log_size,
            keys: turn.keys(),
            index: turn
                .next_index()
                .wrapping_add((spill << (peek % 64) | low_bits(word, peek)) as usize),
            start,
            word,
            first: self.first | u64::from(right) << (log_size % 64),
            before: self.before.wrapping_add(turn.before()),
        })
    }

    /// The split of a dense part, if it has 2^`LOG_SIZE` numbers.
    #[inline(always)]
    pub fn split_if<const LOG_SIZE: u32, const QUICK: bool>(
        self,
        bits: Bits<'_>,
        steer: &impl Steer,
    ) -> Option<Self> {
        if self.log_size != LOG_SIZE {
            return Some(self);
        }
        Self { log_size: LOG_SIZE, ..self }.split::<QUICK>(Splits::dense(LOG_SIZE), bits, steer)
    }

    /// A whole dense node of 16 numbers, as if a split had led to it.
    #[inline(always)]
    pub fn without_split(self) -> Option<Self> {
        let end = End::bitmap(self.keys)?;
        Some(Self {
            index: end.index(self.spill() << (end.peek() % 64) | low_bits(self.word, end.peek())),
            ..self
        })
    }

    /// Answers in a dense part of 16 numbers.
    #[inline(always)]
    pub fn end_dense<Q: Query>(self, query: Q) -> Option<Q::Answer> {
        query.in_bitmap(
            Self { log_size: END_LOG_SIZE, ..self },
            tables::bitmap(self.index, self.keys)?,
        )
    }

    /// Writes the keys of a part that has this `bitmap`, with `first` added, at their ranks.
    #[inline(always)]
    pub fn list_bitmap(&self, mut bitmap: u64, first: u64, out: &mut [u64]) -> Option<()> {
        let first = first.wrapping_add(self.first);
        for slot in out.get_mut(self.before as usize..)?.get_mut(..self.keys as usize)? {
            *slot = first.wrapping_add(bitmap.trailing_zeros().into());
            bitmap &= bitmap.wrapping_sub(1);
        }
        Some(())
    }

    /// Whether a sparse half has too many keys for a shape.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.keys > MAX_SHAPED
    }

    /// Answers in a sparse half.
    #[inline(always)]
    pub fn end_sparse<const QUICK: bool, Q: Query>(
        mut self,
        bits: Bits<'_>,
        query: Q,
    ) -> Option<Q::Answer> {
        while self.is_large() {
            if self.log_size <= END_LOG_SIZE {
                let bitmap = (!QUICK)
                    .then(|| self.spill() << FULL_HALF_BITS | low_bits(self.word, FULL_HALF_BITS));
                return query.in_bitmap(self, bitmap?);
            }
            self = self.split::<QUICK>(Splits::SPARSE, bits, &query)?;
        }
        query.in_shape::<QUICK>(bits, self, Shape::at(self.index)?)
    }

    /// Goes down from a crowded node, to a part that is not, or to one word of plain bits.
    #[inline(always)]
    fn leave_crowd(
        mut self,
        density: Density,
        bits: Bits<'_>,
        steer: &impl Steer,
    ) -> (Self, Option<u64>) {
        while self.log_size > WORD_LOG_SIZE {
            let (start, log_size) = (self.start, self.log_size - 1);
            let (left_keys, [left, right]) = if density == Density::Dense {
                let ones = |word: u64| bits.read(start + 64 * word, 64).count_ones();
                let left_keys = (0..1 << (log_size - WORD_LOG_SIZE)).map(ones).sum();
                (left_keys, [start, start + (1 << log_size)])
            } else {
                let left_keys =
                    (bits.read(start, bit_width(self.keys.into())) as u32).min(self.keys);
                (left_keys, halves_of_crowd(start, self.log_size, self.keys, left_keys))
            };
            self = if steer.goes_right(&self, left_keys) {
                let (first, before) = (self.first | 1 << log_size, self.before + left_keys);
                Self {
                    log_size,
                    keys: self.keys.saturating_sub(left_keys),
                    start: right,
                    first,
                    before,
                    ..self
                }
            } else {
                Self { log_size, keys: left_keys, start: left, ..self }
            };
            if density == Density::Sparse && self.keys <= density.max_split() {
                let View { start, spill: Spill(spill) } =
                    View::open(bits, self.start, length(density, log_size, self.keys));
                let index = self.keys as usize * ROW + spill as usize;
                return (Self { index, start, word: bits.window(start), ..self }, None);
            }
        }
        (self, Some(bits.read(self.start, 1 << self.log_size)))
    }

    /// Answers in a whole node of `density`.
    #[inline(always)]
    pub fn descend<const QUICK: bool, Q: Query>(
        mut self,
        density: Density,
        bits: Bits<'_>,
        query: Q,
    ) -> Option<Q::Answer> {
        if !QUICK && self.keys > density.max_split() {
            // A sparse node that is wrongly known as dense would count the ones of up to 2^56 bits.
            density.log_sizes().contains(&self.log_size).then_some(())?;
            match self.leave_crowd(density, bits, &query) {
                (plain, Some(bitmap)) => return query.in_bitmap(plain, bitmap),
                (calm, None) => self = calm,
            }
        }
        if density == Density::Sparse {
            // The table of a split ends before the rows of crowded nodes.
            return self
                .split::<QUICK>(Splits::SPARSE, bits, &query)?
                .end_sparse::<QUICK, Q>(bits, query);
        }
        if self.log_size == END_LOG_SIZE {
            return self.without_split()?.end_dense(query);
        }
        self = self.split_if::<8, QUICK>(bits, &query)?;
        self = self.split_if::<7, QUICK>(bits, &query)?;
        self = self.split_if::<6, QUICK>(bits, &query)?;
        Self { log_size: 5, ..self }.split_if::<5, QUICK>(bits, &query)?.end_dense(query)
    }
}

/// Where the halves of a crowded sparse node start. They stand alone, after the left one's count.
#[inline(always)]
pub(super) fn halves_of_crowd(
    start: BitPos,
    log_size: u32,
    keys: u32,
    left_keys: u32,
) -> [BitPos; 2] {
    let left = start + bit_width(keys.into()).into();
    [left, left + length(Density::Sparse, log_size - 1, left_keys).whole_bits()]
}
