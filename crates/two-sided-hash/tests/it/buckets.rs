//! The bucket form: where it is taken, and all that is unusual in it.

use crate::damage::exercise;
use crate::inputs::{random, sorted, uniform};
use crate::oracle::{build, check, check_at, check_size};
use rand::RngExt;
use spillover::{BitPos, BitVec, Bits};
use two_sided_hash::raw::{EmbeddedSet, Side};
use two_sided_hash::{Layout::Blocked, Set};

const MAX_TABLE_BITS: u64 = 160 * 1024 * 8;

#[track_caller]
fn only_buckets(universe: u128, keys: &[u64]) -> Set {
    let set = build(Blocked, universe, keys);
    assert_eq!(set.encodings().unwrap(), ["buckets"], "{set:?}");
    assert!((1..=MAX_TABLE_BITS).contains(&set.stats().table_bits), "{:?}", set.stats());
    set
}

/// Uniform keys, with so many more in one interval after another of `width` numbers.
fn with_crowds(universe: u64, count: u64, width: u64, crowds: &[u64]) -> Vec<u64> {
    let rng = &mut random(universe ^ width);
    let mut keys = uniform(rng, count, universe.into());
    let first = rng.random_range(0..universe / 2);
    for (index, &crowd) in (0..).zip(crowds) {
        let start = first + index * (universe / count) * 150;
        keys.extend(uniform(rng, crowd, width.into()).into_iter().map(|key| start + key));
    }
    sorted(keys)
}

#[test]
fn uniform_keys_take_buckets_at_every_density() {
    let rng = &mut random(1);
    let ratios = (0..40).map(|step| 2.6 * 1.19f64.powi(step)).chain([1e6, 1e10, 4e14]);
    for (step, ratio) in ratios.enumerate() {
        let universe = (40_000.0 * ratio) as u128;
        let keys = uniform(rng, 40_000, universe);
        let set = only_buckets(universe, &keys);
        check_size(&set, 0.05);
        if step % 3 == 0 {
            check(&set, &keys, 100);
        }
    }
}

/// The last mark may have all, some or none of its buckets on either side.
#[test]
fn small_sets_end_at_every_distance_from_a_mark() {
    let (rng, mut taken) = (&mut random(2), 0);
    for buckets in (5..400).step_by(3) {
        let universe = (buckets << [6, 20, 55][buckets as usize / 3 % 3]) - buckets % 2 * 11;
        let keys = uniform(rng, 6 * buckets as u64, universe);
        let set = build(Blocked, universe, &keys);
        taken += u32::from(set.encodings().unwrap() == ["buckets"]);
        check(&set, &keys, 40);
    }
    assert!(taken > 120, "{taken}");
}

#[test]
fn crowded_buckets_escape_on_both_sides_of_their_marks() {
    let crowds = [17, 23, 30, 31, 45, 64, 100, 22, 200, 25, 40];
    for (universe, width) in
        [(1 << 23, 250), (1 << 30, 256), (1 << 30, 4000), (1 << 62, 300), (1 << 62, 1 << 44)]
    {
        let keys = with_crowds(universe, 200_000, width, &crowds);
        let set = only_buckets(universe.into(), &keys);
        check(&set, &keys, 50);
        let crowded = keys.windows(16).filter(|window| window[15] - window[0] < width);
        crowded
            .step_by(keys.len() / 40_000)
            .take(300)
            .for_each(|window| check_at(&set, &keys, window[8]));
    }
}

#[test]
fn a_varying_density_gets_codebooks_and_then_buckets_of_its_own() {
    let rng = &mut random(3);
    let mut with_counts = |counts: &mut dyn Iterator<Item = u64>| {
        let parts = (0..).zip(counts).map(|(part, count)| {
            uniform(rng, count, 1 << 30).into_iter().map(move |key| part << 30 | key)
        });
        Vec::from_iter(parts.flatten())
    };
    let gentle = with_counts(&mut (0..32).map(|part| 4000 + 100 * part));
    let set = only_buckets(32 << 30, &gentle);
    check(&set, &gentle, 200);
    assert!((set.stats().bits as f64) < set.stats().optimum_bits + 0.03 * gentle.len() as f64);

    let steep = with_counts(&mut (0..8).map(|part| 15_000 + 25_000 * part));
    let set = build(Blocked, 8 << 30, &steep);
    assert!(
        ["buckets", "grid"].iter().all(|form| set.encodings().unwrap().contains(form)),
        "{:?}",
        set.encodings()
    );
    check(&set, &steep, 200);

    // One bucket is too full for any count, and only its own group pays for that.
    let keys = with_crowds(1 << 40, 400_000, 400, &[400]);
    let set = build(Blocked, 1 << 40, &keys);
    assert!(set.encodings().unwrap().contains(&"buckets"));
    check(&set, &keys, 200);
}

