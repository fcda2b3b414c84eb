//! The lengths and the splits of shape nodes, by the rules of docs/format/shape-nodes.md.

use super::shapes::{EndRow, Shapes};
use super::table::Table;

/// A spill indexes a row of a table directly, so it is below this.
const MAX_RANGE: u32 = 512;
const MAX_SPARSE_SPLIT: u32 = 29;
const MAX_DENSE_SPLIT: u32 = 21;
const MAX_KEYS: u32 = 255;
pub const DENSE_LOG_SIZES: std::ops::RangeInclusive<u32> = 4..=8;

/// m keys among 2^w numbers have m·w − `saving` whole bits, and a spill below `range`.
#[derive(Clone, Copy)]
pub struct NodeLength {
    pub saving: u32,
    pub range: u32,
}

impl NodeLength {
    /// The saving that is left when the spill is written in whole bits.
    pub fn saving_alone(self) -> i32 {
        self.saving as i32 - self.range.next_power_of_two().ilog2() as i32
    }
}

/// The nodes of one size that split in two.
#[derive(Default)]
struct Splits {
    lengths: Vec<NodeLength>,
    /// For each number of keys and each spill, the low byte of the number of its case.
    case_of: Vec<u8>,
    /// For each case, the turn to its left half and that to its right.
    turns: Vec<u8>,
}

/// What a split has to know of its halves.
struct Halves<'a> {
    /// By their keys. The list may end before a half that has the node's own length.
    lengths: &'a [NodeLength],
    /// Those that end a descent.
    ends: &'a [EndRow],
    /// The exponent of their size, if the tables serve only one.
    log_size: Option<u32>,
}

impl Splits {
    /// Adds the node of the next number of keys.
    fn add(&mut self, halves: &Halves<'_>) -> NodeLength {
        let keys = self.lengths.len() as u32;
        let half = |own: NodeLength, keys: u32| *halves.lengths.get(keys as usize).unwrap_or(&own);
        let (most_in_half, most_saving) = halves
            .log_size
            .map_or((keys, 6 * keys), |log_size| (1 << log_size, keys * (log_size + 1)));
        // The gap of a case, and the spills that it owns.
        let case = |own: NodeLength, left: u32| {
            if left.max(keys - left) > most_in_half {
                return Some((0, 0));
            }
            let (left, right) = (half(own, left), half(own, keys - left));
            let gap = (keys + left.saving + right.saving).checked_sub(own.saving)?;
            Some((gap, u64::from(left.range * right.range).div_ceil(1 << gap.min(63)) as u32))
        };
        let with_saving = |saving| {
            let own = NodeLength { saving, range: MAX_RANGE };
            let range = (0..=keys).map(|left| Some(case(own, left)?.1)).sum::<Option<u32>>()?;
            (range <= MAX_RANGE).then_some(NodeLength { saving, range })
        };
        let own = (0..=most_saving).rev().find_map(with_saving).expect("some length fits");

        let (first_case, mut row) = (keys * (keys + 1) / 2, Vec::new());
        for left in 0..=keys {
            let (gap, owned) = case(own, left).expect("the length was chosen so");
            assert!(gap < 64, "a gap is a shift");
            let (left_range, right_range) = (half(own, left).range, half(own, keys - left).range);
            for (own_keys, before, divisor) in
                [(left, None, left_range * right_range), (keys - left, Some(left), right_range)]
            {
                let bits_before = |keys| {
                    (keys * halves.log_size.unwrap_or(0)) as i32 - half(own, keys).saving as i32
                };
                let offset = if owned > 0 { gap as i32 + before.map_or(0, bits_before) } else { 0 };
                let end = halves.ends.get(own_keys as usize);
                let (first_index, peek) =
                    end.map_or((own_keys * MAX_RANGE, 0), |end| (end.first_entry, end.peek));
                // The three low bytes hardly change the inverse that they share a word with.
                let inverse = (1u64 << 40).div_ceil(divisor.into()) << 24;
                self.turns
                    .extend((inverse | u64::from(gap | own_keys << 8 | peek << 16)).to_le_bytes());
                let fields =
                    [keys * MAX_RANGE + row.len() as u32, half(own, own_keys).range, first_index];
                self.turns
                    .extend(fields.into_iter().flat_map(|field| (field as u16).to_le_bytes()));
                self.turns.extend([
                    i8::try_from(offset).expect("an offset fits a byte") as u8,
                    before.unwrap_or(0) as u8,
                ]);
            }
            row.extend(std::iter::repeat_n((first_case + left) as u8, owned as usize));
        }
        row.resize(MAX_RANGE as usize, (first_case + keys / 2) as u8);
        self.case_of.extend(row);
        self.lengths.push(own);
        own
    }
}

/// All tables of shape nodes.
pub struct ShapeNodes {
    shapes: Shapes,
    bitmap_rows: Vec<EndRow>,
    bitmaps: Vec<u16>,
    sparse: Splits,
    /// From 2^5 numbers on.
    dense: Vec<Splits>,
}

