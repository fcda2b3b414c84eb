//! Reading and writing bits, against a vector of `bool`.

use crate::for_all_seeds;
use rand::{Rng, RngExt};
use spillover::{BitPos, BitVec, Bits};

fn bools(value: u128, width: u32) -> impl Iterator<Item = bool> {
    (0..width).map(move |place| value.unbounded_shr(place) & 1 == 1)
}

fn from_bools(model: &[bool]) -> BitVec {
    let mut out = BitVec::new();
    model.iter().for_each(|&bit| out.push(bit.into(), 1));
    out
}

fn any_bools(rng: &mut impl Rng) -> Vec<bool> {
    let len = [rng.random_range(0..300), 64 * rng.random_range(0..4)][rng.random_range(0..2)];
    (0..len).map(|_| rng.random()).collect()
}

#[test]
fn every_read_matches_and_the_end_is_followed_by_zeros() {
    let rng = &mut crate::rng(1);
    for len in 0..20 {
        let bytes: Vec<u8> = (0..len).map(|_| rng.random()).collect();
        let bits = Bits::new(&bytes);
        let bit = |at: u64| at < len * 8 && bytes[at as usize / 8] >> (at % 8) & 1 == 1;
        for at in (0..len * 8 + 9).chain([1 << 40, u64::MAX - 200]) {
            assert_eq!(bits.bit(BitPos(at)), bit(at));
            for width in 0..=128 {
                let truth = (0..width).map(|i| u128::from(bit(at + u64::from(i))) << i).sum();
                assert_eq!(bits.read_wide(BitPos(at), width), truth);
                assert_eq!(bits.read(BitPos(at), width), truth as u64);
                assert_eq!(bits.holds(BitPos(at), width.into()), at + u64::from(width) <= len * 8);
            }
        }
        assert!(!bits.holds(BitPos(1), u64::MAX));
    }
}

#[test]
fn any_sequence_of_writes_matches() {
    for_all_seeds(500, |rng| {
        let (mut out, mut model) = (BitVec::new(), Vec::new());
        for _ in 0..20 {
            let (value, width, other) = (rng.random(), rng.random_range(0..=128), any_bools(rng));
            match rng.random_range(0..4) {
                0 => {
                    out.push(value as u64, width);
                    model.extend(bools(value % (1 << 64), width));
                }
                1 => {
                    // What does not fit before the end is dropped.
                    let room = rng.random_range(0..=width);
                    let at = out.push_zeros(room.into());
                    out.fill_wide(at, value, width);
                    model.extend(bools(value, room));
                }
                2 => {
                    out.append(&from_bools(&other));
                    model.extend(other);
                }
                _ => {
                    let at = crate::strings::extreme(rng, 0, out.len()) as usize;
                    out.insert(BitPos(at as u64), &from_bools(&other));
                    model.splice(at..at, other);
                }
            }
            assert_eq!(out, from_bools(&model));
        }
        let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
        assert_eq!(out.into_bytes(), model.chunks(8).map(byte).collect::<Vec<_>>());
    });
}

#[test]
fn numbers_carry_their_own_width() {
    let numbers = (0..64).flat_map(|width| [(1 << width) - 1, 1 << width]).chain([u64::MAX]);
    let mut out = BitVec::new();
    numbers.clone().for_each(|number| out.push_number(number));
    let mut reader = out.as_bits().reader(BitPos(0));
    numbers.for_each(|number| assert_eq!(reader.read_number(), number));
    assert_eq!(reader.position(), out.end());
}
