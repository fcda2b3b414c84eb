//! spillover's single-ended strings: concatenation, fusion, and arrays in any base.

use super::instances::short;
use super::report::{Outcome, Report};
use super::truth::{careful_sum, expect, lg_length};
use anyhow::Result;
use benches::inputs::generator;
use rand::RngExt;
use spillover::{BaseArray, BitPos, BitVec, Length, Precision, RealBits, View};
use spillover::{
    CaseSums, Concat, ConcatTable, FracString, Fusion, FusionTable, Kappa, Pair, PrefixSums,
};

/// A coarse κ, where losses are large, and a fine one whose losses an `f64` still resolves.
const KAPPAS: [Kappa; 2] = [Kappa::new(10).unwrap(), Kappa::new(28).unwrap()];

/// Numbers, each as a string. These are the parts of a concatenation, or the cases of a fusion.
struct Parts {
    numbers: Vec<u128>,
    strings: Vec<FracString>,
}

impl Parts {
    /// 300 numbers whose ranges have from `least_bits` to 52 bits.
    fn new(shape: &str, least_bits: u32, kappa: Kappa) -> Result<Self> {
        let mut rng = generator(least_bits.into());
        let (mut numbers, mut strings) = (Vec::new(), Vec::new());
        for index in 0..300 {
            let bits = match shape {
                "clustered" if index % 50 < 47 => least_bits,
                _ => rng.random_range(least_bits..52),
            };
            // A range just above a power of two is rounded most, and its last number carries most.
            let count = (1u128 << bits)
                + if shape == "adversarial" { 1 } else { rng.random_range(0..1 << bits) };
            let number =
                if shape == "adversarial" { count - 1 } else { rng.random_range(0..count) };
            numbers.push(number);
            strings.push(FracString::from_number(number, count, kappa)?);
        }
        Ok(Self { numbers, strings })
    }

    fn lengths(&self) -> impl Iterator<Item = Length> + Clone {
        self.strings.iter().map(FracString::length)
    }

    /// How many strings the first `cases` cases have together.
    fn strings_before(&self, cases: u64) -> u128 {
        self.lengths()
            .take(cases as usize)
            .map(|length| u128::from(length.spill_range) << length.bits)
            .sum()
    }

    fn check(&self, index: usize, whole: &FracString, view: Option<View>) -> Result<()> {
        let number = view.map(|view| view.number(whole.as_bits(), self.strings[index].length()));
        expect("decode", index, number, Some(self.numbers[index]))
    }

    fn concatenated(
        &self,
        whole: &FracString,
        claimed_each: f64,
        decode: impl Fn(u64) -> Option<View>,
    ) -> Result<Outcome> {
        (0..self.strings.len())
            .try_for_each(|index| self.check(index, whole, decode(index as u64)))?;
        let (sum, joins) = (careful_sum(self.lengths().map(lg_length)), self.strings.len() - 1);
        Ok(Outcome::of_size(lg_length(whole.length()), sum, joins as f64 * claimed_each))
    }

    /// `round_trip` encodes a case and decodes it again.
    fn fused(
        &self,
        claimed_each: f64,
        round_trip: impl Fn(u64, &FracString) -> Result<(FracString, Option<(u64, View)>)>,
    ) -> Result<Outcome> {
        let mut size = 0f64;
        for (case, string) in (0..).zip(&self.strings) {
            let (whole, decoded) = round_trip(case, string)?;
            expect("case", case, decoded.map(|decoded| decoded.0), Some(case))?;
            self.check(case as usize, &whole, decoded.map(|decoded| decoded.1))?;
            size = size.max(lg_length(whole.length()));
        }
        let cases = self.strings.len() as u64;
        Ok(Outcome::of_size(
            size,
            (self.strings_before(cases) as f64).log2(),
            cases as f64 * claimed_each,
        ))
    }
}

impl PrefixSums for &Parts {
    fn count(&self) -> u64 {
        self.strings.len() as u64
    }

    fn length(&self, index: u64) -> Length {
        self.strings[index as usize].length()
    }

    fn sum(&self, count: u64) -> RealBits {
        RealBits::from_f64(careful_sum(self.lengths().take(count as usize).map(lg_length)))
    }
}

impl CaseSums for &Parts {
    fn count(&self) -> u64 {
        PrefixSums::count(self)
    }

    fn length(&self, case: u64) -> Length {
        PrefixSums::length(self, case)
    }

    fn total(&self) -> RealBits {
        RealBits::from_f64((self.strings_before(u64::MAX) as f64).log2())
    }

