//! Shape nodes against sorted vectors and exact binomials.

use binom_approx::lg_binomial;
use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, BitVec, Bits, Spill, View};
use trie_rank::{Density, Probe, ShapeBatch, ShapeDecoder, ShapeNode};

/// The interval begins at no multiple of anything.
const FIRST: u64 = 1_000_003;

fn sizes() -> impl Iterator<Item = (Density, u32)> {
    let sparse = [8, 9, 15, 29, 30, 31, 57].map(|log_size| (Density::Sparse, log_size));
    Density::Dense.log_sizes().map(|log_size| (Density::Dense, log_size)).chain(sparse)
}

/// Encodes `keys` between ones, and checks every query. Returns whether the quick way answered.
fn check(density: Density, log_size: u32, keys: &[u64]) -> bool {
    let node = ShapeNode::new(density, log_size, keys.len() as u8).unwrap();
    let shifted = Vec::from_iter(keys.iter().map(|key| FIRST + key));
    let mut out = BitVec::new();
    out.push(u64::MAX, 5);
    let start = out.push_zeros(node.length().bits);
    let after = out.push_zeros(128);
    let view = View { start, spill: node.encode(&shifted, FIRST, &mut out, start).unwrap() };
    assert!(view.spill.0 < node.length().spill_range);
    assert_eq!(out.as_bits().read_wide(after, 128), 0, "{node:?} wrote past its end: {keys:?}");
    out.fill_wide(after, u128::MAX, 128);

    let bits = out.as_bits();
    let mut decoded = vec![0; keys.len()];
    node.decode(bits, view, FIRST, &mut decoded);
    assert_eq!(decoded, shifted, "{node:?}");
    let (mut decoder, mut twice) = (ShapeDecoder::default(), Vec::new());
    (0..2).for_each(|_| decoder.push(node, bits, view, FIRST, &mut twice));
    decoder.finish(bits, &mut twice);
    assert_eq!(twice, shifted.repeat(2), "{node:?}");
    let mut queries = vec![0, (1 << log_size) - 1];
    for (index, &key) in keys.iter().enumerate() {
        assert_eq!(node.select(bits, view, index as u8), key, "{node:?}");
        let quick = node.try_select(bits, view, bits.read(start, 48), index as u8);
        assert!(quick.is_none_or(|quick| quick == key), "{node:?}");
        queries.extend([key, key ^ 1]);
    }
    let truth = |x: u64| {
        let rank = keys.partition_point(|&key| key < x);
        Probe { rank: rank as u64, found: keys.get(rank) == Some(&x) }
    };
    let (word, mut is_quick) = (bits.read(start, 48), true);
    for queries in queries.chunks(ShapeBatch::LANES) {
        let mut answered = 0;
        let answer = |lane: usize, batched: Option<Probe>| {
            let x = queries[lane];
            assert_eq!(node.probe(bits, view, x), truth(x), "{node:?} at {x}: {keys:?}");
            for quick in [batched, node.try_probe(bits, view, word, x)] {
                assert!(quick.is_none_or(|probe| probe == truth(x)), "{node:?} at {x}: {keys:?}");
                is_quick &= quick.is_some();
            }
            let Probe { rank, found } = truth(x);
            for (upward, index) in [(true, rank as i32), (false, rank as i32 - i32::from(!found))] {
                let key = keys.get(index as usize).copied();
                let nearest = node.try_neighbour(bits, view, word, x, upward);
                assert!(
                    nearest.is_none_or(|nearest| nearest == Err(index)
                        || nearest.ok().is_some_and(|nearest| Some(nearest) == key)),
                    "{node:?} at {x}: {keys:?}"
                );
            }
            answered += 1;
        };
        ShapeBatch::default().try_probe_all(
            node,
            bits,
            queries,
            |_| Some((node.keys(), view, word)),
            answer,
        );
        assert_eq!(answered, queries.len());
    }
    is_quick
}

fn distinct(rng: &mut impl Rng, count: usize, first: u64, size: u64) -> Vec<u64> {
    let mut keys = std::collections::BTreeSet::new();
    while keys.len() < count {
        keys.insert(first + rng.random_range(0..size));
    }
    keys.into_iter().collect()
}

#[test]
fn every_subset_of_sixteen_numbers_in_both_families() {
    for bitmap in 0..1u32 << 16 {
        let keys = Vec::from_iter((0..16).filter(|bit| bitmap >> bit & 1 == 1));
        assert!(check(Density::Dense, 4, &keys));
        // As the cells of a half they reach all shapes without shared cells, and as neighbours the deepest splits.
        if bitmap % 7 == 0 {
            check(Density::Sparse, 8, &Vec::from_iter(keys.iter().map(|key| 8 * key + key % 8)));
            check(Density::Sparse, 8, &Vec::from_iter(keys.iter().map(|key| 160 + key)));
        }
    }
}

