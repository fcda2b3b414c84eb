//! Tests of the input reader, of the `sdict` binary from end to end, and quick runs of the fuzzers.

mod commands;
mod fuzz;
mod reader;
