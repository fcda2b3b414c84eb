//! Two strings as one (`prop_concat_two`).

use crate::string::check_length;
use crate::{BitPos, Bits, FracString, Join, Kappa, Length, Spill, StringError, View};

/// The concatenation of two strings, in at most s₁ + s₂ + 2^(2−κ) bits.
///
/// ```
/// use spillover::{FracString, Kappa, Pair, Spill};
/// let kappa = Kappa::new(8).unwrap();
/// let (day, hour) = (FracString::from_number(200, 365, kappa)?, FracString::from_number(9, 24, kappa)?);
/// let pair = Pair::new(day.length(), hour.length(), kappa)?;
/// let both = pair.encode(&day, &hour)?;
/// let (day, hour) = pair.decode(both.as_bits(), both.view());
/// assert_eq!((day.spill, hour.spill), (Spill(200), Spill(9)));
/// # Ok::<(), spillover::StringError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    left: Length,
    right: Length,
    length: Length,
}

impl Pair {
    /// The plan for strings of these two valid lengths.
    ///
    /// # Errors
    /// If a length is not [valid](Kappa::admits), or the result would have 2^63 bits or more.
    pub fn new(left: Length, right: Length, kappa: Kappa) -> Result<Self, StringError> {
        let bits = check_length(left, kappa)?.bits + check_length(right, kappa)?.bits;
        let spills = u128::from(left.spill_range) * u128::from(right.spill_range);
        Ok(Self { left, right, length: check_length(kappa.round_up(bits, spills), kappa)? })
    }

    /// The length of the result.
    pub const fn length(&self) -> Length {
        self.length
    }

    #[inline]
    fn join(&self) -> Join {
        Join {
            first_spill: Spill(0),
            gap: self.length.bits - self.left.bits - self.right.bits,
            left_bits: self.left.bits,
            right_range: self.right.spill_range,
        }
    }

    /// `left` and `right` as one string.
    ///
    /// # Errors
    /// If either does not have its planned length.
    pub fn encode(&self, left: &FracString, right: &FracString) -> Result<FracString, StringError> {
        left.expect(self.left)?;
        right.expect(self.right)?;
        FracString::build(self.length, |out| {
            let (left_start, right_start) = self.join().starts(BitPos(0));
            let spills = (left.place(out, left_start), right.place(out, right_start));
            Ok(self.join().encode(out, BitPos(0), spills.0, spills.1))
        })
    }

    /// The two strings in `whole`, by one read.
    #[inline]
    pub fn decode(&self, bits: Bits<'_>, whole: View) -> (View, View) {
        self.join().decode(bits, whole)
    }
}
