//! Division of one string into two (`prop_divide`).

use super::string::{overlap, room_for_end};
use crate::{DoubleEnded, DoubleLength, DoubleView, Kappa, Length, PackedString, bit_width};

/// A way to cut every string of one length into two, each within a given capacity.
///
/// The left part is a prefix of the string and the right part a suffix. The few bits between them
/// are read as a number, whose two digits become the left part's tail and the right part's head.
/// A part with less room than two ends need is *short*: it is its digit alone, and the end of the
/// string that it could not keep goes into the number as well.
///
/// ```
/// use spillover::{BitPos, Bits, Division, DoubleEnded, DoubleLength, DoubleView, Kappa, Length};
/// let length = DoubleLength { head_range: 300, bits: 80, tail_range: 400 }; // 96.87 bits
/// let string =
///     DoubleView { length, head: 7, bits: Bits::new(b"0123456789"), start: BitPos(0), tail: 9 };
///
/// let half = Length { bits: 40, spill_range: 352 }; // 48.46 bits
/// let division = Division::new(length, half, half, Kappa::new(8).unwrap()).unwrap();
/// let (left, right) = division.divide(string);
/// assert_eq!((left.head, right.tail), (7, 9));
/// assert_eq!(division.rejoin(left, right).read(24, 32), string.read(24, 32));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Division {
    whole: DoubleLength,
    left: Part,
    right: Part,
}

/// One side of a division. It keeps `bits` of the whole bits and gets one digit of the middle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Part {
    /// Whether it also keeps its end of the string. If not, `bits` is 0.
    keeps_end: bool,
    bits: u64,
    digit_range: u64,
}

impl Part {
    /// The part that fills `capacity`, next to an end of `end_range`, with at most `most_bits`.
    fn new(capacity: Length, end_range: u64, most_bits: u64, kappa: Kappa) -> Self {
        let least = 1 << kappa.get();
        let alone = room_for_end(capacity, 0, 1);
        if room_for_end(capacity, 0, end_range) < least && alone < u64::MAX {
            return Self { keeps_end: false, bits: 0, digit_range: alone };
        }
        // The widths give the number of bits that leaves a digit of κ + 1 bits, or one too many.
        let guess = (capacity.bits.saturating_add(bit_width(capacity.spill_range).into()))
            .saturating_sub(u64::from(bit_width(end_range) + kappa.get()));
        let too_many = guess > 0 && room_for_end(capacity, guess, end_range) < least;
        let bits = (guess - u64::from(too_many)).min(most_bits);
        let digit_range = room_for_end(capacity, bits, end_range).min(2 * least - 1);
        Self { keeps_end: true, bits, digit_range }
    }
}

impl Division {
    /// The division of strings of length `whole` into parts no longer than `left` and `right`.
    ///
    /// It exists whenever `whole` ≤ `left` + `right` − 2^(2−κ), provided that the ranges of
    /// `whole` are below 2^(κ+1), and that κ ≤ 30 or both capacities are 2κ + 1 bits or more.
    pub fn new(whole: DoubleLength, left: Length, right: Length, kappa: Kappa) -> Option<Self> {
        let left = Part::new(left, whole.head_range, whole.bits, kappa);
        let right = Part::new(right, whole.tail_range, whole.bits - left.bits, kappa);
        let division = Self { whole, left, right };
        let digits = u128::from(left.digit_range) * u128::from(right.digit_range);
        (1..=digits).contains(&division.middle().count()?).then_some(division)
    }

    /// What neither part keeps.
    fn middle(&self) -> DoubleLength {
        DoubleLength {
            head_range: if self.left.keeps_end { 1 } else { self.whole.head_range },
            bits: self.whole.bits - self.left.bits - self.right.bits,
            tail_range: if self.right.keeps_end { 1 } else { self.whole.tail_range },
        }
    }

    /// The length of the left part.
    pub fn left(&self) -> DoubleLength {
        let Part { keeps_end, bits, digit_range } = self.left;
        if keeps_end {
            DoubleLength { head_range: self.whole.head_range, bits, tail_range: digit_range }
        } else {
            DoubleLength { head_range: digit_range, bits, tail_range: 1 }
        }
    }

    /// The length of the right part.
    pub fn right(&self) -> DoubleLength {
        let Part { keeps_end, bits, digit_range } = self.right;
        let tail_range = if keeps_end { self.whole.tail_range } else { 1 };
        DoubleLength { head_range: digit_range, bits, tail_range }
    }

    /// The two parts of `string`, which must have the length that the division was made for.
    pub fn divide<'a>(&self, string: DoubleView<'a>) -> (DoubleView<'a>, DoubleView<'a>) {
        let middle = DoubleView {
            length: self.middle(),
            head: if self.left.keeps_end { 0 } else { string.head },
            start: string.start + self.left.bits,
            tail: if self.right.keeps_end { 0 } else { string.tail },
            ..string
        };
        let number = PackedString::new(&middle).number;
        let radix = u128::from(self.left.digit_range);
        let (low, high) = ((number % radix) as u64, (number / radix) as u64);
        let (head, tail) = if self.left.keeps_end { (string.head, low) } else { (low, 0) };
        let left = DoubleView { length: self.left(), head, tail, ..string };
        let right = DoubleView {
            length: self.right(),
            head: high,
            start: middle.start + middle.length.bits,
            tail: if self.right.keeps_end { string.tail } else { 0 },
            ..string
        };
        (left, right)
    }

    /// The string that `left` and `right` were divided from. It reads them only when it is read.
    pub fn rejoin<L: DoubleEnded, R: DoubleEnded>(self, left: L, right: R) -> Rejoined<L, R> {
        Rejoined { division: self, left, right }
    }
}

/// A string that is accessed through its two parts, from [`Division::rejoin`].
#[derive(Clone, Copy, Debug)]
pub struct Rejoined<L, R> {
    division: Division,
    left: L,
    right: R,
}

impl<L: DoubleEnded, R: DoubleEnded> Rejoined<L, R> {
    fn middle(&self) -> PackedString {
        let Part { keeps_end, digit_range, .. } = self.division.left;
        let low = if keeps_end { self.left.tail() } else { self.left.head() };
        let number = u128::from(self.right.head()) * u128::from(digit_range) + u128::from(low);
        PackedString { length: self.division.middle(), number }
    }
}

impl<L: DoubleEnded, R: DoubleEnded> DoubleEnded for Rejoined<L, R> {
    fn length(&self) -> DoubleLength {
        self.division.whole
    }

    fn head(&self) -> u64 {
        if self.division.left.keeps_end { self.left.head() } else { self.middle().head() }
    }

    fn tail(&self) -> u64 {
        if self.division.right.keeps_end { self.right.tail() } else { self.middle().tail() }
    }

    fn read(&self, at: u64, width: u32) -> u64 {
        let Division { whole, left, right } = &self.division;
        let (window, right_start) = ((at, width), whole.bits - right.bits);
        overlap(window, 0..left.bits, |at, width| self.left.read(at, width))
            | overlap(window, left.bits..right_start, |at, width| self.middle().read(at, width))
            | overlap(window, right_start..whole.bits, |at, width| self.right.read(at, width))
    }
}
