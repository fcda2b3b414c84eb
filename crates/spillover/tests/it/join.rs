//! The join step, and division by multiplication.

use crate::for_all_seeds;
use crate::strings::extreme;
use rand::RngExt;
use spillover::{BitPos, BitVec, Join, Length, NarrowRadix, Radix, Spill, View};

/// Encodes two spills behind 3 ones, checks that they come back, and returns the parent's spill.
fn round_trip<R: Radix>(join: Join<R>, left: u64, right: u64) -> u64 {
    let mut out = BitVec::new();
    out.push(7, 3);
    let start = out.push_zeros(join.gap);
    out.push(u64::MAX, 64);
    let spill = join.encode(&mut out, start, Spill(left), Spill(right));
    let expected = (
        View { start: BitPos(3 + join.gap), spill: Spill(left) },
        View { start: BitPos(3 + join.gap + join.left_bits), spill: Spill(right) },
    );
    assert_eq!(join.decode(out.as_bits(), View { start, spill }), expected);
    spill.0
}

#[test]
fn a_small_case_uses_exactly_the_spill_values_that_it_claims() {
    for (left_range, right_range) in
        (1..12).flat_map(|left| (1..12).map(move |right| (left, right)))
    {
        for gap in [0, 1, 2, 3, 6, 7, 31, 200] {
            let join = Join { first_spill: Spill(9), gap, left_bits: 5, right_range };
            let right_range = NarrowRadix::new(right_range as u16);
            let narrow = Join { first_spill: Spill(9), gap, left_bits: 5, right_range };
            let pairs = (0..left_range).flat_map(|a| (0..join.right_range).map(move |b| (a, b)));
            let mut spills: Vec<u64> = pairs.clone().map(|(a, b)| round_trip(join, a, b)).collect();
            assert!(pairs.map(|(a, b)| round_trip(narrow, a, b)).eq(spills.iter().copied()));
            spills.dedup();
            assert!(spills.into_iter().eq(9..9 + join.spill_values(left_range)));
        }
    }
}

#[test]
fn wide_spills_come_back() {
    for_all_seeds(5000, |rng| {
        let [left, right] =
            [(); 2].map(|()| Length { bits: 7, spill_range: extreme(rng, 1, 1 << 63) });
        let join = Join::new(14 + rng.random_range(64..140), left, right, Spill(3)).unwrap();
        let spills = [left, right].map(|length| extreme(rng, 0, length.spill_range - 1));
        assert!(round_trip(join, spills[0], spills[1]) - 3 < join.spill_values(left.spill_range));
        assert_eq!(Join::new(13, left, right, Spill(0)), None);
    });
}

#[test]
fn every_narrow_radix_divides_exactly() {
    for range in 1..1u64 << 15 {
        let radix = NarrowRadix::from_bits(NarrowRadix::new(range as u16).to_bits());
        // The error grows with the dividend, and shows first just below a multiple of the range.
        let top = (range << 15).min((1 << 30) / range * range);
        for combined in [0, range - 1, range, top - range, top - 1] {
            assert_eq!(radix.div_rem(combined.into()), (combined / range, combined % range));
        }
    }
}