    fn share_before(&self, case: u64) -> u64 {
        ((self.strings_before(case) << 64) / self.strings_before(u64::MAX)) as u64
    }
}

/// 2^(`exponent` − κ), the form of every bound.
pub fn grains(exponent: i32, kappa: Kappa) -> f64 {
    2f64.powi(exponent - kappa.get() as i32)
}

fn concat_two(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let parts = Parts::new(shape, 0, kappa)?;
    Outcome::worst(parts.strings.windows(2).enumerate().map(|(index, two)| {
        let pair = Pair::new(two[0].length(), two[1].length(), kappa)?;
        let whole = pair.encode(&two[0], &two[1])?;
        let (left, right) = pair.decode(whole.as_bits(), whole.view());
        parts.check(index, &whole, Some(left))?;
        parts.check(index + 1, &whole, Some(right))?;
        let sum = lg_length(two[0].length()) + lg_length(two[1].length());
        Ok(Outcome::of_size(lg_length(whole.length()), sum, grains(2, kappa)))
    }))
}

fn concat(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let parts = Parts::new(shape, 0, kappa)?;
    let table = ConcatTable::new(parts.lengths(), kappa)?;
    let whole = table.encode(&parts.strings)?;
    parts.concatenated(&whole, grains(4, kappa), |index| {
        table.decode(whole.as_bits(), whole.view(), index)
    })
}

fn concat_approx(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let parts = Parts::new(shape, kappa.get(), kappa)?;
    let concat = Concat::new(&parts, kappa)?;
    let whole = concat.encode(&parts.strings)?;
    parts.concatenated(&whole, grains(4, kappa), |index| {
        concat.decode(whole.as_bits(), whole.view(), index)
    })
}

fn fuse(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let parts = Parts::new(shape, 0, kappa)?;
    let table = FusionTable::new(parts.lengths(), kappa)?;
    parts.fused(grains(2, kappa), |case, string| {
        let whole = table.encode(case, string)?;
        let decoded = table.decode(whole.as_bits(), whole.view());
        Ok((whole, decoded))
    })
}

fn fuse_approx(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let parts = Parts::new(shape, 0, kappa)?;
    let fusion = Fusion::new(&parts, kappa)?;
    parts.fused(grains(4, kappa), |case, string| {
        let whole = fusion.encode(case, string)?;
        let decoded = fusion.decode(whole.as_bits(), whole.view());
        Ok((whole, decoded))
    })
}

/// Random values, with a stretch of zeros and a stretch of the largest value.
fn array(base: u128, precision: Precision) -> Result<Outcome> {
    const LEN: u64 = 300_001;
    let (mut rng, largest) = (generator(1), (base - 1) as u64);
    let value =
        |index: u64| [0, largest, rng.random_range(0..=largest)][(index / 1000).min(2) as usize];
    let values: Vec<u64> = (0..LEN).map(value).collect();
    let (array, mut out) = (BaseArray::new(LEN, base, precision)?, BitVec::new());
    array.encode(values.iter().copied(), &mut out)?;
    for (index, &value) in (0..).zip(&values) {
        expect("get", index, array.get(out.as_bits(), BitPos(0), index), value)?;
    }
    let claimed = if precision == Precision::Tight { 3.001 } else { 0.005 * LEN as f64 + 64.0 };
    Ok(Outcome::of_size(out.len() as f64, LEN as f64 * (base as f64).log2(), claimed))
}

/// A proposition's check, for a shape of instance and a κ.
pub type Check = fn(&str, Kappa) -> Result<Outcome>;

/// The rows of each proposition.
pub fn proposition_rows(report: &mut Report, checks: &[(&str, Check)]) {
    for (statement, check) in checks {
        for (kappa, shape) in
            [(1, "uniform"), (0, "clustered"), (0, "adversarial"), (1, "adversarial")]
        {
            let kappa = KAPPAS[kappa];
            report.row(statement, &format!("{shape}, κ={}", kappa.get()), || check(shape, kappa));
        }
    }
}

pub fn rows(report: &mut Report) {
    let checks: [(_, Check); 5] = [
        ("prop_concat_two", concat_two),
        ("prop_concat", concat),
        ("prop_concat_approx", concat_approx),
        ("prop_fuse", fuse),
        ("prop_fuse_approx", fuse_approx),
    ];
    proposition_rows(report, &checks);
    for (name, precision) in [("fast", Precision::Fast), ("tight", Precision::Tight)] {
        for base in [3, 1000, (1 << 32) + 1, (1 << 64) - 1] {
            report.row("lem_change_base", &format!("{name}, σ={}", short(base)), || {
                array(base, precision)
            });
        }
    }
}
