//! Fusion from a table (`prop_fuse`).

use super::{case_join, check_count, decode_case, encode_case};
use crate::string::check_length;
use crate::{Bits, FracString, Join, Kappa, Length, StringError, View};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A case number and a string of that case's length, in at most
/// lg(2^s₁ + … + 2^s_C) + C · 2^(2−κ) bits.
///
/// The table has O(C) words and depends on the lengths alone. Decoding takes one read and at most
/// seven comparisons, however many cases there are.
///
/// ```
/// use spillover::{FracString, FusionTable, Kappa};
/// let kappa = Kappa::new(12).unwrap();
/// let lengths = [1, 26, 65_000].map(|count| kappa.length_for(count));
/// let table = FusionTable::new(lengths, kappa)?;
/// assert_eq!(table.length().whole_bits(), 16); // the tag costs no bit
///
/// let fused = table.encode(1, &FracString::from_number(25, 26, kappa)?)?;
/// let (case, view) = table.decode(fused.as_bits(), fused.view()).unwrap();
/// assert_eq!((case, view.number(fused.as_bits(), lengths[1])), (1, 25));
/// # Ok::<(), spillover::StringError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FusionTable {
    length: Length,
    cases: Vec<(Length, Join)>,
    classes: Vec<Class>,
    /// For each bucket, the cases that own its first and its last spill value.
    guide: Vec<[usize; 2]>,
}

/// The cases that own from 2^k to 2^(k+1) − 1 spill values each, which lie together, widest class
/// first. A bucket of 2^k values meets at most two of them, and they need at most two buckets each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Class {
    first_spill: u64,
    bucket_bits: u32,
    first_bucket: usize,
}

impl FusionTable {
    /// The table for cases of these valid lengths. There may be up to 2^(κ−1).
    ///
    /// # Errors
    /// If a length is not [valid](Kappa::admits), or there are none or too many.
    pub fn new(
        lengths: impl IntoIterator<Item = Length>,
        kappa: Kappa,
    ) -> Result<Self, StringError> {
        let lengths = lengths.into_iter().map(|length| check_length(length, kappa));
        let lengths = lengths.collect::<Result<Vec<_>, _>>()?;
        check_count(lengths.len() as u64, kappa)?;
        let joins = |bits| {
            let join = move |&length| Some((length, case_join(bits, length, 0)?));
            lengths.iter().filter_map(join)
        };
        // Each further bit halves what the cases need, down to one value each.
        let mut bits = lengths.iter().fold(0, |most, length| most.max(length.bits));
        while joins(bits).map(width).fold(0, u64::saturating_add) >= 2 << kappa.get() {
            bits += 1;
        }
        let length = Length { bits, spill_range: 0 };
        let (classes, guide) = (Vec::new(), Vec::new());
        let mut table = Self { length, cases: joins(bits).collect(), classes, guide };
        table.hand_out_spills();
        Ok(table)
    }

    fn hand_out_spills(&mut self) {
        let class_of = |(case, &entry)| (Reverse(width(entry).ilog2()), case);
        let mut order: Vec<_> = self.cases.iter().enumerate().map(class_of).collect();
        order.sort_unstable();
        for members in order.chunk_by(|a, b| a.0 == b.0) {
            let (first_spill, Reverse(bucket_bits)) = (self.length.spill_range, members[0].0);
            let class = Class { first_spill, bucket_bits, first_bucket: self.guide.len() };
            self.classes.push(class);
            for &(_, case) in members {
                let start = self.length.spill_range;
                self.cases[case].1.first_spill.0 = start;
                self.length.spill_range += width(self.cases[case]);
                if let Some([_, last]) = self.guide.get_mut(class.bucket(start)) {
                    *last = case;
                }
                self.guide.resize(class.bucket(self.length.spill_range - 1) + 1, [case; 2]);
            }
        }
    }

    /// The length of the result.
    pub const fn length(&self) -> Length {
        self.length
    }

    /// `case` and `string` as one string.
    ///
    /// # Errors
    /// If there is no such case, or the string does not have its length.
    pub fn encode(&self, case: u64, string: &FracString) -> Result<FracString, StringError> {
        let entry = usize::try_from(case).ok().and_then(|case| self.cases.get(case));
        let &(length, join) = entry.ok_or(StringError::NoSuchCase(case))?;
        string.expect(length)?;
        encode_case(self.length, join, string)
    }

    /// The case and the string in `whole`, unless its spill is out of range.
    pub fn decode(&self, bits: Bits<'_>, whole: View) -> Option<(u64, View)> {
        let spill = Some(whole.spill.0).filter(|&spill| spill < self.length.spill_range)?;
        let class = self.classes.partition_point(|class| class.first_spill <= spill) - 1;
        let [first, last] = self.guide[self.classes[class].bucket(spill)];
        let case = if self.cases[last].1.first_spill.0 <= spill { last } else { first };
        Some((case as u64, decode_case(self.cases[case].1, bits, whole)))
    }
}

impl Class {
    fn bucket(&self, spill: u64) -> usize {
        self.first_bucket + ((spill - self.first_spill) >> self.bucket_bits) as usize
    }
}

/// The spill values that a case owns.
fn width((length, join): (Length, Join)) -> u64 {
    join.spill_values(length.spill_range)
}
