//! The blocked layout's bounds, and that each form is used where it should be.

use crate::inputs::{random, sorted, uniform};
use crate::oracle::{build, check, check_at, check_size};
use rand::RngExt;
use two_sided_hash::raw::{Side, with_plain_bits};
use two_sided_hash::{Layout::Blocked, Set};

#[test]
fn uniform_keys_waste_under_a_twentieth_of_a_bit() {
    let count = 1_000_000;
    for (universe, forms) in [
        (1_100_000, &["buckets", "complement"][..]),
        (2_000_000, &["plain"]),
        (10_000_000, &["buckets"]),
        (1 << 32, &["buckets"]),
        (1 << 64, &["buckets"]),
    ] {
        let set = build(Blocked, universe, &uniform(&mut random(1), count, universe));
        check_size(&set, 0.05);
        assert_eq!(set.encodings().unwrap(), forms);
    }
}

/// The waste depends on where the density falls between two powers of two, and on the last group.
#[test]
fn the_bound_holds_at_every_density_and_size() {
    let mut rng = random(2);
    for percent in (1..100).step_by(2) {
        check_size(&build(Blocked, 200_003, &uniform(&mut rng, percent * 2000, 200_003)), 0.05);
    }
    for step in 0..90 {
        let (count, universe) = (1.15f64.powi(step) as u64, (1 << rng.random_range(24..64)) + 1);
        check_size(&build(Blocked, universe, &uniform(&mut rng, count, universe)), 0.05);
    }
}

/// Inputs that make every group pay for wide counts or for pieces while saving as little as they can.
#[test]
fn inputs_made_to_hurt_keep_the_bound() {
    let mut rng = random(3);
    for (log_cell, mean) in [(8, 61), (12, 61), (30, 61), (52, 61), (12, 110), (50, 110)] {
        for odd_cell in [0, mean + 33, mean + 65, mean + 130, 380, 512, 900] {
            let mut keys = Vec::new();
            for cell in 0..1024 {
                let count = if cell % 32 == 5 { odd_cell } else { mean };
                keys.extend(
                    uniform(&mut rng, count, 1 << log_cell)
                        .into_iter()
                        .map(|key| cell << log_cell | key),
                );
            }
            check(&build(Blocked, 1024 << log_cell, &keys), &keys, 20);
        }
    }
}

#[test]
fn clusters_within_clusters_stop_nesting() {
    let mut rng = random(4);
    let keys = sorted((13..=64).flat_map(|log_size| uniform(&mut rng, 3000, 1 << log_size)));
    check(&build(Blocked, 1 << 64, &keys), &keys, 300);
    // At each level most keys crowd into one group of the level above, too few to be seen from there.
    let keys = sorted(
        (0..8).flat_map(|level| uniform(&mut rng, 5000 << (8 - level) >> 3, 1 << (64 - 6 * level))),
    );
    check(&build(Blocked, 1 << 64, &keys), &keys, 300);
}

#[test]
fn runs_clusters_and_empty_stretches_cost_next_to_nothing() {
    let one_run = build(Blocked, 1 << 50, &Vec::from_iter(777..3_000_000));
    assert!(one_run.stats().bits < 400 && one_run.encodings().unwrap().contains(&"runs"));

    let cluster = uniform(&mut random(5), 50_000, 1 << 20);
    let far_apart: Vec<u64> = [0, 1 << 40, 1 << 63]
        .iter()
        .flat_map(|first| cluster.iter().map(move |key| first + key))
        .collect();
    let set = build(Blocked, 1 << 64, &far_apart);
    assert!(set.stats().bits < 3 * build(Blocked, 1 << 20, &cluster).stats().bits + 600);
    assert!(set.encodings().unwrap().contains(&"pieces"));
}

#[test]
fn larger_cells_waste_less() {
    let keys = uniform(&mut random(6), 500_000, 1 << 31);
    let sets = [8, 30, 60, 200].map(|cell_keys| {
        Set::builder().universe(1 << 31).cell_keys(cell_keys).build_sorted(&keys).unwrap()
    });
    assert!(sets.is_sorted_by(|a, b| a.stats().bits > b.stats().bits));
    assert!(sets.iter().all(|set| set.verify().is_ok() && *set == sets[0]));
    check(&sets[3], &keys, 1000);
    check_size(&sets[3], 0.015);
}

#[test]
fn plain_bits_are_declined_where_their_length_cannot_be_written() {
    for (universe, form) in [(7000, "plain"), (8192, "cells"), (1 << 50, "cells")] {
        let set = with_plain_bits(Set::builder().universe(universe), 9, u64::MAX).build([5]);
        let set = set.unwrap();
        assert_eq!(set.encodings().unwrap(), [form]);
        (0..8).for_each(|x| check_at(&set, &[5], x));
    }
}

#[test]
fn a_read_of_more_than_memory_holds_gives_a_start() {
    for keys in [&[][..], &[1 << 62]] {
        let (set, mut read) = (build(Blocked, 1 << 63, keys), Vec::new());
        let (inner, bits) = set.embedded();
        inner.read(bits, Side::NonKeys, 0..u64::MAX, &mut read);
        assert!(read.starts_with(&[0, 1, 2]));
    }
}
