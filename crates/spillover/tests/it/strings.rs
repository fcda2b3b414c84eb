//! Making random strings, and all strings, for the tests of the propositions.

use rand::{Rng, RngExt};
use spillover::{BitVec, Bits, FracString, Kappa, Length, RealBits, Spill, StringError, View};

pub fn any_kappa(rng: &mut impl Rng) -> Kappa {
    Kappa::new(rng.random_range(Kappa::MIN.get()..=Kappa::MAX.get())).unwrap()
}

/// A number in `least..=most` that is often one of the two.
pub fn extreme(rng: &mut impl Rng, least: u64, most: u64) -> u64 {
    [least, most, rng.random_range(least..=most)][rng.random_range(0..3)]
}

/// A valid length of at least κ bits.
pub fn long_length(rng: &mut impl Rng, kappa: Kappa) -> Length {
    let spill_range = extreme(rng, 1 << kappa.get(), (2 << kappa.get()) - 1);
    Length { bits: rng.random_range(0..200) >> rng.random_range(0..9), spill_range }
}

/// A valid length, which half of the time is below κ bits.
pub fn any_length(rng: &mut impl Rng, kappa: Kappa) -> Length {
    let width = rng.random_range(1..=kappa.get());
    let short = Length { bits: 0, spill_range: extreme(rng, 1, (1 << width) - 1) };
    if rng.random() { short } else { long_length(rng, kappa) }
}

pub fn any_string(rng: &mut impl Rng, length: Length) -> FracString {
    let mut bits = BitVec::new();
    (0..length.bits).for_each(|_| bits.push(rng.next_u64(), 1));
    let spill = Spill(extreme(rng, 0, length.spill_range - 1));
    FracString::new(bits, spill, length.spill_range).unwrap()
}

/// Every valid length with fewer than `bits` whole bits.
pub fn all_lengths(kappa: Kappa, bits: u64) -> Vec<Length> {
    let of_bits = |bits| (1..2 << kappa.get()).map(move |spill_range| Length { bits, spill_range });
    (0..bits).flat_map(of_bits).filter(|&length| kappa.admits(length)).collect()
}

/// The number of strings of a short length.
pub fn count(length: Length) -> u64 {
    length.spill_range << length.bits
}

/// String number `number` of a short length.
pub fn nth_string(length: Length, number: u64) -> FracString {
    let mut bits = BitVec::new();
    bits.push(number, length.bits as u32);
    FracString::new(bits, Spill(number >> length.bits), length.spill_range).unwrap()
}

/// The string stored between ones, so that a decoder cannot rely on its surroundings.
pub fn stored(string: &FracString) -> (Vec<u8>, View) {
    let mut out = BitVec::new();
    out.push(u64::MAX, 11);
    let at = string.write(&mut out);
    assert_eq!(out.len(), 11 + string.length().whole_bits());
    out.push(u64::MAX, 64);
    let view = View::open(out.as_bits(), at, string.length());
    (out.into_bytes(), view)
}

pub fn assert_shows(bytes: &[u8], view: View, string: &FracString) {
    assert_eq!(FracString::from_view(Bits::new(bytes), view, string.length()).as_ref(), Ok(string));
}

/// Asserts that `length` is valid, and at most `ideal` + `grains` · 2^−κ bits.
pub fn assert_within(length: Length, ideal: RealBits, grains: u64, kappa: Kappa) {
    assert!(kappa.admits(length), "{length:?} at {kappa:?}");
    let rounding = RealBits::from_fixed(32);
    let bound = ideal + kappa.grain() * grains + rounding;
    assert!(RealBits::from(length) <= bound, "{length:?} is over {} at {kappa:?}", bound.to_f64());
}

#[test]
fn numbers_and_plain_bits_become_strings_of_their_own_length() {
    crate::for_all_seeds(2000, |rng| {
        let kappa = any_kappa(rng);
        let count = (rng.random::<u128>() >> rng.random_range(0..128)).max(1);
        let number = [count - 1, rng.random_range(0..count)][rng.random_range(0..2)];
        let string = FracString::from_number(number, count, kappa).unwrap();
        assert_within(string.length(), RealBits::lg(count), 2, kappa);
        let (bytes, view) = stored(&string);
        assert_eq!(view.number(Bits::new(&bytes), string.length()), number);

        let (mut plain, width) = (BitVec::new(), rng.random_range(0..=64));
        plain.push(number as u64, width);
        let expected = FracString::from_number(number % (1 << width), 1 << width, kappa);
        assert_eq!(Ok(FracString::from_bits(&plain, kappa)), expected);
    });
}

#[test]
fn rounding_finds_the_nearest_valid_length() {
    let kappa = Kappa::new(3).unwrap();
    let lengths = all_lengths(kappa, 9);
    for strings in 1..2000 {
        let above = lengths.iter().find(|&&length| count(length) >= strings);
        assert_eq!(Some(&kappa.length_for(strings.into())), above);
        let below = lengths.iter().rfind(|&&length| count(length) <= strings);
        let size = RealBits::from_f64((strings as f64 + 0.5).log2());
        assert_eq!(Some(&kappa.length_within(size)), below);
    }
}

#[test]
fn bad_input_is_named() {
    assert_eq!((Kappa::new(1), Kappa::new(57)), (None, None));
    let out_of_range = Err(StringError::OutOfRange { value: 5, range: 5 });
    assert_eq!(FracString::from_number(5, 5, Kappa::MIN), out_of_range);
    assert_eq!(FracString::new(BitVec::new(), Spill(5), 5), out_of_range);
    let long = Length { bits: u64::MAX, spill_range: 4 };
    let copy = FracString::from_view(Bits::new(&[0]), View::default(), long);
    assert_eq!(copy, Err(StringError::Truncated));
}