#[test]
fn random_keys_take_the_quick_way_at_every_size() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for (density, log_size) in sizes() {
        for round in 0..1500 {
            let keys = distinct(rng, round % 17, 0, 1 << log_size);
            assert!(check(density, log_size, &keys), "{density:?} {log_size} {keys:?}");
        }
    }
}

#[test]
fn crowded_and_clustered_keys_fit_their_length() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    for (density, log_size) in sizes() {
        for count in (0..=255.min(1 << log_size.min(8))).chain((0..300).map(|round| round % 16)) {
            let size = (1 << rng.random_range(0..=log_size)).max(count as u64);
            let first = rng.random_range(0..=(1 << log_size) - size);
            check(density, log_size, &distinct(rng, count, first, size));
        }
    }
}

#[test]
fn small_nodes_lose_a_few_hundredths_of_a_bit_a_key() {
    for (density, log_size) in
        sizes().filter(|&(density, log_size)| density == Density::Dense || log_size > 14)
    {
        for keys in 1..=16 {
            let length = ShapeNode::new(density, log_size, keys).unwrap().length();
            let bits = length.bits as f64 + (length.spill_range as f64).log2();
            let loss = (bits - lg_binomial(1 << log_size, keys.into())) / f64::from(keys);
            assert!(
                (-1e-9..if keys <= 10 { 0.019 } else { 0.024 }).contains(&loss),
                "{density:?} {log_size} {keys}"
            );
        }
    }
}

#[test]
fn wrong_keys_are_refused() {
    for (density, log_size) in sizes() {
        let node = ShapeNode::new(density, log_size, 3).unwrap();
        let end = 1 << log_size;
        for keys in [&[1, 2][..], &[1, 2, 2], &[2, 1, 3], &[1, u64::MAX, 3], &[1, 2, end]] {
            let mut out = BitVec::new();
            let start = out.push_zeros(node.length().bits);
            assert!(node.encode(keys, 0, &mut out, start).is_err(), "{node:?} {keys:?}");
        }
    }
    assert!(
        ShapeNode::new(Density::Sparse, 58, 1).is_none()
            && ShapeNode::new(Density::Dense, 9, 1).is_none()
    );
}

#[test]
fn any_bits_give_some_answer() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    for (density, log_size) in sizes() {
        for round in 0..3000 {
            let bytes = Vec::from_iter(
                (0..round % 90).map(|_| rng.random::<u8>() | [0, 0, 255][round % 3]),
            );
            let node =
                ShapeNode::new(density, log_size, rng.random::<u8>() >> (round % 5)).unwrap();
            let start = BitPos([0, 3, u64::MAX - 9][round % 7 / 3]);
            let (bits, view) = (
                Bits::new(&bytes),
                View { start, spill: Spill(rng.random::<u64>() >> [55, 56, 0][round % 11 / 5]) },
            );
            let (x, word) = (rng.random(), bits.window(start));
            let probe = node.probe(bits, view, x);
            assert!(
                node.try_probe(bits, view, word, x).is_none_or(|quick| quick.found == probe.found)
            );
            node.select(bits, view, x as u8);
            node.try_neighbour(bits, view, word, x, round % 2 == 0);
            let (mut decoder, out) = (ShapeDecoder::default(), &mut Vec::new());
            decoder.push(node, bits, view, x, out);
            decoder.finish(bits, out);
            assert_eq!(out.len(), node.keys().into());
            node.decode(bits, view, x, &mut [0; 263][..round % 264]);
            ShapeBatch::default().try_probe_all(
                node,
                bits,
                &[x, !x],
                |_| Some((node.keys(), view, word)),
                |_, _| (),
            );
        }
    }
}

#[test]
fn a_node_known_as_the_wrong_density_gives_some_answer() {
    let (bytes, view) = ([0x5a; 200], View { start: BitPos(3), spill: Spill(0) });
    let bits = Bits::new(&bytes);
    for (density, log_size) in sizes() {
        let other = if density == Density::Dense { Density::Sparse } else { Density::Dense };
        for keys in [0, 1, 9, 21, 22, 30, 255] {
            let node = ShapeNode::new(density, log_size, keys).unwrap().known_as(other);
            node.probe(bits, view, 77);
            node.select(bits, view, keys / 2);
            let (mut decoder, out) = (ShapeDecoder::default(), &mut Vec::new());
            decoder.push(node, bits, view, 0, out);
            decoder.finish(bits, out);
            assert_eq!(out.len(), keys.into());
        }
    }
}
