//! Aligned sub-blocks around the clusters of an interval, found with a fusion tree.
//!
//! This is the paper's argument for bad blocks (`sec_bad_block`): keys that crowd together are so
//! unlikely that they save far more bits than their own index costs. What lies between two pieces
//! costs nothing.

use crate::clusters::{Clusters, Piece};
use crate::directory::Directory;
use crate::form::{Form, Step};
use crate::forms::gaps;
use crate::partition::Partition;
use crate::region::{Boundary, Region, Tag, Wanted};
use crate::survey::Survey;
use crate::tables::TableUse;
use crate::task::Task;
use alloc::vec::Vec;
use fusion_rank::FusionRank;
use set_core::{BuildError, Encodings, FormatError, Side, require};
use spillover::{BitPos, BitVec, Bits};

/// A piece is smaller than its region, so its exponent is below 64.
const LOG_SIZE_BITS: u32 = 6;

/// Opened pieces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pieces {
    region_last: u64,
    log_sizes: BitPos,
    /// The first number of each piece but the first, which is 0.
    starts: FusionRank,
    directory: Directory,
}

impl Form for Pieces {
    const TAG: Tag = Tag(4);
    const NAME: &str = "pieces";
    /// Ascending, and covering all keys.
    type Plan = Vec<Piece>;

    /// Pieces are for clusters and for the chapters of the gap form. They are also the last resort,
    /// since they can hold any keys as cells.
    fn bid(survey: &mut Survey<'_>) -> Option<Vec<Piece>> {
        let has_clusters = survey.is_free()
            && survey
                .clusters()
                .map(|clusters| clusters.bits)
                .is_some_and(|bits| survey.outbid(bits));
        if let Some(chapters) = gaps::choice::chapters(survey) {
            survey.has_pattern = true;
            return Some(chapters);
        } else if has_clusters {
            return survey.clusters().map(|clusters| clusters.pieces.clone());
        }
        (!survey.has_bid).then(|| Clusters::find_flat(survey.task).pieces)
    }

    fn write(task: Task<'_>, mut pieces: Vec<Piece>, out: &mut BitVec) -> Result<(), BuildError> {
        if pieces[0].first > 0 {
            pieces.insert(0, Piece { first: 0, log_size: 0 });
        }
        let starts: Vec<u64> = pieces[1..].iter().map(|piece| piece.first).collect();
        out.push_number(starts.len() as u64);
        pieces.iter().for_each(|piece| out.push(piece.log_size.into(), LOG_SIZE_BITS));
        let last = task.span.last;
        FusionRank::encode(&starts, last, out).map_err(BuildError::internal)?;
        task.encode_parts(
            pieces.len() as u64,
            &|index| (pieces[index as usize].first, pieces[index as usize].last(last)),
            out,
        )
    }

    #[inline(always)]
    fn open(region: Region, bits: Bits<'_>) -> Option<Self> {
        let mut reader = bits.reader(region.after(Self::TAG));
        let later = reader.read_number();
        let (log_sizes, parts) = (reader.position(), later.wrapping_add(1));
        let starts = FusionRank::open(
            log_sizes + parts.wrapping_mul(LOG_SIZE_BITS.into()),
            region.span.last,
            later,
        );
        let directory = Directory::open(bits, starts.end(bits), parts, region.nesting);
        let pieces = Self { region_last: region.span.last, log_sizes, starts, directory };
        region.nesting.may_nest().then_some(pieces)
    }

    /// Enters the last piece that starts at or before `x`.
    #[inline(always)]
    fn step<const RANKED: bool>(&self, bits: Bits<'_>, x: u64) -> Step {
        let (index, first) =
            self.starts.predecessor(bits, x).map_or((0, 0), |(index, first)| (index + 1, first));
        let (boundary, piece) = self.piece(bits, index, first);
        Step::Enter(boundary, piece)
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

impl Pieces {
    #[inline(always)]
    fn piece(&self, bits: Bits<'_>, index: u64, first: u64) -> (Boundary, Region) {
        let log_size = bits
            .read(self.log_sizes + index.wrapping_mul(LOG_SIZE_BITS.into()), LOG_SIZE_BITS)
            as u32;
        let (keys_before, region) =
            self.directory.region(bits, index, Piece { first, log_size }.last(self.region_last));
        (Boundary { first, keys_before }, region)
    }
}

impl Partition for Pieces {
    type Part = Region;

    #[inline(always)]
    fn last_part(self) -> u64 {
        self.starts.len()
    }

    fn part(self, bits: Bits<'_>, index: u64) -> (Boundary, Region) {
        let first = index.checked_sub(1).and_then(|index| self.starts.select(bits, index));
        self.piece(bits, index, first.unwrap_or(0))
    }

    /// The fusion tree is sound if its keys encode to the same bits.
    fn verify_index(self, bits: Bits<'_>, region: Region) -> Result<BitPos, FormatError> {
        let parts_start = self.directory.verify(self.last_part(), region)?;
        let mut again = BitVec::new();
        let encoded = FusionRank::encode(
            &Vec::from_iter(self.starts.iter(bits)),
            self.region_last,
            &mut again,
        );
        let start = self.log_sizes + (self.last_part() + 1) * u64::from(LOG_SIZE_BITS);
        require(
            encoded.is_ok() && again.occurs_at(bits, start),
            "the index of the set's pieces is no valid fusion tree",
        )?;
        Ok(parts_start)
    }
}
