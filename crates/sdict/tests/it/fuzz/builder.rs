//! Any bytes as a recipe for keys and options: what is built agrees with a sorted vector.

use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use succinct_dict::{Hashed, Layout, Map, RankIndex, Sequence, Set, Stored, WideSet};

pub const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];

/// Keys in most runs: several cells and directory entries, at a few milliseconds a run.
const USUAL_KEYS: usize = 1500;

/// Keys in a run that asks for them: enough for several small pairs of blocks.
const MANY_KEYS: usize = 12_000;

/// The Las Vegas layout then has pairs of blocks from about 3,000 keys.
pub const LOG_SMALL_BLOCK_KEYS: u32 = 10;

/// The kind that is a set with many keys and small pairs of blocks.
const SMALL_PAIRS: u8 = 250;

/// Keys that are queried, with their neighbours.
const SAMPLES: usize = 24;

/// Six bytes choose the options, and each further five add a group of keys.
pub fn run(data: &[u8]) {
    let Some((&[kind, layout, bits, trim, cell, seed], groups)) = data.split_first_chunk() else {
        return;
    };
    let whole = 1u128 << (bits % 65);
    let universe = whole - whole / 512 * u128::from(trim) - u128::from(trim & 1).min(whole - 1);
    let keys = keys(groups, universe, if kind == SMALL_PAIRS { MANY_KEYS } else { USUAL_KEYS });
    let mut sorted = keys.clone();
    sorted.sort_unstable();
    sorted.dedup();
    let layout = LAYOUTS[usize::from(layout) % LAYOUTS.len()];
    match kind % 5 {
        4 => check_sequence(&keys, layout, cell, seed),
        2 => check_map(&keys, &sorted, layout, u64::MAX >> (cell % 64)),
        3 => check_wide(&sorted, layout, cell),
        _ => {
            let mut builder = Set::builder().universe(universe).layout(layout).seed(seed.into());
            let cell_keys = (8..=200).contains(&cell).then_some(cell.into());
            if let Some(cell_keys) = cell_keys {
                builder = builder.cell_keys(cell_keys);
            }
            if kind == SMALL_PAIRS {
                builder = builder.log_primary_keys(LOG_SMALL_BLOCK_KEYS);
            }
            let set = builder.build(keys.iter().copied()).unwrap();
            let from_ranges = builder.build_ranges(set.runs()).unwrap();
            assert_eq!(from_ranges.to_bytes(), set.to_bytes());
            check_combined(&set, &sorted, &keys[..keys.len() >> (seed % 8)]);
            let mut stream = builder.stream();
            sorted.iter().for_each(|&key| stream.push(key).unwrap());
            assert_eq!(stream.finish().unwrap().to_bytes(), set.to_bytes());
            check_set(&Set::from_bytes(set.to_bytes()).unwrap(), &sorted);
            if cell_keys.is_none() && kind != SMALL_PAIRS {
                check_size(&set);
            }
        }
    }
}

/// Runs, progressions, random clusters, skewed gaps and runs with holes, anywhere in the universe.
fn keys(groups: &[u8], universe: u128, limit: usize) -> Vec<u64> {
    let mut keys = Vec::new();
    for &[shape, place, offset, count, spread] in groups.as_chunks().0 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(keys.len() as u64 + u64::from(offset));
        let start = universe * u128::from(place) / 256 + universe - u128::from(offset) % universe;
        let count = (u128::from(count % 16 + 1) << (count / 16)).min((limit - keys.len()) as u128);
        let spread = 1u128 << (spread % 65);
        let mut distance = 0;
        for index in 0..count {
            distance = match shape % 4 {
                0 => index,
                1 => index * (spread + u128::from(shape / 4)),
                2 if shape >= 128 => distance + 1 + (spread >> random.random_range(0..shape / 8)),
                2 => random.random_range(0..spread),
                _ => index + u128::from(random.random::<u8>() < shape / 4),
            };
            keys.push(((start + distance) % universe) as u64);
        }
    }
    keys
}

