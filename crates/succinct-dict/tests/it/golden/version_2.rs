//! The list of the golden files that show what format version 2 adds.

use super::Case;
use super::cases::set;
use succinct_dict::Set;

pub fn all() -> Vec<Case> {
    vec![set("one-key", Set::builder(), 8, vec![7], &[])]
}
