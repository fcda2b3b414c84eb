//! A walk over the regions of a set that gathers the lookup tables which their queries can read.

use set_core::SharedTables;

#[derive(Debug)]
pub(crate) struct TableUse {
    /// Those of the regions that have been looked at.
    pub tables: SharedTables,
    /// How many more regions may be looked at. Each has bits of its own, unless they are damaged.
    regions_left: u64,
}

impl TableUse {
    /// No tables yet, for a set of so many bits.
    pub fn new(bits: u64) -> Self {
        Self { tables: SharedTables::default(), regions_left: bits }
    }

    /// Whether one more region may be looked at.
    pub fn may_visit(&mut self) -> bool {
        self.regions_left = self.regions_left.saturating_sub(1);
        self.regions_left > 0
    }
}
