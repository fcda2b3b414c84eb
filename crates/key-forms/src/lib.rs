#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod address;
mod column;
mod dna;
mod error;
mod fingerprint;
mod form;
mod hex;
mod key;
mod mac;
mod name;
mod number;
mod numbering;
mod range;
mod rules;
mod spelling;
mod survey;
mod tag;

pub use column::KeyColumn;
pub use error::KeyError;
pub use fingerprint::{fingerprint, fingerprint_of_width};
pub use form::KeyForm;
pub use hex::HexForm;
pub use key::Key;
pub use mac::MacSpelling;
pub use name::FormName;
pub use number::{NumberStyle, Thousands, parse_number};
pub use range::KeyRange;
pub use rules::KeyRules;
pub use survey::FormSurvey;
