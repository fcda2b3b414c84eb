//! A sequence without bytes of its own.

use crate::node::{Node, Record};
use crate::table::Table;
use spillover::Bits;
use two_sided_hash::raw::EmbeddedSet;
use two_sided_hash::{FormatError, Layout};

/// An opened sequence, whose methods each take the bytes that it was opened from.
///
/// It has a constant size and borrows nothing. [`Sequence`](crate::Sequence) is this with its bytes.
/// With other bytes, or damaged ones, a query may give a symbol that was never stored, but it does
/// not panic or hang. The [module](crate::raw) has an example.
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedSequence {
    pub(crate) table: Table,
    /// The root's record and set, which every query needs. Other nodes are opened on the way down.
    pub(crate) root: Option<(Record, EmbeddedSet)>,
}

impl EmbeddedSequence {
    /// Opens the bytes of [`Sequence::raw`](crate::Sequence::raw), in constant time.
    ///
    /// # Errors
    /// If the first fields of the bytes are impossible.
    pub fn open(raw: &[u8]) -> Result<Self, FormatError> {
        let bits = Bits::new(raw);
        let table = Table::open(bits)?;
        if table.root().is_leaf() {
            return Ok(Self { table, root: None });
        }
        let record = table.record(bits, &table.root());
        Ok(Self { table, root: Some((record, table.set(bits, &table.root(), &record)?)) })
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> u64 {
        self.table.header.len
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn layout(&self) -> Layout {
        self.table.header.layout
    }

    /// The distinct symbols in ascending order.
    pub fn alphabet<'a>(&self, raw: &'a [u8]) -> impl DoubleEndedIterator<Item = u32> + use<'a> {
        let (table, bits) = (self.table, Bits::new(raw));
        (0..table.header.leaves)
            .map(move |index| table.symbol(bits, table.sorted_leaf(bits, index)))
    }

    /// Gives `query` the set of a node that is no leaf, unless that is too damaged to open.
    #[inline(always)]
    pub(crate) fn with_set<T>(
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
