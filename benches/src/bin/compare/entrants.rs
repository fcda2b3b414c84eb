//! Each structure in its best settings, ready to race.

pub mod builds;
pub mod maps;
pub mod peers;
#[cfg(sdsl)]
mod sdsl;
pub mod sequences;
pub mod sets;

pub const OURS: &str = "ours";
pub const BATCHED: &str = "ours, batched";
pub const DEPENDENT: &str = "ours, dependent";
pub const SUX: &str = "sux";
pub const SUX_DEPENDENT: &str = "sux, dependent";
pub const VERS: &str = "vers-vecs";
pub const ROARING: &str = "roaring";
pub const HASHBROWN: &str = "hashbrown";
pub const SORTED: &str = "sorted vector";
