//! Writing a planned set (the paper's `perfHash`).

use super::plan::Plan;
use crate::bad_pairs::list::{BadPairs, Listing};
use crate::good_pairs::aux_tree::{AuxTree, Root};
use crate::good_pairs::mains::Mains;
use set_core::BuildError;
use spillover::BitVec;

impl Plan<'_> {
    /// Appends the set. It fails only if a check inside the encoder does.
    pub fn write(&self, out: &mut BitVec) -> Result<(), BuildError> {
        let (geometry, keys_of) = (self.header.geometry, |index| self.keys_of(index));
        let mains =
            |out: &mut _| Mains::encode(&geometry, self.mask, &self.good_pairs, keys_of, out);
        let tree = AuxTree::new(geometry);
        self.header.write(self.stored, self.listing(), out);
        if self.listing() == Listing::Counted {
            BadPairs::encode(self.stored, &self.separate, keys_of, out)?;
            return tree.write(&mains(out)?, out);
        }
        let root = Root::new(tree, self.stored)
            .ok_or_else(|| BuildError::internal("the plan has no root"))?;
        let case_at = out.push_zeros(root.case_bits().into());
        let case = root.encode(&mains(out)?, &keys_of(geometry.pairs), out)?;
        out.fill(case_at, case.0, root.case_bits());
        Ok(())
    }
}
