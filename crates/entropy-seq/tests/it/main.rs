//! Sequences against a plain vector, against their size bounds, and with damaged bytes.

mod damage;
mod oracle;
mod queries;
mod sizes;
mod sources;

use entropy_seq::{Layout, Sequence};

const LAYOUTS: [Layout; 1] = [Layout::Blocked];

fn build(layout: Layout, text: &[u32]) -> Sequence {
    Sequence::builder().layout(layout).build(text.iter().copied()).unwrap()
}
