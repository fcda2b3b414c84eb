//! The form for large alphabets, which has no node for each symbol.
//!
//! Symbols of like frequency form a *class*. A tree holds the class of each position, and a wavelet
//! matrix for each class tells its symbols apart.

mod decode;
pub(crate) mod matrix;
mod verify;

use crate::branching::Branching;
use crate::column::Column;
use crate::form::{CUT_SHORT, IMPOSSIBLE_ALPHABET};
use crate::get::descend;
use crate::node::Node;
use crate::path::{climb, follow, path};
use crate::symbols::Symbols;
use crate::tree::Tree;
use alloc::vec::Vec;
use core::ops::Range;
use matrix::Matrices;
use set_core::require;
use spillover::{BitPos, BitReader, Bits, bit_width, cpu::accelerated};
use two_sided_hash::{FormatError, Layout};

/// A symbol is looked for in each class in turn, so there are at most this many.
const MAX_CLASSES: u64 = 256;
/// A level has as many runs as it has nodes, and no set stores this many runs in a bit. So a walk
/// over all symbols takes time linear in the bytes, whatever they claim.
const MAX_SYMBOLS_PER_BIT: u64 = 1024;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Classes {
    /// The class of each position.
    pub tree: Tree,
    /// Where that ends, and the rows of the classes begin.
    rows: BitPos,
    /// As [`Class::row_widths`] lists them.
    columns: [Column; 4],
    row_bits: u64,
    levels: u64,
    matrices: Matrices,
    /// Where the last level ends, and the symbols begin.
    sets_end: BitPos,
    pub symbols: Symbols,
}

/// What is stored for a class.
pub(crate) struct Class {
    /// The numbers of its symbols: at least one.
    pub numbers: Range<u64>,
    pub first_level: u64,
    /// How many positions belong to it.
    pub len: u64,
}

impl Class {
    /// The widths of the first number, the symbols less one, the first level and the length.
    pub fn row_widths(distinct: u64, levels: u64, len: u64) -> [u32; 4] {
        [distinct - 1, distinct - 1, levels, len].map(bit_width)
    }

    pub fn row(&self) -> [u64; 4] {
        let Range { start, end } = self.numbers;
        [start, end - start - 1, self.first_level, self.len]
    }

    /// The root of its matrix, whose leaves are the next power of two.
    #[inline(always)]
    pub fn root(&self) -> Node {
        let Range { start, end } = self.numbers;
        let leaves = (end - start).next_power_of_two();
        Node { record: self.first_level, first_leaf: start, leaves, len: self.len }
    }
}

impl Classes {
    /// Opens what follows the number of `distinct` symbols.
    pub fn open(
        bits: Bits<'_>,
        distinct: u64,
        mut reader: BitReader<'_>,
    ) -> Result<Self, FormatError> {
        let [levels, tree_bits, set_bits] = core::array::from_fn(|_| reader.read_number());
        let fits = |part_bits| bits.holds(reader.position(), part_bits);
        require(fits(levels) && fits(tree_bits) && fits(set_bits), CUT_SHORT)?;
        let tree = Tree::open(bits, reader.position())?;
        let (len, count) = (tree.len(), tree.table.header.leaves);
        require(
            tree.layout() == Layout::Blocked && count <= MAX_CLASSES,
            "the sequence's tree of classes is impossible",
        )?;
        let most = len.min(bits.end().0.saturating_mul(MAX_SYMBOLS_PER_BIT));
        require(distinct <= most, IMPOSSIBLE_ALPHABET)?;

        let rows = reader.position() + tree_bits;
        let mut at = rows;
        let (columns, row_bits) =
            Column::table(&mut at, count, Class::row_widths(distinct, levels, len));
        let matrices = Matrices::open(at, levels, Matrices::record_widths(len, set_bits));
        let sets_end = matrices.sets + set_bits;
        let symbols = Symbols::open(bits, sets_end, distinct, count)?;
        Ok(Self { tree, rows, columns, row_bits, levels, matrices, sets_end, symbols })
    }

    /// Class `number`, which is a symbol of the tree.
    #[inline(always)]
    fn class(&self, bits: Bits<'_>, number: u32) -> Class {
        let field =
            |index: usize| self.columns[index].read(bits, u64::from(number) * self.row_bits);
        Class { numbers: field(0)..field(0) + field(1) + 1, first_level: field(2), len: field(3) }
    }

    fn classes(&self, bits: Bits<'_>) -> impl Iterator<Item = (u32, Class)> {
        (0..self.tree.table.header.leaves as u32)
            .map(move |number| (number, self.class(bits, number)))
    }

    /// The numbers of the symbols of each class.
    pub fn numbers(&self, bits: Bits<'_>) -> Vec<Range<u64>> {
        self.classes(bits).map(|(_, class)| class.numbers).collect()
    }

    /// The symbol at `index`, which exists.
    pub fn get(&self, bits: Bits<'_>, index: u64) -> u32 {
        accelerated(
            #[inline(always)]
            move || {
                let (class, position) = self.tree.locate::<true>(bits, index);
                let (root, matrices) = (self.class(bits, class).root(), &self.matrices);
                let (number, _) = match root.is_leaf() {
                    true => (root.first_leaf, 0),
                    false => descend::<_, false>(
                        matrices,
                        bits,
                        root,
                        matrices.record(bits, &root),
                        position,
                    ),
                };
                self.symbols.get(bits, number as u32)
            },
        )
    }

    pub fn get_many(&self, bits: Bits<'_>, indices: &[u64], out: &mut [Option<u32>]) {
        let mut numbers = Vec::new();
        self.tree.locate_many::<true>(bits, indices, out, |arrivals| {
            let root = self.class(bits, arrivals.symbol).root();
            if root.is_leaf() {
                return arrivals.answer_with(self.symbols.get(bits, root.first_leaf as u32));
            }
            accelerated(
                #[inline(always)]
                || self.matrices.leaves_of(bits, root, arrivals.positions, &mut numbers),
            );
            for (&slot, &number) in arrivals.slots.iter().zip(&numbers) {
                arrivals.out[usize::from(slot)] = Some(self.symbols.get(bits, number as u32));
            }
        });
    }

    /// The class of `symbol`, that class's root, and the symbol's leaf, if it occurs.
    fn find(&self, bits: Bits<'_>, symbol: u32) -> Option<(u32, Node, u64)> {
        self.classes(bits).find_map(|(number, class)| {
            let leaf = self.symbols.find(bits, number.into(), class.numbers.clone(), symbol)?;
            Some((number, class.root(), leaf))
        })
    }

    pub fn rank(&self, bits: Bits<'_>, symbol: u32, end: u64) -> u64 {
        let Some((class, root, leaf)) = self.find(bits, symbol) else { return 0 };
        let end = self.tree.rank(bits, class, end).min(root.len);
        let [first, after] = follow(&self.matrices, bits, root, leaf, [0, end]);
        after.saturating_sub(first).min(end)
    }

    pub fn select(&self, bits: Bits<'_>, symbol: u32, earlier: u64) -> Option<u64> {
        let (class, root, leaf) = self.find(bits, symbol)?;
        let matrices = &self.matrices;
        let [first, after] = follow(matrices, bits, root, leaf, [0, root.len]);
        let position = first.checked_add(earlier).filter(|&position| position < after)?;
        let in_class =
            climb(matrices, bits, &mut path(matrices, bits, root, leaf), root, position)?;
        self.tree.select(bits, class, in_class)
    }
}
