//! The gap form and medians: that patterned keys take them, and stay near their interpolative code.

use crate::damage::exercise;
use crate::inputs::{Random, random, sorted, uniform};
use crate::oracle::{FRAME_BITS, build, check, check_bijection};
use rand::RngExt;
use spillover::{BitPos, BitVec};
use two_sided_hash::raw::{EmbeddedSet, Side};
use two_sided_hash::{Layout::Blocked, Set};

/// The binary interpolative code of `keys` in `low..high`, where a choice among r takes lg r bits.
fn interpolative_bits(keys: &[u64], low: u128, high: u128) -> f64 {
    let Some((&middle, right)) = keys[keys.len() / 2..].split_first() else { return 0.0 };
    ((high - low + 1 - keys.len() as u128) as f64).log2()
        + interpolative_bits(&keys[..keys.len() / 2], low, middle.into())
        + interpolative_bits(right, u128::from(middle) + 1, high)
}

fn check_bound(set: &Set, keys: &[u64]) {
    let bound = interpolative_bits(keys, 0, set.universe()) + 0.05 * keys.len() as f64 + 1024.0;
    let bits = set.stats().bits as f64 + FRAME_BITS;
    assert!(bits <= bound, "{bits} > {bound} for {} keys as {:?}", keys.len(), set.encodings());
}

fn from_gaps(count: usize, gap: impl FnMut() -> u64) -> Vec<u64> {
    let after = |key: &mut u64, gap| key.checked_add(gap).inspect(|next| *key = *next);
    std::iter::repeat_with(gap).scan(0, after).take(count).collect()
}

/// Gaps whose law is drawn anew after about `mean` of them.
fn changing(
    rng: &mut Random,
    count: usize,
    mean: u32,
    gap: fn(&mut Random, u32) -> u64,
) -> Vec<u64> {
    let mut law = 0;
    from_gaps(count, || {
        law = if rng.random_ratio(1, mean) { rng.random() } else { law };
        gap(rng, law)
    })
}

/// Neighbours, small gaps and jumps of every size up to 2^`log_jump`.
fn assigned(rng: &mut Random, count: usize, log_jump: u32) -> Vec<u64> {
    from_gaps(count, || {
        let log_gap = [0, 0, 0, 2, rng.random_range(0..=log_jump)][rng.random_range(0..5)];
        rng.random_range(1..=1 << log_gap)
    })
}

/// Multiples of several strides, with long runs of each.
fn strided(rng: &mut Random, count: usize) -> Vec<u64> {
    changing(rng, count, 20, |rng, law| {
        let stride = [1, 3, 256, 1000, 86_400_000_000][law as usize % 5];
        stride * if law >> 8 & 1 == 0 { 1 } else { rng.random_range(1..9) }
    })
}

/// Random keys whose density changes.
fn bursty(rng: &mut Random, count: usize, mean: u32) -> Vec<u64> {
    changing(rng, count, mean, |rng, law| {
        1 + (-(1.0 - rng.random::<f64>()).ln() * (f64::from(law % 120) / 10.0).exp2()) as u64
    })
}

fn tight(keys: &[u64]) -> Set {
    build(Blocked, u128::from(keys[keys.len() - 1]) + 1, keys)
}

fn bits_a_key(set: &Set) -> f64 {
    set.stats().bits as f64 / set.len() as f64
}

#[test]
fn assigned_ids_and_strides_take_the_gap_form() {
    let mut rng = random(1);
    for count in [1000, 5000, 40_000] {
        let kinds = [
            assigned(&mut rng, count, 20),
            assigned(&mut rng, count, 52),
            strided(&mut rng, count),
        ];
        for keys in kinds {
            // At the start of their universe, and at the very end of the largest.
            let shifted = Vec::from_iter(keys.iter().map(|key| key + !keys[keys.len() - 1]));
            for (set, keys) in [(tight(&keys), &keys), (tight(&shifted), &shifted)] {
                assert_eq!(set.encodings().unwrap(), ["gaps"]);
                check(&set, keys, 300);
                check_bound(&set, keys);
            }
        }
    }
}

#[test]
fn a_code_comes_near_the_entropy_of_its_gaps() {
    let mut rng = random(2);
    // Two bits choose among four gaps, whatever their size. The index adds about a bit.
    let few = from_gaps(20_000, || [7, 1000, 12_345, 1 << 33][rng.random_range(0..4)]);
    assert!(bits_a_key(&tight(&few)) < 4.0);
    let progressions = sorted((0..90_000).step_by(3).chain((1 << 30..1 << 31).step_by(10_007)));
    assert!(tight(&progressions).stats().bits < 1200);
    check(&tight(&progressions), &progressions, 300);
}

#[test]
fn words_longer_than_a_load_are_read() {
    let mut rng = random(3);
    let starts = uniform(&mut rng, 300, 1 << 64);
    let keys =
        sorted(starts.into_iter().flat_map(|start| (0..9).map(move |step| start ^ (step * step))));
    let set = build(Blocked, 1 << 64, &keys);
    assert_eq!(set.encodings().unwrap(), ["gaps"]);
    check(&set, &keys, keys.len());
}

