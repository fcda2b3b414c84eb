//! The text that a map's values stand for.

use crate::FormatError;
use crate::raw::Parts;
use set_core::require;
use spillover::{BitPos, BitReader, BitVec, Bits, bit_width};
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// Where the labels lie in a map's storage: their ends, then their text.
#[derive(Clone, Debug)]
pub(super) struct LabelTable {
    len: u64,
    /// Where each label ends in the text, as wide as its length. There are none if all labels are
    /// equally long and not empty.
    ends: Option<BitPos>,
    text: Range<usize>,
    start: BitPos,
}

impl LabelTable {
    pub fn encode(labels: &[String], out: &mut BitVec) {
        let text_len: u64 = labels.iter().map(|label| label.len() as u64).sum();
        let uniform = text_len > 0 && labels.iter().all(|label| label.len() == labels[0].len());
        out.push_number(text_len);
        out.push(uniform.into(), 1);
        let mut end = 0;
        for label in labels.iter().filter(|_| !uniform) {
            end += label.len() as u64;
            out.push(end, end_width(text_len));
        }
        out.push_zeros(out.len().wrapping_neg() % 8);
        labels.iter().flat_map(|label| label.bytes()).for_each(|byte| out.push(byte.into(), 8));
    }

    /// Opens the table of `len` labels at `reader`, and takes all up to its end from `parts`.
    /// Each label has at least one bit of it, so a damaged `len` cannot make a long loop.
    pub fn take(
        mut reader: BitReader<'_>,
        len: u128,
        parts: &mut Parts<'_>,
    ) -> Result<Self, FormatError> {
        const CAUSE: &str = "the number of labels is impossible";
        let (start, len) =
            (reader.position(), u64::try_from(len).map_err(|_| FormatError::new(CAUSE))?);
        let (text_len, uniform) = (reader.read_number(), reader.read(1) == 1);
        require(!uniform || text_len > 0 && text_len.is_multiple_of(len), CAUSE)?;
        let ends_bits = if uniform { 0 } else { len.saturating_mul(end_width(text_len).into()) };
        require(parts.bits().holds(reader.position(), ends_bits), CAUSE)?;
        parts.take_up_to(reader.position() + ends_bits)?;
        let text = parts.take_front(u128::from(text_len) * 8)?;
        Ok(Self { len, ends: (!uniform).then(|| reader.position()), text, start })
    }

    pub fn bit_len(&self) -> u64 {
        self.text.end as u64 * 8 - self.start.0
    }

    pub fn open<'a>(&self, bits: Bits<'a>) -> Labels<'a> {
        let text = bits.bytes().get(self.text.clone()).unwrap_or_default();
        Labels { len: self.len, ends: self.ends, bits, text }
    }
}

fn end_width(text_len: u64) -> u32 {
    bit_width(text_len | 1)
}

/// The labels of a map's values, read in place, from [`labels`](crate::WideMap::labels).
///
/// ```
/// let map = succinct_dict::Map::builder().labels(["no", "yes"]).build([(7, 1)])?;
/// let labels = map.labels().unwrap();
/// assert_eq!(labels.get(1), Some("yes"));
/// assert_eq!(Vec::from_iter(labels), ["no", "yes"]);
/// # Ok::<(), succinct_dict::InputError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Labels<'a> {
    len: u64,
    ends: Option<BitPos>,
    bits: Bits<'a>,
    text: &'a [u8],
}

impl<'a> Labels<'a> {
    /// The number of labels, which is the map's value range.
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Whether there are no labels.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The label that `value` stands for.
    pub fn get(&self, value: u64) -> Option<&'a str> {
        if value >= self.len {
            return None;
        }
        str::from_utf8(self.text.get(self.start(value)..self.start(value + 1))?).ok()
    }

    /// The labels of the values 0, 1, 2 and so on.
    pub fn iter(&self) -> LabelIter<'a> {
        LabelIter { labels: *self, next: 0 }
    }

    /// The length of the text before the label of `value`, which is at most their number.
    fn start(&self, value: u64) -> usize {
        let (text_len, width) = (self.text.len() as u64, end_width(self.text.len() as u64));
        let start = match (value.checked_sub(1), self.ends) {
            (None, _) => 0,
            (Some(_), None) => text_len / self.len * value,
            (Some(before), Some(ends)) => self.bits.read(ends + before * u64::from(width), width),
        };
        start as usize
    }

    pub(super) fn verify(&self) -> Result<(), FormatError> {
        let whole =
            self.iter().count() as u64 == self.len && self.start(self.len) == self.text.len();
        require(whole, "a label is out of place or not UTF-8")
    }
}

impl PartialEq<Labels<'_>> for Labels<'_> {
    fn eq(&self, other: &Labels<'_>) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Labels<'_> {}

impl fmt::Debug for Labels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<'a> IntoIterator for Labels<'a> {
    type Item = &'a str;
    type IntoIter = LabelIter<'a>;

    fn into_iter(self) -> LabelIter<'a> {
        self.iter()
    }
}

impl<'a> IntoIterator for &Labels<'a> {
    type Item = &'a str;
    type IntoIter = LabelIter<'a>;

    fn into_iter(self) -> LabelIter<'a> {
        self.iter()
    }
}

/// The labels in the order of their values, from [`iter`](Labels::iter).
#[derive(Clone, Debug)]
#[must_use]
pub struct LabelIter<'a> {
    labels: Labels<'a>,
    /// It stays at a damaged label, which thereby ends the iteration.
    next: u64,
}

impl<'a> Iterator for LabelIter<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.labels.get(self.next).inspect(|_| self.next += 1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, (self.labels.len - self.next).try_into().ok())
    }
}

impl FusedIterator for LabelIter<'_> {}
