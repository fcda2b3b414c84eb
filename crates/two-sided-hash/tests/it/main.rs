//! Sets against sorted vectors, in every layout.

mod blocked;
mod building;
mod damage;
mod exact;
mod inputs;
mod las_vegas;
mod oracle;
mod queries;

use two_sided_hash::Layout;

const LAYOUTS: [Layout; 3] = [Layout::Blocked, Layout::Exact, Layout::LasVegas];
