//! Chunks concatenated at a fractional number of bits each, by a carry chain.
//!
//! All chunks have one length, so the prefix sums of `prop_concat_approx` are products and need no
//! table. Chunk i starts at bit ⌈i · step⌉, with its [`Link`] and then its low bits as they are.
//! The chain is a ring: the last carry goes to the first word, which would otherwise have none.
//! The values after the last whole chunk follow as one plain number.

use super::digits::Digits;
use super::error::ArrayError;
use super::fields::overwrite;
use crate::link::Link;
use crate::real_bits::mul_high;
use crate::{BitPos, BitVec, Bits, NarrowRadix, Radix, RealBits, WideRadix};
use core::marker::PhantomData;

/// The arithmetic of a chain. A link holds 2κ + 1 bits of a chunk, under a radix of κ + 1 bits.
pub(super) trait Fineness: Copy {
    const KAPPA: u32;

    /// The step has this many binary places. It is rounded up, after adding a unit of the last
    /// place, 8 · 2^−κ, which covers the 4.4 · 2^−κ bits lost by rounding the radix and the carry.
    const PLACES: u32 = Self::KAPPA - 3;

    type Radix: Radix;

    /// The digits in a chunk, which must have more than 2^2κ values.
    fn per_chunk(base: u128) -> u32;

    /// ⌊2^(κ + unused / 2^PLACES)⌋, the radix of a chunk that leaves so much of its last bit.
    fn radix(unused: u64) -> Self::Radix;
}

/// Loses under 2^−8 bits a chunk, and divides by multiplying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Coarse;

/// Loses under 2^−38 bits a chunk. κ is as large as a 128-bit chunk allows in base 2^42.7.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fine;

#[inline(always)]
const fn radix<F: Fineness>(unused: u64) -> u64 {
    let fraction = (unused as u128) << (RealBits::FRACTION_BITS - F::PLACES);
    RealBits::from_fixed(fraction).exp2_fraction(F::KAPPA)
}

static COARSE_RADICES: [NarrowRadix; 1 << Coarse::PLACES] = {
    let mut radices = [NarrowRadix::new(1); 1 << Coarse::PLACES];
    let mut unused = 0;
    while unused < radices.len() {
        radices[unused] = NarrowRadix::new(radix::<Coarse>(unused as u64) as u16);
        unused += 1;
    }
    radices
};

pub(super) const TABLE_BYTES: usize = size_of_val(&COARSE_RADICES);

impl Fineness for Coarse {
    const KAPPA: u32 = 12;
    type Radix = NarrowRadix;

    /// The fewest that will do, so a chunk of several digits is below 2^48.
    fn per_chunk(base: u128) -> u32 {
        (1u128 << (2 * Self::KAPPA)).ilog(base) + 1
    }

    #[inline(always)]
    fn radix(unused: u64) -> NarrowRadix {
        COARSE_RADICES[unused as usize]
    }
}

impl Fineness for Fine {
    const KAPPA: u32 = 42;
    type Radix = WideRadix;

    /// The most that fit, so there are at least two.
    fn per_chunk(base: u128) -> u32 {
        u128::MAX.ilog(base)
    }

