//! Many queries, taken through each stage together.
//!
//! One query is a chain of dependent loads that ends in a mispredicted branch. Here each stage asks
//! for the memory of the next, and the trees are descended a level at a time with no such branch.

use super::locate::Cursor;
use super::{Blocked, Top};
use spillover::{Bits, View, cpu::accelerated};
use trie_rank::{Descent, Probe, TableNode};

/// Enough queries to cover a trip to memory, and few enough that their lines stay in the first cache.
const LANES: usize = 32;

/// Takes each batch of queries with their places, in order.
type Sink<'a> = &'a mut dyn FnMut(&[u64], &[Probe]);

/// The sink that sets `out[i]` to `answer(x, probe)` for query i.
pub(super) fn answers<T>(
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

/// Places all queries. One that is outside the universe gets the place of its last number.
pub(super) fn place_all<const RANKED: bool>(
    set: &Blocked,
    bits: Bits<'_>,
    queries: &[u64],
    sink: Sink<'_>,
) {
    let last = set.root.span.last;
    accelerated(
        #[inline(always)]
        || {
            let mut cursors = [Cursor::new(set.root, 0); LANES];
            let mut descents =
                [Descent::new(TableNode::EMPTY, View::default(), 0, 0).ranked::<RANKED>(); LANES];
            let mut probes = [Probe::default(); LANES];
            for queries in queries.chunks(LANES) {
                let xs = queries.iter().map(|x| last.min(*x));
                match &set.top {
                    Top::Plain(plain) => {
                        xs.clone().filter(|_| RANKED).for_each(|x| plain.prefetch(bits, x));
                        for (x, probe) in xs.clone().zip(&mut probes) {
                            *probe = plain.probe::<RANKED>(bits, x);
                        }
                    }
                    Top::Grid(grid) => {
                        xs.clone().for_each(|x| grid.prefetch(bits, x));
                        for (x, cursor) in xs.clone().zip(&mut cursors) {
                            *cursor = Cursor::in_grid(grid, bits, x);
                            cursor.prefetch(bits);
                        }
                    }
                    Top::Edges(_) => xs
                        .clone()
                        .zip(&mut cursors)
                        .for_each(|(x, cursor)| *cursor = Cursor::new(set.root, x)),
                    Top::Other(region) => xs
                        .clone()
                        .zip(&mut cursors)
                        .for_each(|(x, cursor)| *cursor = Cursor::new(*region, x)),
                }
                if !matches!(set.top, Top::Plain(_)) {
                    finish_all::<RANKED>(
                        bits,
                        &cursors[..queries.len()],
                        &mut descents,
                        &mut probes,
                    );
                }
                if set.complemented {
                    xs.zip(&mut probes).for_each(|(x, probe)| *probe = probe.complement(x));
                }
                sink(queries, &probes);
            }
        },
    );
}

/// Lane numbers, added without a branch.
#[derive(Clone, Copy)]
struct Lanes {
    numbers: [u8; LANES],
    len: usize,
}

impl Lanes {
    const NONE: Self = Self { numbers: [0; LANES], len: 0 };

    #[inline(always)]
    fn push_if(&mut self, lane: usize, wanted: bool) {
        self.numbers[self.len % LANES] = lane as u8;
        self.len += usize::from(wanted);
    }

    #[inline(always)]
    fn get(&self, index: usize) -> usize {
        usize::from(self.numbers[index % LANES]) % LANES
    }
}

#[inline(always)]
fn finish_all<const RANKED: bool>(
    bits: Bits<'_>,
    cursors: &[Cursor],
    descents: &mut [Descent<TableNode, RANKED>; LANES],
    probes: &mut [Probe; LANES],
) {
    let (mut in_trees, mut descending) = (Lanes::NONE, Lanes::NONE);
    for (lane, cursor) in cursors.iter().enumerate().take(LANES) {
        match cursor.descent(bits) {
            Some(descent) => {
                descents[lane] = descent;
                in_trees.push_if(lane, true);
                descending.push_if(lane, !descent.at_leaf());
            }
            None => probes[lane] = cursor.finish_nested::<RANKED>(bits),
        }
    }
    while descending.len > 0 {
        // The list is rewritten in place: it never gets ahead of its own reading.
        for index in 0..core::mem::take(&mut descending.len) {
            let lane = descending.get(index);
            descents[lane].step(bits);
            descending.push_if(lane, !descents[lane].at_leaf());
        }
    }
    for index in 0..in_trees.len {
        let lane = in_trees.get(index);
        probes[lane] = descents[lane].answer(bits);
    }
}
