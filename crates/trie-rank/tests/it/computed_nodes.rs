use crate::oracle::check;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, BitVec, Bits, Length, Radix, Spill, View, WideRadix};
use std::collections::BTreeSet;
use trie_rank::{ComputedNode, Node, Probe, Probes, Side, Tree, in_sorted_batches};

fn check_keys(last: u64, keys: &[u64]) {
    check(ComputedNode::new(last, keys.len() as u64).unwrap(), keys, [last / 2, last / 3]);
}

fn complement(last: u64, keys: &[u64]) -> Vec<u64> {
    (0..=last).filter(|x| keys.binary_search(x).is_err()).collect()
}

fn random_keys(rng: &mut impl Rng, first: u64, last: u64, count: usize) -> Vec<u64> {
    let mut keys = BTreeSet::new();
    while keys.len() < count {
        keys.insert(rng.random_range(first..=last));
    }
    Vec::from_iter(keys)
}

/// An interval of any magnitude: a power of two, just beside one, or anything.
fn random_last(rng: &mut impl Rng) -> u64 {
    let power_less_one = u64::MAX >> rng.random_range(0..60);
    match rng.random_range(0..4) {
        0 => power_less_one,
        1 => power_less_one - rng.random_range(1..9),
        2 => power_less_one.saturating_add(rng.next_u64() >> rng.random_range(40..64)),
        _ => rng.next_u64() & power_less_one,
    }
}

/// A node with up to 2^`most_log_few` keys or non-keys.
fn random_node(rng: &mut impl Rng, most_log_few: u32) -> ComputedNode {
    let last = random_last(rng);
    let few = rng.next_u64() >> rng.random_range(64 - most_log_few..64);
    let few = if few > last / 2 { few % (last / 2 + 1) } else { few };
    let keys = if rng.random() { few } else { (last - few).saturating_add(1) };
    ComputedNode::new(last, keys).unwrap()
}

fn lg_length(length: Length) -> f64 {
    length.bits as f64 + (length.spill_range as f64).log2()
}

#[test]
fn every_subset_of_small_intervals() {
    for last in (0..12).chain([16]) {
        for bitmap in 0..2u32 << last {
            check_keys(last, &Vec::from_iter((0..=last).filter(|key| bitmap >> key & 1 == 1)));
        }
    }
}

#[test]
fn every_size_and_count_to_100() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for last in 0..100 {
        for count in 0..=last as usize / 2 + 1 {
            let keys = random_keys(&mut rng, 0, last, count);
            check_keys(last, &keys);
            check_keys(last, &complement(last, &keys));
        }
    }
}

#[test]
fn uniform_and_clustered_keys_in_any_interval() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..200 {
        let last = random_last(&mut rng);
        let count = (rng.random_range(0..2000) >> rng.random_range(0..10)).min(last / 2);
        let spread = (last >> rng.random_range(0..64)).max(2 * count);
        for (first, end) in [(0, last), (last - spread, last)] {
            let keys = random_keys(&mut rng, first, end, count as usize);
            check_keys(last, &keys);
            if last < 5000 {
                check_keys(last, &complement(last, &keys));
            }
        }
    }
    check_keys(u64::MAX, &[0, u64::MAX - 1, u64::MAX]);
    check_keys(u64::MAX - 1, &Vec::from_iter(1 << 40..(1 << 40) + 3000));
    check_keys(20_000, &random_keys(&mut rng, 0, 20_000, 10_000));
}

/// Checks that the cases exist, which means that they fit, that they are disjoint, and that their
/// spills lead back to them.
fn check_cases(node: ComputedNode, cases: impl IntoIterator<Item = u64>) {
    let mut owned = BTreeSet::new();
    for left_keys in cases {
        let case = node.case_of_count(left_keys).unwrap_or_else(|| panic!("{node:?} {left_keys}"));
        let first = case.join.first_spill.0;
        let end = first + case.join.spill_values(case.left.length().spill_range);
        for spill in [first, end - 1] {
            let found = node.case_of_spill(Spill(spill));
            assert_eq!((found.left, found.right, found.join), (case.left, case.right, case.join));
        }
        assert_eq!(Some(case.left), ComputedNode::new(node.left_size() - 1, left_keys));
        owned.insert((first, end));
    }
    assert!(owned.iter().is_sorted_by(|a, b| a.1 <= b.0), "{node:?}");
}

