//! Writing a shape node.

use super::descend::{FULL_HALF_BITS, halves_of_crowd};
use super::encode_dense;
use super::leaf::Leaf;
use super::node::{Density, ShapeNode, length};
use super::tables::{
    END_LOG_SIZE, End, MAX_SHAPED, MAX_SPARSE_SPLIT, ROW, Shape, Splits, WORD_LOG_SIZE,
};
use crate::node::EncodeError;
use spillover::cpu::{accelerated, low_bits};
use spillover::{BitPos, BitVec, Spill, bit_width};

impl ShapeNode {
    /// Encodes `keys`, which lie in the node's interval that begins at `first`. The whole bits go
    /// over zeros at `start`, and the spill is returned for the caller to store.
    ///
    /// # Errors
    /// If `keys` are not as many as the node holds, strictly ascending and in its interval.
    #[inline(always)]
    pub fn encode(
        self,
        keys: &[u64],
        first: u64,
        out: &mut BitVec,
        start: BitPos,
    ) -> Result<Spill, EncodeError> {
        let inside = |key: &u64| key.checked_sub(first).is_some_and(|x| x >> self.log_size == 0);
        let fits = self.density.log_sizes().contains(&self.log_size)
            && keys.len() == self.keys.into()
            && keys.first().is_none_or(inside)
            && keys.last().is_none_or(inside);
        let mut writer = Writer { first, out };
        let spill = match self.density {
            _ if !fits => None,
            Density::Sparse => writer.sparse(keys, self.log_size, start),
            Density::Dense => writer.dense(self, keys, start),
        };
        spill.map(Spill).ok_or(EncodeError::BadKeys { expected: self.keys.into() })
    }
}

/// One half of a sparse node.
#[derive(Clone, Copy)]
struct Half<'a> {
    keys: &'a [u64],
    /// Four bits for the keys of each cell, if it has a shape.
    counts: u64,
    start: BitPos,
}

impl Half<'_> {
    #[inline(always)]
    fn is_shaped(&self) -> bool {
        self.keys.len() <= MAX_SHAPED as usize
    }
}

/// Each method writes `keys`, which lie in one interval of 2^`log_size` numbers, and returns their
/// spill, unless they do not ascend.
struct Writer<'a> {
    first: u64,
    out: &'a mut BitVec,
}

