use crate::truth;
use binom_approx::{EvenSplit, Hypergeometric, Slots};
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The sizes of the halves, and the keys.
type Shape = (u64, u64, u64);

fn possible((left, right, keys): Shape) -> (u64, u64) {
    (keys.saturating_sub(right), keys.min(left))
}

/// The probabilities of all cases within 2^-80 of the likeliest, from 200-bit integers.
fn probabilities(shape @ (left, right, keys): Shape) -> Vec<(u64, f64)> {
    let (fewest, most) = possible(shape);
    let size = u128::from(left) + u128::from(right);
    let mode = ((u128::from(keys) + 1) * (u128::from(left) + 1) / (size + 2)) as u64;
    // The case j + 1 is to the case j as the first of these is to the second.
    let ratio = |j: u64| {
        let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
        (product(left - j, keys - j), product(j + 1, right - (keys - j - 1)))
    };
    let mut terms = vec![(mode, BigUint::from(1u8) << 200u32)];
    for j in (fewest..mode).rev() {
        let term = &terms.last().unwrap().1 * ratio(j).1 / ratio(j).0;
        if term.bits() < 120 {
            break;
        }
        terms.push((j, term));
    }
    terms.reverse();
    for j in mode..most {
        let term = &terms.last().unwrap().1 * ratio(j).0 / ratio(j).1;
        if term.bits() < 120 {
            break;
        }
        terms.push((j + 1, term));
    }
    let total = terms.iter().map(|term| &term.1).sum::<BigUint>().to_f64().unwrap();
    terms.into_iter().map(|(j, term)| (j, term.to_f64().unwrap() / total)).collect()
}

/// Halves of any ratio, at any density, with variances on both sides of each change of method.
fn random_shapes(seed: u64, count: usize) -> impl Iterator<Item = Shape> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let shapes = std::iter::repeat_with(move || {
        let share = match rng.random_range(0..3) {
            0 => 0.5,
            1 => 0.5 - (-rng.random_range(2.0..14.0f64)).exp2(),
            _ => (-rng.random_range(1.0..20.0f64)).exp2(),
        };
        let most_sparse: f64 = if rng.random() { 3.0 } else { 20.0 };
        let density = (-rng.random_range(1.0..most_sparse)).exp2();
        let variance = rng.random_range(-2.0..15.0f64).exp2();
        let size = variance / (share * (1.0 - share) * density * (1.0 - density));
        let (small, large) = ((size * share) as u64, (size * (1.0 - share)) as u64);
        let few = (size * density) as u64;
        let keys = if rng.random() { few } else { (small + large).saturating_sub(few) };
        if rng.random() { (small, large, keys) } else { (large, small, keys) }
    });
    shapes.filter(|&(left, right, keys)| keys <= left + right).take(count)
}

const EXTREMES: [Shape; 10] = [
    (0, 0, 0),
    (0, 9, 4),
    (1, u64::MAX, 1 << 40),
    (1 << 63, 1 << 63, 2),
    (1 << 63, 1 << 63, 1_000_000_000),
    (1 << 63, 1 << 63, u64::MAX - 600),
    (u64::MAX, u64::MAX, 5000),
    (1 << 32, 1 << 63, 1 << 32),
    (1 << 28, 1 << 28, 1 << 28),
    (1 << 40, 1 << 30, 1 << 34),
];

#[test]
fn prefix_sums_agree_with_sums_of_binomials() {
    let small = (0..9).flat_map(|a| (0..9).flat_map(move |b| (0..=a + b).map(move |m| (a, b, m))));
    for shape @ (left, right, keys) in small.chain([(600, 600, 600), (1 << 40, 1 << 40, 300)]) {
        let split = Hypergeometric::new(left, right, keys).unwrap();
        let (fewest, most) = possible(shape);
        assert_eq!(split.cases(), fewest..=most);
        let (mut sum, all) = (BigUint::zero(), truth::binomial((left + right).into(), keys));
        for j in fewest..=most {
            sum += truth::binomial(left.into(), j) * truth::binomial(right.into(), keys - j);
            let truth = ((&sum << 60u32) / &all).to_f64().unwrap() / 2f64.powi(60);
            let allowed = 2f64.powi(if keys < 100 { -40 } else { -15 });
            assert!((split.prefix_sum(j) - truth).abs() < allowed, "{shape:?} {j}");
        }
        assert!(fewest == 0 || split.prefix_sum(fewest - 1) == 0.0);
        assert_eq!(split.prefix_sum(u64::MAX), 1.0);
    }
}

