use crate::truth::{self, assert_relative_error};
use binom_approx::{coarse, exp2, lg, lg_binomial, lg_multinomial};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[test]
fn lg_and_exp2_agree_with_the_platform() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..200_000 {
        let any = f64::from_bits(rng.random_range(1..f64::INFINITY.to_bits()));
        for x in [any, rng.random_range(0.5..2.0), 1.0 + rng.random_range(-1e-9..1e-9)] {
            assert_relative_error(lg(x), x.log2(), -50, x);
        }
        let x = rng.random_range(-1021.0..1024.0);
        assert_relative_error(exp2(x), x.exp2(), -50, x);
    }
    for exponent in -1021..1024 {
        assert_eq!(exp2(exponent.into()), 2f64.powi(exponent));
        assert_eq!(lg(2f64.powi(exponent)), f64::from(exponent));
    }
}

#[test]
fn unusual_arguments() {
    assert_eq!([lg(0.0), lg(f64::INFINITY)], [f64::NEG_INFINITY, f64::INFINITY]);
    assert!(lg(-1.0).is_nan() && lg(f64::NAN).is_nan() && exp2(f64::NAN).is_nan());
    assert_eq!([exp2(-2000.0), exp2(1024.0)], [0.0, f64::INFINITY]);
    assert_eq!([lg_binomial(0, 0), lg_binomial(9, 9), lg_multinomial([])], [0.0; 3]);
    assert_eq!(lg_binomial(3, 4), f64::NEG_INFINITY);
    assert_eq!(lg_binomial(1 << 64, u64::MAX), 64.0);
}

#[test]
fn binomials_agree_with_big_integers() {
    let check = |universe, keys| {
        let truth = truth::lg(&truth::binomial(universe, keys));
        assert_relative_error(lg_binomial(universe, keys), truth, -49, (universe, keys));
    };
    for universe in 0..200 {
        (0..=universe).for_each(|keys| check(universe.into(), keys));
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..3000 {
        let universe: u64 = rng.random::<u64>() >> rng.random_range(0..60);
        let keys = rng.random_range(0..=universe.min(600));
        check(universe.into(), keys);
        check(universe.into(), universe - keys);
    }
    for (universe, keys) in [(1 << 64, 2), (1 << 64, 10_000), (60_000, 30_000), (1 << 32, 20_000)] {
        check(universe, keys);
    }
}

#[test]
fn multinomials_agree_with_big_integers() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for (symbols, most) in [(2, 5), (3, 3000), (256, 40), (10_000, 2)] {
        let counts: Vec<u64> = (0..symbols).map(|_| rng.random_range(0..=most)).collect();
        let all = truth::rising(1, counts.iter().sum());
        let ways = counts.iter().fold(all, |ways, &count| ways / truth::rising(1, count));
        assert_relative_error(lg_multinomial(counts), truth::lg(&ways), -48, symbols);
    }
}

#[test]
fn coarse_forms_keep_their_errors() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    for _ in 0..200_000 {
        let log_size = rng.random_range(9..=64);
        let most = 1u64 << rng.random_range(8..log_size.min(63));
        let keys = rng.random_range(256..=most);
        let error = coarse::lg_binomial(log_size, keys) - lg_binomial(1 << log_size, keys);
        assert!(error.abs() < keys as f64 * 2f64.powi(-32), "{keys} keys in 2^{log_size}: {error}");
        let x = rng.random_range(-1000.0..1000.0);
        assert_relative_error(coarse::exp2(x), x.exp2(), -28, x);
    }
}
