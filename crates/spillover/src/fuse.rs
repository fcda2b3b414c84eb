//! Fusion: a string together with which of several lengths it has (`prop_fuse_meta`).
//!
//! Each case owns a range of the result's spill values. The two forms differ only in how they hand
//! the ranges out and find them again.

mod approx;
mod table;

use crate::{BitPos, Bits, FracString, Join, Kappa, Length, Spill, StringError, View};
pub use approx::{CaseSums, Fusion};
pub use table::FusionTable;

/// Every case needs a spill value of its own, and [`Fusion`] gives it two to spare.
fn check_count(cases: u64, kappa: Kappa) -> Result<(), StringError> {
    (1..=1 << (kappa.get() - 1)).contains(&cases).then_some(()).ok_or(StringError::CaseCount(cases))
}

/// A case within a result of `bits` whole bits: its string, joined with nothing.
fn case_join(bits: u64, case: Length, first_spill: u64) -> Option<Join> {
    Join::new(bits, case, Length::EMPTY, Spill(first_spill))
}

fn encode_case(length: Length, join: Join, string: &FracString) -> Result<FracString, StringError> {
    FracString::build(length, |out| {
        let spill = string.place(out, join.starts(BitPos(0)).0);
        Ok(join.encode(out, BitPos(0), spill, Spill(0)))
    })
}

fn decode_case(join: Join, bits: Bits<'_>, whole: View) -> View {
    join.decode(bits, whole).0
}
