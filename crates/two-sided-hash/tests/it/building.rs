use crate::LAYOUTS;
use crate::inputs::{patterned, random, uniform};
use crate::oracle::{build, check};
use two_sided_hash::{BuildError, Layout, Set};

#[test]
fn repeats_make_one_key() {
    for layout in LAYOUTS {
        let builder = Set::builder().layout(layout);
        check(&builder.build([8, 8]).unwrap(), &[8], 1);
        check(&builder.build_sorted(&vec![8; 100_000]).unwrap(), &[8], 1);
    }
}

#[test]
fn errors_name_the_position_and_the_key() {
    let builder = Set::builder().universe(10);
    let outside = "key 10 at position 2 is not below the universe 10";
    assert_eq!(builder.build([5, 1, 10]).unwrap_err().to_string(), outside);
    assert_eq!(builder.build_sorted(&[1, 1, 10]).unwrap_err().to_string(), outside);
    assert_eq!(
        builder.build_sorted(&[1, 5, 4]).unwrap_err().to_string(),
        "key 4 at position 2 follows the larger key 5"
    );
    assert!(matches!(
        Set::builder().universe((1 << 64) + 1).build([]),
        Err(BuildError::UniverseTooLarge { .. })
    ));
    assert!(matches!(
        Set::builder().cell_keys(0).stream().finish(),
        Err(BuildError::CellKeysOutOfRange { .. })
    ));
}

#[test]
fn a_lying_size_hint_allocates_nothing() {
    struct Liar(std::ops::Range<u64>, usize);
    impl Iterator for Liar {
        type Item = u64;
        fn next(&mut self) -> Option<u64> {
            self.0.next()
        }
        fn size_hint(&self) -> (usize, Option<usize>) {
            (self.1, Some(self.1))
        }
    }
    for announced in [4, 6, usize::MAX - 7] {
        check(
            &Set::builder().universe(1000).build(Liar(0..5, announced)).unwrap(),
            &[0, 1, 2, 3, 4],
            5,
        );
    }
}

#[test]
fn small_sets_build_under_every_seed() {
    for (layout, seed) in
        LAYOUTS.into_iter().flat_map(|layout| (0..1000).map(move |seed| (layout, seed)))
    {
        let keys = uniform(&mut random(seed), 30, 2000);
        let set =
            Set::builder().universe(2000).layout(layout).seed(seed).build_sorted(&keys).unwrap();
        assert!(set.iter().eq(keys));
    }
}

/// Above 2^20 keys the stream packs them, and the encoders read them back in loads.
#[test]
fn a_long_stream_gives_the_bytes_of_a_slice() {
    let mut rng = random(3);
    let count = 1_300_000;
    let mut crowded = uniform(&mut rng, count, 1 << 26);
    crowded.extend(uniform(&mut rng, count, 1 << 63).into_iter().map(|key| key | 1 << 63));
    let inputs = [
        (1 << 40, uniform(&mut rng, count, 1 << 40)),
        (2_600_000, uniform(&mut rng, count, 2_600_000)),
        (1_400_000, uniform(&mut rng, count, 1_400_000)),
        (1 << 64, crowded),
        (1 << 33, (0..2 * count).map(|index| index + index / 5000 * 777).collect()),
        (1 << 50, patterned(&mut random(8), 3 * count, 1 << 50)),
    ];
    for (index, (universe, keys)) in inputs.iter().enumerate() {
        for layout in LAYOUTS.into_iter().filter(|&layout| layout == Layout::Blocked || index == 2)
        {
            let mut stream = Set::builder().universe(*universe).layout(layout).stream();
            keys.iter().for_each(|&key| stream.push(key).unwrap());
            let set = stream.finish().unwrap();
            assert!(set.raw() == build(layout, *universe, keys).raw(), "{set:?}");
            check(&set, keys, 100);
        }
    }
}

#[cfg(feature = "rayon")]
#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let keys = uniform(&mut random(4), 300_000, 1 << 36);
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| LAYOUTS.map(|layout| build(layout, 1 << 36, &keys).into_storage()))
    };
    assert!(on(1) == on(3));
}

#[test]
fn a_set_opens_in_place_at_any_alignment() {
    static_assertions::assert_impl_all!(Set: Send, Sync, Clone, Default, Eq);
    let keys = uniform(&mut random(5), 9000, 1 << 30);
    for layout in LAYOUTS {
        let set = build(layout, 1 << 30, &keys);
        for offset in 1..8 {
            let buffer = [&vec![0xff; offset][..], set.raw(), &[0xff; 9]].concat();
            let opened = Set::from_raw(&buffer[..], offset..buffer.len() - 9).unwrap();
            assert!(std::ptr::eq(opened.raw().as_ptr(), &buffer[offset]));
            assert!(
                opened == set
                    && keys.iter().step_by(50).all(|&key| opened.hash(key) == set.hash(key))
            );
        }
    }
}
