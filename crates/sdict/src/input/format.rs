//! Telling formats apart.

use anyhow::{Result, bail};
use clap::ValueEnum;

use super::source::Source;
use super::{encoding, foreign, npy, roaring};
use crate::key::NOT_TEXT;

/// So many integers that ascend are no accident, and no header.
const ASCENDING_KEYS: usize = 16;

/// A way to store keys in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A key, or a key and a value, on each line
    Text,
    /// Roaring's portable format for 32-bit keys
    #[value(alias = "roaring32")]
    Roaring,
    /// Roaring's portable format for 64-bit keys
    Roaring64,
    /// An array of little-endian 32-bit keys
    #[value(alias = "u32le")]
    U32,
    /// An array of little-endian 64-bit keys
    #[value(alias = "u64le")]
    U64,
    /// A NumPy array of integers
    Npy,
}

impl Format {
    /// Whether this is an array without a header, which any bytes could pass for.
    pub fn is_raw(self) -> bool {
        matches!(self, Self::U32 | Self::U64)
    }

    /// The format of `source`, which the user may have `named`.
    ///
    /// The name wins over a guess, but not over a header that would become keys.
    pub fn of(source: &Source<'_>, named: Option<Self>) -> Result<Self> {
        let (head, raw) = (source.head(), named.is_some_and(Self::is_raw));
        let of_bits = |bits| if bits == 64 { Self::Roaring64 } else { Self::Roaring };
        // An empty bitmap is too like a key or two.
        let bitmap = [32, 64].into_iter().find(|&bits| {
            roaring::parses(head, source.is_all_head(), bits).is_some_and(|keys| keys || !raw)
        });
        let header = bitmap.map(of_bits).or(head.starts_with(npy::MAGIC).then_some(Self::Npy));
        if header.is_none()
            && let Some(description) = foreign::describe(head, raw)
        {
            bail!("the input is {description}");
        }
        Ok(match (named, header) {
            (Some(Self::Text), Some(found)) => {
                bail!("the input is {}, and not text; leave --format out", found.description())
            }
            (Some(named), _) if !raw => named,
            (_, Some(found)) | (Some(found), None) => found,
            (None, None) => match roaring::suggested_bits(head) {
                Some(bits) => of_bits(bits),
                None if encoding::is_binary(head) => return Err(unknown_bytes(head)),
                None => Self::Text,
            },
        })
    }

    /// What a file of this format is.
    pub fn description(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Roaring => "a 32-bit Roaring bitmap",
            Self::Roaring64 => "a 64-bit Roaring bitmap",
            Self::U32 => "an array of 32-bit integers",
            Self::U64 => "an array of 64-bit integers",
            Self::Npy => "a NumPy array",
        }
    }
}

/// The refusal of a binary `head`. A raw format is advised only if its keys would ascend.
fn unknown_bytes(head: &[u8]) -> anyhow::Error {
    let ascends = |bytes: usize| {
        let keys = head.chunks_exact(bytes).map(|key| key.iter().rev());
        head.len().is_multiple_of(bytes)
            && keys.len() >= ASCENDING_KEYS
            && keys.is_sorted_by(|a, b| a.clone().lt(b.clone()))
    };
    // Pairs of ascending 32-bit keys ascend too.
    match [32, 64].into_iter().find(|bits| ascends(bits / 8)) {
        Some(bits) => anyhow::anyhow!(
            "the input is not text, but reads as ascending {bits}-bit integers; \
             if it is such an array, with no header, pass --format u{bits}"
        ),
        None => anyhow::anyhow!("the input {NOT_TEXT}"),
    }
}
