//! `prop_fuse` and `prop_fuse_approx`.

use crate::for_all_seeds;
use crate::strings::*;
use rand::{Rng, RngExt};
use spillover::{Bits, CaseSums, FracString, Fusion, FusionTable, Kappa, Length, RealBits};
use spillover::{Spill, StringError, View};

/// Sums that are as wrong as the proposition allows.
struct Noisy {
    lengths: Vec<Length>,
    total: RealBits,
    shares: Vec<u64>,
}

/// The number of strings of each length, in a unit that keeps 120 bits of the largest, and lg of
/// all of them.
fn masses(lengths: &[Length]) -> (Vec<u128>, RealBits) {
    let unit = lengths.iter().map(|length| length.bits).max().unwrap().saturating_sub(63);
    let mass = |length: &Length| match length.bits.checked_sub(unit) {
        Some(up) => u128::from(length.spill_range) << up,
        None => u128::from(length.spill_range).unbounded_shr((unit - length.bits) as u32),
    };
    let masses: Vec<u128> = lengths.iter().map(mass).collect();
    let total = RealBits::whole(unit) + RealBits::lg(masses.iter().sum());
    (masses, total)
}

impl Noisy {
    fn new(lengths: &[Length], kappa: Kappa, rng: &mut impl Rng) -> Self {
        let (masses, total) = masses(lengths);
        // What is left of the allowance once this test's own roundings are paid for.
        let error = (kappa.grain().to_fixed() as u64 / 8).saturating_sub(20);
        let mut blur = |exact: u128| {
            (exact + u128::from(extreme(rng, 0, 2 * error))).saturating_sub(error.into())
        };
        let all: u128 = masses.iter().sum();
        let shift = 64u32.saturating_sub(all.leading_zeros());
        let shares = (0..lengths.len()).map(|case| {
            let exact = (masses[..case].iter().sum::<u128>() >> shift << 64) / (all >> shift);
            blur(exact).min(u64::MAX.into()) as u64
        });
        let shares = shares.collect();
        Self {
            lengths: lengths.to_vec(),
            total: RealBits::from_fixed(blur(total.to_fixed())),
            shares,
        }
    }
}

impl CaseSums for Noisy {
    fn count(&self) -> u64 {
        self.lengths.len() as u64
    }

    fn length(&self, case: u64) -> Length {
        self.lengths[case as usize]
    }

    fn total(&self) -> RealBits {
        self.total
    }

    fn share_before(&self, case: u64) -> u64 {
        self.shares[case as usize]
    }
}

/// Checks both forms' bounds, and that both give back the strings that `pick` chooses of a length.
fn check<R: Rng>(
    lengths: &[Length],
    kappa: Kappa,
    rng: &mut R,
    pick: impl Fn(&mut R, Length) -> Vec<FracString>,
) {
    let table = FusionTable::new(lengths.iter().copied(), kappa).unwrap();
    let approx = Fusion::new(Noisy::new(lengths, kappa, rng), kappa).unwrap();
    let (ideal, cases) = (masses(lengths).1, lengths.len() as u64);
    assert_within(table.length(), ideal, 4 * cases, kappa);
    assert_within(approx.length(), ideal, 16 * cases, kappa);

    for (case, &length) in (0..).zip(lengths) {
        for string in pick(rng, length) {
            let (bytes, view) = stored(&table.encode(case, &string).unwrap());
            let by_table = (table.decode(Bits::new(&bytes), view), bytes);
            let (bytes, view) = stored(&approx.encode(case, &string).unwrap());
            for (decoded, bytes) in [by_table, (approx.decode(Bits::new(&bytes), view), bytes)] {
                assert_eq!(decoded.unwrap().0, case);
                assert_shows(&bytes, decoded.unwrap().1, &string);
            }
        }
    }
    let past = |length: Length| View { spill: Spill(length.spill_range), ..View::default() };
    assert_eq!(table.decode(Bits::new(&[]), past(table.length())), None);
    assert_eq!(approx.decode(Bits::new(&[]), past(approx.length())), None);
}

#[test]
fn random_cases_in_both_forms() {
    for_all_seeds(2000, |rng| {
        let kappa = any_kappa(rng);
        let cases = rng.random_range(1..=40.min(1u64 << (kappa.get() - 1)));
        // Lengths far apart, close together, or so short that the sum is exact.
        let most_bits = [200, 3, 0][rng.random_range(0..3)];
        let shorten = if most_bits == 0 { rng.random_range(0..8) } else { 0 };
        let length = |_| {
            let Length { bits, spill_range } = any_length(rng, kappa);
            Length { bits: bits.min(most_bits), spill_range: (spill_range >> shorten).max(1) }
        };
        let lengths: Vec<_> = (0..cases).map(length).collect();
        check(&lengths, kappa, rng, |rng, length| vec![any_string(rng, length)]);
    });
}

#[test]
fn every_string_of_every_case_at_a_tiny_kappa() {
    let every = |_: &mut _, length| (0..count(length)).map(|at| nth_string(length, at)).collect();
    let (kappa, rng) = (Kappa::MIN, &mut crate::rng(0));
    for first in all_lengths(kappa, 5) {
        check(&[first], kappa, rng, every);
        all_lengths(kappa, 5).iter().for_each(|&second| check(&[first, second], kappa, rng, every));
    }
    let kappa = Kappa::new(5).unwrap();
    let valid = all_lengths(kappa, 3);
    for _ in 0..100 {
        let cases = 0..rng.random_range(1..=16);
        let lengths: Vec<_> = cases.map(|_| valid[rng.random_range(0..valid.len())]).collect();
        check(&lengths, kappa, rng, every);
    }
}

#[test]
fn bad_input_is_named() {
    let kappa = Kappa::new(4).unwrap();
    let length = kappa.length_for(1000);
    assert_eq!(FusionTable::new([], kappa), Err(StringError::CaseCount(0)));
    assert_eq!(FusionTable::new([length; 9], kappa), Err(StringError::CaseCount(9)));
    let table = FusionTable::new([length; 2], kappa).unwrap();
    assert_eq!(table.encode(2, &nth_string(length, 0)), Err(StringError::NoSuchCase(2)));
    let wrong_length = StringError::WrongLength { expected: length, found: Length::EMPTY };
    assert_eq!(table.encode(0, &FracString::default()), Err(wrong_length));

    let lopsided =
        Noisy { lengths: vec![length; 2], total: RealBits::whole(11), shares: vec![0, 1] };
    let result = Fusion::new(lopsided, kappa).unwrap().encode(0, &nth_string(length, 0));
    assert_eq!(result, Err(StringError::Inaccurate(0)));
}
