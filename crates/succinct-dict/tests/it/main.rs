//! The crate as users see it, compared with the collections of `std`.

mod file;
mod map;
mod model;
mod refusals;
mod saving;
mod sizes;
mod updates;
mod wide;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use succinct_dict::Layout;

const LAYOUTS: [Layout; 1] = [Layout::Blocked];

fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn check_property(property: impl quickcheck::Testable) {
    let generator = quickcheck::Gen::from_size_and_seed(100, 1);
    quickcheck::QuickCheck::new().rng(generator).tests(100).quickcheck(property);
}
