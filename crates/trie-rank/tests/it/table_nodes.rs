use crate::oracle::check;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, BitVec, Bits, Spill, View};
use std::collections::BTreeSet;
use trie_rank::{EncodeError, Node, Side, TableNode, Tree};

fn nodes(log_size: u32) -> impl Iterator<Item = TableNode> {
    (0..).map_while(move |keys| TableNode::new(log_size, keys))
}

#[test]
fn every_subset_of_16_and_a_spread_of_them_over_32() {
    for bitmap in 0..1u32 << 16 {
        let keys: Vec<u64> = (0..16).filter(|key| bitmap >> key & 1 == 1).collect();
        check(TableNode::new(4, keys.len() as u64).unwrap(), &keys, []);
        let spread: Vec<u64> = keys.iter().map(|key| key * 2 + u64::from(bitmap & 1)).collect();
        check(TableNode::new(5, keys.len() as u64).unwrap(), &spread, []);
    }
}

#[test]
fn every_pair_of_a_small_interval() {
    for log_size in [5, 9] {
        for high in 0..1 << log_size {
            (0..high).for_each(|low| check(TableNode::new(log_size, 2).unwrap(), &[low, high], []));
        }
    }
}

#[test]
fn uniform_and_crowded_keys_at_every_size() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for log_size in 4..=64 {
        let large = |keys| (log_size <= 17 || log_size == 64) && keys == 511 >> (log_size % 3);
        let tried = |keys| keys < 8 || keys == 16 || keys == 40 || large(keys);
        for node in nodes(log_size).filter(|node| tried(node.keys())) {
            let narrowest = node.keys().next_power_of_two().ilog2();
            for spread in [log_size, narrowest, rng.random_range(narrowest..=log_size)] {
                let mask = spillover::low_mask(spread);
                let first = rng.next_u64() & node.last() & !mask;
                let mut keys = BTreeSet::new();
                while (keys.len() as u64) < node.keys() {
                    keys.insert(first | rng.next_u64() & mask);
                }
                check(node, &Vec::from_iter(keys), [rng.next_u64() & node.last()]);
            }
        }
    }
}

/// The encoder trusts the tables, so this is the proof that every case fits.
#[test]
fn the_cases_of_every_row_are_disjoint_and_within_the_range() {
    for node in (5..=17).flat_map(nodes).filter(|node| !node.is_leaf()) {
        let mut next = 0;
        for case in (0..=node.keys()).filter_map(|left_keys| node.case_of_count(left_keys)) {
            assert_eq!(case.join.first_spill, Spill(next));
            assert_eq!(
                case.join.gap + case.left.length().bits + case.right.length().bits,
                node.length().bits
            );
            next += case.join.spill_values(case.left.length().spill_range);
            if node.keys() < 100 || node.keys() % 32 == 31 {
                assert_eq!(node.case_of_spill(case.join.first_spill).left, case.left);
                assert_eq!(node.case_of_spill(Spill(next - 1)).left, case.left);
            }
        }
        assert!(next <= node.length().spill_range && node.length().spill_range < 1 << 15);
    }
}

#[test]
fn lengths_keep_the_stated_bound() {
    for log_size in 4..=64 {
        let size = 2f64.powi(log_size as i32);
        let mut optimum = 0.0;
        for node in nodes(log_size) {
            let keys = node.keys() as f64;
            let length = node.length().bits as f64 + (node.length().spill_range as f64).log2();
            let shared_rows = if log_size >= 15 { 0.73 * keys / size } else { 0.0 };
            assert!(length >= optimum - 1e-9, "{node:?}");
            assert!(
                length <= optimum + keys * (0.001 + shared_rows) + 1e-9,
                "{node:?}: {length} for {optimum}"
            );
            optimum += ((size - keys) / (keys + 1.0)).log2();
        }
    }
}

#[test]
fn wrong_keys_are_refused() {
    let node = TableNode::new(8, 3).unwrap();
    for keys in [&[11, 12][..], &[11, 13, 12], &[11, 11, 12], &[11, 12, 266], &[9, 11, 12]] {
        assert_eq!(
            Tree::write(node, keys, 10, &mut BitVec::new()),
            Err(EncodeError::BadKeys { expected: 3 })
        );
    }
}

#[test]
fn garbage_still_gives_as_many_keys_as_the_node_has() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    for _ in 0..500 {
        let bytes: Vec<u8> = (0..rng.random_range(0..300)).map(|_| rng.random()).collect();
        let Some(node) = TableNode::new(
            rng.random_range(4..=64),
            rng.random_range(0..512) >> rng.random_range(0..6),
        ) else {
            continue;
        };
        let spill = Spill(rng.next_u64() >> rng.random_range(0..64));
        let tree = Tree::new(
            node,
            Bits::new(&bytes),
            View { start: BitPos(rng.random_range(0..99)), spill },
        );
        let mut count = 0;
        tree.visit(0, &mut |_| count += 1);
        assert_eq!(count, node.keys());
        assert!(tree.probe(rng.next_u64() & node.last()).rank <= node.keys() + 16);
        assert_eq!(tree.select(Side::Keys, 0).is_some(), node.keys() > 0);
    }
}

#[test]
fn sums_of_lengths_match_the_nodes() {
    for log_size in [4, 9, 14, 15, 16, 64] {
        for node in nodes(log_size) {
            let base = node.keys().saturating_sub(100);
            let extra = node.keys() - base;
            let bits = |keys| TableNode::new(log_size, keys).unwrap().length().whole_bits();
            let sum = TableNode::sum_lengths(log_size, base, 3, [extra, 0, extra, 0, 0]);
            assert_eq!(sum, (2 * node.keys() + base, 2 * bits(node.keys()) + bits(base)));
        }
    }
}
