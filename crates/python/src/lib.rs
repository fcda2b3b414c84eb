//! `succinct_dict._native`: Python's objects and NumPy's arrays, to and from `any-dict`.
//!
//! The package's Python files give it its public face. They hand it arrays that are flat, contiguous
//! and of 64-bit integers, or else lists. `_native.pyi` has the types.

mod base;
mod build;
mod combine;
mod core;
mod errors;
mod file;
mod input;
mod spelling;
mod threads;
mod values;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        base::Base,
        build::{Recipe, fingerprint},
        combine::{combine, is_empty},
        core::Core,
        errors::FormatError,
        file::{from_bytes, open},
    };
}
