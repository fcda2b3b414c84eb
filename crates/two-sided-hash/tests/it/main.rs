//! Sets against sorted vectors, in every layout.

mod blocked;
mod building;
mod damage;
mod exact;
mod inputs;
mod oracle;
mod queries;

use two_sided_hash::Layout;

const LAYOUTS: [Layout; 2] = [Layout::Blocked, Layout::Exact];