/// The cases at both ends, and about `samples` cases within 10 standard deviations of the mean.
fn sample_cases(node: ComputedNode, samples: u64) -> impl Iterator<Item = u64> {
    let (left, keys) = (node.left_size(), node.keys());
    let (fewest, most) = (keys.saturating_sub(node.last() - left + 1), keys.min(left));
    let size = u128::from(node.last()) + 1;
    let mean = (u128::from(keys) * u128::from(left) / size) as u64;
    let few = u128::from(keys).min(size - u128::from(keys));
    let reach = 10 * ((few * (size - u128::from(left)) / size).isqrt() as u64 + 2);
    let near = mean.saturating_sub(reach).max(fewest)..=mean.saturating_add(reach).min(most);
    near.step_by((2 * reach).div_ceil(samples) as usize).chain([fewest, most])
}

#[test]
fn the_cases_of_random_nodes_fit() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for most_log_few in [6, 14, 44] {
        for _ in 0..2500 {
            let node = random_node(&mut rng, most_log_few);
            if !node.is_leaf() {
                check_cases(node, sample_cases(node, 40));
            }
        }
    }
}

#[test]
fn every_case_fits_around_the_end_of_the_table() {
    for log_size in [5, 6, 9, 10, 11, 12, 13, 16, 17, 18, 32, 46, 47, 48, 49, 64] {
        let last = spillover::low_mask(log_size);
        let counts = (3..64).chain([255, 256, 510, 511, 512, 513, 700, 768, 1023, 1024, 1100]);
        for keys in counts.filter(|&keys| keys <= last / 2 + 1) {
            check_cases(ComputedNode::new(last, keys).unwrap(), 0..=keys);
        }
    }
}

#[test]
fn lengths_keep_the_stated_bound() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    for _ in 0..60 {
        let last = random_last(&mut rng);
        let mut subsets = BigUint::from(1u8);
        for keys in 0..=(last / 2).min(1500) {
            let dropped = subsets.bits().saturating_sub(64);
            let optimum = (&subsets >> dropped).to_f64().unwrap().log2() + dropped as f64;
            let excess = lg_length(ComputedNode::new(last, keys).unwrap().length()) - optimum;
            let slack = keys as f64 * 97.0 * 2f64.powi(-31) + 0.008;
            assert!((-1e-10..slack).contains(&excess), "{keys} in 0..={last}: {excess}");
            subsets = subsets * (u128::from(last - keys) + 1) / (keys + 1);
        }
    }
    let billion = ComputedNode::new(u64::MAX - 1, 1_000_000_000).unwrap().length();
    assert!(lg_length(billion) < binom_approx::lg_binomial(u64::MAX.into(), 1_000_000_000) + 46.0);
}

#[test]
fn impossible_nodes_are_refused() {
    assert_eq!(ComputedNode::new(9, 11), None);
    assert_eq!(ComputedNode::new(u64::MAX, 1 << 50), None);
    assert_eq!(ComputedNode::new(u64::MAX - 1, u64::MAX).unwrap().length(), Length::EMPTY);
    assert!(ComputedNode::new(999, 40).unwrap().case_of_count(41).is_none());
}

#[test]
fn a_nearly_full_interval_of_any_size_answers_at_once() {
    let (holes, mut out) = ([7, 1 << 40, (1 << 50) + 1], BitVec::new());
    let last = (1 << 60) + 12_345;
    Tree::write(ComputedNode::new(last, 3).unwrap(), &holes, 0, &mut out).unwrap();
    let full = ComputedNode::new(last, last - 2).unwrap();
    assert_eq!(full.length().whole_bits(), out.len());
    let tree = Tree::open(full, out.as_bits(), BitPos(0));
    for index in [0, 1 << 59, last - 3] {
        let key = tree.select(Side::Keys, index).unwrap();
        assert!(tree.probe(key).found && tree.probe(key).rank == index);
    }
    assert!((0..3).all(|index| !tree.probe(tree.select(Side::NonKeys, index).unwrap()).found));
}

