//! Strings that do not fit, and oracles that lie.

use crate::strings::{Sample, rng};
use data_interp::{InterpretError, Interpretation, Rank, RankOracle};
use rand::RngExt;
use spillover::{DoubleEnded, DoubleLength};

#[test]
fn what_does_not_fit_is_refused() {
    assert_eq!(Interpretation::new(3, 4), Err(InterpretError::TooMany { chosen: 4, size: 3 }));
    assert!(Interpretation::scattered(5, 6, 1).is_err());
    for (elements, members) in [(52, 5), (10_000, 100)] {
        let subsets = Interpretation::new(elements, members).unwrap();
        let mut string = Sample::filling(&subsets, &mut rng(1));
        string.length.head_range += 1;
        assert_eq!(subsets.interpret(string.view()), Err(InterpretError::TooLong));
        string.head = string.length.head_range;
        assert_eq!(subsets.interpret(string.view()), Err(InterpretError::BadEnds));
    }
    let subsets = Interpretation::new(10_000, 100).unwrap();
    let coarse = DoubleLength { head_range: 5, bits: 100, tail_range: 5 };
    let refused = subsets.interpret(Sample::random(coarse, &mut rng(2)).view());
    assert_eq!(refused, Err(InterpretError::BadEnds));
    let string = Sample::filling(&subsets, &mut rng(3));
    assert_eq!(
        subsets.interpret_scattered(string.view(), |_| 0),
        Err(InterpretError::BadPositions)
    );
}

/// The truth, but off by up to `error` in each count.
#[derive(Clone, Copy)]
struct Lying<'a> {
    members: &'a [u64],
    error: u64,
}

impl RankOracle for Lying<'_> {
    fn rank(&self, position: u64) -> Rank {
        let (truth, mut rng) = (self.members.rank(position), rng(position));
        let mut blur = |count: u64| count ^ rng.random_range(0..=self.error);
        Rank { position: blur(position), elements: blur(position), members: blur(truth.members) }
    }
}

#[test]
fn a_lying_oracle_gives_some_string() {
    for (elements, members) in [(3000, 1400), (1 << 30, 500), (u64::MAX, 100)] {
        let subsets = Interpretation::new(elements, members).unwrap();
        let string = Sample::filling(&subsets, &mut rng(4));
        let members = subsets.interpret(string.view()).unwrap();
        for error in [1, 3, 100, 1 << 20, u64::MAX] {
            let back = subsets.string(Lying { members: &members, error }, string.length);
            let mut windows = (0..string.length.bits).step_by(20);
            let wrong =
                windows.by_ref().filter(|&at| back.read(at, 20) != string.view().read(at, 20));
            assert!(wrong.count() > 0);
            assert!(back.read(5, 20) < 1 << 20);
        }
    }
}
