//! Writing a planned set (the paper's `perfHash`).

use super::plan::Plan;
use crate::bad_pairs::list::BadPairs;
use crate::good_pairs::aux_tree::{AuxTree, Root};
use crate::good_pairs::mains::Mains;
use set_core::BuildError;
use spillover::BitVec;

impl Plan<'_> {
    /// Appends the set, for [`BlockPairs::open`](crate::BlockPairs::open).
    ///
    /// # Errors
    /// Only if a check inside the encoder fails.
    pub fn write(&self, out: &mut BitVec) -> Result<(), BuildError> {
        let geometry = self.header.geometry;
        let keys_of = |index| {
            self.keys.load(index * geometry.pair_size(), geometry.block_size(self.stored, index))
        };
        let tree = AuxTree::new(geometry);
        let root = Root::new(tree, self.stored)
            .ok_or_else(|| BuildError::internal("the plan has no root"))?;

        self.header.write(self.stored, out);
        let case_at = out.push_zeros(root.case_bits().into());
        let case = if self.separate.is_empty() {
            let auxiliaries = Mains::encode(&geometry, self.mask, &self.good_pairs, keys_of, out)?;
            root.encode(&auxiliaries, &keys_of(geometry.pairs), out)?.0
        } else {
            BadPairs::encode(self.stored, &self.separate, keys_of, out)?;
            tree.write(&Mains::encode(&geometry, self.mask, &self.good_pairs, keys_of, out)?, out)?;
            root.length.spill_range + (self.separate.len() as u64 - 1)
        };
        out.fill(case_at, case, root.case_bits());
        Ok(())
    }
}
