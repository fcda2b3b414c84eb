//! Real inputs from a directory. Each reader gives names and contents, by name.

use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;
use roaring::{RoaringBitmap, RoaringTreemap};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

/// The keys of a map, ascending, and their values, numbered from 0 as they first appear.
pub type Pairs = (Vec<u64>, Vec<u64>);

/// Each `NAME.set.txt.gz`: a decimal key a line, ascending.
pub fn sets(directory: &Path) -> Result<Vec<(String, Vec<u64>)>> {
    read_all(directory, ".set.txt.gz", |bytes| parse_keys(String::from_utf8(bytes)?.lines()))
}

/// Each `NAME.map.csv.gz`: a header, then `key,value` on each line, by ascending key.
pub fn maps(directory: &Path) -> Result<Vec<(String, Pairs)>> {
    read_all(directory, ".map.csv.gz", |bytes| parse_pairs(&String::from_utf8(bytes)?))
}

/// Each `NAME.seq.gz`: a symbol a byte.
pub fn sequences(directory: &Path) -> Result<Vec<(String, Vec<u8>)>> {
    read_all(directory, ".seq.gz", Ok)
}

/// Each `NAME.bin`: a set in Roaring's portable format, of 32 or 64 bits.
pub fn bitmaps(directory: &Path) -> Result<Vec<(String, Vec<u64>)>> {
    read_all(directory, ".bin", |bytes| match RoaringBitmap::deserialize_from(&bytes[..]) {
        Ok(narrow) => Ok(narrow.iter().map(u64::from).collect()),
        Err(_) => Ok(RoaringTreemap::deserialize_from(&bytes[..])?.iter().collect()),
    })
}

/// The bytes of ascending `keys` in the narrower portable format of Roaring that holds them, with
/// run containers where they are smaller.
pub fn roaring_bytes(keys: &[u64]) -> Result<usize> {
    let mut wide = RoaringTreemap::from_sorted_iter(keys.iter().copied())?;
    wide.optimize();
    Ok(match wide.bitmaps().next_back() {
        Some((0, narrow)) => narrow.serialized_size(),
        _ => wide.serialized_size(),
    })
}

fn read_all<T>(
    directory: &Path,
    suffix: &str,
    parse: impl Fn(Vec<u8>) -> Result<T>,
) -> Result<Vec<(String, T)>> {
    let read = |path: &Path| {
        let mut bytes = Vec::new();
        if suffix.ends_with(".gz") {
            MultiGzDecoder::new(File::open(path)?).read_to_end(&mut bytes)?;
        } else {
            File::open(path)?.read_to_end(&mut bytes)?;
        }
        ensure!(!bytes.is_empty(), "it is empty");
        parse(bytes)
    };
    let mut inputs = Vec::new();
    for entry in fs::read_dir(directory).with_context(|| format!("in {}", directory.display()))? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(suffix) {
            let content = read(&entry.path()).with_context(|| format!("in {name}{suffix}"))?;
            inputs.push((name.to_owned(), content));
        }
    }
    inputs.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(inputs)
}

fn parse_keys<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Vec<u64>> {
    let mut keys = Vec::new();
    for text in texts {
        let key = text.parse().with_context(|| format!("{text:?} is not a key"))?;
        ensure!(keys.last() < Some(&key), "key {key} is not above the key before it");
        keys.push(key);
    }
    ensure!(!keys.is_empty(), "it has no keys");
    Ok(keys)
}

fn parse_pairs(text: &str) -> Result<Pairs> {
    let (mut keys, mut values, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
    for line in text.lines().skip(1) {
        let (key, value) = line.split_once(',').with_context(|| format!("{line:?} is no pair"))?;
        let next = numbers.len() as u64;
        keys.push(key);
        values.push(*numbers.entry(value).or_insert(next));
    }
    Ok((parse_keys(keys)?, values))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_numbered_and_bad_keys_are_named() {
        let pairs = parse_pairs("key,value\n1,Lu\n5,Ll\n9,Lu\n").unwrap();
        assert_eq!(pairs, (vec![1, 5, 9], vec![0, 1, 0]));
        assert!(parse_keys(["5", "5"]).unwrap_err().to_string().contains("key 5"));
        assert!(parse_keys(["five"]).unwrap_err().to_string().contains("five"));
    }
}
