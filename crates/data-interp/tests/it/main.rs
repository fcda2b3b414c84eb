//! Tests of `data-interp` through its public interface.

mod bad_input;
mod locality;
mod round_trip;
mod strings;