fn lengths_of(rows: &[EndRow]) -> Vec<NodeLength> {
    rows.iter().map(|row| NodeLength { saving: row.saving, range: row.range }).collect()
}

/// The subsets of 15 numbers by descending size. Those of 16 with m ones, in ascending order, are
/// those with m ones and then those with m − 1, which lack their top bit.
fn bitmaps() -> (Vec<u16>, Vec<EndRow>) {
    let mut bitmaps = Vec::from_iter(0..1u16 << 15);
    bitmaps.sort_by_key(|bitmap| bitmap.count_zeros());
    let row = |keys: u32| {
        let larger = |least| bitmaps.partition_point(|bitmap| bitmap.count_ones() >= least) as u32;
        let count = larger(keys.saturating_sub(1)) - larger(keys + 1);
        let peek = count.div_ceil(MAX_RANGE).next_power_of_two().ilog2();
        let (range, saving) = (count.div_ceil(1 << peek), 4 * keys - peek);
        EndRow { first_entry: larger(keys + 1), range, saving, peek, first_decision: 0 }
    };
    let rows = (0..=16).map(row).collect();
    (bitmaps, rows)
}

fn sparse_splits(shapes: &Shapes) -> Splits {
    let (mut splits, mut halves) = (Splits::default(), lengths_of(&shapes.rows));
    for keys in 0..=MAX_SPARSE_SPLIT {
        let own = splits.add(&Halves { lengths: &halves, ends: &shapes.rows, log_size: None });
        halves.extend((keys as usize == halves.len()).then_some(own));
    }
    // A crowded node writes its left half's keys, and then both halves alone.
    for keys in MAX_SPARSE_SPLIT + 1..=MAX_KEYS {
        let alone = |keys: u32| splits.lengths[keys as usize].saving_alone();
        let least = (1..keys).map(|left| alone(left) + alone(keys - left)).min().unwrap_or(0);
        let saving = (least + keys as i32) as u32 - (keys.ilog2() + 1);
        splits.lengths.push(NodeLength { saving, range: 1 });
    }
    splits
}

impl ShapeNodes {
    pub fn new() -> Self {
        let (shapes, (bitmaps, bitmap_rows)) = (Shapes::new(), bitmaps());
        let (mut dense, mut halves) = (Vec::new(), lengths_of(&bitmap_rows));
        for log_size in DENSE_LOG_SIZES.skip(1) {
            let mut splits = Splits::default();
            for _ in 0..=MAX_DENSE_SPLIT {
                let ends = if dense.is_empty() { &bitmap_rows[..] } else { &[] };
                splits.add(&Halves { lengths: &halves, ends, log_size: Some(log_size - 1) });
            }
            halves.clone_from(&splits.lengths);
            dense.push(splits);
        }
        Self { sparse: sparse_splits(&shapes), shapes, bitmap_rows, bitmaps, dense }
    }

    /// The lengths of the sparse nodes that split by a table.
    pub fn sparse_lengths(&self) -> Vec<NodeLength> {
        self.sparse.lengths[..=MAX_SPARSE_SPLIT as usize].to_vec()
    }

    /// The lengths of the dense nodes of one size that are not crowded.
    pub fn dense_lengths(&self, log_size: u32) -> Vec<NodeLength> {
        match log_size.checked_sub(5) {
            Some(index) => self.dense[index as usize].lengths.clone(),
            None => lengths_of(&self.bitmap_rows),
        }
    }

    pub fn tables(&self) -> Vec<Table> {
        let table = |name, bytes| Table { owner: "trie-rank", name, bytes };
        let words = |words: &[u16]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let rows = self.shapes.rows.iter().chain(&self.bitmap_rows).flat_map(|row| {
            [row.first_entry, row.range, row.saving | row.peek << 8, row.first_decision]
                .map(|field| field as u16)
        });
        // The dense sizes come first, so that their rows have one length.
        let splits = || self.dense.iter().chain([&self.sparse]);
        let lengths = splits()
            .flat_map(|splits| &splits.lengths)
            .flat_map(|length| [length.saving as u16, length.range as u16]);
        vec![
            table("shape/ends.bin", words(&Vec::from_iter(rows))),
            table("shape/shape_of.bin", words(&self.shapes.shape_of)),
            table("shape/leaves.bin", words(&self.shapes.leaves)),
            table("shape/starts.bin", words(&self.shapes.starts)),
            table("shape/decisions.bin", words(self.shapes.decisions.as_flattened())),
            table("shape/bitmaps.bin", words(&self.bitmaps)),
            table("shape/lengths.bin", words(&Vec::from_iter(lengths))),
            table(
                "shape/case_of.bin",
                splits().flat_map(|splits| splits.case_of.clone()).collect(),
            ),
            table("shape/turns.bin", splits().flat_map(|splits| splits.turns.clone()).collect()),
        ]
    }
}
