//! Many queries of shape nodes, taken through each step together.
//!
//! The steps of one query each wait for the last. A processor overlaps only as many queries as it
//! can see at once, so short loops over many queries run about twice as fast as one long one.

use super::descend::Part;
use super::node::{Density, ShapeNode};
use super::queries::Place;
use super::tables::{END_LOG_SIZE, Splits};
use crate::node::Probe;
use spillover::{BitPos, Bits, View};

/// What a [`Part`] must keep between the steps of a batch.
#[derive(Clone, Copy, Debug, Default)]
struct Lane {
    index: usize,
    start: BitPos,
    word: u64,
    keys: u8,
    before: u8,
    /// Of a sparse part. Dense ones all have the same.
    log_size: u8,
}

impl Lane {
    #[inline(always)]
    fn part(&self, log_size: u32) -> Part {
        let Self { index, start, word, keys, before, .. } = *self;
        Part { log_size, keys: keys.into(), index, start, word, first: 0, before: before.into() }
    }

    /// Holds `part`, or else an index that no table has, so that every later step gives up too.
    #[inline(always)]
    fn hold(&mut self, part: Option<Part>) {
        let Some(Part { log_size, keys, index, start, word, before, .. }) = part else {
            core::hint::cold_path();
            return (self.index, self.keys) = (usize::MAX / 2, 0);
        };
        *self = Self {
            index,
            start,
            word,
            keys: keys as u8,
            before: before as u8,
            log_size: log_size as u8,
        };
    }
}

/// Room for [`ShapeNode::try_probe`] on many nodes at once.
///
/// ```
/// # use {spillover::{BitVec, View}, trie_rank::{Density, ShapeBatch, ShapeNode}};
/// let (node, mut out) = (ShapeNode::new(Density::Sparse, 14, 3).unwrap(), BitVec::new());
/// let start = out.push_zeros(node.length().bits);
/// let view = View { start, spill: node.encode(&[3, 592, 9323], 0, &mut out, start)? };
/// let (bits, queries, mut found) = (out.as_bits(), [592, 600], [false; 2]);
///
/// let node_of = |_| Some((node.keys(), view, bits.window(start)));
/// ShapeBatch::default().try_probe_all(node, bits, &queries, node_of, |index, probe| {
///     found[index] = probe.unwrap_or_else(|| node.probe(bits, view, queries[index])).found;
/// });
/// assert_eq!(found, [true, false]);
/// # Ok::<(), trie_rank::EncodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ShapeBatch {
    lanes: [Lane; Self::LANES],
}

impl Default for ShapeBatch {
    fn default() -> Self {
        Self { lanes: [Lane::default(); Self::LANES] }
    }
}

impl ShapeBatch {
    /// The most queries at once.
    pub const LANES: usize = 64;

    /// Places each of `queries` in a node like `like`. For query i, `node_of(i)` gives that node's
    /// keys, its string and its first 48 whole bits, and then `answer(i, probe)` is called. As with
    /// [`ShapeNode::try_probe`] a query may get no probe, and it gets none if it has no node. Queries
    /// beyond the first [`LANES`](Self::LANES) are ignored.
    #[inline(always)]
    pub fn try_probe_all(
        &mut self,
        like: ShapeNode,
        bits: Bits<'_>,
        queries: &[u64],
        node_of: impl Fn(usize) -> Option<(u8, View, u64)>,
        mut answer: impl FnMut(usize, Option<Probe>),
    ) {
        let queries = &queries[..queries.len().min(Self::LANES)];
        let lanes = &mut self.lanes[..queries.len()];
        let whole = |(keys, view, word)| Part::whole(like.with_keys(keys), view, word);
        if like.density == Density::Sparse {
            // Few halves are large, so they are listed and not branched on.
            let (mut large, mut count) = ([0u8; Self::LANES], 0);
            for (index, (lane, &x)) in lanes.iter_mut().zip(queries).enumerate() {
                let Some(part) = node_of(index).map(whole) else {
                    lane.hold(None);
                    continue;
                };
                lane.hold(part.split::<true>(Splits::SPARSE, bits, &Place(x)));
                large[count % Self::LANES] = index as u8;
                count += usize::from(lane.part(0).is_large());
            }
            for index in large[..count].iter().map(|&index| usize::from(index)) {
                let half = lanes[index].part(like.log_size - 1);
                lanes[index].hold(half.split::<true>(Splits::SPARSE, bits, &Place(queries[index])));
            }
            for (index, (lane, &x)) in lanes.iter().zip(queries).enumerate() {
                answer(
                    index,
                    lane.part(lane.log_size.into()).end_sparse::<true, _>(bits, Place(x)),
                );
            }
            return;
        }
        for (index, lane) in lanes.iter_mut().enumerate() {
            let part = node_of(index).map(whole);
            lane.hold(if like.log_size == END_LOG_SIZE {
                part.and_then(Part::without_split)
            } else {
                part
            });
        }
        split_all::<8>(like, lanes, bits, queries);
        split_all::<7>(like, lanes, bits, queries);
        split_all::<6>(like, lanes, bits, queries);
        split_all::<5>(like, lanes, bits, queries);
        for (index, (lane, &x)) in lanes.iter().zip(queries).enumerate() {
            answer(index, lane.part(END_LOG_SIZE).end_dense(Place(x)));
        }
    }
}

/// Splits the parts of 2^`LOG_SIZE` numbers, if dense nodes like `like` have such.
#[inline(always)]
fn split_all<const LOG_SIZE: u32>(
    like: ShapeNode,
    lanes: &mut [Lane],
    bits: Bits<'_>,
    queries: &[u64],
) {
    if like.log_size >= LOG_SIZE {
        for (lane, &x) in lanes.iter_mut().zip(queries) {
            lane.hold(lane.part(LOG_SIZE).split_if::<LOG_SIZE, true>(bits, &Place(x)));
        }
    }
}
