//! Listing the keys as runs, in time that follows the bits where a form holds runs whole.

use crate::body::BlockedSet;
use crate::forms::{complement::Complement, gaps::Gaps, grid::Grid, pieces::Pieces, runs::Runs};
use crate::partition::{Part, Partition};
use crate::region::{Region, Wanted};
use alloc::vec::Vec;
use set_core::{Run, Side};
use spillover::Bits;

impl BlockedSet {
    /// Appends runs that together are the keys from number `index` up to some later one: at least
    /// one run, unless the bits are damaged, and about `count` at most. The last may be cut short.
    pub fn read_runs(&self, bits: Bits<'_>, index: u64, count: u64, out: &mut Vec<Run>) {
        self.0.root.read_runs(bits, Wanted::keys(index, count), out);
    }
}

impl Region {
    /// As [`BlockedSet::read_runs`]. The side that is wanted is that of the keys.
    fn read_runs(self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<Run>) {
        let Wanted { index, count, first, .. } = wanted;
        let mut ahead = self.count_from(Side::Keys, index);
        let mut add = |(x, keys): (u64, u64)| {
            let keys = keys.min(ahead);
            out.extend((keys > 0).then(|| Run::new(first.wrapping_add(x), keys)));
            ahead -= keys;
        };
        if self.span.is_trivial() {
            add((index, u64::MAX));
        } else if let Some(runs) = self.open_as::<Runs>(bits) {
            runs.intervals(bits, wanted).for_each(add);
        } else if let Some(gaps) = self.open_as::<Gaps>(bits) {
            gaps.intervals(bits, index, count, add);
        } else if let Some(complement) = self.open_as::<Complement>(bits) {
            between_holes(complement.non_keys, bits, index, count, add);
        } else if let Some(grid) = self.open_as::<Grid>(bits) {
            read_runs_of_part(grid, bits, wanted, out);
        } else if let Some(pieces) = self.open_as::<Pieces>(bits) {
            read_runs_of_part(pieces, bits, wanted, out);
        } else {
            let mut keys = Vec::new();
            self.read(bits, Wanted { count: count.min(ahead), ..wanted }, &mut keys);
            Run::group(&keys, out);
        }
    }
}

/// Calls `add` with the start and the length of each interval between `holes`, from the number
/// that has `index` others outside them before it. The one after the last hole has no end.
fn between_holes(
    holes: Region,
    bits: Bits<'_>,
    index: u64,
    count: u64,
    mut add: impl FnMut((u64, u64)),
) {
    let mut x = holes.select(bits, Side::NonKeys, index);
    let (passed, mut ahead) = (x.wrapping_sub(index), Vec::new());
    if passed >= holes.span.keys {
        return add((x, u64::MAX));
    }
    holes.read_runs(bits, Wanted::keys(passed, count), &mut ahead);
    for hole in ahead {
        add((x, hole.first.wrapping_sub(x)));
        x = hole.last.wrapping_add(1);
    }
}

fn read_runs_of_part(
    parts: impl Partition<Part = Region>,
    bits: Bits<'_>,
    wanted: Wanted,
    out: &mut Vec<Run>,
) {
    let (boundary, part) = parts.part(bits, parts.part_of(bits, Side::Keys, wanted.index));
    let (index, first) = (
        wanted.index.wrapping_sub(boundary.keys_before),
        wanted.first.wrapping_add(boundary.first),
    );
    part.read_runs(bits, Wanted { index, first, ..wanted }, out);
}
