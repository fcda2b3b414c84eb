//! The choice for a whole set (`thm_main`): block pairs, one blocked region, or one tree.

use super::body::BlockPairs;
use super::options::Options;
use super::plan::{Plan, budget};
use crate::bad_pairs::region::Grade;
use blocked_set::BlockedSet;
use set_core::{BuildError, FormatError, Job, KeySpan};
use spillover::{BitPos, BitVec, Bits};

const TAG_BITS: u32 = 2;
const TAG_TREE: u64 = 0;
/// The pairs of format version 1, which are only read.
const TAG_PAIRS_WITHOUT_CROWNS: u64 = 1;
const TAG_REGION: u64 = 2;
const TAG_PAIRS: u64 = 3;

/// An opened set. Its queries are those of [`SetBody`](set_core::SetBody).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "opening a set allocates nothing")]
pub enum Opened {
    /// Block pairs.
    Pairs(BlockPairs),
    /// One blocked region.
    Region(BlockedSet),
    /// The caller's tree, which starts here.
    Tree(BitPos),
}

/// Appends the set of `job`, which is neither empty nor full, within 600 bits of lg C(U, n).
///
/// If it is too small for a pair and too large for its spare bits to pay for a region, and in the
/// last resort, `write_tree` is left to append one tree.
///
/// # Errors
/// If `write_tree` fails, or a check inside the encoder.
pub fn encode(
    job: Job<'_>,
    options: Options,
    out: &mut BitVec,
    write_tree: impl FnOnce(&mut BitVec) -> Result<(), BuildError>,
) -> Result<(), BuildError> {
    let plan = Plan::search(job, options);
    if options.log_primary_keys.is_none()
        && let Some(region) = affordable_region(job, plan.as_ref())?
    {
        out.push(TAG_REGION, TAG_BITS);
        out.append(&region);
        return Ok(());
    }
    let Some(mut plan) = plan else {
        out.push(TAG_TREE, TAG_BITS);
        return write_tree(out);
    };
    // A sequence needs the hash to keep the order within each block.
    plan.spend(budget(job), !job.is_embedded());
    out.push(TAG_PAIRS, TAG_BITS);
    plan.write(out)
}

/// The whole set as one region, if it can pay for that. A set whose pairs are all good must pay with
/// savings alone, which uniform keys do not have. Any other may add its spare bits.
fn affordable_region(job: Job<'_>, plan: Option<&Plan<'_>>) -> Result<Option<BitVec>, BuildError> {
    let (limit, grades) = match plan {
        Some(plan) if plan.separate.is_empty() => {
            (job.span().optimum() as u64, &[Grade::Quick][..])
        }
        _ => (budget(job), &[Grade::Quick, Grade::Lean][..]),
    };
    for grade in grades {
        let region = grade.encode(job)?;
        if region.len() <= limit {
            return Ok(Some(region));
        }
    }
    Ok(None)
}

/// Opens, in constant time, the set of `span` that [`encode`] wrote at `at`.
///
/// # Errors
/// If its header is impossible, or its bits are cut short.
pub fn open(bits: Bits<'_>, at: BitPos, span: KeySpan) -> Result<Opened, FormatError> {
    let (tag, at) = (bits.read(at, TAG_BITS), at + TAG_BITS.into());
    match tag {
        TAG_TREE => Ok(Opened::Tree(at)),
        TAG_REGION => BlockedSet::open(bits, at, span).map(Opened::Region),
        _ => BlockPairs::open(bits, at, span, tag != TAG_PAIRS_WITHOUT_CROWNS).map(Opened::Pairs),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;
    use set_core::{Hashed, Keys, SetBody};
    use trie_rank::Side;

    #[test]
    fn ranges_are_cut_at_the_end_of_the_universe() {
        let (keys, last) = (Vec::from_iter((0..5000).map(|index| index * 100)), 499_999);
        let (job, mut out) = (Job::new(Keys::Slice(&keys), last).unwrap(), BitVec::new());
        encode(job, Options::default().log_primary_keys(10), &mut out, |_| Ok(())).unwrap();
        let bits = out.as_bits();
        let Ok(Opened::Pairs(set)) = open(bits, BitPos(0), job.span()) else { panic!("no pairs") };

        let untouched = Hashed::Key(u64::MAX);
        let mut hashes = [untouched; 3];
        set.hash_range(bits, u64::MAX, &mut hashes);
        set.hash_range(bits, last - 1, &mut hashes);
        assert_eq!(hashes, [set.hash(bits, last - 1), set.hash(bits, last), untouched]);

        for (start, end, inside) in [(last - 4, u64::MAX, 5), (9, 3, 0), (last + 1, u64::MAX, 0)] {
            let mut covered = 0;
            set.hash_intervals(bits, start..end, |_, hashes| covered += hashes.end - hashes.start);
            assert_eq!(covered, inside);
        }
        for side in [Side::Keys, Side::NonKeys] {
            set.read_hashed(bits, side, 0, 0, |x, _| panic!("{x} was not asked for"));
        }
        assert_eq!(set.reads(bits, u64::MAX), set.reads(bits, last));
    }
}
