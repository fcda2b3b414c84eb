//! Arrays against a vector, against the lemma's space bound, and with damaged bits.

use crate::rng;
use rand::{Rng, RngExt};
use spillover::{ArrayError, BaseArray, BitPos, BitVec, Bits, Precision, RealBits};

const PRECISIONS: [Precision; 2] = [Precision::Fast, Precision::Tight];

/// Small bases, those next to the powers of two and to the limits of chunks, and random ones.
fn bases() -> impl Iterator<Item = u128> {
    let mut rng = rng(1);
    let near_powers = (7..=64).flat_map(|power| [-1, 0, 1].map(|step| (1i128 << power) + step));
    let random = (0..300).map(move |round| u128::from(rng.next_u64() >> (round % 56)) + 1);
    let cube_root = 6_981_463_658_331; // of 2^128
    (1..100)
        .chain(near_powers.map(|base| base as u128).filter(|&base| base <= 1 << 64))
        .chain([254, 1000, cube_root, cube_root + 1])
        .chain(random)
}

/// A digit that is often the smallest or the largest, where carries are extreme.
fn digit(rng: &mut impl Rng, base: u128) -> u64 {
    [0, base - 1, base - 1, rng.random_range(0..base)][rng.random_range(0..4)] as u64
}

/// The array between 5 ones and 64 ones.
fn encoded(array: &BaseArray, values: &[u64]) -> Vec<u8> {
    let mut out = BitVec::new();
    out.push(u64::MAX, 5);
    array.encode(values.iter().copied(), &mut out).unwrap();
    assert_eq!(out.len(), 5 + array.bit_len());
    out.push(u64::MAX, 64);
    out.into_bytes()
}

#[test]
fn reads_and_writes_agree_with_a_vector() {
    let (mut rng, at) = (rng(2), BitPos(5));
    for (base, precision) in bases().flat_map(|base| PRECISIONS.map(|each| (base, each))) {
        for len in [0, 1, 2, 3, 17, 80, rng.random_range(100..700)] {
            let array = BaseArray::new(len, base, precision).unwrap();
            let mut values: Vec<u64> = (0..len).map(|_| digit(&mut rng, base)).collect();
            let mut bytes = encoded(&array, &values);
            for _ in 0..len.min(60) {
                let (index, value) = (rng.random_range(0..len), digit(&mut rng, base));
                array.set(&mut bytes, at, index, value).unwrap();
                values[index as usize] = value;
            }
            assert_eq!(bytes, encoded(&array, &values), "{array:?}");
            let bits = Bits::new(&bytes);
            assert!((0..len).map(|index| array.get(bits, at, index)).eq(values.clone()));
            let from = rng.random_range(0..=len);
            assert!(array.iter(bits, at, from..u64::MAX).eq(values[from as usize..].to_vec()));
            assert!(array.iter(bits, at, 0..len).step_by(7).eq(values.into_iter().step_by(7)));
        }
    }
}

#[test]
fn the_largest_digits_fit_at_every_phase_of_the_step() {
    for (base, precision) in bases().flat_map(|base| PRECISIONS.map(|each| (base, each))) {
        let values = vec![(base - 1) as u64; 6000];
        let array = BaseArray::new(6000, base, precision).unwrap();
        assert!(array.iter(Bits::new(&encoded(&array, &values)), BitPos(5), 0..6000).eq(values));
    }
}

#[test]
fn sizes_are_within_the_bounds_at_any_length() {
    for base in bases() {
        for len in [0, 1, 79, 1000, 1_000_000_007, 1 << 39] {
            let optimum = (RealBits::lg(base) * len).floor();
            assert!((optimum as f64 - len as f64 * (base as f64).log2()).abs() < 1.1);
            let waste =
                |precision| BaseArray::new(len, base, precision).unwrap().bit_len() - optimum;
            assert!(waste(Precision::Fast) <= len / 200 + 64, "{len} in base {base}");
            assert!(waste(Precision::Tight) <= 3 + (len >> 39), "{len} in base {base}");
        }
    }
}

#[test]
fn sizes_and_bits_are_pinned() {
    let golden = [
        (3, Precision::Fast, 1593, 744_229_496),
        (29, Precision::Fast, 4859, 1_381_001_170),
        (3, Precision::Tight, 1586, 3_009_403_484),
        (u128::from(u64::MAX) / 3, Precision::Tight, 62_416, 422_954_278),
    ];
    let found = golden.map(|(base, precision, ..)| {
        let array = BaseArray::new(1000, base, precision).unwrap();
        let values: Vec<u64> = (0..1000u128).map(|index| (index.pow(9) % base) as u64).collect();
        let mix = |sum: u32, byte: u8| sum.wrapping_mul(257).wrapping_add(byte.into());
        (base, precision, array.bit_len(), encoded(&array, &values).into_iter().fold(0, mix))
    });
    assert_eq!(found, golden);
}

#[test]
fn zeros_are_an_array_of_zeros() {
    for (base, precision) in bases().flat_map(|base| PRECISIONS.map(|each| (base, each))) {
        let array = BaseArray::new(200, base, precision).unwrap();
        assert!(array.iter(Bits::new(&[]), BitPos(0), 0..200).eq([0; 200]));
    }
}

#[test]
fn damaged_bits_give_digits() {
    let mut rng = rng(3);
    for (base, precision) in bases().flat_map(|base| PRECISIONS.map(|each| (base, each))) {
        let array = BaseArray::new(100, base, precision).unwrap();
        let mut bytes: Vec<u8> =
            (0..820).map(|_| rng.random::<u8>() | rng.random::<u8>()).collect();
        for at in [BitPos(3), BitPos(u64::MAX - 9)] {
            let bits = Bits::new(&bytes);
            let indices = (0..110).chain([1 << 62, u64::MAX - 1, u64::MAX]);
            let read = indices.map(|index| array.get(bits, at, index));
            assert!(read.chain(array.iter(bits, at, 0..100)).all(|value| u128::from(value) < base));
            array.prefetch(bits, at, u64::MAX);
        }
        (0..100)
            .for_each(|index| array.set(&mut bytes, BitPos(3), index, (base - 1) as u64).unwrap());
    }
}

#[test]
fn bad_input_is_named() {
    let fast = |len, base| BaseArray::new(len, base, Precision::Fast);
    assert_eq!(fast(1, 0), Err(ArrayError::Base(0)));
    assert_eq!(fast(1, (1 << 64) + 1), Err(ArrayError::Base((1 << 64) + 1)));
    assert_eq!(fast(u64::MAX, 2), Err(ArrayError::TooLong(u64::MAX)));
    assert_eq!(fast(u64::MAX, 1).unwrap().bit_len(), 0);

    let (array, out) = (fast(3, 5).unwrap(), &mut BitVec::new());
    assert_eq!(
        array.encode([1, 5, 2], out),
        Err(ArrayError::Value { index: 1, value: 5, base: 5 })
    );
    assert_eq!(array.encode([1, 2], out), Err(ArrayError::Count(3)));
    assert_eq!(array.encode(0..4, out), Err(ArrayError::Count(3)));
    assert_eq!(array.set(&mut [0], BitPos(0), 3, 0), Err(ArrayError::Index { index: 3, len: 3 }));
    assert_eq!(array.set(&mut [0], BitPos(2), 0, 0), Err(ArrayError::Truncated));
}
