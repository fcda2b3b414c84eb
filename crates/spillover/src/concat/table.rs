//! Many strings of any lengths as one, from a table (`prop_concat`).
//!
//! A run of strings that are too short for the chain becomes the digits of one spill, and is paired
//! with the string that takes it to κ bits. These groups are chained, and the last run is paired
//! with the chain.

use super::{Concat, Pair, PrefixSums, check_count};
use crate::string::check_length;
use crate::{BitVec, Bits, FracString, Kappa, Length, RealBits, Spill, StringError, View};
use alloc::vec::Vec;

/// The concatenation of B strings of any valid lengths, in at most
/// s₁ + … + s_B + (B − 1) · 2^(4−κ) bits.
///
/// The table has O(B) words and depends on the lengths alone, so any number of concatenations can
/// share it. Decoding a string takes constant time.
///
/// ```
/// use spillover::{ConcatTable, FracString, Kappa};
/// let kappa = Kappa::new(16).unwrap();
/// let fields = [(1969, 3000), (6, 12), (19, 31), (20, 24), (17, 60), (40, 60)];
/// let strings = fields.map(|(value, range)| FracString::from_number(value, range, kappa).unwrap());
///
/// let table = ConcatTable::new(strings.iter().map(FracString::length), kappa)?;
/// assert_eq!(table.length().whole_bits(), 37); // 38 in fields of whole bits
/// let whole = table.encode(&strings)?;
/// let day = table.decode(whole.as_bits(), whole.view(), 2).unwrap();
/// assert_eq!(day.number(whole.as_bits(), strings[2].length()), 19);
/// # Ok::<(), spillover::StringError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConcatTable {
    entries: Vec<Entry>,
    /// For each group, its run of short strings and the string that closes it.
    groups: Vec<Pair>,
    chain: Concat<StoredSums>,
    /// The last run, and the chain.
    outer: Pair,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry {
    length: Length,
    /// The number of groups, for a string of the last run.
    group: usize,
    /// What the string's spill is multiplied by in its run, unless the string closes the group.
    weight: Option<u64>,
}

/// The length of each group, and the sum of those before it.
#[derive(Clone, Debug, PartialEq, Eq)]
struct StoredSums {
    lengths: Vec<Length>,
    sums: Vec<RealBits>,
}

impl PrefixSums for StoredSums {
    fn count(&self) -> u64 {
        self.lengths.len() as u64
    }

    fn length(&self, index: u64) -> Length {
        self.lengths[index as usize]
    }

    fn sum(&self, count: u64) -> RealBits {
        self.sums[count as usize]
    }
}

impl ConcatTable {
    /// The table for strings of these valid lengths.
    ///
    /// # Errors
    /// If a length is not [valid](Kappa::admits), or the result would have 2^63 bits or more.
    pub fn new(
        lengths: impl IntoIterator<Item = Length>,
        kappa: Kappa,
    ) -> Result<Self, StringError> {
        let (mut entries, mut groups, mut run) = (Vec::new(), Vec::new(), Length::EMPTY);
        for length in lengths {
            let longer = run.spill_range.saturating_mul(check_length(length, kappa)?.spill_range);
            let is_short = longer >> kappa.get() == 0;
            let weight = is_short.then_some(run.spill_range);
            entries.push(Entry { length, group: groups.len(), weight });
            if is_short {
                run.spill_range = longer;
            } else {
                groups.push(Pair::new(run, length, kappa)?);
                run = Length::EMPTY;
            }
        }
        let lengths: Vec<Length> = groups.iter().map(Pair::length).collect();
        let mut sums = alloc::vec![RealBits::ZERO];
        for &length in &lengths {
            sums.push(sums[sums.len() - 1] + length.into());
        }
        let chain = Concat::new(StoredSums { lengths, sums }, kappa)?;
        Ok(Self { entries, groups, outer: Pair::new(run, chain.length(), kappa)?, chain })
    }

    /// The length of the result.
    pub const fn length(&self) -> Length {
        self.outer.length()
    }

    /// `strings` as one string.
    ///
    /// # Errors
    /// If they are not of the planned number and lengths.
    pub fn encode(&self, strings: &[FracString]) -> Result<FracString, StringError> {
        check_count(strings, self.entries.len() as u64)?;
        let (mut groups, mut run) = (Vec::new(), FracString::default());
        for (entry, string) in self.entries.iter().zip(strings) {
            string.expect(entry.length)?;
            if let Some(weight) = entry.weight {
                let spill = Spill(run.spill().0 + weight * string.spill().0);
                run = FracString::new(BitVec::new(), spill, weight * entry.length.spill_range)?;
            } else {
                groups.push(self.groups[entry.group].encode(&core::mem::take(&mut run), string)?);
            }
        }
        self.outer.encode(&run, &self.chain.encode(&groups)?)
    }

    /// String number `index` of `whole`, if there is one.
    pub fn decode(&self, bits: Bits<'_>, whole: View, index: u64) -> Option<View> {
        let entry = self.entries.get(usize::try_from(index).ok()?)?;
        let (mut run, mut closer) = self.outer.decode(bits, whole);
        if let Some(group) = self.groups.get(entry.group) {
            let chain = closer;
            (run, closer) = group.decode(bits, self.chain.decode(bits, chain, entry.group as u64)?);
        }
        let digit = |weight| Spill(run.spill.0 / weight % entry.length.spill_range);
        Some(entry.weight.map_or(closer, |weight| View { start: run.start, spill: digit(weight) }))
    }
}
