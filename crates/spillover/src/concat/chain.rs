//! Many strings as one, from approximate prefix sums (`prop_concat_meta`, `prop_concat_approx`).
//!
//! The first string stands alone. The others follow in twos: a [`Link`], then their whole bits.
//! The two spills make one number, whose carry is the spill of everything so far and goes into the
//! next link. If one string is left over, a [`Pair`] adds it.

use super::{Pair, check_count};
use crate::link::Link;
use crate::string::check_length;
use crate::{
    BitPos, BitVec, Bits, FracString, Kappa, Length, Radix, RealBits, Spill, StringError, View,
};

/// The lengths of the strings in a [`Concat`], and their sums.
pub trait PrefixSums {
    /// The number of strings.
    fn count(&self) -> u64;

    /// The length of string number `index`: valid, and at least κ bits.
    fn length(&self, index: u64) -> Length;

    /// The total length of the first `count` strings, give or take 2^−κ bits. It must be the same
    /// at every call, on every platform.
    fn sum(&self, count: u64) -> RealBits;
}

/// The [`PrefixSums`] of strings that all have one length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeated {
    length: Length,
    size: RealBits,
    count: u64,
}

impl Repeated {
    /// `count` strings of `length`.
    pub fn new(length: Length, count: u64) -> Self {
        Self { length, size: length.into(), count }
    }
}

impl PrefixSums for Repeated {
    fn count(&self) -> u64 {
        self.count
    }

    fn length(&self, _: u64) -> Length {
        self.length
    }

    fn sum(&self, count: u64) -> RealBits {
        self.size * count
    }
}

/// The room that each string adds, in units of 2^−κ bits. A link loses up to 2 to the errors of two
/// sums, 1.5 to rounding the carry's range and 2.9 to rounding the radix, and has two strings.
const SLACK: u64 = 4;

/// The widest link that accurate sums can call for: 2κ + 2 bits of spills, and rounding.
const WIDEST_LINK: u64 = 2 * Kappa::MAX.get() as u64 + 8;

/// The concatenation of B strings in at most s₁ + … + s_B + (B − 1) · 2^(4−κ) bits, with no table.
///
/// Decoding a string takes three prefix sums and two reads. Every string must have κ bits or more;
/// [`ConcatTable`](crate::ConcatTable) has no such limit.
///
/// ```
/// use spillover::{Concat, FracString, Kappa, Repeated};
/// let kappa = Kappa::new(16).unwrap();
/// let length = kappa.length_for(100_000);
/// let strings: Result<Vec<_>, _> =
///     (0..100).map(|index| FracString::from_number(index * index, 100_000, kappa)).collect();
///
/// let concat = Concat::new(Repeated::new(length, 100), kappa)?;
/// assert_eq!(concat.length().whole_bits(), 1661); // 100 lg 100000 = 1660.96
/// let whole = concat.encode(&strings?)?;
/// let view = concat.decode(whole.as_bits(), whole.view(), 77).unwrap();
/// assert_eq!(view.number(whole.as_bits(), length), 77 * 77);
/// # Ok::<(), spillover::StringError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Concat<P> {
    sums: P,
    kappa: Kappa,
    /// The strings in the chain: an odd number, or none.
    chained: u64,
    /// The chain, and the string left over or else an empty one.
    outer: Pair,
}

/// The link of two strings, and the length of everything up to their end.
struct Step {
    link: Link,
    after: Length,
}

impl<P: PrefixSums> Concat<P> {
    /// The plan for strings of the lengths in `sums`. It takes constant time.
    ///
    /// # Errors
    /// If the last length is not valid, or the result would have 2^63 bits or more.
    pub fn new(sums: P, kappa: Kappa) -> Result<Self, StringError> {
        let count = sums.count();
        let (chained, left_over) = match count {
            0 => (0, Length::EMPTY),
            _ if count % 2 == 1 => (count, Length::EMPTY),
            _ => (count - 1, sums.length(count - 1)),
        };
        let outer = Pair::new(prefix(&sums, kappa, chained), left_over, kappa)?;
        Ok(Self { sums, kappa, chained, outer })
    }

    /// The length of the result.
    pub const fn length(&self) -> Length {
        self.outer.length()
    }

