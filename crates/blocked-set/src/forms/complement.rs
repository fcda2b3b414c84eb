//! A region that is over half full, as the region of its non-keys.

use crate::form::{Form, Step};
use crate::partition::Part;
use crate::region::{Region, Tag, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, Side};
use spillover::{BitVec, Bits};

/// An opened complement.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Complement {
    pub non_keys: Region,
}

impl Form for Complement {
    const TAG: Tag = Tag(3);
    const NAME: &str = "complement";
    type Plan = ();

    fn bid(survey: &mut Survey<'_>) -> Option<()> {
        (survey.is_free() && survey.task.span.is_over_half_full()).then_some(())
    }

    fn write(task: Task<'_>, (): (), out: &mut BitVec) -> Result<(), BuildError> {
        let mut non_keys = task.keys.complement(task.first, task.first + task.span.last);
        let (span, nesting) = (task.span.complement(), task.nesting.in_place());
        Task { keys: non_keys.finish(), span, nesting, ..task }.encode(out)
    }

    #[inline(always)]
    fn open(region: Region, _: Bits<'_>) -> Option<Self> {
        let (span, nesting) = (region.span.complement(), region.nesting.deeper());
        let non_keys = Region { span, start: region.after(Self::TAG), end: region.end, nesting };
        region.nesting.may_nest().then_some(Self { non_keys })
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        Step::Answer(self.non_keys.probe::<RANKED>(bits, x).complement(x))
    }

    #[inline(always)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.non_keys.select(bits, side.opposite(), index)
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        self.non_keys.read(bits, Wanted { side: wanted.side.opposite(), ..wanted }, out);
    }

    fn verify(
        &self,
        bits: Bits<'_>,
        _: Region,
        encodings: &mut Encodings,
    ) -> Result<(), FormatError> {
        self.non_keys.verify(bits, encodings)
    }

    fn note_tables(&self, bits: Bits<'_>, usage: &mut TableUse) {
        self.non_keys.note_tables(bits, usage);
    }
}
