//! A sorted vector as the truth.

use two_sided_hash::{Hashed, Layout, Set};

/// A file's frame, which the stated bounds include.
pub const FRAME_BITS: f64 = 96.0;

pub fn build(layout: Layout, universe: u128, keys: &[u64]) -> Set {
    Set::builder().universe(universe).layout(layout).build_sorted(keys).unwrap()
}

/// Asserts the layout's bound, with `per_key` as the blocked layout's.
pub fn check_size(set: &Set, per_key: f64) {
    let stats = set.stats();
    let minority = (stats.len as f64).min((stats.universe - u128::from(stats.len)) as f64);
    let allowed = match stats.layout {
        Layout::Blocked => 1024.0 + per_key * minority,
        Layout::Exact => 512.0,
        _ => 1024.0,
    };
    assert!(stats.bits as f64 + FRAME_BITS <= stats.optimum_bits + allowed, "{stats:?}");
}

/// Checks the structure, its size, its iteration, and every query around up to `samples` keys.
pub fn check(set: &Set, keys: &[u64], samples: usize) {
    assert_eq!(set.verify(), Ok(()), "{set:?}");
    check_size(set, 0.15);
    assert_eq!(set.len(), keys.len() as u64);
    assert!(set.iter().eq(keys.iter().copied()), "{set:?}");
    assert!(set.iter().rev().eq(keys.iter().rev().copied()), "{set:?}");
    let runs = keys.chunk_by(|key, next| key + 1 == *next).map(|run| run[0]..=run[run.len() - 1]);
    assert!(set.runs().eq(runs), "{set:?}");
    assert_eq!(set.select(set.len()), None);

    let last = set.universe().saturating_sub(1) as u64;
    let mut queries = vec![0, last / 3, last, last.wrapping_add(1), u64::MAX];
    for index in (0..keys.len()).rev().step_by(keys.len().div_ceil(samples).max(1)) {
        let (key, next) = (keys[index], keys.get(index + 1).copied().unwrap_or(last));
        queries.extend([key.wrapping_sub(1), key, key.wrapping_add(1), key.midpoint(next)]);
    }
    let (mut found, mut hashes) =
        (vec![false; queries.len()], vec![Hashed::Outside; queries.len()]);
    set.contains_many(&queries, &mut found);
    set.hash_many(&queries, &mut hashes);
    check_ranks_and_selects(set, keys, &queries);
    for (index, &x) in queries.iter().enumerate() {
        assert_eq!((found[index], hashes[index]), (set.contains(x), set.hash(x)), "{set:?} at {x}");
        check_at(set, keys, x);
        if index % 16 == 1 {
            assert!(
                set.range(x..).take(70).eq(keys[set.rank(x) as usize..].iter().copied().take(70))
            );
            check_non_keys_from(set, keys, x);
        }
    }
}

/// Batches of `rank`, and of `select` at scattered indices and at near ones that pass the end.
fn check_ranks_and_selects(set: &Set, keys: &[u64], queries: &[u64]) {
    let mut indices = vec![u64::MAX; queries.len()];
    set.rank_many(queries, &mut indices);
    let rank = |x: &u64| keys.partition_point(|key| key < x) as u64;
    assert_eq!(indices, Vec::from_iter(queries.iter().map(rank)), "{set:?}");
    indices.extend((0..100).map(|step| set.len().saturating_sub(150) + step / 2 * 5));
    indices.extend([u64::MAX; 20].into_iter().chain([0]));
    let mut selected = vec![Some(u64::MAX); indices.len()];
    set.select_many(&indices, &mut selected);
    assert!(
        selected.into_iter().eq(indices.iter().map(|&index| keys.get(index as usize).copied()))
    );
}

pub fn check_at(set: &Set, keys: &[u64], x: u64) {
    let (rank, is_key) = (keys.partition_point(|&key| key < x), keys.binary_search(&x).is_ok());
    assert_eq!((set.contains(x), set.rank(x)), (is_key, rank as u64), "{set:?} at {x}");
    assert_eq!(set.select(rank as u64), keys.get(rank).copied());
    assert_eq!(set.successor(x), keys.get(rank).copied());
    assert_eq!(set.predecessor(x), keys[..rank + usize::from(is_key)].last().copied());

    let by_rank = match (is_key, u128::from(x) < set.universe()) {
        (true, _) => Hashed::Key(rank as u64),
        (false, true) => Hashed::NonKey(x - rank as u64),
        (false, false) => Hashed::Outside,
    };
    if let Some(number) = by_rank.non_key() {
        assert_eq!(set.select_non_key(number), Some(x), "{set:?}");
    }
    assert_eq!(std::mem::discriminant(&set.hash(x)), std::mem::discriminant(&by_rank));
    assert!(set.layout() == Layout::LasVegas || set.hash(x) == by_rank);
}

fn check_non_keys_from(set: &Set, keys: &[u64], x: u64) {
    let (inner, bits) = set.embedded();
    let listed = inner.iter(bits, two_sided_hash::raw::Side::NonKeys, x - set.rank(x)..u64::MAX);
    let truth = (x..u64::MAX)
        .take(3000)
        .filter(|&x| u128::from(x) < set.universe() && keys.binary_search(&x).is_err());
    let truth: Vec<u64> = truth.take(100).collect();
    assert_eq!(listed.take(truth.len()).collect::<Vec<_>>(), truth, "{set:?} from {x}");
}

/// Asserts that the hash numbers the keys and the non-keys of a small universe without gaps.
pub fn check_bijection(set: &Set) {
    let hashes: Vec<Hashed> = (0..set.universe() as u64).map(|x| set.hash(x)).collect();
    let numbers = |side: fn(Hashed) -> Option<u64>| {
        crate::inputs::sorted(hashes.iter().copied().filter_map(side))
    };
    assert!(numbers(Hashed::key).into_iter().eq(0..set.len()));
    assert!(numbers(Hashed::non_key).into_iter().eq(0..set.universe() as u64 - set.len()));
}
