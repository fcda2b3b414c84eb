//! `cl_branch_once`: a window costs few rank queries, however large the subset.

use crate::strings::{Sample, rng};
use data_interp::{Interpretation, Rank, RankOracle};
use rand::RngExt;
use spillover::DoubleEnded;
use std::cell::Cell;

struct Counting {
    members: Vec<u64>,
    calls: Cell<u64>,
}

impl RankOracle for Counting {
    fn rank(&self, position: u64) -> Rank {
        self.calls.set(self.calls.get() + 1);
        self.members.rank(position)
    }
}

/// The mean and the most calls for a window of 64 bits, each read by a fresh reader.
fn calls_for_a_window(members: u64) -> (u64, u64) {
    let rng = &mut rng(members);
    let subsets = Interpretation::new(members << 10, members).unwrap();
    let string = Sample::filling(&subsets, rng);
    let members = subsets.interpret(string.view()).unwrap();
    let oracle = Counting { members, calls: Cell::new(0) };
    let calls: Vec<u64> = (0..300)
        .map(|_| {
            let at = rng.random_range(0..string.length.bits);
            let window = subsets.string(&oracle, string.length).read(at, 64);
            assert_eq!(window, string.view().read(at, 64));
            oracle.calls.take()
        })
        .collect();
    (calls.iter().sum::<u64>() / 300, calls.into_iter().max().unwrap())
}

#[test]
fn oracle_calls_do_not_grow_linearly_with_the_members() {
    let (small, _) = calls_for_a_window(1 << 8);
    let (large, most) = calls_for_a_window(1 << 16);
    // 256 times the members are eight more levels, each asked once on at most two paths.
    assert!(large <= small + 2 * 8, "{small} calls grew to {large}");
    assert!(most < 500, "{most} calls for one window");
}
