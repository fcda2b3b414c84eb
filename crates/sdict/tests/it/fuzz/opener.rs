//! Any bytes as a file with a valid checksum: opening and every query return, and a file that
//! passes `verify` gives answers that agree with each other.

use std::fs;
use std::hint::black_box;
use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use succinct_dict::{
    Dynamic, Hashed, Key, Layout, Map, Sequence, Set, Stored, Value, WideMap, WideSet,
    update_checksum,
};

use super::builder::{LAYOUTS, LOG_SMALL_BLOCK_KEYS};

/// Items taken from an iterator. A few bytes can hold a run of 2^60 keys.
const ITEMS: usize = 300;

/// Of those, every so many is queried.
const STRIDE: usize = 37;

/// A structure of at most so many keys is also combined and rebuilt, which walks all of it.
const REBUILT_KEYS: u64 = 1000;

pub fn run(data: &[u8]) {
    let mut file = data.to_vec();
    update_checksum(&mut file);
    let file = &file[..];
    if let Ok(set) = Set::from_bytes(file) {
        query_set(&set);
    }
    if let Ok(set) = WideSet::<u128, _>::from_bytes(file) {
        let last = set.universe().map_or(u128::MAX, |universe| universe.saturating_sub(1));
        let probes = [0, last / 3, last, u128::MAX];
        black_box(probes.map(|x| set.hash(x)));
        query_wide(&set, probes.into());
    }
    if let Ok(set) = WideSet::<Vec<u8>, _>::from_bytes(file) {
        query_wide(&set, vec![vec![], vec![0x55; set.key_bits() as usize / 8]]);
    }
    if let Ok(mut map) = Map::from_bytes(file.to_vec()) {
        let keys: Vec<u64> = map.iter().take(ITEMS).step_by(STRIDE).map(|pair| pair.0).collect();
        for key in keys {
            black_box((
                map.get_label(key),
                map.labels().map(|labels| labels.iter().take(ITEMS).count()),
            ));
            black_box(map.set(key, 1).is_ok());
        }
        if map.len() <= REBUILT_KEYS {
            black_box((map.merge(&map, |_, value, _| value).is_ok(), map.to_updatable()));
            let mut changing = Dynamic::new(map);
            black_box((changing.insert(5, 0).is_ok(), changing.remove(0).is_ok()));
            black_box((changing.iter().count(), changing.freeze().is_ok()));
        }
    }
    if let Ok(sequence) = Sequence::from_bytes(file) {
        query_sequence(&sequence);
    }
    query_map::<u64, u64>(file);
    query_map::<u128, u64>(file);
    query_map::<Vec<u8>, Vec<u8>>(file);
}

fn query_set(set: &Set<&[u8]>) {
    let valid = set.verify().is_ok();
    black_box(set.stats());
    let keys: Vec<u64> = set.iter().take(ITEMS).collect();
    assert!(
        !valid
            || (keys.is_sorted_by(|a, b| a < b)
                && keys.len() as u64 == set.len().min(ITEMS as u64))
    );
    let part = |whole: u128| (0..=8).map(move |eighths| (whole * eighths / 8) as u64);
    let selected = part(set.len().saturating_sub(1).into()).filter_map(|index| set.select(index));
    let queries: Vec<u64> = (keys.into_iter().step_by(STRIDE).chain(selected))
        .chain(part(set.universe().saturating_sub(1)))
        .chain([u64::MAX])
        .collect();
    let mut found = vec![false; queries.len()];
    set.contains_many(&queries, &mut found);
    set.hash_many(&queries, &mut vec![Hashed::Outside; queries.len()]);
    let (mut ranks, mut selected) = (vec![0; queries.len()], vec![None; queries.len()]);
    set.rank_many(&queries, &mut ranks);
    set.select_many(&ranks, &mut selected);
    for (index, (&x, found)) in queries.iter().zip(found).enumerate() {
        let (rank, next) = (set.rank(x), set.successor(x));
        let agree = [
            set.contains(x) == found,
            set.hash(x).key().is_some() == found,
            (set.predecessor(x) == Some(x)) == found,
            (set.select_non_key(x.wrapping_sub(rank)) == Some(x)) != found || next.is_none(),
            set.select(rank) == next,
            set.range(x..).next() == next,
            set.range(..=x).next_back() == set.predecessor(x),
            (ranks[index], selected[index]) == (rank, next),
        ];
        assert!(!valid || agree == [true; 8], "{x}: {agree:?}");
    }
    for run in set.runs().take(ITEMS).step_by(STRIDE) {
        assert!(!valid || set.contains(*run.start()) && set.contains(*run.end()), "{run:?}");
    }
    combine(set, &Set::from_iter(queries), valid);
}

fn combine(set: &Set<&[u8]>, small: &Set, valid: bool) {
    let common = small.iter().filter(|&x| set.contains(x)).count() as u64;
    assert!(set.intersection_len(small) == common || !valid);
    assert!(small.difference(set).count() as u64 == small.len() - common || !valid);
    black_box(set.symmetric_difference(small).take(ITEMS).count());
    if set.len() <= REBUILT_KEYS {
        assert!((set | small).len() == set.len() + small.len() - common || !valid);
        assert!((set - small).len() == set.len().wrapping_sub(common) || !valid);
    }
}

fn query_wide<K: Key>(set: &WideSet<K, &[u8]>, mut queries: Vec<K>) {
    let valid = set.verify().is_ok();
    black_box(set.stats());
    for key in set.iter().take(ITEMS).step_by(STRIDE) {
        assert!(set.key_number(key.borrowed()).is_some() || !valid);
        queries.push(key);
    }
    set.contains_many(&queries, &mut vec![false; queries.len()]);
    for key in queries {
        let selected = set.select(set.rank(key.borrowed()));
        black_box((set.contains(key.borrowed()), set.range(..key.clone()).next_back()));
        assert!(set.range(key..).next() == selected || !valid);
    }
    if set.len() <= REBUILT_KEYS {
        assert!(set.intersection_len(set) == set.len() || !valid);
        assert!(WideSet::builder().build_combined(set.union(set)).is_ok() || !valid);
    }
}

