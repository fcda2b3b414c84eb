//! An interval cut into equal power-of-two groups, so that a shift finds a number's group.

use crate::directory::Directory;
use crate::form::{Form, Step};
use crate::partition::Partition;
use crate::region::{Boundary, Region, Tag, Wanted};
use crate::survey::Survey;
use crate::task::Task;
use crate::tuning::{Codes, MAX_LOG_CELLS};
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, Side};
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
pub(crate) struct Grid {
    groups: Groups,
    directory: Directory,
}

impl Form for Grid {
    const TAG: Tag = Tag(1);
    const NAME: &str = "grid";
    type Plan = ();

    /// A grid is for too many keys for one group.
    fn bid(survey: &mut Survey<'_>) -> Option<()> {
        let Task { tuning, span, .. } = survey.task;
        (survey.is_free() && span.keys > tuning.max_group_keys()).then_some(())
    }

    fn write(task: Task<'_>, (): (), out: &mut BitVec) -> Result<(), BuildError> {
        let log_size = (task.tuning.grid_cell_log_size(task.span) + MAX_LOG_CELLS)
            .min(task.span.log_size() - 1);
        let groups = Groups { last: task.span.last, log_size };
        out.push(log_size.into(), LOG_SIZE_BITS);
        // A group is too small to pay for a code of its own.
        let task = Task { tuning: task.tuning.with_codes(Codes::Never), ..task };
        task.encode_parts(groups.last_index() + 1, &|index| groups.interval(index), out)
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        let mut reader = bits.reader(region.after(Self::TAG));
        let groups = Groups { last: region.span.last, log_size: reader.read(LOG_SIZE_BITS) as u32 };
        let parts = groups.last_index().wrapping_add(1);
        let directory = Directory::open(bits, reader.position(), parts, region.nesting);
        region.nesting.may_nest().then_some(Self { groups, directory })
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        let (boundary, group) = self.group_of(bits, x);
        group.prefetch_around(bits, x.wrapping_sub(boundary.first));
        Step::Enter(boundary, group)
    }

    #[inline(always)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.select_by_part(bits, side, index)
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        self.read_parts(bits, wanted, out);
    }

    fn verify(
        &self,
        bits: Bits<'_>,
        region: Region,
        encodings: &mut Encodings,
    ) -> Result<(), FormatError> {
        self.verify_parts(bits, region, encodings)
    }
}

impl Grid {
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