#[test]
fn a_chosen_size_of_cells_keeps_cells() {
    let keys = uniform(&mut random(4), 50_000, 1 << 30);
    let set = Set::builder().universe(1 << 30).cell_keys(60).build_sorted(&keys).unwrap();
    assert_eq!(set.encodings().unwrap(), ["cells", "grid"]);
    assert!(set.stats().table_bits > MAX_TABLE_BITS);
    assert_eq!(set, only_buckets(1 << 30, &keys));
}

#[test]
fn an_embedded_set_answers_wherever_it_is_moved() {
    let keys = with_crowds(1 << 28, 60_000, 500, &[40, 35]);
    let mut alone = BitVec::new();
    EmbeddedSet::encode(&Set::builder().universe(1 << 28), &keys, &mut alone).unwrap();
    for shift in 0..8 {
        let mut out = BitVec::new();
        out.push(u64::MAX, shift);
        let start = out.end();
        out.append(&alone);
        let bits = out.as_bits();
        let set = EmbeddedSet::open(bits, start, Blocked, 1 << 28, keys.len() as u64).unwrap();
        assert_eq!(set.encodings(bits).unwrap(), ["buckets"]);
        assert!(set.iter(bits, Side::Keys, 0..u64::MAX).eq(keys.iter().copied()));
        assert!(
            (0..)
                .zip(&keys)
                .step_by(37)
                .all(|(rank, &key)| set.hash(bits, key).key() == Some(rank))
        );
    }
}

#[test]
fn damaged_buckets_never_panic_and_verify_only_if_they_agree() {
    for (universe, crowds) in
        [(1 << 12, &[][..]), (1 << 15, &[30]), (1 << 40, &[33]), (1 << 63, &[])]
    {
        let keys = with_crowds(universe, 1100, (universe / 200).max(1), crowds);
        let sound = only_buckets(universe.into(), &keys).into_storage();
        let (rng, header_bits) = (&mut random(5), 260);
        let body =
            Vec::from_iter((0..120).map(|_| rng.random_range(header_bits..8 * sound.len() - 8)));
        for bit in (0..header_bits).chain(body) {
            let mut bytes = sound.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            let queries =
                [0, 1, 2, 3].map(|_| keys[rng.random_range(0..keys.len())] + bit as u64 % 2);
            exercise(bytes, &[&queries[..], &[universe - 1]].concat());
        }
    }
}

/// The count's low 32 bits, which are all that a `usize` may hold, are zeros.
#[test]
fn a_read_of_billions_of_non_keys_gives_the_first() {
    let keys = uniform(&mut random(6), 2000, 1 << 40);
    let (mut out, mut read) = (BitVec::new(), Vec::new());
    EmbeddedSet::encode(&Set::builder().universe(1 << 40), &keys, &mut out).unwrap();
    let bits = out.as_bits();
    let set = EmbeddedSet::open(bits, BitPos(0), Blocked, 1 << 40, 2000).unwrap();
    assert_eq!(set.encodings(bits).unwrap(), ["buckets"]);
    set.read(bits, Side::NonKeys, 0..1 << 32, &mut read);
    assert!(read.starts_with(&[0, 1, 2]));
}

#[test]
fn a_one_in_the_padding_of_the_header_is_damage() {
    let (keys, mut flipped) = (uniform(&mut random(7), 2000, 1 << 30), 0);
    for shift in 0..8 {
        let mut out = BitVec::new();
        out.push_zeros(shift);
        EmbeddedSet::encode(&Set::builder().universe(1 << 30), &keys, &mut out).unwrap();
        let verdict = |bits: Bits<'_>| {
            EmbeddedSet::open(bits, BitPos(shift), Blocked, 1 << 30, keys.len() as u64)?
                .encodings(bits)
        };
        assert_eq!(verdict(out.as_bits()).unwrap(), ["buckets"]);

        // The length, the tag and the fixed fields, and then two lines.
        let mut reader = out.as_bits().reader(BitPos(shift + 23 + 3 + 35));
        for _ in 0..2 {
            let _slope_lag_width = (reader.read_number(), reader.read_number(), reader.read(6));
        }
        let damaged = Vec::from_iter((0..reader.read(3)).map(|zero| {
            let mut damaged = out.clone();
            damaged.fill(reader.position() + zero, 1, 1);
            damaged
        }));
        assert!(damaged.iter().all(|damaged| verdict(damaged.as_bits()).is_err()));
        flipped += damaged.len();
    }
    assert_eq!(flipped, (0..8).sum());
}
