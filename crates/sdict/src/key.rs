//! What to tell a user whose text is not a key.

use anyhow::anyhow;
use key_forms::KeyError;

use crate::escape::excerpt;

/// Ends the message about bytes that are not text.
pub(crate) const NOT_TEXT: &str =
    "is not text; for an array of integers pass --format u32 or --format u64";

/// Hexadecimal keys of more digits are digests.
const NUMBER_DIGITS: usize = 32;

/// Repeats `text`, and says what is wrong with it and what to do.
pub(crate) fn refusal(text: &str, error: KeyError) -> anyhow::Error {
    let advice = match &error {
        KeyError::Negative => "keys start at 0, so add an offset to all of them",
        KeyError::Fraction => "scale the keys so that all are whole",
        KeyError::Rounded => "export the column as text, with all its digits",
        KeyError::AmbiguousPoint => {
            "pass --thousands point if its point groups thousands, \
             or --thousands none if it is a decimal point"
        }
        KeyError::TooLarge => "wider keys must be hexadecimal (--key-format hex)",
        KeyError::LikeHex => "if the keys are hexadecimal, build with --key-format hex",
        KeyError::LikeIpv4 => {
            "write addresses without leading zeros and build with --key-format ipv4, \
             or pass --thousands point if its points group thousands"
        }
        KeyError::OtherLength { len, expected } if *len.max(expected) > NUMBER_DIGITS => {
            "digests must all have one length"
        }
        KeyError::OtherLength { .. } => {
            "for numbers of several lengths, build with --key-format hex"
        }
        KeyError::NotText => return anyhow!("the key {} {NOT_TEXT}", excerpt(text)),
        KeyError::TooManyDigits { .. } | KeyError::OddDigits(_) => {
            return anyhow!("the key {} {error}", excerpt(text));
        }
        KeyError::DecimalOrDigests(key) => {
            return anyhow!(
                "keys such as {} {error}; pass --key-format decimal or --key-format hex",
                excerpt(key)
            );
        }
        _ => "correct or remove it",
    };
    anyhow!("the key {} {error}; {advice}", excerpt(text))
}