    #[inline(always)]
    fn radix(unused: u64) -> WideRadix {
        WideRadix(radix::<Self>(unused))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Chain<F> {
    /// The whole chunks.
    chunks: u64,
    /// The bits of a chunk, in units of 2^−PLACES.
    step: u64,
    /// The low bits of a chunk, which bypass the chain.
    plain_bits: u32,
    /// The bits of the values after the last whole chunk.
    tail_bits: u32,
    /// ⌊2^128 / base^k⌋, as its high and low words. It turns a coarse chunk into a fraction.
    reciprocal: [u64; 2],
    fineness: PhantomData<F>,
}

fn bits_below(count: u128) -> u32 {
    u128::BITS - (count - 1).leading_zeros()
}

impl<F: Fineness> Chain<F> {
    /// The digits in a chunk and the chain of `len` values, for a base that is no power of two.
    pub fn plan(len: u64, base: u128) -> (u32, Self) {
        let per_chunk = F::per_chunk(base);
        let range = base.pow(per_chunk);
        let plain_bits = bits_below(range) - (2 * F::KAPPA + 1);
        let size =
            RealBits::lg(range.div_ceil(1 << plain_bits)) + RealBits::whole(plain_bits.into());
        let reciprocal = u128::MAX / range;
        let chain = Self {
            chunks: len / u64::from(per_chunk),
            step: (size.to_fixed() >> (RealBits::FRACTION_BITS - F::PLACES)) as u64 + 2,
            plain_bits,
            tail_bits: bits_below(base.pow((len % u64::from(per_chunk)) as u32)),
            reciprocal: [(reciprocal >> 64) as u64, reciprocal as u64],
            fineness: PhantomData,
        };
        (per_chunk, chain)
    }

    pub fn bit_len(&self) -> u64 {
        self.start(BitPos(0), self.chunks).0 + u64::from(self.tail_bits)
    }

    /// Where chunk number `chunk` starts, or the tail if that is the number of whole chunks.
    #[inline(always)]
    pub fn start(&self, at: BitPos, chunk: u64) -> BitPos {
        let rounded_up = u128::from(chunk) * u128::from(self.step) + ((1 << F::PLACES) - 1);
        at + (rounded_up >> F::PLACES) as u64
    }

    #[inline(always)]
    fn link(&self, at: BitPos, chunk: u64) -> Link<F::Radix> {
        let (start, end) = (self.start(at, chunk), self.start(at, chunk + 1));
        let unused = (chunk + 1).wrapping_mul(self.step).wrapping_neg() % (1 << F::PLACES);
        let width = end.0.wrapping_sub(start.0) as u32 - self.plain_bits;
        Link { start, width, radix: F::radix(unused) }
    }

    /// The links that hold the remainder and the carry of a whole chunk.
    #[inline(always)]
    fn links(&self, at: BitPos, chunk: u64) -> (Link<F::Radix>, Link<F::Radix>) {
        let next = if chunk + 1 == self.chunks { 0 } else { chunk + 1 };
        (self.link(at, chunk), self.link(at, next))
    }

    /// The part of a whole chunk that went through the chain, and the link before its plain bits.
    #[inline(always)]
    fn chained(&self, bits: Bits<'_>, at: BitPos, chunk: u64) -> (u128, Link<F::Radix>) {
        let (own, next) = self.links(at, chunk);
        (own.combine(next.read(bits).0, own.read(bits).1), own)
    }

    /// Chunk number `chunk`, which may be the tail.
    #[inline(always)]
    pub fn chunk(&self, bits: Bits<'_>, at: BitPos, chunk: u64) -> u128 {
        if chunk >= self.chunks {
            return bits.read_wide(self.start(at, self.chunks), self.tail_bits);
        }
        let (high, link) = self.chained(bits, at, chunk);
        high << self.plain_bits | u128::from(bits.read(link.end(), self.plain_bits))
    }

    /// Appends the chain of `chunks`, whose last is the tail if there is one.
    pub fn encode(
        &self,
        chunks: impl Iterator<Item = Result<u128, ArrayError>>,
        out: &mut BitVec,
    ) -> Result<(), ArrayError> {
        let at = out.end();
        let (mut carry, mut first_remainder, mut fits) = (0, 0, true);
        for (index, number) in (0..).zip(chunks) {
            let number = number?;
            if index == self.chunks {
                let start = out.push_zeros(self.tail_bits.into());
                out.fill_wide(start, number, self.tail_bits);
                continue;
            }
            let link = self.link(at, index);
            out.push_zeros(link.width.into());
            out.push(number as u64, self.plain_bits);
            let (next_carry, remainder) = link.cut(number >> self.plain_bits);
            match index {
                0 => first_remainder = remainder,
                _ => fits &= link.fill(out, carry, remainder),
            }
            carry = next_carry;
        }
        fits &= self.chunks == 0 || self.link(at, 0).fill(out, carry, first_remainder);
        debug_assert!(fits, "the step leaves room for every carry");
        Ok(())
    }

    /// Replaces chunk number `chunk`, which may be the tail.
    pub fn replace(&self, bytes: &mut [u8], at: BitPos, chunk: u64, number: u128) {
        if chunk == self.chunks {
            return overwrite(bytes, self.start(at, chunk), number, self.tail_bits);
        }
        let (own, next) = self.links(at, chunk);
        let (carry, remainder) = own.cut(number >> self.plain_bits);
        overwrite(bytes, own.end(), number, self.plain_bits);
        // In a ring of one chunk the two links are the same word, so each is read afresh.
        let word = own.combine(own.read(Bits::new(bytes)).0, remainder);
        overwrite(bytes, own.start, word, own.width);
        let word = next.combine(carry, next.read(Bits::new(bytes)).1);
        overwrite(bytes, next.start, word, next.width);
    }
}

impl Chain<Coarse> {
    /// Value number `index`, without a division.
    #[inline(always)]
    pub fn digit(&self, digits: &Digits, bits: Bits<'_>, at: BitPos, index: u64) -> u64 {
        let (chunk, place) = digits.locate(index);
        let number = self.chunk(bits, at, chunk) as u64;
        if digits.per_chunk == 1 {
            return number.min(digits.largest);
        }
        digits.of_fraction(self.fraction(number), place)
    }

    /// A fraction that stands for the chunk `number`. The product is short by under 2 units, and
    /// a chunk owns at least 2^16.
    #[inline(always)]
    pub fn fraction(&self, number: u64) -> u64 {
        let [high, low] = self.reciprocal;
        number.wrapping_mul(high).wrapping_add(mul_high(number, low)).wrapping_add(2)
    }
}

impl Chain<Fine> {
    /// Value number `index`.
    #[inline(never)]
    pub fn digit(&self, digits: &Digits, bits: Bits<'_>, at: BitPos, index: u64) -> u64 {
        let (chunk, place) = digits.locate(index);
        digits.of_number(self.chunk(bits, at, chunk), place)
    }
}
