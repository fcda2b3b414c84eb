//! The golden files of what format version 2 adds to the Las Vegas layout. The inputs of version 1
//! show its pairs with crowns.

use super::Case;
use super::cases::set;
use super::inputs::{dense, sparse};
use succinct_dict::{Layout, Set};

pub fn all() -> Vec<Case> {
    let whole = || Set::builder().layout(Layout::LasVegas);
    let pairs = || whole().log_primary_keys(10);
    let with_step = dense(200_000, |key| if key < 100_000 { 22 } else { 28 });
    let with_run = dense(200_000, |key| if key < 30_000 { 100 } else { u64::from(key % 97 == 0) });
    vec![
        set("las-vegas-region", whole(), 1 << 20, Vec::from_iter(5000..9000), &["runs"]),
        set("las-vegas-tree", pairs(), 1 << 30, sparse(300, 1 << 30), &["exact tree"]),
        set(
            "pairs-counted",
            pairs(),
            200_000,
            with_step,
            &["bad pair blocked", "bad pair tree", "block pairs"],
        ),
        set("pairs-counted-overfull", pairs(), 600_000, with_run, &["bad pair hashed"]),
    ]
}
