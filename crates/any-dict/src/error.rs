//! What can go wrong in building and combining.

use std::any::Any;

use key_forms::{Key, KeyForm};
use succinct_dict::{BuildError, FileError, InputError};

use crate::facts::Kind;

/// Why a dictionary could not be made. Positions count the input from 0.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The library refused the keys, the values or the options.
    #[error(transparent)]
    Input(#[from] InputError),
    /// What was built does not open.
    #[error(transparent)]
    File(#[from] FileError),
    /// An item of a column stands for no key of its form.
    #[error("the key at position {0} does not fit in 128 bits")]
    NoKey(usize),
    /// A key of a column, or a run, is not below the universe.
    #[error("the key at position {0} is not below the universe")]
    OutsideUniverse(usize),
    /// One key stands at these two positions of a column, with different values.
    #[error("the key at positions {0} and {1} has two values")]
    TwoValues(usize, usize),
    /// Runs of keys that are each stored by themselves hold more than this limit.
    #[error(
        "the ranges hold more than {0} keys, which is the limit where keys have more than 64 \
         bits, as IPv6 addresses do: only narrower keys are stored in runs, and each of these \
         takes bytes of its own; keep IPv4 in a set of its own, or store the networks' prefixes"
    )]
    LongWideRuns(u128),
    /// The dictionary of this index is to be combined, but is of this kind.
    #[error("a {1} cannot be combined, only sets can")]
    NotASet(usize, Kind),
    /// Sets were combined in a universe that does not hold this key of the result.
    #[error("the key {} is not below the universe", .form.display(key))]
    ResultOutsideUniverse {
        /// The key, as it is stored.
        key: Key,
        /// The form of the result.
        form: KeyForm,
    },
    /// The keys of two sets, which are given by their indices, cannot be in one.
    #[error("the keys are of different forms: {} and {}", .forms[0], .forms[1])]
    #[non_exhaustive]
    DifferentForms {
        /// Which sets.
        sets: [usize; 2],
        /// Their forms, in words.
        forms: [String; 2],
    },
    /// The set of this index cannot be converted to the type of the others.
    #[error("{1}")]
    InSet(usize, Box<Self>),
    /// A key is too large to stand beside negative ones.
    #[error("keys of 2^127 and more cannot be in one set with negative keys")]
    TooLargeForSigned,
    /// The keys are too many to sort in memory.
    #[error("there is not enough memory to sort the keys")]
    OutOfMemory,
    /// Threads could not be started.
    #[error("cannot start threads: {0}")]
    Threads(String),
    /// The work was [interrupted](crate::Interrupt).
    #[error("interrupted")]
    Interrupted,
    /// The work panicked, which is a fault of this program and not of its input.
    #[error("internal fault: {0}")]
    Internal(String),
}

impl From<BuildError> for Error {
    fn from(cause: BuildError) -> Self {
        Self::Input(cause.into())
    }
}

impl Error {
    /// The error for a thread that unwound with `payload`, which `catch_unwind` gives.
    pub fn from_panic(payload: &(dyn Any + Send)) -> Self {
        if let Some(Self::Interrupted) = payload.downcast_ref() {
            return Self::Interrupted;
        }
        let text = payload.downcast_ref::<String>().map(String::as_str);
        Self::Internal(text.or(payload.downcast_ref().copied()).unwrap_or("a panic").to_owned())
    }

    pub(crate) fn different_forms(sets: [usize; 2], forms: [KeyForm; 2]) -> Self {
        let forms = forms.map(|form| match form {
            KeyForm::Hex(hex) if hex.fixed => format!("hex of {} digits", hex.digits),
            KeyForm::Dna { bases, .. } => format!("dna of {bases} bases"),
            KeyForm::Text { bits } => format!("text in {bits}-bit fingerprints"),
            _ => form.name().to_string(),
        });
        Self::DifferentForms { sets, forms }
    }
}
