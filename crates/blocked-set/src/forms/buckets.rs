//! Buckets: the form of keys without a pattern, whose query descends no tree.
//!
//! The interval is cut into equal *buckets* of about six keys, each a [`trie_rank::ShapeNode`]. The
//! top of a bucket's spill is its one-byte *head*. Each count of keys owns a share of the 256 heads
//! near its frequency, by a [`codebook`], so the head tells the count, and with it the bucket's
//! length, at almost no cost. The heads are one array, and vectors [`sum`] them from the nearest
//! *mark*, whose *sample* says where its buckets lie. `docs/format/buckets.md` defines the bits.

mod batch;
mod codebook;
mod cut;
mod find;
mod header;
mod locate;
mod ordered;
mod plan;
mod search;
mod sum;
mod verify;
mod walk;
mod write;

pub(crate) use header::Buckets;
pub(crate) use search::{OVER_CELLS, suits};

use crate::form::{Form, Step};
use crate::region::{Region, Tag, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use plan::BucketPlan;
use set_core::{BuildError, Encodings, FormatError, SharedTables, Side, require};
use spillover::{BitVec, Bits};

impl Form for Buckets {
    const TAG: Tag = Tag(6);
    const NAME: &str = "buckets";
    type Plan = BucketPlan;

    /// Buckets are the fastest form for keys in which no other has found a pattern.
    fn bid(survey: &mut Survey<'_>) -> Option<BucketPlan> {
        (survey.is_free() && !survey.has_pattern && !survey.is_plain)
            .then(|| search::fastest(survey))?
    }

    fn write(task: Task<'_>, plan: BucketPlan, out: &mut BitVec) -> Result<(), BuildError> {
        write::region(task, &plan, out)
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        Self::read_header(region.span, bits.reader(region.after(Self::TAG)))
    }

    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        Step::Answer(self.probe::<RANKED>(bits, x))
    }

    #[inline(always)]
    fn select(&self, bits: Bits<'_>, side: Side, index: u64) -> u64 {
        self.select_on(bits, side, index)
    }

    fn read(&self, bits: Bits<'_>, wanted: Wanted, out: &mut Vec<u64>) {
        self.list(bits, wanted, out);
    }

    fn verify(&self, bits: Bits<'_>, region: Region, _: &mut Encodings) -> Result<(), FormatError> {
        let is_sound = self.packing.is_header_at(&self.cut, bits, region.after(Self::TAG));
        require(is_sound, "the header of the set's buckets is damaged")?;
        verify::region(self, bits, region)
    }

    fn note_tables(&self, _: Bits<'_>, usage: &mut TableUse) {
        let density = self.cut.empty.density();
        let codebooks = self.packing.codebooks(&self.cut);
        usage.tables |= SharedTables::of_shapes(density, codebooks, codebook::BYTES);
    }
}
