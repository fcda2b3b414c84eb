//! Writing a text as classes.

use super::alphabet::Alphabet;
use super::budget::{Demand, Plan};
use super::sets::SetWriter;
use super::symbols::SymbolsDraft;
use super::tree::TreeDraft;
use crate::classes::{Class, matrix::Matrices};
use crate::form::FormCode;
use crate::node::{Node, Record, SPACING_BITS};
use alloc::vec::Vec;
use core::{cmp::Reverse, ops::Range};
use spillover::{BitPos, BitVec};
use two_sided_hash::{BuildError, Layout, SetBuilder};

pub(super) struct ClassesDraft {
    classes: Vec<Class>,
    /// 0, 1, 2 and so on: the symbols of the tree.
    class_numbers: Vec<u32>,
    /// For each symbol of the alphabet, its class and its number within that.
    places: Vec<(u32, u32)>,
    /// The first node and the record of each level of each class.
    levels: Vec<(Node, Record)>,
    pub symbols: SymbolsDraft,
}

impl ClassesDraft {
    /// For the classes that `cut` makes of the counts in descending order.
    pub fn new(
        alphabet: &Alphabet,
        cut: impl FnOnce(&[u64]) -> Vec<Range<usize>>,
    ) -> Result<Self, BuildError> {
        let Alphabet { symbols, counts } = alphabet;
        let count_of = |&index: &u32| counts[index as usize];
        let mut order = Vec::from_iter(0..=(symbols.len() - 1) as u32);
        order.sort_by_key(|index| Reverse(count_of(index)));
        let ranges = cut(&Vec::from_iter(order.iter().map(count_of)));

        let (mut classes, mut levels) = (Vec::new(), Vec::new());
        let mut places = alloc::vec![(0, 0); symbols.len()];
        for (number, range) in (0..).zip(&ranges) {
            let members = &mut order[range.clone()];
            members.sort_unstable();
            members
                .iter()
                .zip(0..=u32::MAX)
                .for_each(|(&index, within)| places[index as usize] = (number, within));
            let (numbers, len) =
                (range.start as u64..range.end as u64, members.iter().map(count_of).sum());
            let class = Class { numbers, first_level: levels.len() as u64, len };
            for key_leaves in (0..class.root().leaves.ilog2()).rev().map(|bit| 1 << bit) {
                let first_halves =
                    (0..).zip(&*members).filter(|(within, _)| within & key_leaves == 0);
                let keys = first_halves.map(|(_, index)| count_of(index)).sum();
                let node = Node { leaves: 2 * key_leaves, ..class.root() };
                levels.push((node, Record { keys, key_leaves, ..Record::default() }));
            }
            classes.push(class);
        }
        order.iter_mut().for_each(|index| *index = symbols[*index as usize]);
        let symbols =
            SymbolsDraft::new(&Vec::from_iter(ranges.into_iter().map(|range| &order[range])))?;
        let class_numbers = Vec::from_iter(0..classes.len() as u32);
        Ok(Self { classes, class_numbers, places, levels, symbols })
    }

    fn tree(&self) -> TreeDraft<'_> {
        TreeDraft::new(
            &self.class_numbers,
            &Vec::from_iter(self.classes.iter().map(|class| class.len)),
        )
    }

    /// What is asked of the sets: those of the tree, and then the levels.
    pub fn demands(&self) -> Vec<Demand> {
        let mut demands = self.tree().demands(|class| !self.classes[class].root().is_leaf());
        demands.extend(self.levels.iter().map(|(node, record)| Demand {
            len: node.len,
            keys: record.keys,
            is_counted: node.leaves > 2,
        }));
        demands
    }

    /// The bits, up to the symbols, of the sequence that has the numbers in `text`.
    pub fn encode(
        &self,
        options: &SetBuilder,
        plan: &Plan,
        text: &[u32],
    ) -> Result<BitVec, BuildError> {
        let places = text.iter().map(|&number| self.places[number as usize]);
        let classes = places.clone().map(|(class, _)| class).collect();
        let tree = self.tree().encode(options, Layout::Blocked, plan, classes)?;

        let mut texts =
            Vec::from_iter(self.classes.iter().map(|class| Vec::with_capacity(class.len as usize)));
        places.for_each(|(class, within)| texts[class as usize].push(within));
        let mut writer = SetWriter::new(options, Layout::Blocked, plan, self.classes.len() - 1);
        for (class, mut text) in self.classes.iter().zip(texts) {
            let levels = &self.levels[class.first_level as usize..];
            for (node, record) in &levels[..class.root().leaves.ilog2() as usize] {
                writer.split(node, record, &mut text, |within| {
                    u64::from(within) & record.key_leaves == 0
                })?;
            }
        }

        let SetWriter { out: mut sets, records, .. } = writer;
        let [len, distinct, levels] =
            [text.len(), self.places.len(), records.len()].map(|n| n as u64);
        let mut head = FormCode::Classes.begin(distinct);
        [levels, tree.len(), sets.len()].into_iter().for_each(|number| head.push_number(number));
        head.append(&tree);
        let rows = self.classes.iter().flat_map(|class| {
            class.row().into_iter().zip(Class::row_widths(distinct, levels, len))
        });
        let records = records.iter().flat_map(|record| {
            let fields = [record.place(SPACING_BITS), record.keys];
            fields.into_iter().zip(Matrices::record_widths(len, sets.len()))
        });
        rows.chain(records).for_each(|(value, width)| head.push(value, width));
        sets.insert(BitPos(0), &head);
        Ok(sets)
    }
}
