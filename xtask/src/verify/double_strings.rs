//! Double-ended strings: division, extraction, and their interpretation as subsets.

use super::instances::short;
use super::report::{Outcome, Report};
use super::strings::{grains, proposition_rows};
use super::truth::{expect, lg_length, lg_subsets, sample};
use anyhow::{Context, Result, ensure};
use benches::inputs::generator;
use data_interp::{Interpretation, Rank, RankOracle};
use rand::{Rng, RngExt};
use spillover::{
    BitPos, Bits, Division, DoubleEnded, DoubleLength, DoubleView, ExtractionTable, Kappa, Length,
};
use std::cell::Cell;

/// What rounding a capacity up to a [`Length`] of 45 bits adds to a claim, with room for `f64`.
const ROUNDING: f64 = 1e-12;

/// The contents of a string: random, all zeros when clustered, and the last one when adversarial.
struct Contents {
    length: DoubleLength,
    ends: [u64; 2],
    bytes: Vec<u8>,
}

impl Contents {
    fn new(shape: &str, length: DoubleLength, rng: &mut impl Rng) -> Self {
        let mut below = |range: u64| match shape {
            "uniform" => rng.random_range(0..range),
            "clustered" => 0,
            _ => range - 1,
        };
        let ends = [length.head_range, length.tail_range].map(&mut below);
        Self {
            length,
            ends,
            bytes: (0..length.bits.div_ceil(8)).map(|_| below(256) as u8).collect(),
        }
    }

    fn of_random_length(shape: &str, kappa: Kappa, rng: &mut impl Rng) -> Self {
        let [head_range, tail_range] =
            [(); 2].map(|()| rng.random_range(1 << kappa.get()..2 << kappa.get()));
        Self::new(
            shape,
            DoubleLength { head_range, bits: rng.random_range(100..300), tail_range },
            rng,
        )
    }

    fn view(&self) -> DoubleView<'_> {
        let [head, tail] = self.ends;
        DoubleView {
            length: self.length,
            head,
            bits: Bits::new(&self.bytes),
            start: BitPos(0),
            tail,
        }
    }

    /// Compares both ends and about 40 bytes, and returns how many reads that took.
    fn check(&self, found: &impl DoubleEnded) -> Result<u64> {
        expect("ends", (), [found.head(), found.tail()], self.ends)?;
        sample(self.bytes.len(), 40).try_fold(2, |reads, index| {
            let width = (self.length.bits - 8 * index as u64).min(8) as u32;
            let byte = u64::from(self.bytes[index]) % (1 << width);
            expect("read", 8 * index, found.read(8 * index as u64, width), byte).map(|()| reads + 1)
        })
    }
}

fn lg_double(length: DoubleLength) -> f64 {
    length.bits as f64 + (length.head_range as f64 * length.tail_range as f64).log2()
}

fn capacity(size: f64) -> Length {
    let bits = (size as u64).saturating_sub(45);
    Length { bits, spill_range: (size - bits as f64).exp2().ceil() as u64 }
}

/// The parts get no more room than the proposition asks for.
fn divide(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let rng = &mut generator(1);
    Outcome::worst((0..300).map(|_| {
        let contents = Contents::of_random_length(shape, kappa, rng);
        let (size, claimed) = (lg_double(contents.length), grains(2, kappa) + ROUNDING);
        let left_size = rng.random_range(46.0..size - 46.0);
        let rooms = [left_size, size - left_size + claimed - ROUNDING / 2.0].map(capacity);
        let division =
            Division::new(contents.length, rooms[0], rooms[1], kappa).context("no division")?;
        let (left, right) = division.divide(contents.view());
        let parts = [left.length, right.length].map(lg_double);
        ensure!(
            parts.iter().zip(rooms).all(|(part, room)| *part <= lg_length(room) + ROUNDING),
            "a part overflows"
        );
        contents.check(&division.rejoin(left, right))?;
        Ok(Outcome::of_size(parts[0] + parts[1], size, claimed))
    }))
}