#[test]
fn prefix_sums_keep_their_error_and_invert() {
    for shape @ (left, right, keys) in random_shapes(1, 300).chain(EXTREMES) {
        let split = Hypergeometric::new(left, right, keys).unwrap();
        let cases = probabilities(shape);
        // The cases kept span 21 standard deviations.
        let allowed = 2f64.powi(if cases.len() < 150 { -40 } else { -15 });
        let mut sum = 0.0;
        for (index, &(j, probability)) in cases.iter().enumerate() {
            sum += probability;
            if index % cases.len().div_ceil(50) == 0 {
                assert!((split.prefix_sum(j) - sum).abs() < allowed, "{shape:?} {j}");
            }
        }
        for probability in [1e-12, 0.001, 0.3, 0.5, 0.9, 1.0 - 1e-9] {
            let j = split.inverse_prefix_sum(probability);
            assert!(split.prefix_sum(j) > probability, "{shape:?} {probability}");
            assert!(j == 0 || split.prefix_sum(j - 1) <= probability, "{shape:?} {probability}");
        }
        assert_eq!(split.inverse_prefix_sum(1.0), *split.cases().end());
        assert_eq!(split.inverse_prefix_sum(-1.0), *split.cases().start());
        assert!(split.cases().contains(&split.inverse_prefix_sum(f64::NAN)));
    }
}

fn check_slots(shape @ (left, right, keys): Shape, range: u64, loss_bits: f64) {
    let slots = Hypergeometric::new(left, right, keys).unwrap().slots(range);
    let (fewest, most) = possible(shape);
    let shared = (range - 4 * (most - fewest + 1)) as f64 * (-loss_bits).exp2();
    let mut cases = probabilities(shape);
    cases.extend([(fewest, 0.0), (most, 0.0)]);
    let mut owned = Vec::new();
    for (j, probability) in cases {
        let slot = slots.of_case(j).unwrap();
        let (size, need) = (slot.end - slot.start, (probability * shared).ceil() as u64);
        assert!(size >= need.max(1), "{shape:?}: case {j} has {size} values and needs {need}");
        assert_eq!(
            [slot.start, slot.end - 1].map(|spill| slots.case_of(spill)),
            [(j, slot.start); 2]
        );
        owned.push((slot.start, slot.end, j));
    }
    owned.sort_unstable();
    owned.dedup();
    assert!(owned.is_sorted_by(|a, b| a.1 <= b.0) && owned.last().unwrap().1 <= range);
    assert_eq!(
        [most.wrapping_add(1), fewest.wrapping_sub(1)].map(|j| slots.of_case(j)),
        [None, None]
    );
    for stray in [range - 1, range, 1 << 63, u64::MAX] {
        assert!((fewest..=most).contains(&slots.case_of(stray).0));
    }
}

#[test]
fn no_slot_is_too_small() {
    for (index, shape) in random_shapes(2, 1200).chain(EXTREMES).enumerate() {
        check_slots(shape, [1 << 49, 3 << 46, 1 << 40][index % 3], Slots::LOSS_BITS);
    }
}

#[test]
fn equal_halves_lose_less() {
    for few in [512, 513, 600, 1024, 5000, 1 << 20] {
        for half in [few, few + 1, few * 5 / 4, few * 3 / 2, few * 2, few * 4, few * 16, 1 << 62] {
            check_slots((half, half, few), 1 << 48, Slots::EVEN_LOSS_BITS);
            check_slots((half, half, 2 * half - few), 1 << 47, Slots::EVEN_LOSS_BITS);
        }
    }
}

#[test]
fn an_even_split_has_the_slots_of_its_halves_and_mostly_guesses_them() {
    let (rng, mut right_guesses) = (&mut Xoshiro256PlusPlus::seed_from_u64(9), 0);
    for _ in 0..20_000 {
        let log_size = rng.random_range(10..=64);
        let (half, range) = (1u64 << (log_size - 1), rng.random_range(1 << 47..=1 << 48));
        let most = half.min(1 << rng.random_range(9..30));
        let keys = rng.random_range(512..=most);
        let slots = Hypergeometric::new(half, half, keys).unwrap().slots(range);
        let (split, spill) = (EvenSplit::new(log_size, keys), rng.random_range(0..range));
        let (case, first) = slots.case_of(spill);
        for spill in [spill, first, first - 1, spill % 5000] {
            assert_eq!(split.case_of(range, spill), slots.case_of(spill), "{keys} in 2^{log_size}");
        }
        right_guesses += u32::from(split.guess(range, spill) == case);
    }
    assert!(right_guesses > 19_000, "{right_guesses}");
}

#[test]
fn an_even_split_recovers_from_any_guess() {
    let (split, range, spill) = (EvenSplit::new(20, 5000), 1 << 47, 1 << 45);
    for guess in [0, 2500, 5001, u64::MAX / 2, u64::MAX] {
        assert_eq!(split.check(range, spill, guess), split.case_of(range, spill));
    }
}

#[test]
fn what_cannot_be_is_refused() {
    assert_eq!(Hypergeometric::new(3, 4, 8), None);
    assert_eq!(Hypergeometric::new(1 << 50, 1 << 50, Hypergeometric::MAX_FEW + 1), None);
    for keys in [40, 4000] {
        let cramped = Hypergeometric::new(9000, 9000, keys).unwrap().slots(10);
        assert_eq!(cramped.of_case(20), None);
        assert!((0..9000).all(|spill| cramped.case_of(spill).0 <= keys));
    }
}
