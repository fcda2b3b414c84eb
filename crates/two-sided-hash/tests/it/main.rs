//! Sets against sorted vectors, in every layout.

mod blocked;
mod buckets;
mod building;
mod combining;
mod damage;
mod exact;
mod gaps;
mod inputs;
mod las_vegas;
mod oracle;
mod queries;
mod ranges;

use two_sided_hash::Layout;

const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];
