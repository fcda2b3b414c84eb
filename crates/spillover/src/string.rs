//! Owned strings of fractional length (`def_frac_space`).

use crate::{BitPos, BitVec, Bits, Kappa, Length, Spill, View};

/// Why strings could not be made, concatenated or fused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StringError {
    /// A number or a spill is not below its range.
    #[error("{value} is not below its range, {range}")]
    OutOfRange {
        /// The number or the spill.
        value: u128,
        /// The number of values that it may take.
        range: u128,
    },
    /// A length is not [valid](Kappa::admits) at this fineness.
    #[error("{0:?} is not a valid length at this fineness")]
    InvalidLength(Length),
    /// A [`Concat`](crate::Concat) was given a length of less than κ bits.
    #[error("{0:?} is too short to be concatenated without a table")]
    TooShort(Length),
    /// The result would have 2^63 bits or more.
    #[error("the result is too long")]
    TooLong,
    /// A view reaches past the end of its bits.
    #[error("the bits end before the string does")]
    Truncated,
    /// A string does not have the length that was planned for it.
    #[error("a string of {found:?} was given in place of one of {expected:?}")]
    WrongLength {
        /// The planned length.
        expected: Length,
        /// The string's length.
        found: Length,
    },
    /// There are fewer or more strings than were planned.
    #[error("{found} strings were given in place of {expected}")]
    WrongCount {
        /// The planned number.
        expected: u64,
        /// The number given.
        found: u64,
    },
    /// The number of cases of a fusion, which is not from 1 to 2^(κ−1).
    #[error("{0} cases cannot be fused at this fineness")]
    CaseCount(u64),
    /// A case that the fusion does not have.
    #[error("there is no case {0}")]
    NoSuchCase(u64),
    /// The string or case at which the approximate sums were too far off to leave it room.
    #[error("the approximate sums leave no room for number {0}")]
    Inaccurate(u64),
}

/// A string of whole bits and a spill, whose length may be any `bits + lg spill_range`.
///
/// Encoders take and return these. Decoders work on a [`View`] instead, and copy nothing.
///
/// ```
/// use spillover::{BitVec, FracString, Kappa, View};
/// let string = FracString::from_number(987_654, 1_000_000, Kappa::new(8).unwrap())?;
/// assert_eq!((string.length().bits, string.length().spill_range), (11, 489));
///
/// let mut out = BitVec::new();
/// let at = string.write(&mut out);
/// let view = View::open(out.as_bits(), at, string.length());
/// assert_eq!(view.number(out.as_bits(), string.length()), 987_654);
/// # Ok::<(), spillover::StringError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FracString {
    bits: BitVec,
    /// Below `spill_range`.
    spill: Spill,
    spill_range: u64,
}

impl Default for FracString {
    /// The string that holds nothing.
    fn default() -> Self {
        Self { bits: BitVec::new(), spill: Spill(0), spill_range: 1 }
    }
}

impl FracString {
    /// The string of `bits` and a `spill` below `spill_range`.
    ///
    /// # Errors
    /// If the spill is not below its range.
    pub fn new(bits: BitVec, spill: Spill, spill_range: u64) -> Result<Self, StringError> {
        check_range(spill.0.into(), spill_range.into())?;
        Ok(Self { bits, spill, spill_range })
    }

    /// A `number` below `count`, as a string of [`kappa.length_for(count)`](Kappa::length_for):
    /// less than 2^(1−κ) bits more than lg `count`. [`View::number`] reads it.
    ///
    /// # Errors
    /// If the number is not below `count`.
    pub fn from_number(number: u128, count: u128, kappa: Kappa) -> Result<Self, StringError> {
        check_range(number, count)?;
        let length = kappa.length_for(count);
        let mut bits = BitVec::new();
        let start = bits.push_zeros(length.bits);
        bits.fill_wide(start, number, length.bits as u32);
        Self::new(bits, Spill((number >> length.bits) as u64), length.spill_range)
    }

    /// Ordinary bits as a string of the same length, whose spill is their last κ.
    pub fn from_bits(source: &BitVec, kappa: Kappa) -> Self {
        let kept = source.len().saturating_sub(kappa.get().into());
        let moved = (source.len() - kept) as u32;
        let mut bits = BitVec::new();
        let start = bits.push_zeros(kept);
        bits.fill_from(start, source.as_bits(), BitPos(0), kept);
        let spill = Spill(source.as_bits().read(BitPos(kept), moved));
        Self { bits, spill, spill_range: 1 << moved }
    }

    /// A copy of the string of `length` that `view` shows in `source`.
    ///
    /// # Errors
    /// If `source` ends before the string does, or the view's spill is not below its range.
    pub fn from_view(source: Bits<'_>, view: View, length: Length) -> Result<Self, StringError> {
        if !source.holds(view.start, length.bits) {
            return Err(StringError::Truncated);
        }
        let mut bits = BitVec::new();
        let start = bits.push_zeros(length.bits);
        bits.fill_from(start, source, view.start, length.bits);
        Self::new(bits, view.spill, length.spill_range)
    }

    /// The length.
    pub const fn length(&self) -> Length {
        Length { bits: self.bits.len(), spill_range: self.spill_range }
    }

    /// The spill.
    pub const fn spill(&self) -> Spill {
        self.spill
    }

    /// The whole bits.
    pub fn as_bits(&self) -> Bits<'_> {
        self.bits.as_bits()
    }

    /// The string as a decoder takes it, together with [`as_bits`](Self::as_bits).
    pub const fn view(&self) -> View {
        View { start: BitPos(0), spill: self.spill }
    }

    /// Appends the string, rounded up to whole bits, and returns where [`View::open`] finds it.
    pub fn write(&self, out: &mut BitVec) -> BitPos {
        let at = out.end();
        out.push(self.spill.0, self.length().spill_bits());
        out.append(&self.bits);
        at
    }

    /// The string of `length` whose whole bits `fill` writes over zeros, returning the spill.
    pub(crate) fn build(
        length: Length,
        fill: impl FnOnce(&mut BitVec) -> Result<Spill, StringError>,
    ) -> Result<Self, StringError> {
        let mut bits = BitVec::new();
        bits.push_zeros(length.bits);
        let spill = fill(&mut bits)?;
        Self::new(bits, spill, length.spill_range)
    }

    /// Copies the whole bits over zeros at `at`, and returns the spill for the caller to store.
    pub(crate) fn place(&self, out: &mut BitVec, at: BitPos) -> Spill {
        out.fill_from(at, self.as_bits(), BitPos(0), self.bits.len());
        self.spill
    }

    pub(crate) fn expect(&self, expected: Length) -> Result<(), StringError> {
        let found = self.length();
        (found == expected).then_some(()).ok_or(StringError::WrongLength { expected, found })
    }
}

fn check_range(value: u128, range: u128) -> Result<(), StringError> {
    (value < range).then_some(()).ok_or(StringError::OutOfRange { value, range })
}

/// Passes a valid length that is short enough for two to be added.
pub(crate) fn check_length(length: Length, kappa: Kappa) -> Result<Length, StringError> {
    match kappa.admits(length) {
        true if length.bits < 1 << 63 => Ok(length),
        true => Err(StringError::TooLong),
        false => Err(StringError::InvalidLength(length)),
    }
}
