//! The list of the golden files of format version 1, and the makers of cases.

use super::Case;
use super::inputs::{dense, integers, noise, skewed, sparse, strings};
use crate::LAYOUTS;
use crate::model::{check_map, check_narrow_set, check_sequence, check_set, near};
use std::collections::{BTreeMap, BTreeSet};
use succinct_dict::Layout::{self, Blocked, Exact, LasVegas};
use succinct_dict::{
    Header, Key, Map, MapBuilder, Sequence, SequenceBuilder, Set, SetBuilder, Stored, Value,
    ValueCoding, WideMap, WideSet, WideSetBuilder,
};

fn case<T: Stored<Bytes = Vec<u8>>, I: Clone + 'static>(
    name: &str,
    input: I,
    build: impl Fn(I) -> T + 'static,
    check: impl Fn(&T, &I) + 'static,
) -> Case {
    let to_build = input.clone();
    Case {
        name: name.to_owned(),
        build: Box::new(move || build(to_build.clone()).to_bytes()),
        check: Box::new(move |file| check(&T::from_bytes(file).unwrap(), &input)),
        check_encodings: Box::new(|_| ()),
    }
}

impl Case {
    /// The case, whose first file must use the internal `encodings`, as `found` lists them.
    pub fn using<T: Stored<Bytes = Vec<u8>>>(
        self,
        encodings: &'static [&str],
        found: impl Fn(&T) -> Vec<&'static str> + 'static,
    ) -> Self {
        let check = move |file| check_encodings(found(&T::from_bytes(file).unwrap()), encodings);
        Self { check_encodings: Box::new(check), ..self }
    }
}

#[track_caller]
fn check_encodings(found: Vec<&str>, expected: &[&str]) {
    assert!(
        expected.iter().all(|name| found.contains(name)),
        "{found:?} lacks one of {expected:?}"
    );
}

/// A set that must use the internal `encodings`.
pub fn set(
    name: &str,
    builder: SetBuilder,
    universe: u128,
    keys: Vec<u64>,
    encodings: &'static [&str],
) -> Case {
    let builder = builder.universe(universe);
    case(
        &format!("set-{name}"),
        keys,
        move |keys| builder.build(keys).unwrap(),
        move |set, keys| check_narrow_set(set, universe, keys),
    )
    .using(encodings, |set: &Set| set.encodings().unwrap())
}

fn sequence(name: &str, layout: Layout, symbols: Vec<u32>, encodings: &'static [&str]) -> Case {
    sequence_from(name, Sequence::builder().layout(layout), symbols, encodings)
}

/// A sequence that must use the internal `encodings`.
pub fn sequence_from(
    name: &str,
    builder: SequenceBuilder,
    symbols: Vec<u32>,
    encodings: &'static [&str],
) -> Case {
    case(
        &format!("sequence-{name}"),
        symbols,
        move |symbols| builder.build(symbols).unwrap(),
        |sequence, symbols| check_sequence(sequence, symbols),
    )
    .using(encodings, |sequence: &Sequence| sequence.encodings().unwrap())
}

fn wide_set<K: Key>(
    name: &str,
    builder: WideSetBuilder<K>,
    keys: BTreeSet<K>,
    others: Vec<K>,
) -> Case {
    case(
        &format!("set-{name}"),
        keys,
        move |keys| builder.build(keys).unwrap(),
        move |set, keys| check_set(set, keys, &others),
    )
}

/// A map in which the key of each rank has the `value` of that rank.
pub fn map<K: Key, V: Value>(
    name: &str,
    builder: MapBuilder<K, V>,
    keys: impl IntoIterator<Item = K>,
    value: impl Fn(u64) -> V,
    check_more: impl Fn(&WideMap<K, V>) + 'static,
) -> Case {
    let pairs: BTreeMap<K, V> = keys.into_iter().zip((0..).map(value)).collect();
    case(
        &format!("map-{name}"),
        pairs,
        move |pairs| builder.build(pairs).unwrap(),
        move |map, pairs| {
            check_map(map, pairs, &[]);
            check_more(map);
        },
    )
}

pub fn all() -> Vec<Case> {
    let kinds = LAYOUTS.into_iter().flat_map(kinds);
    kinds
        .chain(blocked_sets())
        .chain(other_sets())
        .chain(wide_sets())
        .chain(value_codings())
        .chain(sequences())
        .collect()
}

