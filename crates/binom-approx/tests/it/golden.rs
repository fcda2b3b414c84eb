//! Files are laid out by these bits. If a test here fails, the change breaks every such file.

use binom_approx::{Hypergeometric, coarse, exp2, lg, lg_binomial, lg_multinomial};

/// A digest in which every bit of every value counts.
fn digest(values: impl IntoIterator<Item = u64>) -> u64 {
    let mix = |state: u64, value: u64| {
        (state.rotate_left(23) ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    values.into_iter().fold(1, mix)
}

/// Numbers from 1 to above 2^62, each about a tenth above the last.
fn ladder() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1u64), |n| (n >> 62 == 0).then(|| n + n / 10 + 1))
}

#[test]
fn single_values() {
    let values =
        [lg(10.0), exp2(0.1), lg_binomial(1 << 64, 1_000_000), lg_multinomial([9, 70, 300])];
    assert_eq!(
        values.map(f64::to_bits),
        [0x400a934f0979a371, 0x3ff125fbee250664, 0x4185b38e5970b4c3, 0x40739297f709f5f7]
    );
}

#[test]
fn logarithms() {
    let shapes = || ladder().flat_map(|size| ladder().map(move |keys| (size, keys)));
    let fine = shapes().map(|(size, keys)| lg_binomial(size.into(), keys));
    let powers = shapes().filter(|&(size, keys)| keys >= 256 && keys < size / 4);
    let quick = powers.map(|(size, keys)| coarse::lg_binomial(size.ilog2(), keys));
    let exponents = (0..9000).map(|step| f64::from(step) / 139.0);
    let digests = [
        digest(fine.map(f64::to_bits)),
        digest(quick.map(f64::to_bits)),
        digest(exponents.flat_map(|x| [exp2(x), coarse::exp2(x)]).map(f64::to_bits)),
    ];
    assert_eq!(digests, [0x71ca5b495ceae615, 0x8444394275549641, 0x1e03ff8079719ee0]);
}

#[test]
fn slots() {
    let mut values = Vec::new();
    for (left, keys) in ladder().step_by(9).flat_map(|a| ladder().step_by(7).map(move |b| (a, b))) {
        for right in [left, left - left / 100, left / 3, left / 5000 + 1] {
            let Some(split) = Hypergeometric::new(left, right, keys) else { continue };
            let slots = split.slots(0xdead_beef_cafe);
            for spill in [5, 1 << 32, 1 << 44, 1 << 47, 0xde00_0000_0000] {
                let (case, first) = slots.case_of(spill);
                values.extend([case, first, slots.of_case(case).unwrap().end]);
            }
        }
    }
    assert_eq!(digest(values), 0x87d511587460ca6e);
}
