//! About how long a region will be, before it is written.

use set_core::KeySpan;

/// What the directories waste on a key.
const USUAL_WASTE: f64 = 0.04;

/// Runs store one zero for this many edges. Regular edges take no bits at all, and without it a few
/// bits could claim more runs than `verify` can walk.
pub(crate) const EDGES_PER_PADDING_BIT: u64 = 256;

/// About the length of a region whose keys have no pattern.
pub(crate) fn without_pattern(span: KeySpan) -> f64 {
    if span.is_trivial() { 0.0 } else { span.optimum() + USUAL_WASTE * span.minority() as f64 }
}

/// The two sets that hold `span` as runs with so many `edges`: those, and the keys before each run.
#[inline(always)]
pub(crate) fn spans_of_runs(span: KeySpan, edges: u64) -> (KeySpan, KeySpan) {
    (
        KeySpan { last: span.last, keys: edges },
        KeySpan { last: span.keys.wrapping_sub(1), keys: edges.div_ceil(2) },
    )
}

/// About the length of `span` as `runs` runs, unless a quick test shows that it cannot be smaller:
/// short runs in a sparse span are not.
pub(crate) fn as_runs(span: KeySpan, runs: u64) -> Option<f64> {
    const HEADER_BITS: u64 = 64;
    (2 * runs <= span.keys || span.last / 4 < span.keys).then(|| {
        let (edges, keys_before) = spans_of_runs(span, (2 * runs).min(span.last));
        (HEADER_BITS + edges.keys / EDGES_PER_PADDING_BIT) as f64
            + without_pattern(edges)
            + without_pattern(keys_before)
    })
}
