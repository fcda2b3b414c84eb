//! `prop_concat_two`, `prop_concat_approx` and `prop_concat`.

use crate::for_all_seeds;
use crate::strings::*;
use rand::{Rng, RngExt};
use spillover::{Bits, Concat, ConcatTable, FracString, Kappa, Length, Pair, PrefixSums};
use spillover::{RealBits, Repeated, Spill, StringError, View};

/// Sums that are as wrong as the proposition allows.
struct Noisy {
    lengths: Vec<Length>,
    sums: Vec<RealBits>,
}

impl Noisy {
    fn new(lengths: &[Length], kappa: Kappa, rng: &mut impl Rng) -> Self {
        let grain = kappa.grain().to_fixed();
        let sums = (0..=lengths.len()).map(|count| {
            let noise = u128::from(extreme(rng, 0, 2 * grain as u64));
            RealBits::from_fixed(
                (total(&lengths[..count]).to_fixed() + noise).saturating_sub(grain),
            )
        });
        Self { lengths: lengths.to_vec(), sums: sums.collect() }
    }
}

impl PrefixSums for Noisy {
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

fn total(lengths: &[Length]) -> RealBits {
    lengths.iter().map(|&length| RealBits::from(length)).sum()
}

fn check_bound(whole: Length, lengths: &[Length], kappa: Kappa) {
    assert_within(whole, total(lengths), 16 * (lengths.len() as u64).saturating_sub(1), kappa);
}

fn check_parts(
    whole: &FracString,
    strings: &[FracString],
    decode: impl Fn(Bits<'_>, View, u64) -> Option<View>,
) {
    let (bytes, view) = stored(whole);
    for (index, string) in (0..).zip(strings) {
        assert_shows(&bytes, decode(Bits::new(&bytes), view, index).unwrap(), string);
        // A spill out of range and missing bits give some answer.
        assert!(
            decode(Bits::new(&[255]), View { spill: Spill(u64::MAX), ..view }, index).is_some()
        );
    }
    assert_eq!(decode(Bits::new(&bytes), view, strings.len() as u64), None);
}

/// Every choice of one string of each length.
fn all_tuples(lengths: &[Length]) -> impl Iterator<Item = Vec<FracString>> {
    (0..lengths.iter().map(|&length| count(length)).product()).map(move |mut number: u64| {
        let next = |&length| {
            let rest = number / count(length);
            nth_string(length, std::mem::replace(&mut number, rest) % count(length))
        };
        lengths.iter().map(next).collect()
    })
}

fn check_pair(left: &FracString, right: &FracString, kappa: Kappa) {
    let pair = Pair::new(left.length(), right.length(), kappa).unwrap();
    assert_within(pair.length(), total(&[left.length(), right.length()]), 4, kappa);
    let (bytes, view) = stored(&pair.encode(left, right).unwrap());
    let views = pair.decode(Bits::new(&bytes), view);
    assert_shows(&bytes, views.0, left);
    assert_shows(&bytes, views.1, right);
}

#[test]
fn two_strings_lose_at_most_four_grains() {
    for_all_seeds(3000, |rng| {
        let kappa = any_kappa(rng);
        let lengths = [(); 2].map(|()| any_length(rng, kappa));
        check_pair(&any_string(rng, lengths[0]), &any_string(rng, lengths[1]), kappa);
    });
}

#[test]
fn every_two_strings_at_a_tiny_kappa() {
    let kappa = Kappa::new(3).unwrap();
    for left in all_lengths(kappa, 2) {
        for right in all_lengths(kappa, 2) {
            all_tuples(&[left, right]).for_each(|both| check_pair(&both[0], &both[1], kappa));
        }
    }
}

#[test]
fn many_strings_from_approximate_sums() {
    for_all_seeds(1500, |rng| {
        let kappa = any_kappa(rng);
        let lengths: Vec<_> =
            (0..rng.random_range(0..30)).map(|_| long_length(rng, kappa)).collect();
        let concat = Concat::new(Noisy::new(&lengths, kappa, rng), kappa).unwrap();
        check_bound(concat.length(), &lengths, kappa);
        let strings: Vec<_> = lengths.iter().map(|&length| any_string(rng, length)).collect();
        let whole = concat.encode(&strings).unwrap();
        check_parts(&whole, &strings, |bits, view, index| concat.decode(bits, view, index));
    });
}

#[test]
fn many_strings_from_a_table() {
    for_all_seeds(1500, |rng| {
        let kappa = any_kappa(rng);
        let lengths: Vec<_> =
            (0..rng.random_range(0..30)).map(|_| any_length(rng, kappa)).collect();
        let table = ConcatTable::new(lengths.iter().copied(), kappa).unwrap();
        check_bound(table.length(), &lengths, kappa);
        let strings: Vec<_> = lengths.iter().map(|&length| any_string(rng, length)).collect();
        let whole = table.encode(&strings).unwrap();
        check_parts(&whole, &strings, |bits, view, index| table.decode(bits, view, index));
    });
}

#[test]
fn every_tuple_of_strings_at_a_tiny_kappa() {
    for_all_seeds(30, |rng| {
        let kappa = Kappa::MIN;
        let length =
            |_| Length { bits: rng.random_range(0..5) / 4, spill_range: rng.random_range(4..8) };
        let mut lengths: Vec<_> = (0..5).map(length).collect();
        lengths.truncate(rng.random_range(3..=5));
        let concat = Concat::new(Noisy::new(&lengths, kappa, rng), kappa).unwrap();
        check_bound(concat.length(), &lengths, kappa);
        for strings in all_tuples(&lengths) {
            let whole = concat.encode(&strings).unwrap();
            check_parts(&whole, &strings, |bits, view, index| concat.decode(bits, view, index));
        }

        let lengths = [(); 6].map(|()| Length { bits: 0, spill_range: rng.random_range(1..6) });
        let table = ConcatTable::new(lengths, kappa).unwrap();
        check_bound(table.length(), &lengths, kappa);
        for strings in all_tuples(&lengths) {
            let whole = table.encode(&strings).unwrap();
            check_parts(&whole, &strings, |bits, view, index| table.decode(bits, view, index));
        }
    });
}

#[test]
fn a_plan_for_a_trillion_strings_loses_under_a_bit() {
    let kappa = Kappa::new(48).unwrap();
    let length = kappa.length_for(10u128.pow(20));
    let concat = Concat::new(Repeated::new(length, 1 << 40), kappa).unwrap();
    assert!(concat.length().whole_bits() <= (RealBits::lg(10u128.pow(20)) * (1 << 40)).floor() + 2);
}

#[test]
fn bad_input_is_named() {
    let kappa = Kappa::new(4).unwrap();
    let (short, long) = (kappa.length_for(3), kappa.length_for(1000));
    let invalid = Length { bits: 1, spill_range: 3 };
    assert_eq!(Pair::new(invalid, long, kappa), Err(StringError::InvalidLength(invalid)));
    assert_eq!(ConcatTable::new([invalid], kappa), Err(StringError::InvalidLength(invalid)));
    assert_eq!(Concat::new(Repeated::new(long, u64::MAX), kappa), Err(StringError::TooLong));

    let strings = |length, count| vec![nth_string(length, 0); count];
    let concat = |length| Concat::new(Repeated::new(length, 3), kappa).unwrap();
    assert_eq!(concat(short).encode(&strings(short, 3)), Err(StringError::TooShort(short)));
    let wrong_count = StringError::WrongCount { expected: 3, found: 2 };
    assert_eq!(concat(long).encode(&strings(long, 2)), Err(wrong_count));
    let wrong_length = StringError::WrongLength { expected: long, found: short };
    assert_eq!(concat(long).encode(&strings(short, 3)), Err(wrong_length));

    for claimed in [0, 28, 1 << 60] {
        let wrong = Noisy { lengths: vec![long; 3], sums: vec![RealBits::whole(claimed); 4] };
        let result = Concat::new(wrong, kappa).unwrap().encode(&strings(long, 3));
        assert!(matches!(result, Err(StringError::Inaccurate(_))), "{result:?}");
    }
}
