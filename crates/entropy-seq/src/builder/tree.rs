//! Writing a text as a tree.

use super::budget::{Demand, Plan};
use super::sets::SetWriter;
use super::shape::Shape;
use crate::node::{Node, Record};
use crate::tree::table::{Table, TableHeader};
use alloc::vec::Vec;
use spillover::{BitPos, BitVec, bit_width};
use two_sided_hash::{BuildError, Layout, SetBuilder};

pub(super) struct TreeDraft<'a> {
    /// In ascending order.
    symbols: &'a [u32],
    shape: Shape,
}

impl<'a> TreeDraft<'a> {
    pub fn new(symbols: &'a [u32], counts: &[u64]) -> Self {
        Self { symbols, shape: Shape::new(counts) }
    }

    /// What is asked of each node's set, if reading needs the position in each symbol that
    /// `is_located`.
    pub fn demands(&self, is_located: impl Fn(usize) -> bool) -> Vec<Demand> {
        let mut located = alloc::vec![false; self.symbols.len()];
        for (number, &leaf) in self.shape.leaf_of.iter().enumerate() {
            located[leaf as usize] = is_located(number);
        }
        let demand = |(node, record): &(Node, Record)| Demand {
            len: node.len,
            keys: record.keys,
            is_counted: node.leaves > 2 || located[node.first_leaf as usize..][..2].contains(&true),
        };
        self.shape.nodes.iter().map(demand).collect()
    }

    /// The bits of the tree whose symbols have the numbers in `text`.
    pub fn encode(
        &self,
        options: &SetBuilder,
        layout: Layout,
        plan: &Plan,
        mut text: Vec<u32>,
    ) -> Result<BitVec, BuildError> {
        let Self { symbols, shape } = self;
        let len = text.len() as u64;
        text.iter_mut().for_each(|number| *number = shape.leaf_of[*number as usize]);
        let mut writer = SetWriter::new(options, layout, plan, 0);
        // The texts of the nodes still to come, the next one last.
        let mut waiting = Vec::from([&mut text[..]]);
        for (node, record) in &shape.nodes {
            let text = waiting.pop().ok_or_else(|| BuildError::internal("a node has no text"))?;
            writer.split(node, record, text, |leaf| node.has_among_keys(record, leaf.into()))?;
            let (first, second) = text.split_at_mut(record.keys as usize);
            let children = [(false, second), (true, first)].into_iter();
            let inner = children.filter(|(is_key, _)| !node.child(record, *is_key).is_leaf());
            waiting.extend(inner.map(|(_, text)| text));
        }

        let SetWriter { mut out, records, .. } = writer;
        let header = TableHeader {
            layout,
            len,
            leaves: symbols.len() as u64,
            symbol_bits: symbols.last().map_or(0, |&largest| bit_width(largest.into())),
            start_bits: records.last().map_or(0, |record| bit_width(record.start.0)),
        };
        let mut by_leaf = alloc::vec![0; symbols.len()];
        for (&symbol, &leaf) in symbols.iter().zip(&shape.leaf_of) {
            by_leaf[leaf as usize] = symbol;
        }
        out.insert(BitPos(0), &Table::encode(header, &records, &by_leaf, &shape.leaf_of));
        Ok(out)
    }
}
