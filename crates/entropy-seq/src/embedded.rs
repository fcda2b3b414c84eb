//! A sequence without bytes of its own.

use crate::SequenceIter;
use crate::node::{Node, Record};
use crate::table::Table;
use core::ops::{Bound, RangeBounds};
use spillover::Bits;
use two_sided_hash::{EmbeddedSet, FormatError, Layout};

/// An opened sequence, whose methods each take the bytes that it was opened from.
///
/// [`Sequence`](crate::Sequence) is this with its bytes, and documents the queries. The type serves
/// the other crates of this workspace, and may change in any release. On damaged bytes a query may
/// give a symbol that was never stored.
#[derive(Clone, Copy, Debug)]
pub struct EmbeddedSequence {
    pub(crate) table: Table,
    /// The root's record and set, which every query needs. Other nodes are opened on the way down.
    pub(crate) root: Option<(Record, EmbeddedSet)>,
}

#[allow(missing_docs)]
impl EmbeddedSequence {
    /// Opens the bytes of [`Sequence::raw`](crate::Sequence::raw), in constant time.
    pub fn open(raw: &[u8]) -> Result<Self, FormatError> {
        let bits = Bits::new(raw);
        let table = Table::open(bits)?;
        if table.root().is_leaf() {
            return Ok(Self { table, root: None });
        }
        let record = table.record(bits, &table.root());
        Ok(Self { table, root: Some((record, table.set(bits, &table.root(), &record)?)) })
    }

    #[inline]
    pub fn len(&self) -> u64 {
        self.table.header.len
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn layout(&self) -> Layout {
        self.table.header.layout
    }

    /// The distinct symbols in ascending order.
    pub fn alphabet<'a>(&self, raw: &'a [u8]) -> impl DoubleEndedIterator<Item = u32> + use<'a> {
        let (table, bits) = (self.table, Bits::new(raw));
        (0..table.header.leaves)
            .map(move |index| table.symbol(bits, table.sorted_leaf(bits, index)))
    }

    pub fn range<'a>(&self, raw: &'a [u8], range: impl RangeBounds<u64>) -> SequenceIter<'a> {
        let end = match range.end_bound() {
            Bound::Included(last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => u64::MAX,
        };
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = end.min(self.len());
        SequenceIter::new(*self, raw, start.min(end)..end)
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
