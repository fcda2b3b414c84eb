#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod address;
mod column;
mod error;
mod form;
mod hex;
mod key;
mod name;
mod number;
mod rules;
mod spelling;
mod survey;
mod tag;

pub use address::IPV4_MAPPED;
pub use column::KeyColumn;
pub use error::KeyError;
pub use form::KeyForm;
pub use hex::HexForm;
pub use key::Key;
pub use name::FormName;
pub use number::{NumberStyle, Thousands, parse_number};
pub use rules::KeyRules;
pub use survey::FormSurvey;
