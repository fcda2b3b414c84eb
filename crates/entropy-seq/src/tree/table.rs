//! Everything in front of the sets: the header, the nodes' records and the alphabet.

use crate::column::Column;
use crate::form::{IMPOSSIBLE_ALPHABET, read_len};
use crate::node::{Node, Record, SPACING_BITS};
use crate::symbols::search;
use set_core::require;
use spillover::{BitPos, BitVec, Bits, bit_width};
use two_sided_hash::raw::{EmbeddedSet, read_layout, write_layout};
use two_sided_hash::{FormatError, Layout};

/// Of the width of a symbol, and of that of a set's start.
const WIDTH_BITS: u32 = 6;

/// The fields that decide where everything else lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TableHeader {
    pub layout: Layout,
    pub len: u64,
    /// The number of distinct symbols, and so of leaves.
    pub leaves: u64,
    pub symbol_bits: u32,
    pub start_bits: u32,
}

/// The opened table. It has a constant size, and reads a record each time that one is needed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Table {
    pub header: TableHeader,
    record_bits: u64,
    /// The start of the set, above its spacing.
    places: Column,
    spacing_bits: u32,
    keys: Column,
    key_leaves: Column,
    /// The symbol of each leaf.
    symbols: Column,
    /// The leaves in the order of their symbols.
    sorted_leaves: Column,
    /// Where the first set starts.
    pub sets: BitPos,
}

impl TableHeader {
    fn write(&self, out: &mut BitVec) {
        write_layout(self.layout, out);
        out.push_number(self.len);
        out.push_number(self.leaves);
        out.push(self.symbol_bits.into(), WIDTH_BITS);
        out.push(self.start_bits.into(), WIDTH_BITS);
    }

    fn read(bits: Bits<'_>, at: BitPos) -> Result<(Self, BitPos), FormatError> {
        let mut reader = bits.reader(at);
        let layout = read_layout(&mut reader);
        let header = Self {
            layout: layout.ok_or(FormatError::new("the sequence's layout is unknown"))?,
            len: read_len(&mut reader)?,
            leaves: reader.read_number(),
            symbol_bits: reader.read(WIDTH_BITS) as u32,
            start_bits: reader.read(WIDTH_BITS) as u32,
        };
        let Self { len, leaves, symbol_bits, start_bits, .. } = header;
        require(
            symbol_bits <= u32::BITS && start_bits + SPACING_BITS <= Bits::WINDOW,
            "a field of the sequence's table is too wide",
        )?;
        require((len.min(1)..=len.min(1 << symbol_bits)).contains(&leaves), IMPOSSIBLE_ALPHABET)?;
        Ok((header, reader.position()))
    }

    fn spacing_bits(&self) -> u32 {
        if self.layout == Layout::Blocked { SPACING_BITS } else { 0 }
    }

    fn leaf_bits(&self) -> u32 {
        bit_width(self.leaves.saturating_sub(1))
    }

    /// The widths of a record's place, keys and leaves.
    fn record_widths(&self) -> [u32; 3] {
        [self.spacing_bits() + self.start_bits, bit_width(self.len), self.leaf_bits()]
    }
}

impl Table {
    /// The table for `records`, whose starts count from the first set, and the `symbols` of the
    /// leaves, whose ascending order is `sorted_leaves`.
    pub fn encode(
        header: TableHeader,
        records: &[Record],
        symbols: &[u32],
        sorted_leaves: &[u32],
    ) -> BitVec {
        let mut out = BitVec::new();
        header.write(&mut out);
        for record in records {
            let fields = [record.place(header.spacing_bits()), record.keys, record.key_leaves];
            for (value, width) in fields.into_iter().zip(header.record_widths()) {
                out.push(value, width);
            }
        }
        symbols.iter().for_each(|&symbol| out.push(symbol.into(), header.symbol_bits));
        sorted_leaves.iter().for_each(|&leaf| out.push(leaf.into(), header.leaf_bits()));
        out
    }

    pub fn open(bits: Bits<'_>, at: BitPos) -> Result<Self, FormatError> {
        let (header, mut symbols) = TableHeader::read(bits, at)?;
        let nodes = header.leaves.saturating_sub(1);
        let ([places, keys, key_leaves], record_bits) =
            Column::table(&mut symbols, nodes, header.record_widths());
        let leaf_bits = header.leaf_bits();
        let sorted_leaves = symbols + header.leaves * u64::from(header.symbol_bits);
        let sets = sorted_leaves + header.leaves * u64::from(leaf_bits);
        require(sets <= bits.end(), "the sequence's table is cut short")?;
        Ok(Self {
            header,
            record_bits,
            places,
            spacing_bits: header.spacing_bits(),
            keys,
            key_leaves,
            symbols: Column::new(symbols, header.symbol_bits),
            sorted_leaves: Column::new(sorted_leaves, leaf_bits),
            sets,
        })
    }

    #[inline(always)]
    pub fn root(&self) -> Node {
        Node { record: 0, first_leaf: 0, leaves: self.header.leaves, len: self.header.len }
    }

    /// The record of a node that is no leaf.
    #[inline(always)]
    pub fn record(&self, bits: Bits<'_>, node: &Node) -> Record {
        let offset = node.record * self.record_bits;
        Record {
            keys: self.keys.read(bits, offset).min(node.len),
            key_leaves: self.key_leaves.read(bits, offset),
            ..Record::at(self.sets, self.places.read(bits, offset), self.spacing_bits)
        }
    }

    /// Where the set of `node` starts. For a leaf the answer means nothing.
    #[inline(always)]
    pub fn start(&self, bits: Bits<'_>, node: &Node) -> BitPos {
        self.sets + (self.places.read(bits, node.record * self.record_bits) >> self.spacing_bits)
    }

    /// The set of a node that is no leaf.
    pub fn set(
        &self,
        bits: Bits<'_>,
        node: &Node,
        record: &Record,
    ) -> Result<EmbeddedSet, FormatError> {
        EmbeddedSet::open(bits, record.start, self.header.layout, node.len.into(), record.keys)
    }

    #[inline(always)]
    pub fn symbol(&self, bits: Bits<'_>, leaf: u64) -> u32 {
        self.symbols.read(bits, leaf * u64::from(self.header.symbol_bits)) as u32
    }

    /// The leaf whose symbol has `index` others below it.
    pub fn sorted_leaf(&self, bits: Bits<'_>, index: u64) -> u64 {
        self.sorted_leaves.read(bits, index * u64::from(self.header.leaf_bits()))
    }

    /// The leaf of `symbol`, if it occurs.
    pub fn leaf_of(&self, bits: Bits<'_>, symbol: u32) -> Option<u64> {
        let symbol_of = |index| self.symbol(bits, self.sorted_leaf(bits, index)).into();
        search(0..self.header.leaves, symbol.into(), symbol_of)
            .map(|index| self.sorted_leaf(bits, index))
    }
}
