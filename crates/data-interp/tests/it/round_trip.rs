//! `lem_subset_interpret`: the capacity, and that every string comes back.

use crate::strings::{Sample, rng};
use data_interp::{Interpretation, Rank, RankOracle};
use num_bigint::BigUint;
use rand::RngExt;
use spillover::DoubleLength;
use std::collections::HashSet;

const SHAPES: [(u64, u64); 14] = [
    (0, 0),
    (9, 9),
    (52, 5),
    (123, 61),
    (124, 62),
    (1000, 990),
    (1001, 500),
    (5000, 4900),
    (65_536, 1024),
    ((1 << 33) - 77_000, 1024),
    (u64::MAX, 1),
    (u64::MAX, 2),
    (u64::MAX, 3),
    (u64::MAX, 300),
];

fn round_trip(subsets: &Interpretation, string: &Sample, (elements, members): (u64, u64)) {
    let subset = subsets.interpret(string.view()).unwrap();
    assert_eq!(subset.len() as u64, members);
    assert!(subset.is_sorted_by(|a, b| a < b) && subset.iter().all(|&x| x < elements));
    string.assert_equals(&subsets.string(subset.as_slice(), string.length));
}

#[test]
fn capacity_is_within_the_stated_slack_of_the_binomial() {
    for (elements, members) in SHAPES {
        let few = members.min(elements - members);
        let exact = (0..few).fold(BigUint::from(1u8), |c, i| c * (elements - i) / (i + 1));
        let capacity = Interpretation::new(elements, members).unwrap().capacity();
        let held = BigUint::from(capacity.spill_range) << capacity.bits;
        assert!(held <= exact);
        let share = u64::try_from((held << 52u32) / exact).unwrap() as f64 / (1u64 << 52) as f64;
        let slack = 5.0 * few as f64 * (elements.max(1) as f64).log2().ceil() / (1 << 29) as f64;
        assert!(-share.log2() <= slack + 1e-10, "{members} of {elements}");
    }
}

#[test]
fn full_strings_come_back() {
    let rng = &mut rng(1);
    for shape in SHAPES {
        let subsets = Interpretation::new(shape.0, shape.1).unwrap();
        for _ in 0..20 {
            round_trip(&subsets, &Sample::filling(&subsets, rng), shape);
        }
    }
}

#[test]
fn the_first_and_the_last_string_come_back() {
    for shape in SHAPES {
        let subsets = Interpretation::new(shape.0, shape.1).unwrap();
        let mut string = Sample::filling(&subsets, &mut rng(2));
        (string.head, string.tail) = (string.length.head_range - 1, string.length.tail_range - 1);
        string.bytes.fill(0xff);
        round_trip(&subsets, &string, shape);
        (string.head, string.tail) = (0, 0);
        string.bytes.fill(0);
        round_trip(&subsets, &string, shape);
    }
}

#[test]
fn random_shapes_and_strings_of_any_shorter_length_come_back() {
    let rng = &mut rng(3);
    for round in 0..1500 {
        let elements = rng.random_range(200..=u64::MAX >> (round % 56));
        let members = rng.random_range(0..=elements.min(400));
        let subsets = Interpretation::new(elements, members).unwrap();
        let full = Sample::filling(&subsets, rng);
        round_trip(&subsets, &full, (elements, members));
        let bits = rng.random_range(0..=full.length.bits);
        let short = Sample::random(DoubleLength { bits, ..full.length }, rng);
        round_trip(&subsets, &short, (elements, members));
    }
}

#[test]
fn every_string_of_a_small_capacity_has_its_own_subset() {
    let subsets = Interpretation::new(14, 9).unwrap();
    let mut string = Sample::filling(&subsets, &mut rng(4));
    let all: HashSet<Vec<u64>> = (0..string.length.head_range)
        .map(|head| {
            string.head = head;
            subsets.interpret(string.view()).unwrap()
        })
        .collect();
    assert_eq!(all.len(), 2002);
}

struct Scattered {
    positions: Vec<u64>,
    members: Vec<u64>,
}

impl RankOracle for Scattered {
    fn rank(&self, position: u64) -> Rank {
        let elements = self.positions.partition_point(|&at| at < position) as u64;
        Rank { position, ..self.members.rank(elements) }
    }
}

#[test]
fn scattered_elements_work_however_lopsided_the_cuts() {
    let rng = &mut rng(5);
    let uniform = (0..20_000).map(|i| i << 25 | rng.random_range(0..1 << 25)).collect();
    let one_run = (12_345_678..12_348_678).collect();
    // Every cut on the way to the run peels off a single element.
    let staircase = (0..3000).chain((12..40).map(|level| 1 << level)).collect();
    for positions in [uniform, one_run, staircase] {
        let mut oracle = Scattered { positions, members: Vec::new() };
        for members in [30, 400, 2900] {
            let elements = oracle.positions.len() as u64;
            let subsets = Interpretation::scattered(1 << 40, elements, members).unwrap();
            let string = Sample::filling(&subsets, rng);
            oracle.members =
                subsets.interpret_scattered(string.view(), |at| oracle.rank(at).elements).unwrap();
            assert_eq!(oracle.members.len() as u64, members);
            string.assert_equals(&subsets.string(&oracle, string.length));
        }
    }
}

#[test]
fn a_random_string_chooses_every_element_equally_often() {
    let (rng, rounds) = (&mut rng(6), 4000);
    let subsets = Interpretation::new(600, 60).unwrap();
    let mut chosen = [0u32; 600];
    for _ in 0..rounds {
        for member in subsets.interpret(Sample::filling(&subsets, rng).view()).unwrap() {
            chosen[member as usize] += 1;
        }
    }
    // Each count has mean 400 and deviation 19.
    assert!(chosen.iter().all(|count| count.abs_diff(400) < 85), "{chosen:?}");
}
