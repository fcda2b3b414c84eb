//! The generated tables of shape nodes. `cargo xtask gen-tables` writes them.

macro_rules! tables {
    ($($name:ident = $file:literal;)*) => {
        /// They are one value, so that one register holds the address of all.
        #[repr(C, align(64))]
        struct Tables {
            $($name: [u8; include_bytes!(concat!("../../tables/shape/", $file)).len()],)*
        }

        static TABLES: Tables =
            Tables { $($name: *include_bytes!(concat!("../../tables/shape/", $file)),)* };
    };
}

// Those with the longest entries come first, so that no entry crosses a cache line.
tables! {
    leaves = "leaves.bin";
    turns = "turns.bin";
    bitmaps = "bitmaps.bin";
    case_of = "case_of.bin";
    lengths = "lengths.bin";
    ends = "ends.bin";
    decisions = "decisions.bin";
    shape_of = "shape_of.bin";
    starts = "starts.bin";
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
pub(super) const DENSE_BYTES: usize = TABLES.ends.len()
    + TABLES.bitmaps.len()
    + DENSE_SIZES * (DENSE_ROWS * (ROW + 4) + DENSE_TURNS * TURN_BYTES);
pub(super) const SPARSE_BYTES: usize = 2 * TABLES.ends.len()
    + (TABLES.shape_of.len() + TABLES.leaves.len() + TABLES.starts.len())
    + (TABLES.bitmaps.len() + TABLES.lengths.len() + TABLES.case_of.len() + TABLES.turns.len()
        - DENSE_BYTES);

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
            u32::from_le_bytes(*TABLES.lengths.as_chunks().0.get(self.table * DENSE_ROWS + keys)?);
        Some(Saving { saving: fields & 0xffff, range: fields >> 16 })
    }

    /// The case at `index`, which is [`ROW`] for each of the node's `keys` and then its spill. The
    /// table has the low byte of its number, which up to 21 keys is all. If `QUICK`, there is none
    /// for more keys.
    #[inline(always)]
    pub fn case<const QUICK: bool>(self, keys: u32, index: usize) -> Option<Case> {
        let (rows, is_short) =
            (&TABLES.case_of[self.table * DENSE_ROWS * ROW..], QUICK || self.is_dense());
        let low_byte = *if is_short { &rows[..DENSE_ROWS * ROW] } else { rows }.get(index)?;
        let first = Self::first_case(keys);
        let left_keys = low_byte.wrapping_sub(first as u8).into();
        let number = if is_short { low_byte.into() } else { first + left_keys as usize };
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
        let turns = &TABLES.turns.as_chunks().0[self.splits.table * DENSE_TURNS..];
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
        Self(&TABLES.ends.as_chunks().0[(keys & MAX_SHAPED) as usize])
    }

    #[inline(always)]
    pub fn bitmap(keys: u32) -> Option<Self> {
        TABLES.ends.as_chunks().0.get(MAX_SHAPED as usize + 1 + keys as usize).map(Self)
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

    /// The entries of several shapes. Shape i is of `ends[i]`, and its keys before each cell are the
    /// four bits for that cell in `before[i]`. One loop finds them all, and so ends only once.
    #[inline(always)]
    pub fn entries_of_shapes<const N: usize>(
        ends: [Self; N],
        before: [u64; N],
    ) -> Option<[u64; N]> {
        let decision = |index: usize| {
            TABLES.decisions.as_chunks().0.get(index).copied().map(u32::from_le_bytes)
        };
        let (mut indices, mut entries) = (ends.map(|end| usize::from(end.field(6))), [0; N]);
        loop {
            let mut middles = 0;
            for ((index, entry), before) in indices.iter_mut().zip(&mut entries).zip(before) {
                // A fork has a middle, and the index of its first case. A shape has none, and its entry.
                let (middle, next) =
                    decision(*index).map(|fields| (fields & 0xffff, fields >> 16))?;
                let case = next as usize + (before >> (4 * middle % 64)) as usize % 16;
                (*index, *entry) =
                    (core::hint::select_unpredictable(middle == 0, *index, case), next.into());
                middles |= middle;
            }
            if middles == 0 {
                return Some(entries);
            }
        }
    }
}

/// The bitmap of `keys` keys at `index`. The table leaves out the top bit.
#[inline(always)]
pub(super) fn bitmap(index: usize, keys: u32) -> Option<u64> {
    let low = word(&TABLES.bitmaps, index)?;
    Some(u64::from(low) | u64::from(keys.wrapping_sub(low.count_ones())) << 15)
}

/// The shape of a trie.
#[derive(Clone, Copy)]
pub(super) struct Shape(u16);

impl Shape {
    #[inline(always)]
    pub fn at(index: usize) -> Option<Self> {
        word(&TABLES.shape_of, index).map(Self)
    }

    /// For each value of a number's top bits, the entry of its leaf.
    #[inline(always)]
    pub fn leaves(self) -> Option<&'static [[u8; 2]; 16]> {
        TABLES.leaves.as_chunks().0.as_chunks().0.get(usize::from(self.0))
    }

    /// The values at which a leaf with keys begins, as a bitmap.
    #[inline(always)]
    pub fn starts(self) -> Option<u16> {
        word(&TABLES.starts, self.0.into())
    }
}
