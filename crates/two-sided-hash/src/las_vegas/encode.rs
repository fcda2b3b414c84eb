//! Writing a planned set (the paper's `perfHash`).

use super::aux_tree::{AuxTree, Root};
use super::bad_pairs::BadPairs;
use super::mains::Mains;
use super::plan::Plan;
use crate::BuildError;
use spillover::BitVec;

impl Plan<'_> {
    /// Appends all that follows the route's tag.
    pub fn encode(&self, out: &mut BitVec) -> Result<(), BuildError> {
        let geometry = self.header.geometry;
        let keys_of = |index| {
            self.keys.load(index * geometry.pair_size(), geometry.block_size(self.stored, index))
        };
        let tree = AuxTree::new(geometry);
        let root = Root::new(tree, self.stored)
            .ok_or_else(|| BuildError::internal("the plan has no root"))?;

        self.header.write(self.stored, out);
        let case_at = out.push_zeros(root.case_bits().into());
        let case = if self.loose.is_empty() {
            let auxiliaries = Mains::encode(&geometry, self.mask, &self.good_pairs, keys_of, out)?;
            root.encode(&auxiliaries, &keys_of(geometry.pairs), out)?.0
        } else {
            BadPairs::encode(self.stored, &self.loose, keys_of, out)?;
            tree.write(&Mains::encode(&geometry, self.mask, &self.good_pairs, keys_of, out)?, out)?;
            root.length.spill_range + (self.loose.len() as u64 - 1)
        };
        out.fill(case_at, case, root.case_bits());
        Ok(())
    }
}