fn samples<T: Copy>(sorted: &[T]) -> impl Iterator<Item = T> {
    sorted.iter().step_by(sorted.len() / SAMPLES + 1).chain(sorted.last()).copied()
}

fn check_set(set: &Set, sorted: &[u64]) {
    set.verify().unwrap();
    assert_eq!(set.len(), sorted.len() as u64);
    assert!(set.iter().eq(sorted.iter().copied()));
    assert!(set.iter().rev().eq(sorted.iter().rev().copied()));
    let runs = sorted.chunk_by(|&key, &next| key + 1 == next);
    assert!(set.runs().eq(runs.map(|run| run[0]..=run[run.len() - 1])));
    let near =
        samples(sorted).flat_map(|key| [key.wrapping_sub(1), key, key.wrapping_add(1), key / 3]);
    let queries: Vec<u64> = near.chain([0, set.universe() as u64, u64::MAX]).collect();
    let (mut found, mut hashes) =
        (vec![false; queries.len()], vec![Hashed::Outside; queries.len()]);
    set.contains_many(&queries, &mut found);
    set.hash_many(&queries, &mut hashes);
    let mut numbered = std::collections::HashMap::new();
    for ((&x, found), hash) in queries.iter().zip(found).zip(hashes) {
        let rank = sorted.partition_point(|&key| key < x);
        let (next, inside) = (sorted.get(rank).copied(), u128::from(x) < set.universe());
        assert_eq!((set.contains(x), found), (next == Some(x), next == Some(x)));
        assert_eq!((set.rank(x), set.select(rank as u64)), (rank as u64, next));
        assert_eq!(set.successor(x), next);
        assert_eq!(set.predecessor(x), sorted[..rank + usize::from(found)].last().copied());
        assert!(set.range(x..).take(3).eq(sorted[rank..].iter().take(3).copied()));
        assert_eq!(set.hash(x), hash);
        match hash {
            Hashed::Key(number) => assert!(found && number < set.len()),
            Hashed::NonKey(number) => {
                assert!(
                    !found && inside && u128::from(number) + u128::from(set.len()) < set.universe()
                );
                assert_eq!(set.select_non_key(x - rank as u64), Some(x));
            }
            _ => assert!(!inside),
        }
        assert!(!inside || *numbered.entry(hash).or_insert(x) == x);
    }
}

/// Combines the set with `others`, of which the odd ones are moved down by one.
fn check_combined(set: &Set, sorted: &[u64], others: &[u64]) {
    let ours = BTreeSet::from_iter(sorted.iter().copied());
    let theirs = BTreeSet::from_iter(others.iter().map(|key| key & !1));
    let other = Set::from_iter(theirs.iter().copied());
    assert!(set.union(&other).eq(ours.union(&theirs).copied()));
    assert!(other.intersection(set).eq(ours.intersection(&theirs).copied()));
    assert!(other.difference(set).eq(theirs.difference(&ours).copied()));
    assert!((set ^ &other).iter().eq(ours.symmetric_difference(&theirs).copied()));
}

fn check_size(set: &Set) {
    let rarer = u128::from(set.len()).min(set.universe() - u128::from(set.len()));
    let allowed = match set.layout() {
        Layout::Blocked => 0.15 * rarer as f64 + 1024.0,
        Layout::Exact => 512.0,
        _ => 1024.0,
    };
    let excess = 8.0 * set.file_len() as f64 - set.stats().optimum_bits;
    assert!(excess <= allowed, "{excess} bits over the optimum, of {allowed} allowed");
}

/// Values up to `largest`; if that has an odd number of bits, most are 0.
fn check_map(keys: &[u64], sorted: &[u64], layout: Layout, largest: u64) {
    let value = |key: u64| {
        let mixed = key.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(20);
        if largest.count_ones() % 2 == 1 && mixed >> 60 != 0 { 0 } else { mixed & largest }
    };
    let map =
        Map::builder().layout(layout).build(keys.iter().map(|&key| (key, value(key)))).unwrap();
    let map = Map::from_bytes(map.to_bytes()).unwrap();
    map.verify().unwrap();
    assert!(map.iter().eq(sorted.iter().map(|&key| (key, value(key)))));
    assert!(map.values().rev().eq(sorted.iter().rev().map(|&key| value(key))));
    for x in samples(sorted).flat_map(|key| [key, key.wrapping_add(1)]) {
        assert_eq!(map.get(x), sorted.binary_search(&x).ok().map(|_| value(x)));
    }
}

