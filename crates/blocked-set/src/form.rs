//! What a form of region must do.

use crate::region::{Boundary, Region, Tag, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use set_core::{BuildError, Encodings, FormatError, Probe, Side};
use spillover::{BitVec, Bits};

/// How far one form takes a query.
pub(crate) enum Step {
    Answer(Probe),
    /// The query lies in this part, or among the non-keys that follow it.
    Enter(Boundary, Region),
}

/// One way to store a region that is neither empty nor full. A value is an opened region.
///
/// Callers keep `x` in the interval and indices in range. The bits may be anything: no method may
/// then panic, or take longer than the number of bits and the size of the question allow.
pub(crate) trait Form: Copy {
    /// What names the form in a file.
    const TAG: Tag;
    /// What names it among a set's [`Encodings`].
    const NAME: &str;

    /// What a bid has found out, and writing needs.
    type Plan;

    /// A plan, if the form should take the region from those that have bid before it.
    fn bid(survey: &mut Survey<'_>) -> Option<Self::Plan>;

    /// Appends all that follows the tag.
    fn write(task: Task<'_>, plan: Self::Plan, out: &mut BitVec) -> Result<(), BuildError>;

    /// Reads the header, in constant time. A form that holds regions refuses to lie too deep.
    fn open(region: Region, bits: Bits<'_>) -> Option<Self>;

    /// Places `x`, or finds its part. Unless `RANKED`, only `found` of an answer is meaningful.
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step;

    /// Key or non-key number `index`.
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64;

    /// Appends what is wanted, or a start of it: at least one number, unless the bits are damaged.
    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>);

    /// Checks all of `region`, from which this was opened.
    fn verify(
        &self,
        bits: Bits<'_>,
        region: Region,
        encodings: &mut Encodings,
    ) -> Result<(), FormatError>;

    /// Notes the shared tables that the form's queries read, and those of the regions in it.
    fn note_tables(&self, bits: Bits<'_>, usage: &mut TableUse);
}
