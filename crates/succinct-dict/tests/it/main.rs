//! The crate as users see it, compared with the collections of `std`.

mod combining;
mod damage;
mod dynamic;
mod edge_cases;
mod file;
mod golden;
mod map;
mod merging;
mod model;
mod refusals;
mod saving;
#[cfg(feature = "serde")]
mod serializing;
mod sizes;
mod skewed;
mod traits;
mod updates;
mod wide;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use succinct_dict::Layout;

const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];

fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

fn check_property(property: impl quickcheck::Testable) {
    let generator = quickcheck::Gen::from_size_and_seed(100, 1);
    quickcheck::QuickCheck::new().rng(generator).tests(100).quickcheck(property);
}
