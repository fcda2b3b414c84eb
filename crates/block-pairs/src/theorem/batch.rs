//! The hashes of many numbers of the stored set.
//!
//! All queries go through the known keys' trees together, and those that are left through the slots'.
//! The few that need the slow path open each pair once.

use super::pairs::{Pairs, Relocated};
use crate::bad_pairs::separate::SeparateBlock;
use crate::pair::Main;
use crate::tally::{Class, Count, Numbered, Place};
use alloc::{vec, vec::Vec};
use spillover::Bits;
use trie_rank::{Probe, Probes, Query, Side, Tree};

/// Queries that one tree is asked first.
struct Group<'q, 'a> {
    queries: &'q [Query],
    /// The first number of their block.
    first: u64,
    /// The hashes before the block's own.
    before: Count,
    /// There is none for a separate tree.
    main: Option<Main<'a>>,
}

impl Pairs {
    /// The hashes of ascending `queries`, by their indices, which are `0..queries.len()`.
    pub fn hash_sorted(&self, bits: Bits<'_>, queries: &[Query]) -> Vec<Numbered> {
        let mut hashes = vec![Numbered { side: Side::NonKeys, number: 0 }; queries.len()];
        let mut first_probes = vec![Probe::default(); queries.len()];
        let (mut groups, mut slow) = (Vec::new(), Vec::new());

        let mut probes = Probes::new(bits, &mut first_probes);
        for (index, queries) in self.by_block(queries) {
            let (at, first) = (self.relocate(bits, index), index * self.geometry().pair_size());
            if at.is_separate {
                groups.extend(self.ask_separate(
                    bits,
                    (index, at),
                    queries,
                    &mut probes,
                    &mut hashes,
                ));
                continue;
            }
            let in_primary =
                queries.partition_point(|query| query.x - first < self.geometry().primary);
            let (queries, secondary) = queries.split_at(in_primary);
            let main = self.mains.get(bits, at.good_before);
            probes.ask(&main.known_tree(), first, queries);
            groups.push(Group {
                queries,
                first,
                before: self.known(at.good_before),
                main: Some(main),
            });
            slow.extend_from_slice(secondary);
        }
        probes.finish();

        let (mut slot_probes, mut rest) = (vec![Probe::default(); queries.len()], Vec::new());
        let mut probes = Probes::new(bits, &mut slot_probes);
        for Group { queries, first, main, .. } in &groups {
            let Some(main) = main else { continue };
            rest.clear();
            rest.extend(queries.iter().filter_map(|&Query { x, index }| {
                let among_rest = Main::after_known(x - first, first_probes[index]).err()?;
                Some(Query { x: among_rest, index })
            }));
            probes.ask(&main.slots_tree(), 0, &rest);
        }
        probes.finish();

        for Group { queries, first, before, main } in groups {
            for &query @ Query { x, index } in queries {
                let (x, probe) = (x - first, first_probes[index]);
                let hash = match main {
                    None => Some(Place::in_class(Class::Separate, x, probe).numbered()),
                    Some(_) => Main::after_known(x, probe)
                        .map_or_else(|rest| Main::after_slots(rest, slot_probes[index]), Some),
                };
                match hash {
                    Some(hash) => hashes[index] = hash.after(before),
                    None => slow.push(query),
                }
            }
        }

        slow.sort_unstable_by_key(|query| query.x);
        for (index, queries) in self.by_block(&slow) {
            let Some(pair) = self.block(bits, index) else { continue };
            for query in queries {
                hashes[query.index] = self.hash_in(&pair, self.split(query.x).1);
            }
        }
        hashes
    }

    /// Ascending `queries` by their pair, which may be the last block.
    fn by_block<'q>(&self, mut queries: &'q [Query]) -> impl Iterator<Item = (u64, &'q [Query])> {
        core::iter::from_fn(move || {
            let Query { x, .. } = *queries.first()?;
            let (index, within) = self.split(x);
            let group;
            let last = x - within + (self.geometry().block_size(self.span, index) - 1);
            (group, queries) = queries.split_at(queries.partition_point(|query| query.x <= last));
            Some((index, group))
        })
    }

    /// Asks a separate tree and returns its group. Any other separate block answers at once.
    fn ask_separate<'q, 'a>(
        &self,
        bits: Bits<'a>,
        (index, at): (u64, Relocated),
        queries: &'q [Query],
        probes: &mut Probes<'_>,
        hashes: &mut [Numbered],
    ) -> Option<Group<'q, 'a>> {
        let (first, before) = (index * self.geometry().pair_size(), self.hashes_before(bits, at));
        let block = self.separate_block(bits, index, at.separate_before)?;
        if let SeparateBlock::Tree(node, view) = block {
            probes.ask(&Tree::new(node, bits, view), first, queries);
            return Some(Group { queries, first, before, main: None });
        }
        for query in queries {
            hashes[query.index] = block.hash(bits, query.x - first).after(before);
        }
        None
    }
}