/// The keys moved up by `shift` bits, so that few or many share their leading 64.
fn check_wide(sorted: &[u64], layout: Layout, shift: u8) {
    let wide: Vec<u128> = sorted.iter().map(|&key| u128::from(key) << (shift % 65)).collect();
    let set = WideSet::<u128>::builder().key_bits(128).layout(layout).build(wide.iter().copied());
    let set = WideSet::<u128>::from_bytes(set.unwrap().to_bytes()).unwrap();
    set.verify().unwrap();
    assert!(set.iter().eq(wide.iter().copied()));
    for x in samples(&wide).flat_map(|key| [key, key ^ 1, key ^ 1 << 64]) {
        let rank = wide.partition_point(|&key| key < x);
        assert_eq!(set.contains(x), wide.get(rank) == Some(&x));
        assert_eq!((set.rank(x), set.select(rank as u64)), (rank as u64, wide.get(rank).copied()));
    }
}

/// Symbols made of the keys: even ones from a small alphabet, or skewed ones from a large.
fn check_sequence(keys: &[u64], layout: Layout, alphabet: u8, index: u8) {
    let symbol = |&key: &u64| match alphabet {
        0 => u32::MAX >> key.trailing_zeros().min(31),
        255 => (key % (1 + key % 509 * (key % 4))) as u32,
        _ => (key % u64::from(alphabet)) as u32,
    };
    let symbols: Vec<u32> = keys.iter().map(symbol).collect();
    let index = [RankIndex::Auto, RankIndex::Always, RankIndex::Unneeded][usize::from(index) % 3];
    let builder = Sequence::builder().layout(layout).rank_index(index);
    let sequence = builder.build(symbols.iter().copied()).unwrap();
    let sequence = Sequence::from_bytes(sequence.to_bytes()).unwrap();
    sequence.verify().unwrap();
    assert!(sequence.iter().eq(symbols.iter().copied()));
    assert_eq!(sequence.get(symbols.len() as u64), None);
    for (index, symbol) in samples(&Vec::from_iter((0..).zip(symbols.iter().copied()))) {
        let earlier =
            symbols[..index as usize].iter().filter(|&&other| other == symbol).count() as u64;
        assert_eq!(sequence.get(index), Some(symbol));
        assert_eq!(
            (sequence.rank(symbol, index), sequence.select(symbol, earlier)),
            (earlier, Some(index))
        );
    }
}

pub fn seeds() -> Vec<Vec<u8>> {
    let shapes: [(u8, &[u8]); 5] = [
        (32, &[2, 0, 0, 0x6f, 32]),
        (11, &[2, 0, 0, 0x6f, 11]),
        (64, &[0, 0, 9, 0x4f, 0, 2, 128, 0, 0x4f, 12, 1, 7, 0, 0x2f, 40]),
        (10, &[0x23, 0, 0, 0x5f, 0]),
        (40, &[0x82, 0, 0, 0x6f, 16]),
    ];
    let mut seeds = Vec::new();
    for layout in 0..LAYOUTS.len() as u8 {
        for (kind, cell) in [(0, 0), (1, 9), (2, 61), (3, 58), (4, 5), (4, 255)] {
            seeds.extend(
                shapes.map(|(bits, groups)| [&[kind, layout, bits, 0, cell, 0], groups].concat()),
            );
        }
    }
    for (bits, groups) in [
        (32, &[2, 0, 0, 0x9f, 32][..]),
        (14, &[2, 0, 0, 0x9f, 14]),
        (24, &[2, 0, 0, 0x8f, 24, 0, 99, 0, 0x7f, 0]),
    ] {
        seeds.push([&[SMALL_PAIRS, 2, bits, 0, 0, 0], groups].concat());
    }
    seeds
}