#[test]
fn bursts_of_any_length_stay_near_their_interpolative_code() {
    let (mut rng, mut as_medians) = (random(4), 0);
    for mean in [2, 10, 50, 300, 2000] {
        for (count, universe) in [(700, None), (4000, Some(1 << 64)), (30_000, None)] {
            let keys = bursty(&mut rng, count, mean);
            let set = universe.map_or_else(|| tight(&keys), |size| build(Blocked, size, &keys));
            as_medians += usize::from(set.encodings().unwrap() == ["medians"]);
            check(&set, &keys, 150);
            check_bound(&set, &keys);
        }
    }
    assert!(as_medians >= 5, "{as_medians}");
}

#[test]
fn keys_and_non_keys_are_numbered_without_gaps() {
    let mut rng = random(5);
    let dense = changing(&mut rng, 10_000, 30, |rng, law| rng.random_range(1..=1 << (law % 7)));
    for keys in [assigned(&mut rng, 3000, 9), dense] {
        let set = build(Blocked, u128::from(keys[keys.len() - 1]) + 500, &keys);
        assert!(matches!(set.encodings().unwrap()[..], ["gaps" | "medians"]), "{set:?}");
        check_bijection(&set);
        let (inner, bits) = set.embedded();
        let non_keys = (0..set.universe() as u64).filter(|x| keys.binary_search(x).is_err());
        assert!(inner.iter(bits, Side::NonKeys, 0..u64::MAX).eq(non_keys));
        assert!(set.runs().flatten().eq(keys));
    }
}

#[test]
fn a_large_set_is_cut_into_chapters_and_a_stream_gives_the_same_bytes() {
    let mut rng = random(6);
    let mut keys = assigned(&mut rng, 800_000, 16);
    keys.extend(strided(&mut rng, 400_000).into_iter().map(|key| key + (1 << 40)));
    let set = build(Blocked, 1 << 64, &keys);
    assert!(["gaps", "pieces"].iter().all(|form| set.encodings().unwrap().contains(form)));
    check(&set, &keys, 500);
    check_bound(&set, &keys);
    let mut stream = Set::builder().universe(1 << 64).stream();
    keys.iter().for_each(|&key| stream.push(key).unwrap());
    assert!(stream.finish().unwrap().into_storage() == set.into_storage());
}

#[cfg(feature = "rayon")]
#[test]
fn chapters_do_not_depend_on_the_threads() {
    let keys = assigned(&mut random(10), 600_000, 12);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| tight(&keys))
    };
    let alone = on(1);
    assert!(["gaps", "pieces"].iter().all(|form| alone.encodings().unwrap().contains(form)));
    assert!(alone.into_storage() == on(3).into_storage());
}

#[test]
fn huge_runs_among_assigned_ids_are_not_walked() {
    let ids = assigned(&mut random(7), 5000, 20);
    let ranges = ids.iter().map(|&id| id..=id).chain([1 << 40..=1 << 50]);
    let set = Set::builder().build_ranges(ranges).unwrap();
    assert_eq!((set.verify(), set.rank(1 << 41)), (Ok(()), 5000 + (1 << 40)));
}

#[test]
fn a_chosen_size_of_cell_keeps_cells() {
    let keys = assigned(&mut random(8), 5000, 20);
    let forms = Set::builder().cell_keys(60).build_sorted(&keys).unwrap().encodings().unwrap();
    assert!(forms.contains(&"cells") && !forms.contains(&"gaps"), "{forms:?}");
}

#[test]
fn damage_anywhere_never_panics() {
    let mut rng = random(9);
    let kinds = [assigned(&mut rng, 600, 54), strided(&mut rng, 1500), bursty(&mut rng, 1500, 20)];
    for (keys, form) in kinds.into_iter().zip(["gaps", "gaps", "medians"]) {
        let set = tight(&keys);
        assert_eq!(set.encodings().unwrap(), [form], "{set:?}");
        let mut queries = vec![keys[500] + 1, 0, u64::MAX];
        queries.extend(keys.iter().rev().step_by(keys.len() / 4));
        let sound = set.into_storage();
        // Each bit of the headers, and then bits of the table, the index and the words.
        for bit in (0..240).chain((240..8 * sound.len()).step_by(sound.len() / 30)) {
            let mut bytes = sound.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            exercise(bytes, &queries);
            if bit % 8 == 0 {
                let tails = [0, 0xff, rng.random()].map(|byte| vec![byte; sound.len() - bit / 8]);
                tails
                    .iter()
                    .for_each(|tail| exercise([&sound[..bit / 8], tail].concat(), &queries));
            }
        }
    }
}

/// Words that go down pass bit 0 long before 2^62 keys have all been read.
#[test]
fn medians_with_far_too_few_words_do_not_hang() {
    let mut out = BitVec::new();
    // The length, the tag, the longest reach, and the short words in the middle.
    for (value, width) in [(230, 64), (0b001_111, 6), (u64::MAX, 14), (0x155, 10)] {
        out.push(value, width);
    }
    out.push_zeros(200);
    let bits = out.as_bits();
    let set = EmbeddedSet::open(bits, BitPos(0), Blocked, 1 << 64, 1 << 62).unwrap();
    assert!(set.probe(bits, u64::MAX).rank <= set.len());
    assert!(set.select(bits, Side::Keys, set.len() - 1).is_some());
    assert!(set.verify(bits).is_err());
}
