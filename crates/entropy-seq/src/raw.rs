//! Sequences inside other structures.
//!
//! Most programs need only [`Sequence`]. This module is for a structure that keeps a sequence among
//! its own bytes, as a map of `succinct-dict` keeps its compressed values.
//!
//! [`Sequence::raw`] gives the bytes to store, and [`Sequence::into_storage`] gives those of a new
//! sequence without a copy. They may lie at any alignment. They have no version and no checksum,
//! and the structure around them must record where they start and end.
//!
//! There are two ways to open them, both in constant time and without allocating:
//!
//! - [`Sequence::from_raw`] takes the storage, owned or borrowed, and has every query.
//! - [`EmbeddedSequence::open`] keeps no storage, so it can stand in a struct beside the owner of
//!   the bytes. Each of its queries is given the bytes again.
//!
//! ```
//! use entropy_seq::{Sequence, raw::EmbeddedSequence};
//!
//! let mut record = b"name".to_vec();
//! record.extend_from_slice(Sequence::from_iter([3, 1, 4, 1, 5]).raw());
//!
//! let digits = EmbeddedSequence::open(&record[4..])?;
//! digits.verify(&record[4..])?;
//! assert_eq!(digits.get(&record[4..], 2), Some(4));
//! assert!(digits.range(&record[4..], 3..).eq([1, 5]));
//!
//! let place = 4..record.len();
//! assert_eq!(Sequence::from_raw(record, place)?.count(1), 2);
//! # Ok::<(), entropy_seq::FormatError>(())
//! ```
//!
//! [`Sequence`]: crate::Sequence
//! [`Sequence::raw`]: crate::Sequence::raw
//! [`Sequence::into_storage`]: crate::Sequence::into_storage
//! [`Sequence::from_raw`]: crate::Sequence::from_raw

pub use crate::embedded::EmbeddedSequence;
pub use two_sided_hash::raw::SharedTables;
