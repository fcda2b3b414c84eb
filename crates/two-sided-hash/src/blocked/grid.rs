//! An interval cut into equal power-of-two groups, so that a shift finds a number's group.

use super::directory::Directory;
use super::encode::Task;
use super::partition::{Boundary, Partition};
use super::region::{Region, Tag};
use super::tuning::MAX_LOG_CELLS;
use crate::{BuildError, FormatError};
use spillover::{BitPos, BitVec, Bits, low_mask};

const LOG_SIZE_BITS: u32 = 6;

/// The groups of `0..=last`. The last may be short.
#[derive(Clone, Copy, Debug)]
struct Groups {
    last: u64,
    /// Below 64.
    log_size: u32,
}

impl Groups {
    #[inline(always)]
    fn last_index(self) -> u64 {
        self.last >> self.log_size
    }

    /// The first number of group `index`, and its last counted from there.
    #[inline(always)]
    fn interval(self, index: u64) -> (u64, u64) {
        let first = index << self.log_size;
        (first, self.last.wrapping_sub(first).min(low_mask(self.log_size % 64)))
    }
}

/// An opened grid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    groups: Groups,
    directory: Directory,
}

impl Grid {
    /// Appends the grid of a task with too many keys for one group.
    pub fn encode(task: Task<'_>, out: &mut BitVec) -> Result<(), BuildError> {
        let log_size = (task.tuning.grid_cell_log_size(task.span) + MAX_LOG_CELLS)
            .min(task.span.log_size() - 1);
        let groups = Groups { last: task.span.last, log_size };
        Tag::Grid.write(out);
        out.push(log_size.into(), LOG_SIZE_BITS);
        task.encode_parts(groups.last_index() + 1, &|index| groups.interval(index), out)
    }

    #[inline(always)]
    pub fn open(region: Region, bits: Bits<'_>) -> Self {
        let mut reader = bits.reader(region.after_tag());
        let groups = Groups { last: region.span.last, log_size: reader.read(LOG_SIZE_BITS) as u32 };
        let parts = groups.last_index().wrapping_add(1);
        Self { groups, directory: Directory::open(bits, reader.position(), parts, region.nesting) }
    }

    /// Asks for the directory entry of `x`.
    #[inline(always)]
    pub fn prefetch(&self, bits: Bits<'_>, x: u64) {
        bits.prefetch(self.directory.entry(x >> self.groups.log_size));
    }

    /// The group of `x`.
    #[inline(always)]
    pub fn group_of(&self, bits: Bits<'_>, x: u64) -> (Boundary, Region) {
        self.part(bits, x >> self.groups.log_size)
    }
}

impl Partition for Grid {
    type Part = Region;

    #[inline(always)]
    fn last_part(self) -> u64 {
        self.groups.last_index()
    }

    #[inline(always)]
    fn part(self, bits: Bits<'_>, index: u64) -> (Boundary, Region) {
        let (first, last) = self.groups.interval(index);
        let (keys_before, region) = self.directory.region(bits, index, last);
        (Boundary { first, keys_before }, region)
    }

    fn verify_index(self, _: Bits<'_>, region: Region) -> Result<BitPos, FormatError> {
        self.directory.verify(self.last_part(), region)
    }
}
