//! The batched descent against its scalar twin.

use rand::{Rng, RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use spillover::{BitPos, BitVec, Bits, low_mask};
use std::collections::BTreeSet;
use trie_rank::{Batch, Node, Probe, TableNode, Tree};

/// A tree's root and place, and a number to look for.
type Query = (TableNode, BitPos, u64);

fn random_node(rng: &mut impl Rng) -> TableNode {
    let largest = if rng.random() { 20 } else { 64 };
    let log_size = rng.random_range(4..=largest);
    let keys = rng.random_range(0..=TableNode::MAX_KEYS.min(1 << log_size.min(9)));
    TableNode::new(log_size, keys >> rng.random_range(0..4)).unwrap()
}

fn answers<const RANKED: bool>(
    batch: &mut Batch<RANKED>,
    bits: Bits<'_>,
    queries: &[Query],
) -> Vec<Probe> {
    for (lane, &(root, at, x)) in queries.iter().enumerate() {
        batch.set(lane, root, bits, at, x, 1000);
    }
    batch.advance(bits);
    (0..queries.len()).map(|lane| batch.get(lane).finish(bits)).collect()
}

#[test]
fn a_batch_of_mixed_trees_answers_as_each_does_alone() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    // They are reused, so that a short batch has the lanes of a longer one behind it.
    let (mut ranked, mut unranked) = (Batch::<true>::default(), Batch::<false>::default());
    for round in 0..200 {
        let (mut out, mut queries) = (BitVec::new(), Vec::new());
        for _ in 0..[64, 64, 30, 3][round % 4] {
            let root = random_node(&mut rng);
            // Crowded keys take rare cases, and more levels than a batch has turns for.
            let narrowest = root.keys().next_power_of_two().ilog2();
            let spread = [root.last().count_ones(), narrowest][usize::from(round % 3 == 0)];
            let first = rng.next_u64() & root.last() & !low_mask(spread);
            let mut near = || first | rng.next_u64() & low_mask(spread);
            let mut keys = BTreeSet::new();
            while (keys.len() as u64) < root.keys() {
                keys.insert(near());
            }
            let x = near();
            let key = keys.range(x..).next().filter(|_| queries.len() % 2 == 0);
            queries.push((root, out.end(), *key.unwrap_or(&x)));
            Tree::write(root, &Vec::from_iter(keys), 0, &mut out).unwrap();
        }
        let bits = out.as_bits();
        let alone =
            queries.iter().map(|&(root, at, x)| Tree::open(root, bits, at).probe(x).after(1000));
        assert_eq!(answers(&mut ranked, bits, &queries), Vec::from_iter(alone.clone()));
        let found = answers(&mut unranked, bits, &queries).into_iter().map(|probe| probe.found);
        assert!(found.eq(alone.map(|probe| probe.found)));
    }
}

#[test]
fn a_lane_that_was_never_set_finds_nothing() {
    let (mut batch, bits) = (Batch::<true>::default(), Bits::new(&[0; 8]));
    assert_eq!(batch.get(0).finish(bits), Probe::default());
    batch.advance(bits);
    assert_eq!(batch.get(63).finish(bits), Probe::default());
}

#[test]
fn garbage_gives_ranks_within_a_bitmap_leaf_of_the_tree() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
    let mut batch = Batch::<true>::default();
    for round in 0..300 {
        let bytes: Vec<u8> =
            (0..500).map(|_| rng.random::<u8>() | [0, 0xff][round % 10 / 9]).collect();
        let query = |_| (random_node(&mut rng), BitPos(rng.random_range(0..5000)), rng.next_u64());
        let queries: Vec<Query> = (0..64).map(query).collect();
        for (probe, (root, ..)) in
            answers(&mut batch, Bits::new(&bytes), &queries).iter().zip(&queries)
        {
            assert!(probe.rank - 1000 <= root.keys() + 16);
        }
    }
}
