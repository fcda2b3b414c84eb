//! `prop_divide` and `prop_sep`: the space bounds, and that nothing is lost.

use crate::for_all_seeds;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use spillover::{BitPos, Bits, Division, DoubleEnded, DoubleLength, DoubleView};
use spillover::{ExtractionTable, Kappa, Length};
use std::collections::HashSet;

/// The number of strings, to 53 bits. Lengths here are too short to overflow it.
fn count(length: impl Into<DoubleLength>) -> f64 {
    let DoubleLength { head_range, bits, tail_range } = length.into();
    head_range as f64 * tail_range as f64 * (bits as f64).exp2()
}

/// The shortest capacity that holds `strings` strings.
fn capacity(strings: f64) -> Length {
    let bits = (strings.log2() - 52.0).max(0.0) as u64;
    Length { bits, spill_range: (strings / (bits as f64).exp2()).ceil() as u64 }
}

/// 2^(2^(2−κ)): the factor that one operation may lose.
fn loss(kappa: Kappa) -> f64 {
    (2.0 - f64::from(kappa.get())).exp2().exp2()
}

/// The whole string, read a bit at a time.
fn contents(string: &impl DoubleEnded) -> (u64, Vec<u64>, u64) {
    let bits = (0..string.length().bits).map(|at| string.read(at, 1));
    (string.head(), bits.collect(), string.tail())
}

fn assert_within(part: &DoubleView<'_>, capacity: Length) {
    assert!(count(part.length) <= count(capacity), "{:?} exceeds {capacity:?}", part.length);
    assert!(part.head < part.length.head_range && part.tail < part.length.tail_range);
}

fn assert_same(back: &impl DoubleEnded, string: &DoubleView<'_>) {
    assert_eq!(contents(back), contents(string));
    for at in 0..string.length.bits + 2 {
        assert_eq!(back.read(at, 64), string.read(at, 64));
    }
}

