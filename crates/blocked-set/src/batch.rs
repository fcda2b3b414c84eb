//! Many queries, taken through each stage together.
//!
//! One query waits for memory at each stage. Here each stage asks for the memory of the next, and
//! the trees are descended as a [`Batch`]. The requests are spread among a stage's work, since a
//! processor drops those that come in a burst.

use crate::locate::Cursor;
use crate::region::Region;
use crate::top::Top;
use spillover::{Bits, cpu::accelerated};
use trie_rank::{Batch, Probe};

/// Enough queries to cover a trip to memory, and few enough that their lines stay in the first cache.
const LANES: usize = Batch::<true>::LANES;

/// Takes each batch of queries with their places, in order.
type Sink<'a> = &'a mut dyn FnMut(&[u64], &[Probe]);

/// The sink that sets `out[i]` to `answer(x, probe)` for query i.
pub(crate) fn answers<T>(
    out: &mut [T],
    answer: impl Fn(u64, Probe) -> T,
) -> impl FnMut(&[u64], &[Probe]) {
    let mut out = out.iter_mut();
    move |queries, probes| {
        queries
            .iter()
            .zip(probes)
            .zip(&mut out)
            .for_each(|((&x, &probe), out)| *out = answer(x, probe))
    }
}

/// Places all queries in `top`. One that is outside the interval of `root` gets any place.
pub(crate) fn place_all<const RANKED: bool>(
    top: &Top,
    root: Region,
    bits: Bits<'_>,
    queries: &[u64],
    sink: Sink<'_>,
) {
    let last = root.span.last;
    if let Top::Buckets(buckets) = top {
        return accelerated(
            #[inline(always)]
            || buckets.probe_all::<RANKED>(bits, last, queries, sink),
        );
    }
    accelerated(
        #[inline(always)]
        || {
            let mut cursors = [Cursor::new(root, 0); LANES];
            let mut batch = Batch::<RANKED>::default();
            let mut probes = [Probe::default(); LANES];
            for queries in queries.chunks(LANES) {
                let xs = queries.iter().map(|x| last.min(*x));
                let cursors = &mut cursors[..queries.len()];
                match *top {
                    Top::Plain(plain) => {
                        xs.clone().filter(|_| RANKED).for_each(|x| plain.prefetch(bits, x));
                        for (x, probe) in xs.clone().zip(&mut probes) {
                            *probe = plain.probe::<RANKED>(bits, x);
                        }
                    }
                    Top::Gaps(gaps) => gaps.probe_all(bits, queries, last, &mut probes),
                    Top::Grid(grid) => {
                        xs.clone().for_each(|x| grid.prefetch(bits, x));
                        for (x, cursor) in xs.clone().zip(&mut *cursors) {
                            *cursor = Cursor::in_grid(&grid, bits, x);
                            cursor.prefetch_counts(bits);
                        }
                    }
                    Top::Buckets(_) => {}
                    Top::Other(region) => xs
                        .clone()
                        .zip(&mut *cursors)
                        .for_each(|(x, cursor)| *cursor = Cursor::new(region, x)),
                }
                if !matches!(top, Top::Plain(_) | Top::Gaps(_)) {
                    finish_all(bits, cursors, &mut batch, &mut probes);
                }
                sink(queries, &probes);
            }
        },
    );
}

#[inline(always)]
fn finish_all<const RANKED: bool>(
    bits: Bits<'_>,
    cursors: &[Cursor],
    batch: &mut Batch<RANKED>,
    probes: &mut [Probe; LANES],
) {
    let mut in_trees = 0u64;
    for (lane, cursor) in cursors.iter().enumerate().take(LANES) {
        match cursor.root(bits) {
            Some(root) => {
                batch.set(lane, root.node, bits, root.start, root.x, root.keys_before);
                in_trees |= 1 << lane;
            }
            None => probes[lane] = cursor.finish_nested::<RANKED>(bits),
        }
    }
    batch.advance(bits);
    while in_trees != 0 {
        let lane = in_trees.trailing_zeros() as usize % LANES;
        probes[lane] = batch.get(lane).finish(bits);
        in_trees &= in_trees - 1;
    }
}
