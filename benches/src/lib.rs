//! What the benchmarks share: inputs, queries, the interleaved timing, and the report.
//!
//! The peers are used only by the `compare` binary and the criterion benchmark, which need the
//! `peers` feature. Run the former with `cargo xtask bench`.

#![forbid(unsafe_code)]

pub mod data;
pub mod entrant;
pub mod figure;
pub mod inputs;
pub mod interpolative;
pub mod page;
pub mod race;
pub mod report;
pub mod workload;
