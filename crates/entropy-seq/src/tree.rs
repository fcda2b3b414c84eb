//! The paper's form of a sequence: a leaf for each distinct symbol, and a set for each other node.

pub(crate) mod batch;
mod rank;
pub(crate) mod table;
mod verify;

use crate::branching::Branching;
use crate::get::descend;
use crate::node::{Node, Record};
use spillover::{BitPos, Bits};
use table::Table;
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{FormatError, Layout};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tree {
    pub table: Table,
    /// The root's record and set, which every query needs. Other nodes are opened on the way down.
    root: Option<(Record, EmbeddedSet)>,
}

impl Tree {
    pub fn open(bits: Bits<'_>, at: BitPos) -> Result<Self, FormatError> {
        let table = Table::open(bits, at)?;
        if table.root().is_leaf() {
            return Ok(Self { table, root: None });
        }
        let record = table.record(bits, &table.root());
        Ok(Self { table, root: Some((record, table.set(bits, &table.root(), &record)?)) })
    }

    #[inline(always)]
    pub fn len(&self) -> u64 {
        self.table.header.len
    }

    pub fn layout(&self) -> Layout {
        self.table.header.layout
    }

    /// The symbol at `index`, which exists, and if `RANKED` how often it occurs before.
    #[inline(always)]
    pub fn locate<const RANKED: bool>(&self, bits: Bits<'_>, index: u64) -> (u32, u64) {
        let (leaf, position) = match self.root {
            Some((record, _)) => descend::<_, RANKED>(self, bits, self.table.root(), record, index),
            None => (0, index),
        };
        (self.table.symbol(bits, leaf), position)
    }

    /// The distinct symbols in ascending order.
    pub fn alphabet<'a>(&self, bits: Bits<'a>) -> impl DoubleEndedIterator<Item = u32> + use<'a> {
        let table = self.table;
        (0..table.header.leaves)
            .map(move |index| table.symbol(bits, table.sorted_leaf(bits, index)))
    }

    /// Shows `visit` each set, up to the first that is unsound.
    pub fn for_each_set(
        &self,
        bits: Bits<'_>,
        mut visit: impl FnMut(&EmbeddedSet) -> Result<(), FormatError>,
    ) -> Result<(), FormatError> {
        self.walk(bits, |node, record| visit(&self.table.set(bits, node, record)?))
    }
}

impl Branching for Tree {
    #[inline(always)]
    fn record(&self, bits: Bits<'_>, node: &Node) -> Record {
        self.table.record(bits, node)
    }

    #[inline(always)]
    fn start(&self, bits: Bits<'_>, node: &Node) -> BitPos {
        self.table.start(bits, node)
    }

    #[inline(always)]
    fn child(node: &Node, record: &Record, is_key: bool) -> Node {
        node.child(record, is_key)
    }

    #[inline(always)]
    fn position(_: &Record, _: bool, hash: u64) -> u64 {
        hash
    }

    #[inline(always)]
    fn symbol(&self, bits: Bits<'_>, leaf: u64) -> u32 {
        self.table.symbol(bits, leaf)
    }

    #[inline(always)]
    fn with_set<T>(
        &self,
        bits: Bits<'_>,
        node: &Node,
        record: &Record,
        query: impl FnOnce(&EmbeddedSet) -> T,
    ) -> Option<T> {
        let opened;
        let set = match &self.root {
            Some((_, root)) if node.record == 0 => root,
            _ => {
                opened = self.table.set(bits, node, record);
                opened.as_ref().ok()?
            }
        };
        Some(query(set))
    }
}
