//! Every golden file, and so every kind, layout and encoding, damaged in many ways.

use crate::golden;
use std::hint::black_box;
use succinct_dict::{
    FileError, Header, Key, KeyType, Kind, Sequence, Set, Stored, Value, ValueType, WideMap,
    WideSet, update_checksum,
};

/// A damaged file may hold 2^64 keys, so only this many are listed.
const LISTED: usize = 12;

/// The first bytes, which hold the headers and their length fields. Every bit of these is damaged.
const HEADER_BYTES: usize = 40;

/// Larger files are damaged at fewer places, since verifying them is slow.
const SMALL_FILE: usize = 500;

const NUMBERS: [u64; 6] = [0, 1, 777, 40_000, 1 << 39, u64::MAX];

fn ask_set(set: Set) {
    for x in set.iter().take(LISTED).step_by(4).chain(NUMBERS).chain([set.len().wrapping_sub(1)]) {
        black_box((
            set.contains(x),
            set.hash(x),
            set.successor(x),
            set.select(x),
            set.select_non_key(x),
        ));
    }
    // Enough of them to be taken as a batch.
    set.contains_many(&NUMBERS.repeat(3), &mut [false; 3 * NUMBERS.len()]);
    black_box((set.range(777..).next(), set.iter().next_back(), set.stats(), set.verify().is_ok()));
}

fn ask_sequence(sequence: Sequence) {
    for (index, symbol) in NUMBERS.into_iter().zip(sequence.iter().take(LISTED)) {
        black_box((sequence.get(index), sequence.rank(symbol, index)));
    }
    sequence.get_many(&NUMBERS, &mut [None; NUMBERS.len()]);
    black_box((sequence.select(1, 2), sequence.stats(), sequence.verify().is_ok()));
}

/// Returns some of the keys.
fn ask_keys<K: Key>(set: &WideSet<K>) -> Vec<K> {
    let keys: Vec<K> = set.iter().take(LISTED).step_by(3).collect();
    for key in &keys {
        assert!(set.key_number(key.borrowed()).is_none_or(|number| number < set.len()));
    }
    set.contains_many(&keys, &mut [false; LISTED]);
    black_box((keys.last().map(|key| set.range(key..).next()), set.universe()));
    assert!(set.union(set).take(LISTED).is_sorted_by(|a, b| a < b));
    black_box(set.iter().next_back());
    keys
}

fn ask_wide_set<K: Key>(set: &WideSet<K>) {
    black_box((ask_keys(set), set.stats(), set.verify().is_ok()));
}

fn ask_integers(set: WideSet<u128>) {
    ask_wide_set(&set);
    black_box([0, 1 << 64, 1 << 100, u128::MAX].map(|x| set.hash(x)));
}

fn ask_map<K: Key, V: Value>(map: &WideMap<K, V>) -> Vec<K> {
    let keys = ask_keys(map.keys());
    map.get_many(&keys, &mut [None; LISTED]);
    black_box((map.iter().next_back(), map.values().next(), map.values().next_back()));
    black_box((map.iter().take(LISTED).count(), map.stats(), map.verify().is_ok()));
    keys
}

fn ask_numbers<K: Key>(mut map: WideMap<K>) {
    black_box(map.labels().map(|labels| labels.iter().count()));
    black_box((map.len() < SMALL_FILE as u64).then(|| map.to_updatable()));
    for key in ask_map(&map) {
        assert!(map.get(key.borrowed()).is_none_or(|value| u128::from(value) < map.value_range()));
        black_box(map.get_label(key.borrowed()));
        black_box(map.set(key.borrowed(), 1).is_ok());
    }
}

fn ask_strings<K: Key>(mut map: WideMap<K, Vec<u8>>) {
    for key in ask_map(&map) {
        let value = map.get(key.borrowed()).unwrap_or_default().to_vec();
        black_box(map.set(key.borrowed(), &value).is_ok());
    }
}

/// Opens `file` as the kind that it claims to be, and asks everything of it.
fn open_and_ask(file: Vec<u8>) -> Result<(), FileError> {
    use {KeyType as K, ValueType as V};
    match Header::read(&file)?.kind {
        Kind::Set(K::U64) => Stored::from_bytes(file).map(ask_set),
        Kind::Set(K::U128) => Stored::from_bytes(file).map(ask_integers),
        Kind::Set(K::Bytes) => Stored::from_bytes(file).map(|set| ask_wide_set::<Vec<u8>>(&set)),
        Kind::Map(K::U64, V::U64) => Stored::from_bytes(file).map(ask_numbers::<u64>),
        Kind::Map(K::U128, V::U64) => Stored::from_bytes(file).map(ask_numbers::<u128>),
        Kind::Map(K::Bytes, V::U64) => Stored::from_bytes(file).map(ask_numbers::<Vec<u8>>),
        Kind::Map(K::U64, V::Bytes) => Stored::from_bytes(file).map(ask_strings::<u64>),
        Kind::Map(K::U128, V::Bytes) => Stored::from_bytes(file).map(ask_strings::<u128>),
        Kind::Map(K::Bytes, V::Bytes) => Stored::from_bytes(file).map(ask_strings::<Vec<u8>>),
        Kind::Sequence => Stored::from_bytes(file).map(ask_sequence),
        kind => panic!("no test opens a {kind}"),
    }
}

