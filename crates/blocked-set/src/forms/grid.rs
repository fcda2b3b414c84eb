//! An interval cut into equal power-of-two groups, so that a shift finds a number's group.

use super::buckets;
use crate::directory::Directory;
use crate::form::{Form, Step};
use crate::partition::Partition;
use crate::region::{Boundary, Region, Tag, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use crate::tuning::{Codes, MAX_LOG_CELLS};
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, LOAD_KEYS, Side};
use spillover::{BitPos, BitVec, Bits, low_mask};

const LOG_SIZE_BITS: u32 = 6;

/// A group of buckets is as large as 16 groups of cells, or some 50,000 keys. Its header then costs
/// 0.004 bits a key.
const LOG_GROUPS_FOR_BUCKETS: u32 = 4;
/// So many such groups are tried.
const TRIED_GROUPS: u64 = 3;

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

    /// Larger groups, if most of those would be buckets. The whole is not, as its density varies or
    /// some place is crowded, but each group has buckets of its own size, or else a finer grid.
    fn for_buckets(self, task: Task<'_>) -> Option<Self> {
        let larger = Self { log_size: self.log_size + LOG_GROUPS_FOR_BUCKETS, ..self };
        let has_room = !task.nesting.deeper().deeper().is_last_to_nest();
        if !has_room || !task.tuning.allows_buckets() || larger.log_size + 2 > task.span.log_size()
        {
            return None;
        }
        let suits = |rank: u64| {
            let (first, last) =
                larger.interval((task.keys.get(rank) - task.first) >> larger.log_size);
            let part = task.part(first, last);
            part.span.keys <= LOAD_KEYS && buckets::suits(part)
        };
        let step = task.span.keys / TRIED_GROUPS;
        let suited =
            (0..TRIED_GROUPS).filter(|tried| suits(tried * step + step / 2)).count() as u64;
        (2 * suited > TRIED_GROUPS).then_some(larger)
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
        let of_cells = Groups { last: task.span.last, log_size };
        let groups = of_cells.for_buckets(task).unwrap_or(of_cells);
        out.push(groups.log_size.into(), LOG_SIZE_BITS);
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

    fn note_tables(&self, bits: Bits<'_>, usage: &mut TableUse) {
        self.note_tables_of_parts(bits, usage);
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
