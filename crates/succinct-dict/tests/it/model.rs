//! Every answer of a set or a map, against a `BTreeSet` or a `BTreeMap`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;
use succinct_dict::{Hashed, Key, Layout, Sequence, Set, Stored, Value, WideMap, WideSet};

/// A few ranges of each shape between `queries`, backward ones among them.
fn ranges<K: Key>(queries: &[K]) -> Vec<(Bound<K>, Bound<K>)> {
    let ends: Vec<_> = queries.iter().step_by(queries.len() / 4 + 1).cloned().collect();
    let pairs = ends.iter().zip(ends.iter().cycle().skip(1)).chain(ends.iter().zip(&ends));
    let shapes = |(a, b): (&K, &K)| {
        let (a, b) = (|| a.clone(), || b.clone());
        [
            (Included(a()), Excluded(b())),
            (Excluded(a()), Included(b())),
            (Included(a()), Included(b())),
        ]
    };
    let halves = ends
        .iter()
        .flat_map(|end| [(Unbounded, Included(end.clone())), (Excluded(end.clone()), Unbounded)]);
    pairs.flat_map(shapes).chain(halves).collect()
}

/// How many keys of a range are compared. Whole ranges of a large set would take long.
const RANGE_KEYS: usize = 300;

/// Takes from the front and the back in turn, so that the ends of a short range meet.
fn check_both_ends<T: PartialEq + Debug>(
    mut found: impl DoubleEndedIterator<Item = T>,
    mut expected: impl DoubleEndedIterator<Item = T>,
    range: &impl Debug,
) {
    for _ in 0..RANGE_KEYS {
        assert_eq!(found.next(), expected.next(), "{range:?}");
        assert_eq!(found.next_back(), expected.next_back(), "{range:?}");
    }
}

/// Asks about every key of `truth`, and about the `others`.
pub fn check_set<K: Key>(set: &WideSet<K, impl AsRef<[u8]>>, truth: &BTreeSet<K>, others: &[K]) {
    assert_eq!(set.verify(), Ok(()));
    assert_eq!((set.len(), set.is_empty()), (truth.len() as u64, truth.is_empty()));
    assert!(set.iter().eq(truth.iter().cloned()));
    assert!(set.iter().rev().eq(truth.iter().rev().cloned()));

    let mut numbers: Vec<_> = truth.iter().map(|key| set.key_number(key.borrowed())).collect();
    if set.layout() == Layout::LasVegas {
        numbers.sort_unstable();
    }
    assert!(numbers.into_iter().eq((0..set.len()).map(Some)));

    let queries: Vec<K> =
        truth.iter().step_by(truth.len() / 1000 + 1).chain(others).cloned().collect();
    let mut found = vec![false; queries.len()];
    set.contains_many(&queries, &mut found);
    for (query, found) in queries.iter().zip(found) {
        let expected = truth.contains(query);
        assert_eq!((set.contains(query.borrowed()), found), (expected, expected), "{query:?}");
    }
    for range in ranges(&queries) {
        let expected = truth.iter().filter(|&key| range.contains(key)).cloned();
        check_both_ends(set.range(range.clone()), expected, &range);
    }
}

/// Asks about every key of `truth`, and about the `others`.
pub fn check_map<K: Key, V: Value>(
    map: &WideMap<K, V, impl AsRef<[u8]>>,
    truth: &BTreeMap<K, V>,
    others: &[K],
) {
    assert_eq!(map.verify(), Ok(()));
    assert_eq!((map.len(), map.is_empty()), (truth.len() as u64, truth.is_empty()));
    let pairs = || truth.iter().map(|(key, value)| (key.clone(), value.borrowed()));
    assert!(map.iter().eq(pairs()) && map.iter().rev().eq(pairs().rev()));
    let values = || truth.values().map(V::borrowed);
    assert!(map.values().eq(values()) && map.values().rev().eq(values().rev()));
    check_both_ends(map.values(), values(), &"all values");
    assert!(map.keys().iter().eq(truth.keys().cloned()));

    let queries: Vec<K> = truth.keys().chain(others).cloned().collect();
    let mut values = vec![None; queries.len()];
    map.get_many(&queries, &mut values);
    for (query, value) in queries.iter().zip(values) {
        let expected = truth.get(query).map(V::borrowed);
        assert_eq!((map.get(query.borrowed()), value), (expected, expected), "{query:?}");
    }
    assert!(others.iter().all(|key| map.contains_key(key.borrowed()) == truth.contains_key(key)));
    for range in ranges(&queries) {
        let expected = pairs().filter(|(key, _)| range.contains(key));
        check_both_ends(map.range(range.clone()), expected, &range);
    }
}

/// What `structure`'s file opens as.
pub fn reopened<T: Stored<Bytes = Vec<u8>>>(structure: &T) -> T {
    let file = structure.to_bytes();
    assert_eq!(file.len() as u64, structure.file_len());
    T::from_bytes(file).unwrap()
}

/// The numbers around each of `keys`, and those that share all but a high or a low bit with it.
pub fn near<'a>(keys: impl IntoIterator<Item = &'a u128>) -> Vec<u128> {
    let around = |&key: &u128| {
        [key.wrapping_sub(1), key.wrapping_add(1), key ^ 1 << 63, key ^ 1 << 64, key ^ 1 << 127]
    };
    keys.into_iter().take(300).flat_map(around).chain([0, u128::MAX]).collect()
}

/// Asks about up to about 2000 numbers at and beside the sorted `keys`, and at the universe's ends.
pub fn check_narrow_set(set: &Set, universe: u128, keys: &[u64]) {
    assert_eq!((set.verify(), set.universe(), set.len()), (Ok(()), universe, keys.len() as u64));
    assert!(set.iter().eq(keys.iter().copied()));
    let sample =
        keys.iter().copied().step_by(keys.len() / 700 + 1).chain([0, universe as u64, u64::MAX]);
    for x in sample.flat_map(|key| [key.wrapping_sub(1), key, key.wrapping_add(1)]) {
        let (Ok(rank) | Err(rank)) = keys.binary_search(&x);
        let found = keys.get(rank) == Some(&x);
        assert_eq!((set.contains(x), set.rank(x)), (found, rank as u64), "{x}");
        assert_eq!(set.select(rank as u64), keys.get(rank).copied());
        let ordered = set.layout() != Layout::LasVegas;
        match set.hash(x) {
            Hashed::Key(number) => assert!(found && (number == rank as u64 || !ordered)),
            Hashed::NonKey(number) => assert!(!found && (number == x - rank as u64 || !ordered)),
            _ => assert!(u128::from(x) >= universe),
        }
    }
}

/// Decodes all `symbols`, and asks about some hundred of them one by one.
pub fn check_sequence(sequence: &Sequence, symbols: &[u32]) {
    assert_eq!((sequence.verify(), sequence.len()), (Ok(()), symbols.len() as u64));
    assert!(sequence.iter().eq(symbols.iter().copied()));
    let mut seen = BTreeMap::new();
    for (index, &symbol) in (0..).zip(symbols) {
        let earlier = seen.entry(symbol).or_insert(0);
        if *earlier == 0 || index % (sequence.len() / 300 + 1) == 0 {
            assert_eq!(sequence.get(index), Some(symbol));
        }
        if *earlier == 0 || index % (sequence.len() / 5 + 1) == 0 {
            assert_eq!(
                (sequence.rank(symbol, index), sequence.select(symbol, *earlier)),
                (*earlier, Some(index))
            );
        }
        *earlier += 1;
    }
    assert_eq!(sequence.get(sequence.len()), None);
}