/// `file` with `change` applied to the byte and the mask of each of `bits`.
fn changed(file: &[u8], bits: std::ops::Range<usize>, change: fn(u8, u8) -> u8) -> Vec<u8> {
    let mut file = file.to_vec();
    for bit in bits.start..bits.end.min(file.len() * 8) {
        file[bit / 8] = change(file[bit / 8], 1 << (bit % 8));
    }
    file
}

fn flipped(file: &[u8], bit: usize) -> Vec<u8> {
    changed(file, bit..bit + 1, |byte, mask| byte ^ mask)
}

#[test]
fn every_flipped_bit_and_every_cut_is_an_error() {
    for (name, file) in golden::files() {
        assert!(open_and_ask(file.clone()).is_ok(), "{name}");
        let step = if file.len() <= 8 * SMALL_FILE { 1 } else { 101 };
        for bit in (0..file.len() * 8).step_by(step) {
            assert!(open_and_ask(flipped(&file, bit)).is_err(), "{name}, bit {bit}");
        }
        for len in (0..file.len()).step_by(step) {
            assert!(open_and_ask(file[..len].to_vec()).is_err(), "{name}, {len} bytes");
        }
    }
}

/// Repairs the checksum after each `damage` at a bit, and asks everything. Some of the files must
/// open, or the queries would not have been tried.
fn survives(damage: impl Fn(&[u8], usize) -> Vec<u8>, header_step: usize) {
    let mut opened = 0;
    for (name, file) in golden::files() {
        let (sparseness, header_bits) =
            (1 + file.len() / SMALL_FILE, 8 * HEADER_BYTES.min(file.len()));
        let header = (40..header_bits).step_by(header_step * sparseness.min(15));
        let body = (header_bits..file.len() * 8).step_by((file.len() * sparseness.min(5) / 5) | 1);
        for bit in header.chain(body) {
            let mut file = damage(&file, bit);
            update_checksum(&mut file);
            let outcome = std::panic::catch_unwind(|| open_and_ask(file));
            opened += u32::from(outcome.unwrap_or_else(|_| panic!("{name}, bit {bit}")).is_ok());
        }
    }
    assert!(opened > 0);
}

#[test]
fn a_flipped_bit_under_a_repaired_checksum_never_panics() {
    survives(flipped, 1);
}

#[test]
fn a_field_of_all_ones_never_panics() {
    survives(
        |file, bit| changed(file, bit..bit + [6, 16, 70][bit % 3], |byte, mask| byte | mask),
        1,
    );
}

#[test]
fn a_cut_under_a_repaired_checksum_never_panics() {
    survives(|file, bit| file[..bit / 8].to_vec(), 8);
}

#[test]
fn verifying_finds_what_the_queries_would_get_wrong() {
    let keys = [1 << 64 | 5, 1 << 64 | 9, 7 << 64, (1 << 127) + 3];
    let file = WideMap::<u128>::builder()
        .labels(["a", "é", "ccc"])
        .build(keys.into_iter().zip([0, 1, 2, 1]))
        .unwrap()
        .to_bytes();
    let mut found = 0;
    for bit in 64..file.len() * 8 - 32 {
        let Ok(map) = WideMap::<u128>::from_bytes_unverified(flipped(&file, bit)) else { continue };
        if map.verify().is_err() {
            found += 1;
            continue;
        }
        // A file that verifies is some other map, and a consistent one.
        let pairs = Vec::from_iter(map.iter().take(1000));
        assert_eq!(pairs.len() as u64, map.len(), "bit {bit}");
        assert!(pairs.is_sorted_by(|a, b| a.0 < b.0), "bit {bit}");
        for (key, value) in pairs {
            assert!(map.universe().is_none_or(|universe| key < universe), "bit {bit}");
            assert!(
                map.get(key) == Some(value)
                    && map.get_label(key).is_some() == map.labels().is_some(),
                "bit {bit}"
            );
        }
    }
    assert!(found > 0);
}
