//! Quick, seeded runs of the fuzz targets. The `fuzz` directory at the root of the repository gives
//! the same three modules to libFuzzer.

mod builder;
mod opener;
mod reader;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const CRATES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Runs `target` on each of `seeds`, and on `rounds` mutations of them.
fn fuzz(target: fn(&[u8]), seeds: &[Vec<u8>], rounds: usize) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(8);
    seeds.iter().for_each(|seed| target(seed));
    for _ in 0..rounds {
        let mut data = seeds.choose(&mut random).unwrap().clone();
        for _ in 0..random.random_range(1..4) {
            // Headers, which decide most, are at the start.
            let within = if random.random() { data.len() } else { data.len().min(48) };
            let at = random.random_range(0..within.max(1));
            let end = data.len().min(at + random.random_range(1..9));
            match random.random_range(0..8) {
                _ if data.is_empty() => {}
                0 => data[at..end].fill(0xff),
                1 => data[at..end].fill(0),
                2 => drop(data.drain(at..end)),
                3 => data
                    .insert(at, *seeds.choose(&mut random).unwrap().choose(&mut random).unwrap()),
                4 => data[at] = random.random(),
                _ => data[at] ^= 1 << random.random_range(0..8),
            }
        }
        let outcome = std::panic::catch_unwind(|| target(&data));
        assert!(outcome.is_ok(), "the input was {data:?}");
    }
}

#[test]
fn opener() {
    fuzz(opener::run, &opener::seeds(), 2000);
}

#[test]
fn reader() {
    fuzz(reader::run, &reader::seeds(), 20_000);
}

#[test]
fn builder() {
    fuzz(builder::run, &builder::seeds(), 150);
}
