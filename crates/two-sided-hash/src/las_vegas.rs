//! The Las Vegas layout (`thm_main`): block pairs if some attempt fits, and otherwise one exact tree.

use crate::exact::{self, Exact};
use block_pairs::{BlockPairs, Options, Plan};
use set_core::{BuildError, FormatError, Job, KeySpan};
use spillover::{BitPos, BitVec, Bits};

const TAG_BITS: u32 = 2;
const TAG_TREE: u64 = 0;
const TAG_PAIRS: u64 = 1;

/// An opened set in the Las Vegas layout.
#[expect(clippy::large_enum_variant, reason = "opening a set allocates nothing")]
pub(crate) enum LasVegas {
    Tree(Exact),
    Pairs(BlockPairs),
}

pub(crate) fn encode(job: Job<'_>, options: Options, out: &mut BitVec) -> Result<(), BuildError> {
    let plan = Plan::search(job, options);
    out.push(if plan.is_some() { TAG_PAIRS } else { TAG_TREE }, TAG_BITS);
    match plan {
        Some(plan) => plan.write(out),
        None => exact::encode(job, out),
    }
}

#[inline(never)]
pub(crate) fn open(bits: Bits<'_>, at: BitPos, span: KeySpan) -> Result<LasVegas, FormatError> {
    let mut reader = bits.reader(at);
    match reader.read(TAG_BITS) {
        TAG_TREE => Exact::open(bits, reader.position(), span).map(LasVegas::Tree),
        TAG_PAIRS => BlockPairs::open(bits, reader.position(), span).map(LasVegas::Pairs),
        _ => Err(FormatError::new("the set's Las Vegas route is unknown")),
    }
}