/// The cases get no more room than the proposition asks for.
fn extract(shape: &str, kappa: Kappa) -> Result<Outcome> {
    let rng = &mut generator(2);
    Outcome::worst((0..300).map(|_| {
        let contents = Contents::of_random_length(shape, kappa, rng);
        let weights = Vec::from_iter((0..20).map(|_| rng.random_range(-12.0..0f64).exp2()));
        let (size, claimed) = (lg_double(contents.length), 20.0 * grains(2, kappa) + ROUNDING);
        let total = size + claimed - ROUNDING / 2.0 - weights.iter().sum::<f64>().log2();
        let rooms = Vec::from_iter(weights.iter().map(|weight| capacity(total + weight.log2())));
        let table = ExtractionTable::new(contents.length, rooms.iter().copied(), kappa)
            .context("no extraction")?;
        let (case, rest) = table.extract(contents.view()).context("no case")?;
        ensure!(
            lg_double(rest.length) <= lg_length(rooms[case as usize]) + ROUNDING,
            "a case overflows"
        );
        contents.check(&table.case(case).context("no case")?.restore(rest))?;
        // The loss is the room that is needed beyond the string's own size.
        let shares =
            (0..20).filter_map(|case| Some((lg_double(table.case(case)?.rest()) - size).exp2()));
        Ok(Outcome::of_size(size + shares.sum::<f64>().log2(), size, claimed))
    }))
}

struct CountingOracle<'a> {
    members: &'a [u64],
    calls: Cell<u64>,
}

impl RankOracle for CountingOracle<'_> {
    fn rank(&self, position: u64) -> Rank {
        self.calls.set(self.calls.get() + 1);
        self.members.rank(position)
    }
}

/// The string is as long as the subsets can hold. Its loss is how far that falls short of them.
fn interpret(shape: &str, elements: u64, members: u64) -> Result<Outcome> {
    let subsets = Interpretation::new(elements, members)?;
    let (room, kappa) = (subsets.capacity(), Interpretation::KAPPA.get());
    let moved = room.spill_range.ilog2() - kappa;
    let bits = room.bits + u64::from(moved) - u64::from(kappa);
    let length =
        DoubleLength { head_range: room.spill_range >> moved, bits, tail_range: 1 << kappa };
    let contents = Contents::new(shape, length, &mut generator(3));
    let subset = subsets.interpret(contents.view())?;
    let is_subset = subset.is_sorted_by(|a, b| a < b) && subset.last() < Some(&elements);
    ensure!(is_subset && subset.len() as u64 == members, "the members are no subset of that size");

    let oracle = CountingOracle { members: &subset, calls: Cell::new(0) };
    let reads = contents.check(&subsets.string(&oracle, length))?;
    let (calls, levels) = (oracle.calls.get() / reads, u64::from((elements - 1).ilog2() + 1));
    ensure!(calls <= levels * levels, "a read takes {calls} rank queries, more than lg² V");
    let optimum = lg_subsets(elements.into(), members as usize);
    let slack = (5 * members.min(elements - members) * levels) as f64 * 2f64.powi(-29);
    // The capacity is that very bound, so rounding the head's range down and the optimum count too.
    let claimed = slack + grains(1, Interpretation::KAPPA) + optimum * 2f64.powi(-48);
    let note = format!("{calls} rank queries a read");
    Ok(Outcome { optimum, claimed, measured: optimum - lg_double(length), note })
}

pub fn rows(report: &mut Report) {
    proposition_rows(report, &[("prop_divide", divide), ("prop_sep", extract)]);
    for (shape, elements, members) in [
        ("uniform", (1 << 40) + 1, 1000),
        ("uniform", (1 << 40) + 1, 100_000),
        ("uniform", 10_000, 6000),
        ("clustered", 1 << 32, 10_000),
        ("adversarial", 1 << 32, 10_000),
    ] {
        let instance = format!("{shape} m={}, V={}", short(members.into()), short(elements.into()));
        report.row("lem_subset_interpret", &instance, || interpret(shape, elements, members));
    }
}
