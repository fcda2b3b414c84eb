//! The fields in front of a set of block pairs.

use crate::bad_pairs::list::Listing;
use crate::geometry::Geometry;
use set_core::KeySpan;
use spillover::{BitReader, BitVec, bit_width};
use trie_rank::Side;

pub(crate) const ATTEMPT_BITS: u32 = 4;

/// The span of what is stored, and the side of it that the user's keys are on. Over half full, the
/// complement is stored.
pub(crate) fn stored_span(span: KeySpan) -> (KeySpan, Side) {
    if span.is_over_half_full() { (span.complement(), Side::NonKeys) } else { (span, Side::Keys) }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PairsHeader {
    pub seed: u64,
    /// How many attempts failed before this one.
    pub attempt: u64,
    pub geometry: Geometry,
    /// The stored keys that the shift carries past the end of the universe. Ranks need it.
    pub wrapped_keys: u64,
}

impl PairsHeader {
    pub fn write(&self, stored: KeySpan, listing: Listing, out: &mut BitVec) {
        out.push_number(self.seed);
        out.push(self.attempt, ATTEMPT_BITS);
        self.geometry.write(out);
        out.push(self.wrapped_keys, bit_width(stored.keys));
        out.push((listing == Listing::Counted).into(), 1);
    }

    /// Pairs without crowns have no bit for their listing either.
    pub fn read(
        stored: KeySpan,
        has_crowns: bool,
        reader: &mut BitReader<'_>,
    ) -> Option<(Self, Listing)> {
        let header = Self {
            seed: reader.read_number(),
            attempt: reader.read(ATTEMPT_BITS),
            geometry: Geometry { has_crowns, ..Geometry::read(stored, reader)? },
            wrapped_keys: reader.read(bit_width(stored.keys)),
        };
        let is_counted = has_crowns && reader.read(1) == 1;
        Some((header, if is_counted { Listing::Counted } else { Listing::Fused }))
    }
}
