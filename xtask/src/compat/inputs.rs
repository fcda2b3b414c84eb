//! Inputs for `sdict build`: every kind of dictionary and form of key, in many shapes.

use benches::inputs::{generator, skewed_symbols, symbols, uniform_keys, zipf_symbols};
use rand::RngExt;
use std::fmt::Display;
use std::net::{Ipv4Addr, Ipv6Addr};

/// About so many of an input's keys are queried, each with a neighbour or two.
const SAMPLES: usize = 500;

pub struct Input {
    pub name: &'static str,
    pub bytes: Vec<u8>,
    /// For `build`.
    pub flags: &'static str,
    /// For `build` in the blocked layout alone.
    pub blocked_flags: &'static str,
    /// Keys and non-keys, one a line.
    pub queries: String,
    /// What reads this kind of dictionary, beyond the commands that read all kinds.
    pub commands: &'static [&'static str],
}

pub fn all() -> impl Iterator<Item = Input> {
    sets().into_iter().chain(key_forms()).chain(maps()).chain(sequences())
}

fn sets() -> Vec<Input> {
    let uniform = |len, universe| uniform_keys(len, universe, 1);
    let runs =
        uniform(200, 1 << 20).into_iter().flat_map(|run| (run << 10)..(run << 10) + run % 300);
    let clusters = (0..60).flat_map(|cluster| {
        let keys = uniform_keys(10 + 9 * cluster, 1 << (10 + cluster % 15), cluster);
        keys.into_iter().map(move |key| (cluster * cluster) << 30 | key)
    });
    // The next two are large enough for block pairs, and have bad pairs at their gap and their run.
    let with_gap = uniform(300_000, 1 << 20).into_iter().filter(|key| key >> 14 != 20);
    let after_run = uniform(200_000, 1 << 24).into_iter().map(|key| key + 150_000);
    vec![
        set("an empty set", "--universe 1000", []),
        set("one key", "", [u64::MAX]),
        set("a full set", "", 0..5000),
        set("a sparse set", "--universe 2^64", uniform(20_000, 1 << 64)),
        set("an odd universe", "--universe 1000000007", uniform(20_000, 1_000_000_007)),
        set("a half-full set", "", uniform(200_000, 410_000)),
        set("a nearly full set", "", uniform(48_000, 50_000)),
        set("runs", "", runs),
        set("clusters", "--universe 2^50", clusters),
        set("squares", "", (0..20_000).map(|root| root * root)),
        set("a set with a gap", "", with_gap),
        set("a set with a long run", "", (0..150_000).chain(after_run)),
        Input {
            blocked_flags: "--cell-keys 200",
            ..set("large cells", "", uniform(20_000, 1 << 32))
        },
    ]
}

fn key_forms() -> Vec<Input> {
    let ipv4 = |key| Ipv4Addr::from(key as u32).to_string();
    let ipv6 = |key| Ipv6Addr::from(key).to_string();
    // These share their leading 64 bits.
    let in_few_networks = |key: u128| ipv6(0x2001_0db8 << 96 | key >> 56);
    let either = |key: u128| if key >> 127 == 0 { ipv4(key) } else { ipv6(key) };
    vec![
        spelled("128-bit numbers", "--key-format decimal", |key| key.to_string(), None),
        spelled("short hex", "--key-format hex", |key| format!("{:012x}", key >> 80), None),
        spelled("digests", "", digest, None),
        spelled("UUIDs", "", uuid, None),
        spelled("IPv4 addresses", "", ipv4, None),
        spelled("IPv6 addresses", "", in_few_networks, None),
        spelled("mixed addresses", "", either, None),
    ]
}

fn maps() -> Vec<Input> {
    let narrow = |key: u128| (key >> 88).to_string();
    let map = |name, flags, value| spelled(name, flags, narrow, Some(value));
    let skewed: Value = |random| random.trailing_zeros().to_string();
    let label: Value =
        |random| ["yes", "naïve", "\"a, \"\"b\"\"\"", "007"][random as usize % 4].to_owned();
    let dense = uniform_keys(200_000, 410_000, 2);
    let rows = lines(dense.iter().map(|key| format!("{key},{}", key % 3)));
    vec![
        map("a map to one value", "", |_| "0".to_owned()),
        map("a map to digits", "", |random| (random % 10).to_string()),
        map("a map to a large range", "", |random| (random % 3001).to_string()),
        map("a map to words", "", |random| random.to_string()),
        map("skewed values in an array", "--value-coding array", skewed),
        map("skewed values in a sequence", "--value-coding sequence", skewed),
        map("a map to labels", "", label),
        spelled("a map from UUIDs", "", uuid, Some(skewed)),
        spelled("a map from digests", "", digest, Some(label)),
        Input {
            bytes: format!("key,value\n{rows}").into_bytes(),
            commands: &["hash file"],
            ..set("a map with block pairs", "", dense)
        },
    ]
}

fn sequences() -> Vec<Input> {
    let sequence = |name, bytes: Vec<u8>| Input {
        name,
        flags: "--sequence",
        blocked_flags: "",
        queries: lines((0..bytes.len()).step_by(bytes.len() / SAMPLES + 1).chain([bytes.len()])),
        commands: &["dump file --format u32"],
        bytes,
    };
    vec![
        sequence("one symbol", vec![b'a'; 1000]),
        sequence("two even symbols", symbols(200_000, &[0.52, 0.48], 3)),
        sequence("four even symbols", symbols(30_000, &[1.0; 4], 4)),
        sequence("skewed symbols", skewed_symbols(50_000, 5)),
        sequence("every byte", zipf_symbols(30_000, 6)),
    ]
}

fn set(name: &'static str, flags: &'static str, keys: impl IntoIterator<Item = u64>) -> Input {
    let keys = Vec::from_iter(keys);
    let sample = keys.iter().step_by(keys.len() / SAMPLES + 1).chain(keys.last());
    let near = sample.flat_map(|&key| [key.wrapping_sub(1), key, key.wrapping_add(1)]);
    Input {
        name,
        bytes: lines(&keys).into_bytes(),
        flags,
        blocked_flags: "",
        queries: lines(near.chain([0, u64::MAX])),
        commands: &["hash file", "dump file --format u64"],
    }
}

/// Makes the text of a value from a random number.
type Value = fn(u64) -> String;

/// A set or a map whose keys are random numbers as `spell` writes them.
fn spelled(
    name: &'static str,
    flags: &'static str,
    spell: impl Fn(u128) -> String,
    value: Option<Value>,
) -> Input {
    let mut rng = generator(7);
    let keys: Vec<u128> = (0..10 * SAMPLES).map(|_| rng.random()).collect();
    let rows = lines(keys.iter().map(|&key| match value {
        Some(value) => format!("{},{}", spell(key), value(rng.random())),
        None => spell(key),
    }));
    let header = if value.is_some() { "key,value\n" } else { "" };
    let queries = keys[..SAMPLES].iter().flat_map(|&key| [key, key ^ 1, !key]);
    Input {
        name,
        bytes: format!("{header}{rows}").into_bytes(),
        flags,
        blocked_flags: "",
        queries: lines(queries.map(spell)),
        commands: &["hash file"],
    }
}

fn uuid(key: u128) -> String {
    let hex = format!("{key:032x}");
    [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
}

fn digest(key: u128) -> String {
    format!("{key:032x}{:032x}", key.wrapping_mul(key))
}

fn lines(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| format!("{item}\n")).collect()
}
