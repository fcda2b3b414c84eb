//! The crate's operations against plain vectors and against the paper's bounds.

mod array;
mod bits;
mod concat;
mod double_ended;
mod fuse;
mod join;
mod strings;

use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// Runs `property` on `count` generators, whose seeds quickcheck draws and reports on failure.
fn for_all_seeds(count: u64, property: fn(&mut Xoshiro256PlusPlus)) {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 1))
        .tests(count)
        .quickcheck(Seeded(property));
}

struct Seeded(fn(&mut Xoshiro256PlusPlus));

impl Testable for Seeded {
    fn result(&self, source: &mut Gen) -> TestResult {
        let (seed, property) = (u64::arbitrary(source) ^ u64::arbitrary(source), self.0);
        match std::panic::catch_unwind(|| property(&mut rng(seed))) {
            Ok(()) => TestResult::passed(),
            Err(_) => TestResult::error(format!("with seed {seed}")),
        }
    }
}
