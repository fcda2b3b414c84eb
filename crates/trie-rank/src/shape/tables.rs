//! The generated tables of shape nodes. `cargo xtask gen-tables` writes them.

#[repr(align(64))]
struct Aligned<const BYTES: usize>([u8; BYTES]);

macro_rules! tables {
    ($($name:ident = $file:literal;)*) => {$(
        static $name: Aligned<{ include_bytes!(concat!("../../tables/shape/", $file)).len() }> =
            Aligned(*include_bytes!(concat!("../../tables/shape/", $file)));
    )*};
}

tables! {
    ENDS = "ends.bin";
    SHAPE_OF = "shape_of.bin";
    LEAVES = "leaves.bin";
    STARTS = "starts.bin";
    DECISIONS = "decisions.bin";
    BITMAPS = "bitmaps.bin";
    LENGTHS = "lengths.bin";
    CASE_OF = "case_of.bin";
    TURNS = "turns.bin";
}

/// The most keys that have a shape.
pub(super) const MAX_SHAPED: u32 = 7;
/// The most keys that a table splits. A node with more is *crowded*.
pub(super) const MAX_SPARSE_SPLIT: u32 = 29;
pub(super) const MAX_DENSE_SPLIT: u32 = 21;

/// A shape looks at so many top bits of its keys, and a bitmap has two to this power.
pub(super) const END_LOG_SIZE: u32 = 4;
/// A crowded node of up to a word of numbers is plain bits.
pub(super) const WORD_LOG_SIZE: u32 = 6;

/// Spills are below this.
pub(super) const ROW: usize = 512;
const TURN_BYTES: usize = 16;
const DENSE_SIZES: usize = 4;
const DENSE_ROWS: usize = MAX_DENSE_SPLIT as usize + 1;
const DENSE_TURNS: usize = DENSE_ROWS * (DENSE_ROWS + 1);

/// The bytes that the queries of dense nodes can read, and those of sparse ones.
pub(super) const DENSE_BYTES: usize = ENDS.0.len()
    + BITMAPS.0.len()
    + DENSE_SIZES * (DENSE_ROWS * (ROW + 4) + DENSE_TURNS * TURN_BYTES);
pub(super) const SPARSE_BYTES: usize = 2 * ENDS.0.len()
    + (SHAPE_OF.0.len() + LEAVES.0.len() + STARTS.0.len())
    + (BITMAPS.0.len() + LENGTHS.0.len() + CASE_OF.0.len() + TURNS.0.len() - DENSE_BYTES);

#[inline(always)]
fn word(table: &[u8], index: usize) -> Option<u16> {
    table.as_chunks().0.get(index).copied().map(u16::from_le_bytes)
}

/// A node of m keys among 2^w numbers has m·w − `saving` whole bits, and a spill below `range`.
#[derive(Clone, Copy)]
pub(super) struct Saving {
    pub saving: u32,
    pub range: u32,
}

/// The nodes of one size that split by a table.
#[derive(Clone, Copy)]
pub(super) struct Splits {
    /// Which of the tables: those of the dense sizes, and then that of all sparse ones.
    table: usize,
}

impl Splits {
    pub const SPARSE: Self = Self { table: DENSE_SIZES };

    /// Those of dense nodes of 2^5 to 2^8 numbers.
    #[inline(always)]
    pub fn dense(log_size: u32) -> Self {
        Self { table: log_size.wrapping_sub(END_LOG_SIZE + 1) as usize % DENSE_SIZES }
    }

    #[inline(always)]
    pub fn is_dense(self) -> bool {
        self.table < DENSE_SIZES
    }

    /// Sparse nodes have one even if they are crowded.
    #[inline(always)]
    pub fn saving(self, keys: u32) -> Option<Saving> {
        let keys = Some(keys as usize).filter(|&keys| keys < DENSE_ROWS || !self.is_dense())?;
        let fields =
            u32::from_le_bytes(*LENGTHS.0.as_chunks().0.get(self.table * DENSE_ROWS + keys)?);
        Some(Saving { saving: fields & 0xffff, range: fields >> 16 })
    }

    /// The case at `index`, which is [`ROW`] for each of the node's `keys` and then its spill.
    #[inline(always)]
    pub fn case(self, keys: u32, index: usize) -> Option<Case> {
        let low_byte = *CASE_OF.0[self.table * DENSE_ROWS * ROW..].get(index)?;
        let first = Self::first_case(keys);
        let left_keys = low_byte.wrapping_sub(first as u8).into();
        let number = if self.is_dense() { low_byte.into() } else { first + left_keys as usize };
        Some(Case { splits: self, number, left_keys })
    }

    /// The case of so many keys, and so many of them on the left.
    #[inline(always)]
    pub fn case_of_count(self, keys: u32, left_keys: u32) -> Case {
        Case { splits: self, number: Self::first_case(keys) + left_keys as usize, left_keys }
    }

    #[inline(always)]
    fn first_case(keys: u32) -> usize {
        (keys.wrapping_mul(keys.wrapping_add(1)) / 2) as usize
    }
}