fn query_map<K: Key, V: Value>(file: &[u8]) {
    let Ok(map) = WideMap::<K, V, _>::from_bytes(file) else { return };
    let valid = map.verify().is_ok();
    black_box((map.stats(), map.iter().rev().take(ITEMS).count()));
    black_box(map.values().take(ITEMS).count());
    let mut keys = Vec::new();
    for (key, value) in map.iter().take(ITEMS).step_by(STRIDE) {
        assert!(map.get(key.borrowed()) == Some(value) || !valid);
        black_box(map.range(key.clone()..).next());
        keys.push(key);
    }
    map.get_many(&keys, &mut vec![None; keys.len()]);
}

fn query_sequence(sequence: &Sequence<&[u8]>) {
    let valid = sequence.verify().is_ok();
    black_box((
        sequence.stats(),
        sequence.alphabet().take(ITEMS).count(),
        sequence.iter().take(ITEMS).count(),
    ));
    let indices = [0, sequence.len() / 3, sequence.len().saturating_sub(1), u64::MAX];
    let mut symbols = [None; 4];
    sequence.get_many(&indices, &mut symbols);
    for (index, batched) in indices.into_iter().zip(symbols) {
        let symbol = batched.unwrap_or(0);
        let agree = [
            sequence.get(index) == batched,
            sequence.range(index..).next() == batched,
            sequence.select(symbol, sequence.rank(symbol, index)) == batched.map(|_| index),
            sequence.count(symbol) == sequence.rank(symbol, u64::MAX),
        ];
        assert!(!valid || agree == [true; 4], "{index}: {agree:?}");
    }
}

/// Valid files of every kind, layout, form and format version.
pub fn seeds() -> Vec<Vec<u8>> {
    let golden = Path::new(super::CRATES).join("succinct-dict/tests/golden");
    [built_files(), files_under(&golden)].concat()
}

fn files_under(path: &Path) -> Vec<Vec<u8>> {
    if path.is_file() {
        return vec![fs::read(path).unwrap()];
    }
    let mut paths = Vec::from_iter(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths.iter().flat_map(|path| files_under(path)).collect()
}

/// Small files, in which a mutation is likely to hit what matters.
fn built_files() -> Vec<Vec<u8>> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut below =
        |len, end: u64| -> Vec<u64> { (0..len).map(|_| random.random_range(0..end)).collect() };
    let sparse = below(300, 1 << 32);
    let inputs = [
        vec![],
        vec![0, u64::MAX - 1, u64::MAX],
        sparse.clone(),
        below(700, 1500),
        below(4000, 1000),
        below(3000, 40_000),
        [below(900, 30_000), vec![1 << 40]].concat(),
        below(40, 1 << 30).into_iter().flat_map(|start| start..start + 50).collect(),
        below(12, 1 << 50)
            .into_iter()
            .flat_map(|start| (0..40).map(move |i| start + i * i))
            .collect(),
    ];
    // Good pairs; their complement; a bad pair among good ones; and a pair that is overfull.
    let paired = [
        below(3500, 1 << 18),
        below(20_000, 12_000),
        below(10_000, 40_000).into_iter().chain(20_000..20_500).collect(),
        below(500, 600_000).into_iter().chain(300_000..340_000).collect(),
    ];
    let wide =
        || sparse.iter().take(40).map(|&key| (u128::from(key % 30) << 100) | u128::from(key));
    let las_vegas = Set::builder().layout(Layout::LasVegas).log_primary_keys(LOG_SMALL_BLOCK_KEYS);
    let mut files = paired.map(|keys| las_vegas.build(keys).unwrap().to_bytes()).to_vec();
    for layout in LAYOUTS {
        let sets =
            inputs.iter().map(|keys| Set::builder().layout(layout).build(keys.iter().copied()));
        files.extend(sets.map(|set| set.unwrap().to_bytes()));
        let pairs = |value: fn(u64) -> u64| inputs[3].iter().map(move |&key| (key, value(key)));
        let map = Map::builder().layout(layout);
        let bytes = || wide().map(|key| [key.to_be_bytes(), [1; 16]].concat());
        let digests = WideMap::<Vec<u8>, Vec<u8>>::builder().layout(layout);
        let symbols: [fn(&u64) -> u32; 3] =
            [|_| 7, |&key| key as u32 % 4, |key| key.trailing_zeros() << 24];
        let sequence = Sequence::builder().layout(layout);
        files.extend(
            symbols.map(|symbol| sequence.build(inputs[3].iter().map(symbol)).unwrap().to_bytes()),
        );
        files.extend([
            map.build(pairs(|key| key % 1000)).unwrap().to_bytes(),
            map.build(pairs(|key| if key % 16 == 0 { key % 7 } else { 0 })).unwrap().to_bytes(),
            map.labels(["a", "bé", ""]).build(pairs(|key| key % 3)).unwrap().to_bytes(),
            WideSet::builder().layout(layout).build(wide()).unwrap().to_bytes(),
            WideSet::builder().layout(layout).build(bytes()).unwrap().to_bytes(),
            WideMap::<u128>::builder().layout(layout).build(wide().zip(0..)).unwrap().to_bytes(),
            digests.build(bytes().map(|key| (key, vec![1, 2, 3]))).unwrap().to_bytes(),
        ]);
    }
    files
}
