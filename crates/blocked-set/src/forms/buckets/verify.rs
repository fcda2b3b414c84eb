//! Checking that each mark's bits are just those that its keys encode to.

use super::header::{Buckets, Sample};
use super::walk::NO_KEYS;
use super::write::Written;
use crate::region::{Region, WRONG_LENGTH};
use alloc::vec::Vec;
use set_core::{FormatError, require};
use spillover::{BitVec, Bits};

const DAMAGED: &str = "a bucket of the set is damaged";
const MISCOUNT: &str = "the samples of the set's buckets are wrong";

pub(super) fn region(buckets: &Buckets, bits: Bits<'_>, region: Region) -> Result<(), FormatError> {
    let cut = &buckets.cut;
    let has_room =
        cut.buckets <= (region.end.0 - region.start.0) / 8 && buckets.payload <= region.end;
    require(has_room, WRONG_LENGTH)?;
    let (mut again, mut keys, mut room) = (Written::default(), Vec::new(), NO_KEYS);
    let (mut offset, mut keys_before) = (0, 0);
    for mark in 0..cut.marks() {
        let (sample, range) = (buckets.sample(&buckets.mark(bits, mark)), cut.buckets_of(mark));
        let number = buckets
            .packing
            .codebooks(cut)
            .nth(sample.choice.into())
            .ok_or(FormatError::new(DAMAGED))?;

        keys.clear();
        let mut walk = buckets.walk_from(bits, range.start);
        for _ in range.clone() {
            keys.extend_from_slice(buckets.keys_of(bits, &walk, &mut room));
            buckets.step_on(bits, &mut walk);
        }
        require(
            keys.last().is_none_or(|&key| key <= region.span.last),
            "the set has a key outside its interval",
        )?;

        again.heads.clear();
        again.payload = BitVec::new();
        let (place, has_escapes) =
            again.push_mark(cut, mark, number, &keys, 0).ok_or(FormatError::new(DAMAGED))?;
        let behind = keys.partition_point(|&key| cut.bucket_of(key) < cut.place_of(mark)) as u64;
        let expected = Sample {
            has_escapes,
            offset: offset + place,
            keys_before: keys_before + behind,
            ..sample
        };
        require(sample == expected, MISCOUNT)?;
        let stored_heads = range.map(|index| buckets.head(bits, index));
        let is_same = stored_heads.eq(again.heads.iter().copied())
            && again.payload.occurs_at(bits, buckets.payload + offset);
        require(is_same, DAMAGED)?;
        (offset, keys_before) = (offset + again.payload.len(), keys_before + keys.len() as u64);
    }
    require(keys_before == region.span.keys, MISCOUNT)?;
    require(buckets.payload + offset == region.end, WRONG_LENGTH)
}
