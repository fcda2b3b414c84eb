//! binom-approx: the two claims that let the tree over block pairs do without tables.

use super::instances::short;
use super::report::{Outcome, Report};
use super::truth::{careful_sum, expect, lg_subsets};
use anyhow::{Context, Result, ensure};
use binom_approx::{Hypergeometric, Slots, lg_binomial};

/// The loss is the most by which a case's slot falls short of its probability.
fn prefix_sums(left: u64, right: u64, keys: u64) -> Result<Outcome> {
    const RANGE: u64 = 1 << 48;
    let split = Hypergeometric::new(left, right, keys).context("no distribution")?;
    let (fewest, most) = (keys.saturating_sub(right), keys.min(left));
    let lg_ratio = |j: u64| {
        let (above, below) = (
            (left - j) as f64 * (keys - j) as f64,
            (j + 1) as f64 * (right - (keys - j - 1)) as f64,
        );
        (above / below).log2()
    };
    let optimum = lg_subsets(u128::from(left) + u128::from(right), keys as usize);
    let mut lg_term = lg_subsets(left.into(), fewest as usize)
        + lg_subsets(right.into(), (keys - fewest) as usize)
        - optimum;
    let mut terms = Vec::new();
    for j in fewest..=most {
        terms.push(lg_term.exp2());
        lg_term += if j < most { lg_ratio(j) } else { 0.0 };
    }
    // Dividing by the total takes out the rounding that the terms share.
    let (total, slots) = (careful_sum(terms.iter().copied()), split.slots(RANGE));
    let (mut sum, mut measured) = (0.0, 0f64);
    for (j, probability) in (fewest..).zip(terms.iter().map(|term| term / total)) {
        sum += probability;
        if probability > 1e-20 {
            ensure!(
                (split.prefix_sum(j) - sum).abs() < 2f64.powi(-15),
                "prefix_sum({j}) is not {sum}"
            );
            let slot = slots.of_case(j).context("a case has no slot")?;
            expect("case_of", slot.end - 1, slots.case_of(slot.end - 1), (j, slot.start))?;
            measured =
                measured.max((probability * RANGE as f64 / (slot.end - slot.start) as f64).log2());
        }
        if probability > 1e-4 {
            let middle = sum - probability / 2.0;
            expect("inverse_prefix_sum", middle, split.inverse_prefix_sum(middle), j)?;
        }
    }
    Ok(Outcome { optimum, claimed: Slots::LOSS_BITS, measured, note: String::new() })
}

pub fn rows(report: &mut Report) {
    for (universe, keys) in
        [(1 << 64, 2), (1 << 64, 1_000_000), (2_000_001, 1_000_000), (10_000, 9990)]
    {
        report.row(
            "cl_dictrec_concat",
            &format!("m={}, V={}", short(keys.into()), short(universe)),
            || {
                let optimum = lg_subsets(universe, keys as usize);
                let measured = (lg_binomial(universe, keys) - optimum).abs();
                Ok(Outcome {
                    optimum,
                    claimed: optimum * 2f64.powi(-49),
                    measured,
                    note: String::new(),
                })
            },
        );
    }
    for (what, left, right, keys) in [
        ("equal halves", 1 << 63, 1 << 63, 100_000),
        ("halves 2:1, dense", 200_000, 100_000, 170_000),
        ("halves 1000:1", 1 << 40, 1 << 30, 100_000),
        ("halves 1:8, most skew", 1 << 30, 1 << 33, 40_000),
    ] {
        let instance = format!("{what}, m={}", short(keys.into()));
        report.row("cl_dictrec_fuse", &instance, || prefix_sums(left, right, keys));
    }
}
