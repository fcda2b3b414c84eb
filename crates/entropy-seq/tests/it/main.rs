//! Sequences against a plain vector, against their size bounds, and with damaged bytes.

mod damage;
mod forms;
mod las_vegas;
mod oracle;
mod queries;
mod sizes;
mod sources;

use entropy_seq::{Layout, RankIndex, Sequence};

const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];

fn build_with(index: RankIndex, text: &[u32]) -> Sequence {
    Sequence::builder().rank_index(index).build(text.iter().copied()).unwrap()
}

fn build(layout: Layout, text: &[u32]) -> Sequence {
    Sequence::builder().layout(layout).build(text.iter().copied()).unwrap()
}