    /// The step that adds strings `first` and `first + 1` to a prefix of length `before`.
    fn step(&self, start: BitPos, first: u64, before: Length) -> Option<Step> {
        let after = prefix(&self.sums, self.kappa, first + 2);
        let own = [before, self.sums.length(first), self.sums.length(first + 1)];
        let width = own.iter().try_fold(after.bits, |rest, part| rest.checked_sub(part.bits))?;
        let word_range = (width <= WIDEST_LINK).then(|| 1u128 << width)?;
        let radix = word_range.checked_div(before.spill_range.into())?.try_into().ok()?;
        Some(Step { link: Link { start: start + before.bits, width: width as u32, radix }, after })
    }

    /// `strings` as one string. It checks at every link that the sums left enough room.
    ///
    /// # Errors
    /// If the strings are not of the planned number and lengths, a length is not valid or is under
    /// κ bits, or the sums are too far off.
    pub fn encode(&self, strings: &[FracString]) -> Result<FracString, StringError> {
        check_count(strings, self.sums.count())?;
        let mut own_bits = 0;
        for (index, string) in (0..).zip(strings) {
            let length = check_length(self.sums.length(index), self.kappa)?;
            if length.spill_range >> self.kappa.get() == 0 {
                return Err(StringError::TooShort(length));
            }
            string.expect(length)?;
            own_bits += length.bits + WIDEST_LINK;
        }
        if self.length().bits > own_bits {
            return Err(StringError::Inaccurate(self.chained));
        }
        let (chained, left_over) = strings.split_at(self.chained as usize);
        let length = prefix(&self.sums, self.kappa, self.chained);
        let chain = FracString::build(length, |out| self.fill_chain(chained, out))?;
        self.outer.encode(&chain, left_over.first().unwrap_or(&FracString::default()))
    }

    fn fill_chain(&self, strings: &[FracString], out: &mut BitVec) -> Result<Spill, StringError> {
        let Some((head, rest)) = strings.split_first() else { return Ok(Spill(0)) };
        let (mut carry, mut before) = (head.place(out, BitPos(0)).0, head.length());
        for (first, [left, right]) in (1..).step_by(2).zip(rest.as_chunks().0) {
            let (left_length, right_range) = (left.length(), right.length().spill_range);
            let spills = u128::from(left_length.spill_range) * u128::from(right_range);
            let fits = |step: &Step| spills <= step.link.combine(step.after.spill_range, 0);
            let step = self.step(BitPos(0), first, before).filter(fits);
            let Step { link, after } = step.ok_or(StringError::Inaccurate(first))?;

            let high = u128::from(left.place(out, link.end()).0) * u128::from(right_range);
            let number = high + u128::from(right.place(out, link.end() + left_length.bits).0);
            let (next_carry, remainder) = link.cut(number);
            if !link.fill(out, carry, remainder) {
                return Err(StringError::Inaccurate(first));
            }
            (carry, before) = (next_carry, after);
        }
        Ok(Spill(carry))
    }

    /// String number `index` of `whole`, if there is one.
    pub fn decode(&self, bits: Bits<'_>, whole: View, index: u64) -> Option<View> {
        let (chain, left_over) = self.outer.decode(bits, whole);
        if index >= self.chained {
            return (index < self.sums.count()).then_some(left_over);
        }
        // The spill of the first `count` strings: the carry in the link that follows them.
        let carry = |count, length| match count == self.chained {
            true => Some(chain.spill.0),
            false => Some(self.step(chain.start, count, length)?.link.read(bits).0),
        };
        if index == 0 {
            return Some(View { start: chain.start, spill: Spill(carry(1, self.sums.length(0))?) });
        }
        let first = (index - 1) | 1;
        let before = prefix(&self.sums, self.kappa, first);
        let Step { link, after } = self.step(chain.start, first, before)?;
        let number = link.combine(carry(first + 2, after)?, link.read(bits).1);
        let (left, right) = self.sums.length(first + 1).spill_range.div_rem(number);
        Some(match index == first {
            true => View { start: link.end(), spill: Spill(left) },
            false => View { start: link.end() + self.sums.length(first).bits, spill: Spill(right) },
        })
    }
}

/// The length of the chain of the first `count` strings: the paper's T̃.
fn prefix(sums: &impl PrefixSums, kappa: Kappa, count: u64) -> Length {
    match count {
        0 => Length::EMPTY,
        1 => sums.length(0),
        _ => kappa.length_within(sums.sum(count) + kappa.grain() * SLACK * (count - 1)),
    }
}
