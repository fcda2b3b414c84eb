//! What a generator gives.

/// One file in the directory `tables` of a crate.
pub struct Table {
    pub owner: &'static str,
    pub name: &'static str,
    pub bytes: Vec<u8>,
}
