//! The input reader of the `sdict` command.
//!
//! **This is no API.** It is a library only so that fuzz targets can call it, and any release may
//! change it. Programs should depend on `succinct-dict`.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod escape;
pub mod input;
mod key;
pub mod limits;
pub mod remark;