/// One file of each kind.
fn kinds(layout: Layout) -> Vec<Case> {
    fn maps<K: Key>(layout: Layout, name: &str, keys: BTreeSet<K>) -> [Case; 2] {
        let bytes = |rank| noise(rank).to_le_bytes()[..3].to_vec();
        [
            map(
                &format!("{name}-u64-{layout}"),
                WideMap::builder().layout(layout),
                keys.clone(),
                |rank| noise(rank) % 3,
                |_| (),
            ),
            map(
                &format!("{name}-bytes-{layout}"),
                WideMap::builder().layout(layout),
                keys,
                bytes,
                |_| (),
            ),
        ]
    }
    let mut cases = vec![
        set(
            &format!("u64-{layout}"),
            Set::builder().layout(layout),
            1 << 64,
            sparse(40, 1 << 64),
            &[],
        ),
        wide_set(
            &format!("u128-{layout}"),
            WideSet::builder().layout(layout).universe(10u128.pow(38)),
            integers(15),
            near(&integers(15)),
        ),
        wide_set(
            &format!("bytes-{layout}"),
            WideSet::builder().layout(layout),
            strings(15, 20),
            Vec::from_iter(strings(30, 20)),
        ),
        sequence(
            &layout.to_string(),
            layout,
            (0..300).map(|index| skewed(index, 5)).collect(),
            &[],
        ),
    ];
    cases.extend(maps(layout, "u64", BTreeSet::from_iter(sparse(100, 1_000_003))));
    cases.extend(maps(layout, "u128", integers(10)));
    cases.extend(maps(layout, "bytes", strings(10, 32)));
    cases
}

fn blocked_sets() -> Vec<Case> {
    let blocked = Set::builder;
    let runs = sparse(12, 1 << 30).into_iter().flat_map(|start| start..start + 50 + start % 99);
    let clusters = (0..40).flat_map(|cluster| {
        sparse(30, 500).into_iter().map(move |key| (cluster * cluster) << 30 | key)
    });
    let uneven = dense(1 << 14, |key| if key >> 9 == 5 { 40 } else { 10 });
    vec![
        set("empty", blocked(), 1 << 64, vec![], &["empty"]),
        set("full", blocked(), 1000, Vec::from_iter(0..1000), &["full"]),
        set("cells", blocked(), 1 << 20, sparse(400, 1 << 20), &["cells"]),
        set("cells-uneven", blocked(), 1 << 14, uneven, &["cells"]),
        set("cells-large", blocked().cell_keys(200), 1 << 24, sparse(900, 1 << 24), &["cells"]),
        set("grid", blocked(), 100_003, dense(100_003, |_| 10), &["grid"]),
        set("plain", blocked(), 5000, dense(5000, |_| 50), &["plain"]),
        set("plain-long", blocked(), 70_000, dense(70_000, |_| 50), &["plain"]),
        set("complement", blocked(), 3000, dense(3000, |_| 95), &["complement"]),
        set("pieces", blocked(), 1 << 50, clusters.collect(), &["pieces"]),
        set("runs", blocked(), 1 << 31, runs.collect(), &["runs"]),
    ]
}

fn other_sets() -> Vec<Case> {
    let exact = || Set::builder().layout(Exact);
    // The file records the size of its blocks. Small ones put many pairs into few bytes.
    let pairs = || Set::builder().layout(LasVegas).log_primary_keys(10);
    let with_gap = dense(30_000, |key| if (9000..12_000).contains(&key) { 0 } else { 25 });
    let with_run = dense(600_000, |key| if key < 40_000 { 100 } else { u64::from(key % 12 == 0) });
    vec![
        set("exact-sparse", exact(), 10u128.pow(12), sparse(700, 10u128.pow(12)), &["exact tree"]),
        set("exact-dense", exact(), 50_001, dense(50_001, |_| 60), &["exact tree"]),
        set("pairs", pairs().seed(7), 30_000, dense(30_000, |_| 25), &["block pairs"]),
        set("pairs-sparse", pairs(), 1 << 26, sparse(4000, 1 << 26), &["block pairs"]),
        set(
            "pairs-complement",
            pairs(),
            30_000,
            dense(30_000, |_| 75),
            &["block pairs of the complement"],
        ),
        set(
            "pairs-widest",
            pairs().seed(u64::MAX),
            1 << 64,
            sparse(2200, 1 << 64),
            &["block pairs"],
        ),
        set("pairs-bad", pairs(), 30_000, with_gap, &["bad pair tree"]),
        set("pairs-overfull", pairs(), 600_000, with_run, &["bad pair hashed"]),
    ]
}

