//! The work of a query, counted without a clock.

use crate::body::BlockedSet;
use crate::form::Step;
use crate::forms::{cells::Cells, complement::Complement, runs::Runs};
use crate::region::Region;
use spillover::Bits;
use trie_rank::Tree;

impl BlockedSet {
    /// The steps that `contains` takes for `x`, which is in the universe: one for each region on its
    /// way, and one for each node of a cell's tree. It is for measurements; any release may count
    /// differently.
    pub fn reads(&self, bits: Bits<'_>, x: u64) -> u32 {
        reads(self.0.root, bits, x)
    }
}

fn reads(region: Region, bits: Bits<'_>, x: u64) -> u32 {
    if x > region.span.last {
        return 0;
    }
    1 + if let Some(complement) = region.open_as::<Complement>(bits) {
        reads(complement.non_keys, bits, x)
    } else if let Some(runs) = region.open_as::<Runs>(bits) {
        reads(runs.edges, bits, x)
    } else if let Some(root) = region.open_as::<Cells>(bits).and_then(|it| it.root(bits, x, 0)) {
        Tree::open(root.node, bits, root.start).reads(root.x)
    } else if let Step::Enter(boundary, part) = region.step::<false>(bits, x) {
        reads(part, bits, x.wrapping_sub(boundary.first))
    } else {
        0
    }
}
