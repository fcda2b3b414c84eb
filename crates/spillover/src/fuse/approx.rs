//! Fusion from approximate prefix sums (`prop_fuse_approx`).

use super::{case_join, check_count, decode_case, encode_case};
use crate::real_bits::mul_high;
use crate::string::check_length;
use crate::{Bits, FracString, Kappa, Length, RealBits, StringError, View};

/// The lengths of the cases in a [`Fusion`], and how the strings are spread over them.
///
/// Each answer must be the same at every call, on every platform.
pub trait CaseSums {
    /// The number of cases, from 1 to 2^(κ−1).
    fn count(&self) -> u64;

    /// The valid length of the strings of `case`.
    fn length(&self, case: u64) -> Length;

    /// lg(2^s₁ + … + 2^s_C), give or take 2^(−κ−3) bits.
    fn total(&self) -> RealBits;

    /// The share of all strings that belong to the cases before `case`, in units of 2^−64, give or
    /// take 2^(−κ−3) of the whole. It is never asked for the first case, or past the last.
    fn share_before(&self, case: u64) -> u64;
}

/// A case number and a string of that case's length, in at most
/// lg(2^s₁ + … + 2^s_C) + C · 2^(4−κ) bits, with no table.
///
/// Decoding takes a binary search over the sums, and one read.
///
/// ```
/// use spillover::{CaseSums, FracString, Fusion, Kappa, Length, RealBits};
/// const KAPPA: Kappa = Kappa::new(24).unwrap();
///
/// /// Pairs y ≤ x < 1000, as the case x and a number below x + 1.
/// struct Triangle;
/// impl CaseSums for Triangle {
///     fn count(&self) -> u64 { 1000 }
///     fn length(&self, x: u64) -> Length { KAPPA.length_for(u128::from(x) + 1) }
///     fn total(&self) -> RealBits { RealBits::lg(500_500) }
///     fn share_before(&self, x: u64) -> u64 { u64::MAX / 500_500 * (x * (x + 1) / 2) }
/// }
///
/// let fusion = Fusion::new(Triangle, KAPPA)?;
/// assert_eq!(fusion.length(), KAPPA.length_for(500_500));
/// let fused = fusion.encode(700, &FracString::from_number(42, 701, KAPPA)?)?;
/// let (x, y) = fusion.decode(fused.as_bits(), fused.view()).unwrap();
/// assert_eq!((x, y.spill.0), (700, 42));
/// # Ok::<(), spillover::StringError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fusion<S> {
    sums: S,
    kappa: Kappa,
    length: Length,
    /// The spill values that are handed out by share.
    shared: u64,
    /// The spill values that each case gets besides.
    spare: u64,
}

/// A case's two ends are off by under 1/4 of a value each, and rounding them costs under 1.
const SPARE: u64 = 2;

impl<S: CaseSums> Fusion<S> {
    /// The plan for the cases in `sums`. It takes constant time.
    ///
    /// # Errors
    /// If the cases are not from 1 to 2^(κ−1), or the result would have 2^63 bits or more.
    pub fn new(sums: S, kappa: Kappa) -> Result<Self, StringError> {
        let (cases, total) = (sums.count(), sums.total());
        check_count(cases, kappa)?;
        if total.floor() < kappa.get().into() {
            // The sums are integers and their errors are below 1/8, so rounding makes them exact.
            let shared = total.exp2_fraction(total.floor() as u32 + 1).div_ceil(2);
            let length = Length { bits: 0, spill_range: shared };
            return Ok(Self { sums, kappa, length, shared, spare: 0 });
        }
        let shared = |scale| total.exp2_fraction(scale) + SPARE;
        let spill_range = |scale| shared(scale) + SPARE * cases;
        let fits = |&scale: &u32| spill_range(scale) < 2 << kappa.get();
        let scale = (0..=kappa.get()).rev().find(fits).ok_or(StringError::CaseCount(cases))?;
        let bits = total.floor() - u64::from(scale);
        let length = check_length(Length { bits, spill_range: spill_range(scale) }, kappa)?;
        Ok(Self { sums, kappa, length, shared: shared(scale), spare: SPARE })
    }

    /// The length of the result.
    pub const fn length(&self) -> Length {
        self.length
    }

    /// The first spill value of `case`: the paper's R̃.
    fn first_spill(&self, case: u64) -> u64 {
        match case {
            0 => 0,
            _ if case == self.sums.count() => self.length.spill_range,
            _ => {
                let nearest = mul_high(self.sums.share_before(case), 2 * self.shared).div_ceil(2);
                nearest + self.spare * case
            }
        }
    }

    /// The last case that starts at or before `spill`.
    fn case_of(&self, spill: u64) -> u64 {
        let (mut case, mut end) = (0, self.sums.count());
        while end - case > 1 {
            let middle = case.midpoint(end);
            *if self.first_spill(middle) <= spill { &mut case } else { &mut end } = middle;
        }
        case
    }

    /// `case` and `string` as one string. It checks that the sums lead back to the case.
    ///
    /// # Errors
    /// If there is no such case, its length is not valid or not the string's, or the sums are too
    /// far off.
    pub fn encode(&self, case: u64, string: &FracString) -> Result<FracString, StringError> {
        if case >= self.sums.count() {
            return Err(StringError::NoSuchCase(case));
        }
        let length = check_length(self.sums.length(case), self.kappa)?;
        string.expect(length)?;
        let (start, end) = (self.first_spill(case), self.first_spill(case + 1));
        let join = case_join(self.length.bits, length, start)
            .filter(|join| join.spill_values(length.spill_range) <= end.saturating_sub(start))
            .ok_or(StringError::Inaccurate(case))?;
        let fused = encode_case(self.length, join, string)?;
        let is_found = self.case_of(fused.spill().0) == case;
        is_found.then_some(fused).ok_or(StringError::Inaccurate(case))
    }

    /// The case and the string in `whole`, unless its spill is out of range.
    pub fn decode(&self, bits: Bits<'_>, whole: View) -> Option<(u64, View)> {
        let spill = Some(whole.spill.0).filter(|&spill| spill < self.length.spill_range)?;
        let case = self.case_of(spill);
        let join = case_join(self.length.bits, self.sums.length(case), self.first_spill(case))?;
        Some((case, decode_case(join, bits, whole)))
    }
}