#[test]
fn garbage_still_gives_as_many_keys_as_the_node_has() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    for round in 0..6000 {
        let bytes: Vec<u8> = (0..rng.random_range(0..300)).map(|_| rng.random()).collect();
        let node = random_node(&mut rng, [5, 11, 44][round % 3]);
        let spill = Spill(rng.next_u64() >> rng.random_range(0..64));
        let tree = Tree::new(node, Bits::new(&bytes), View { start: BitPos(3), spill });
        if node.keys() < 2000 {
            let mut count = 0;
            tree.visit(0, &mut |_| count += 1);
            assert_eq!(count, node.keys());
        }
        tree.probe(rng.random_range(0..=node.last()));
        assert_eq!(tree.select(Side::Keys, node.keys() / 2).is_some(), node.keys() > 0);
        assert_eq!(tree.select(Side::NonKeys, 0).is_some(), node.keys() <= node.last());
    }
}

#[test]
fn a_batch_gives_the_answers_of_single_queries_even_in_garbage() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(11);
    for round in 0..30 {
        let last = random_last(rng).max(40_000);
        let count = 20_000 >> (round % 5 * 3);
        let keys = match round % 3 {
            0 if last < 1 << 20 => complement(last, &random_keys(rng, 0, last, count)),
            1 => random_keys(rng, last - 30_000, last, count),
            _ => random_keys(rng, 0, last, count),
        };
        let (node, mut out) = (ComputedNode::new(last, keys.len() as u64).unwrap(), BitVec::new());
        Tree::write(node, &keys, 0, &mut out).unwrap();
        let mut bytes = out.into_bytes();
        if round % 4 == 3 {
            rng.fill_bytes(&mut bytes);
        }
        let tree = Tree::open(node, Bits::new(&bytes), BitPos(0));
        let draw = |index| match index % 2 {
            0 => keys[rng.random_range(0..keys.len())],
            _ => rng.random_range(0..=last),
        };
        let queries = Vec::from_iter((0..5000 >> (round % 7)).map(draw));
        let mut answers = vec![Probe::default(); queries.len()];
        in_sorted_batches(
            &queries,
            &mut answers,
            |x| x,
            |queries, answers| {
                let mut probes = Probes::new(Bits::new(&bytes), answers);
                probes.ask(&tree, 0, queries);
                probes.finish();
            },
        );
        assert!(queries.iter().map(|&x| tree.probe(x)).eq(answers), "{node:?}");
    }
}

#[test]
fn wide_division_is_exact() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    for _ in 0..100_000 {
        let mut number = || {
            ((1 << 49) - (rng.next_u64() >> rng.random_range(15..64)))
                >> (rng.random_range(0..2) * 30)
        };
        let (range, quotient) = (number().max(1), number());
        for remainder in [0, range / 2, range - 1] {
            let combined = u128::from(quotient) * u128::from(range) + u128::from(remainder);
            assert_eq!(WideRadix(range).div_rem(combined), (quotient, remainder));
        }
    }
}

/// Files are laid out by these bits. If this fails, the change breaks every such file.
#[test]
fn golden_encodings() {
    let shapes = [
        (40, 20),
        (999, 990),
        (1 << 20, 700),
        ((1 << 32) - 1, 5000),
        (3 << 61, 40_000),
        (99_999, 45_000),
    ];
    let digests = shapes.map(|(last, count): (u64, u64)| {
        let cell = |index| (u128::from(last) * u128::from(index) / u128::from(count)) as u64;
        let keys = Vec::from_iter((0..count).map(|i| cell(i) + i.pow(3) % (cell(i + 1) - cell(i))));
        let mut out = BitVec::new();
        Tree::write(ComputedNode::new(last, count).unwrap(), &keys, 0, &mut out).unwrap();
        let mix = |state: u32, byte: u8| (state ^ u32::from(byte)).wrapping_mul(16_777_619);
        (out.len(), out.into_bytes().into_iter().fold(1, mix))
    });
    assert_eq!(
        digests,
        [
            (38, 42756026),
            (78, 2034616671),
            (8388, 771302961),
            (105768, 1016670156),
            (1949589, 1154952783),
            (99269, 3835296529)
        ]
    );
}