/// How a node's keys divide between its halves.
#[derive(Clone, Copy)]
pub(super) struct Case {
    splits: Splits,
    number: usize,
    pub left_keys: u32,
}

impl Case {
    #[inline(always)]
    pub fn turn(self, right: bool) -> Option<Turn> {
        let turns = &TURNS.0.as_chunks().0[self.splits.table * DENSE_TURNS..];
        turns.get(2 * self.number + usize::from(right)).map(Turn)
    }
}

/// One case of a split, and one of its halves.
#[derive(Clone, Copy)]
pub(super) struct Turn(&'static [u8; TURN_BYTES]);

impl Turn {
    #[inline(always)]
    fn field(self, at: usize) -> usize {
        u16::from_le_bytes([self.0[at], self.0[at + 1]]).into()
    }

    /// The low bits of the joined spills, which stand in front of the halves.
    #[inline(always)]
    pub fn gap(self) -> u32 {
        self.0[0].into()
    }

    /// The half's keys.
    #[inline(always)]
    pub fn keys(self) -> u32 {
        self.0[1].into()
    }

    /// The half's [`End::peek`], or 0 if it splits again.
    #[inline(always)]
    pub fn peek(self) -> u32 {
        self.0[2].into()
    }

    /// The half's spill, out of the two that are `joined`: the quotient by the right half's range,
    /// or the remainder. Either is a fraction of `joined`, scaled to the half's range.
    #[inline(always)]
    pub fn spill(self, joined: u64) -> u64 {
        let fraction = joined.wrapping_mul(u64::from_le_bytes(self.0.as_chunks().0[0]));
        ((u128::from(fraction) * u128::from(self.range())) >> 64) as u64
    }

    /// The first index that the case owns.
    #[inline(always)]
    pub fn first_index(self) -> usize {
        self.field(8)
    }

    /// The range of the half's spill.
    #[inline(always)]
    pub fn range(self) -> u64 {
        self.field(10) as u64
    }

    /// Where the half's entries begin in the next table.
    #[inline(always)]
    pub fn next_index(self) -> usize {
        self.field(12)
    }

    /// How far the half's bits lie from the node's. In a sparse node, each key before the half adds
    /// the exponent of the half's size to that.
    #[inline(always)]
    pub fn offset(self) -> u64 {
        i64::from(self.0[14].cast_signed()).cast_unsigned()
    }

    /// The node's keys before the half.
    #[inline(always)]
    pub fn before(self) -> u32 {
        self.0[15].into()
    }
}

/// A node that ends a descent. Its spill and its first few bits are its entry in a table.
#[derive(Clone, Copy)]
pub(super) struct End(&'static [u8; 8]);

impl End {
    #[inline(always)]
    pub fn shaped(keys: u32) -> Self {
        Self(&ENDS.0.as_chunks().0[(keys & MAX_SHAPED) as usize])
    }

    #[inline(always)]
    pub fn bitmap(keys: u32) -> Option<Self> {
        ENDS.0.as_chunks().0.get(MAX_SHAPED as usize + 1 + keys as usize).map(Self)
    }

    #[inline(always)]
    fn field(self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    #[inline(always)]
    pub fn saving(self) -> Saving {
        Saving { saving: self.0[4].into(), range: self.field(2).into() }
    }

    /// The bits that follow the spill in an entry.
    #[inline(always)]
    pub fn peek(self) -> u32 {
        self.0[5].into()
    }

    /// The index in the table of shapes or of bitmaps.
    #[inline(always)]
    pub fn index(self, entry: u64) -> usize {
        usize::from(self.field(0)).wrapping_add(entry as usize)
    }

    /// The entry of the shape that has `before(cell)` keys before each cell.
    #[inline(always)]
    pub fn entry_of_shape(self, before: impl Fn(u32) -> u32) -> Option<u64> {
        let mut index = usize::from(self.field(6));
        loop {
            let fields = u32::from_le_bytes(*DECISIONS.0.as_chunks().0.get(index)?);
            match fields & 0xffff {
                0 => return Some((fields >> 16).into()),
                middle => index = ((fields >> 16) + before(middle)) as usize,
            }
        }
    }
}

/// The bitmap of `keys` keys at `index`. The table leaves out the top bit.
#[inline(always)]
pub(super) fn bitmap(index: usize, keys: u32) -> Option<u64> {
    let low = word(&BITMAPS.0, index)?;
    Some(u64::from(low) | u64::from(keys.wrapping_sub(low.count_ones())) << 15)
}

/// The shape of a trie.
#[derive(Clone, Copy)]
pub(super) struct Shape(u16);

impl Shape {
    #[inline(always)]
    pub fn at(index: usize) -> Option<Self> {
        word(&SHAPE_OF.0, index).map(Self)
    }

    /// For each value of a number's top bits, the entry of its leaf.
    #[inline(always)]
    pub fn leaves(self) -> Option<&'static [[u8; 2]; 16]> {
        LEAVES.0.as_chunks().0.as_chunks().0.get(usize::from(self.0))
    }

    /// The values at which a leaf with keys begins, as a bitmap.
    #[inline(always)]
    pub fn starts(self) -> Option<u16> {
        word(&STARTS.0, self.0.into())
    }
}
