//! Sets inside other structures.
//!
//! Most programs want [`Set`], and the files of the crate `succinct-dict`. This layer is for those
//! that build a structure of their own out of sets, as maps and sequences do. It has two levels:
//!
//! - A set's *raw bytes* are its header and its body, without a file's version and checksum.
//!   [`Set::raw`] gives them, and [`Set::from_raw`] opens them anywhere in larger storage.
//! - An [`EmbeddedSet`] is the body alone, at any bit. Its owner keeps the layout, the universe and
//!   the number of keys, which it often knows anyway, and hands it the bits with each query.
//!
//! ```
//! use spillover::BitVec;
//! use two_sided_hash::raw::{EmbeddedSet, Side};
//! use two_sided_hash::{Layout, Set};
//!
//! // Two sets of three keys below 1000, one after the other.
//! let (options, mut out) = (Set::builder().universe(1000), BitVec::new());
//! EmbeddedSet::encode(&options, &[2, 3, 5], &mut out)?;
//! let second = out.end();
//! EmbeddedSet::encode(&options, &[1, 10, 100], &mut out)?;
//!
//! let bits = out.as_bits();
//! let powers = EmbeddedSet::open(bits, second, Layout::Blocked, 1000, 3)?;
//! assert!(powers.contains(bits, 10));
//! assert_eq!(powers.select(bits, Side::Keys, 2), Some(100));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::embedded::EmbeddedSet;
pub use crate::layout::{read_layout, write_layout};
pub use crate::records::Records;
pub use blocked_set::Plain;
pub use set_core::{Probe, SharedTables, Side};

use crate::header::SetHeader;
use crate::options::SetBuilder;
use crate::set::Set;
use alloc::vec::Vec;
use core::ops::Range;
use set_core::FormatError;
use spillover::Bits;

/// The number of keys of the set whose raw bytes begin with `prefix`.
///
/// # Errors
/// If the header is damaged or cut short.
pub fn len_of(prefix: &[u8]) -> Result<u64, FormatError> {
    Ok(SetHeader::read(Bits::new(prefix))?.0.len)
}

/// `options`, changed so that the blocked layout prefers [`Plain`] bits, its fastest form, if they
/// waste at most `max_waste` bits. [`Tuning::plain_bits`](blocked_set::Tuning::plain_bits) has the rule.
pub fn with_plain_bits(mut options: SetBuilder, log_spacing: u32, max_waste: u64) -> SetBuilder {
    options.tuning = options.tuning.plain_bits(log_spacing, max_waste);
    options
}

/// The [raw](self) layer: the set's bytes, without a file's frame.
impl<B: AsRef<[u8]>> Set<B> {
    /// Opens the bytes of [`raw`](Self::raw), which lie at `range` in `storage`, in constant time.
    ///
    /// # Errors
    /// If they are cut short, or their header is damaged.
    pub fn from_raw(storage: B, range: Range<usize>) -> Result<Self, FormatError> {
        let raw =
            storage.as_ref().get(range.clone()).ok_or(FormatError::new("the set is cut short"))?;
        let (SetHeader { layout, universe, len }, at) = SetHeader::read(Bits::new(raw))?;
        let inner = EmbeddedSet::open(Bits::new(raw), at, layout, universe, len)?;
        Ok(Self { storage, range, inner })
    }

    /// The set's header and body.
    #[inline(always)]
    pub fn raw(&self) -> &[u8] {
        self.storage.as_ref().get(self.range.clone()).unwrap_or_default()
    }

    /// All that the set was opened in. For a set that was built, that is its raw bytes.
    #[inline(always)]
    pub fn storage(&self) -> &B {
        &self.storage
    }

    /// The storage, for changing what lies around the set. A change to the set's own bytes gives
    /// wrong answers.
    pub fn storage_mut(&mut self) -> &mut B {
        &mut self.storage
    }

    /// Gives up the set for its storage.
    pub fn into_storage(self) -> B {
        self.storage
    }

    /// The set's body, and the bits that its queries take.
    #[inline(always)]
    pub fn embedded(&self) -> (&EmbeddedSet, Bits<'_>) {
        (&self.inner, Bits::new(self.raw()))
    }

    /// As [`EmbeddedSet::encodings`].
    ///
    /// # Errors
    /// If the set is damaged.
    pub fn encodings(&self) -> Result<Vec<&'static str>, FormatError> {
        self.inner.encodings(Bits::new(self.raw()))
    }
}