/// Runs `property` on a random string with ends in [2^κ, 2^(κ+1)), amid garbage.
fn with_random_string(rng: &mut Rng, property: fn(DoubleView<'_>, Kappa, &mut Rng)) {
    let kappa = rng.random_range(6..=30);
    let [head_range, tail_range] = [0; 2].map(|_| rng.random_range(1 << kappa..2 << kappa));
    let bytes: [u8; 64] = std::array::from_fn(|_| rng.random());
    let string = DoubleView {
        length: DoubleLength { head_range, bits: rng.random_range(0..300), tail_range },
        head: rng.random_range(0..head_range),
        bits: Bits::new(&bytes),
        start: BitPos(rng.random_range(0..64)),
        tail: rng.random_range(0..tail_range),
    };
    property(string, Kappa::new(kappa).unwrap(), rng);
}

fn check_division(string: DoubleView<'_>, kappa: Kappa, rng: &mut Rng) {
    let needed = count(string.length) * loss(kappa);
    let first = capacity(needed.powf(rng.random_range(0.0..1.1)));
    let spare: f64 = if rng.random_bool(0.8) { 0.0 } else { rng.random_range(0.0..100.0) };
    let second = capacity(needed / count(first) * spare.exp2());
    let (left, right) = if rng.random() { (first, second) } else { (second, first) };

    let division = Division::new(string.length, left, right, kappa).expect("the bound holds");
    let parts = division.divide(string);
    assert_within(&parts.0, left);
    assert_within(&parts.1, right);
    assert_eq!(parts.0.start, string.start, "the left part is a prefix");
    assert_eq!(parts.1.start + parts.1.length.bits, string.start + string.length.bits);
    assert_same(&division.rejoin(parts.0, parts.1), &string);
}

#[test]
fn division_meets_its_bound() {
    for_all_seeds(3000, |rng| with_random_string(rng, check_division));
}

fn check_extraction(string: DoubleView<'_>, kappa: Kappa, rng: &mut Rng) {
    let cases = rng.random_range(1..20);
    let weights: Vec<f64> = (0..cases).map(|_| rng.random_range(0.0..12f64).exp2()).collect();
    let unit = count(string.length) * loss(kappa).powi(cases) / weights.iter().sum::<f64>();
    let capacities: Vec<Length> = weights.iter().map(|weight| capacity(weight * unit)).collect();

    let table = ExtractionTable::new(string.length, capacities.iter().copied(), kappa);
    let table = table.expect("the bound holds");
    // The last head is the one that the paper's intervals miss.
    for head in [string.head, 0, string.length.head_range - 1] {
        let string = DoubleView { head, ..string };
        let (case, rest) = table.extract(string).unwrap();
        assert_within(&rest, capacities[case as usize]);
        assert_eq!(rest.start + rest.length.bits, string.start + string.length.bits, "a suffix");
        assert!(rest.length.bits == 0 || rest.length.head_range >> kappa.get() == 1);
        assert_same(&table.case(case).unwrap().restore(rest), &string);
    }
}

#[test]
fn extraction_meets_its_bound() {
    for_all_seeds(3000, |rng| with_random_string(rng, check_extraction));
}

/// 4,480 strings, at κ = 2.
const TINY: DoubleLength = DoubleLength { head_range: 7, bits: 7, tail_range: 5 };

fn for_every_tiny_string(mut visit: impl FnMut(DoubleView<'_>)) {
    for number in 0..7 * 5 * 128u64 {
        let (head, tail, bytes) = (number / 640, number / 128 % 5, [number as u8]);
        visit(DoubleView { length: TINY, head, bits: Bits::new(&bytes), start: BitPos(0), tail });
    }
}

#[test]
fn division_is_one_to_one_on_every_tiny_string() {
    let kappa = Kappa::new(2).unwrap();
    for left in [1, 2, 3, 7, 19, 20, 27, 28, 29, 64, 95, 333, 449, 1500, 4480, 9000] {
        let left = capacity(f64::from(left));
        let right = capacity(count(TINY) * loss(kappa) / count(left));
        let division = Division::new(TINY, left, right, kappa).unwrap();
        let mut seen = HashSet::new();
        for_every_tiny_string(|string| {
            let parts = division.divide(string);
            assert_within(&parts.0, left);
            assert_within(&parts.1, right);
            assert!(seen.insert((contents(&parts.0), contents(&parts.1))));
            assert_same(&division.rejoin(parts.0, parts.1), &string);
        });
    }
}

#[test]
fn extraction_is_one_to_one_on_every_tiny_string() {
    let capacities = [700.0, 10.0, 2000.0, 1300.0, 900.0].map(capacity);
    let table = ExtractionTable::new(TINY, capacities, Kappa::new(2).unwrap()).unwrap();
    assert_eq!(table.case(1), None, "too small to own a head");
    let mut seen = HashSet::new();
    for_every_tiny_string(|string| {
        let (case, rest) = table.extract(string).unwrap();
        assert_within(&rest, capacities[case as usize]);
        assert!(seen.insert((case, contents(&rest))));
        assert_same(&table.case(case).unwrap().restore(rest), &string);
    });
}

#[test]
fn too_little_room_is_refused() {
    let kappa = Kappa::new(2).unwrap();
    for left in 1..=4480 {
        let right = Length { bits: 0, spill_range: 4479 / left };
        let left = Length { bits: 0, spill_range: left };
        assert_eq!(Division::new(TINY, left, right, kappa), None);
    }
    assert_eq!(ExtractionTable::new(TINY, [2000.0, 2479.0].map(capacity), kappa), None);
}

#[test]
fn the_largest_capacity_holds_any_string() {
    let endless = Length { bits: u64::MAX, spill_range: u64::MAX };
    let division = Division::new(TINY, endless, endless, Kappa::new(8).unwrap()).unwrap();
    for_every_tiny_string(|string| {
        let (left, right) = division.divide(string);
        assert_same(&division.rejoin(left, right), &string);
    });
}