impl Writer<'_> {
    /// Calls `visit` with each key, counted from the node's start. A loop's end is mispredicted, so
    /// the order is checked in the same one.
    #[inline(always)]
    fn survey(&self, keys: &[u64], mut visit: impl FnMut(u64)) -> Option<()> {
        let mut least = 0;
        for x in keys.iter().map(|key| key.wrapping_sub(self.first)) {
            least = x.checked_add(1).filter(|_| x >= least)?;
            visit(x);
        }
        Some(())
    }

    #[inline(always)]
    fn dense(&mut self, node: ShapeNode, keys: &[u64], start: BitPos) -> Option<u64> {
        if keys.len() > node.density.max_split() as usize {
            return self.plain(keys, node.log_size, start);
        }
        let mut bitmap = [0; 4];
        self.survey(keys, |x| bitmap[x as usize / 64 % 4] |= 1 << (x % 64))?;
        encode_dense::encode(bitmap, node.log_size, node.length().bits as u32, self.out, start)
    }

    #[inline(always)]
    fn sparse(&mut self, keys: &[u64], log_size: u32, start: BitPos) -> Option<u64> {
        if keys.len() > MAX_SPARSE_SPLIT as usize {
            return self.crowded(keys, log_size, start);
        }
        // Four bits for each cell of each half. They overflow only in a half that has no shape.
        let (log_half, mut counts, mut right_keys) = (log_size - 1, [0u64; 2], 0);
        self.survey(keys, |x| {
            let cell = x >> (log_half - END_LOG_SIZE);
            let (one, is_right) = (1 << (4 * cell % 64), cell >> END_LOG_SIZE & 1);
            counts = [
                counts[0].wrapping_add(one),
                counts[1].wrapping_add(one & is_right.wrapping_neg()),
            ];
            right_keys += is_right as usize;
        })?;
        let (left, right) = keys.split_at(keys.len() - right_keys);
        let turn = Splits::SPARSE.case_of_count(keys.len() as u32, left.len() as u32).turn(true)?;
        let right_start = start + left.len() as u64 * u64::from(log_half) + turn.offset();
        let left = Half {
            keys: left,
            counts: counts[0].wrapping_sub(counts[1]),
            start: start + turn.gap().into(),
        };
        let halves = [left, Half { keys: right, counts: counts[1], start: right_start }];
        let [left, right] = match halves.iter().all(Half::is_shaped) {
            true => self.shaped(halves, log_half)?,
            false => [self.any_half(halves[0], log_half)?, self.any_half(halves[1], log_half)?],
        };
        let joined = left * turn.range() + right;
        Some((turn.first_index() % ROW) as u64 + self.spill_over(joined, turn.gap(), start))
    }

    /// Writes the low `whole` bits of `number`, and returns the rest.
    #[inline(always)]
    fn spill_over(&mut self, number: u64, whole: u32, start: BitPos) -> u64 {
        self.out.fill_close(start, number, whole);
        number >> (whole % 64)
    }

    /// Writes up to two halves that have shapes. One loop takes the leaves of both.
    #[inline(always)]
    fn shaped<const N: usize>(&mut self, halves: [Half<'_>; N], log_size: u32) -> Option<[u64; N]> {
        let ends = halves.map(|half| End::shaped(half.keys.len() as u32));
        // The product adds up the cells before each.
        let mut spills = End::entries_of_shapes(
            ends,
            halves.map(|half| half.counts.wrapping_mul((u64::MAX / 15) << 4)),
        )?;
        let (mut leaves, mut starts) = ([&[[0; 2]; 16]; N], 0u32);
        for index in 0..N {
            let shape = Shape::at(ends[index].index(spills[index]))?;
            (leaves[index], starts) =
                (shape.leaves()?, starts | u32::from(shape.starts()?) << (16 * index));
            spills[index] = self.spill_over(spills[index], ends[index].peek(), halves[index].start);
        }
        while starts != 0 {
            let (index, cell) =
                (starts.trailing_zeros() as usize / 16 % N, starts.trailing_zeros() as usize % 16);
            let leaf = Leaf::new(leaves[index][cell], log_size, halves[index].start);
            let keys =
                halves[index].keys.get(leaf.before as usize..(leaf.before + leaf.keys) as usize)?;
            leaf.encode(keys, self.first, self.out);
            starts &= starts - 1;
        }
        Some(spills)
    }

    #[inline(never)]
    fn any_half(&mut self, half: Half<'_>, log_size: u32) -> Option<u64> {
        let Half { keys, start, .. } = half;
        if half.is_shaped() {
            return accelerated(
                #[inline(always)]
                || self.shaped([half], log_size),
            )
            .map(|[spill]| spill);
        } else if log_size > END_LOG_SIZE {
            return self.nested(keys, log_size, start);
        }
        let mut bitmap = 0;
        self.survey(keys, |x| bitmap |= 1 << low_bits(x, log_size))?;
        Some(self.spill_over(bitmap, FULL_HALF_BITS, start))
    }

    /// [`sparse`](Self::sparse), out of line.
    fn nested(&mut self, keys: &[u64], log_size: u32, start: BitPos) -> Option<u64> {
        accelerated(
            #[inline(always)]
            || self.sparse(keys, log_size, start),
        )
    }

    #[cold]
    fn plain(&mut self, keys: &[u64], log_size: u32, start: BitPos) -> Option<u64> {
        self.survey(keys, |_| ())?;
        keys.iter().for_each(|key| {
            self.out.fill_close(start + low_bits(key.wrapping_sub(self.first), log_size), 1, 1)
        });
        Some(0)
    }

    #[cold]
    fn crowded(&mut self, keys: &[u64], log_size: u32, start: BitPos) -> Option<u64> {
        if log_size <= WORD_LOG_SIZE {
            return self.plain(keys, log_size, start);
        }
        let mut left_keys = 0;
        self.survey(keys, |x| left_keys += u32::from(x >> (log_size - 1) & 1 == 0))?;
        self.out.fill_close(start, left_keys.into(), bit_width(keys.len() as u64));
        let (left, right) = keys.split_at(left_keys as usize);
        let starts = halves_of_crowd(start, log_size, keys.len() as u32, left_keys);
        for (keys, start) in [left, right].into_iter().zip(starts) {
            let spill_bits = length(Density::Sparse, log_size - 1, keys.len() as u32).spill_bits();
            let spill = self.nested(keys, log_size - 1, start + spill_bits.into())?;
            self.out.fill_close(start, spill, spill_bits);
        }
        Some(0)
    }
}