fn wide_sets() -> Vec<Case> {
    let apart: BTreeSet<u128> = (0..10).map(|index| u128::from(noise(index)) << 64 | 77).collect();
    let small: BTreeSet<u128> = sparse(10, 1000).into_iter().map(u128::from).collect();
    let mut tagged = set("tagged", Set::builder(), 8, vec![7], &[]);
    tagged.build = Box::new(|| {
        let mut file = Vec::new();
        Set::from_iter([7]).write_tagged(&mut file, 0x0102).unwrap();
        file
    });
    let check_keys = tagged.check;
    tagged.check = Box::new(move |file| {
        assert_eq!(Header::read(&file).unwrap().tag, 0x0102);
        check_keys(file);
    });
    vec![
        wide_set(
            "u128-no-collisions",
            WideSet::builder().key_bits(128),
            apart.clone(),
            near(&apart),
        ),
        wide_set("u128-many-collisions", WideSet::builder(), integers(150), vec![]),
        wide_set("u128-small", WideSet::builder(), small.clone(), near(&small)),
        wide_set("bytes-short", WideSet::builder(), strings(20, 3), Vec::from_iter(strings(40, 3))),
        tagged,
    ]
}

/// Each form of array, both forms of label table, and the sequence.
fn value_codings() -> Vec<Case> {
    let array = |name, layout, range: u128| {
        let builder =
            Map::builder().layout(layout).value_range(range).value_coding(ValueCoding::Array);
        let value = move |rank| (u128::from(noise(rank)) % range) as u64;
        map(name, builder, sparse(30, 1000), value, move |map| assert_eq!(map.value_range(), range))
    };
    let labelled = |name, labels: [&'static str; 3]| {
        let same_labels = move |map: &Map| assert!(map.labels().unwrap().iter().eq(labels));
        map(
            name,
            Map::builder().labels(labels),
            sparse(30, 1000),
            |rank| noise(rank) % 3,
            same_labels,
        )
    };
    let compressed = Map::builder().value_coding(ValueCoding::Sequence);
    let is_compressed = |map: &Map| assert_eq!(map.stats().value_coding, ValueCoding::Sequence);
    // Only at the usual size of blocks, which also pins the order in which pairs number their keys.
    let of_keys = |map: &Map| map.keys().as_set().encodings().unwrap();
    vec![
        map("empty", Map::builder(), [], |_| 0, |map| assert_eq!(map.value_range(), 0)),
        array("one-value", Blocked, 1),
        array("fields", Blocked, 1 << 64),
        array("packed", Blocked, 5),
        array("chain-fast", Blocked, 600_011),
        array("chain-fast-wide", Blocked, 10u128.pow(19)),
        array("chain-tight", Exact, 600_011),
        labelled("labels-equal", ["DE", "FR", "é"]),
        labelled("labels-unequal", ["", "yes", "naïve, \"quoted\"\n"]),
        map(
            "sequence",
            compressed,
            sparse(200, 1000),
            |rank| skewed(rank, 4).into(),
            is_compressed,
        ),
        map(
            "pairs",
            Map::builder().layout(LasVegas),
            dense(200_000, |_| 48),
            |rank| noise(rank) % 2,
            |_| (),
        )
        .using(&["block pairs"], of_keys),
    ]
}

fn sequences() -> Vec<Case> {
    let symbols = |len, symbol: fn(u64) -> u32| (0..len).map(symbol).collect();
    vec![
        sequence("empty", Blocked, vec![], &[]),
        sequence("one-symbol", Blocked, vec![u32::MAX; 100], &[]),
        sequence("plain", Blocked, symbols(4000, |index| noise(index) as u32 % 4), &["plain"]),
        sequence("rare", Blocked, symbols(5000, |index| skewed(index, 6) / 3 * 1000), &["cells"]),
        sequence(
            "pairs",
            LasVegas,
            symbols(200_000, |index| u32::from(noise(index) % 100 < 48)),
            &["block pairs"],
        ),
    ]
}
