//! What to tell a user whose text is not a key.

use anyhow::anyhow;
use key_forms::KeyError;

use crate::escape::excerpt;

/// Ends the message about bytes that we do not know. A raw format would make keys of any bytes, so
/// it is not advised.
pub(crate) const NOT_TEXT: &str =
    "is not text, nor a format that sdict knows; export the keys as text or as a .npy array";

/// Hexadecimal keys of more digits are digests.
const NUMBER_DIGITS: usize = 32;

/// Repeats `text`, and says what is wrong with it and what to do.
pub(crate) fn refusal(text: &str, error: KeyError) -> anyhow::Error {
    let advice = match &error {
        KeyError::Negative => {
            "remove it if it marks a missing key, or build with --key-format signed"
        }
        KeyError::Fraction => "scale the keys so that all are whole",
        KeyError::Rounded => "export the column as text, with all its digits",
        KeyError::AmbiguousPoint => {
            "pass --thousands point if its point groups thousands, \
             or --thousands none if it is a decimal point"
        }
        KeyError::TooLarge => {
            "build with --key-format hex if the keys are digests, or else with --key-format text"
        }
        KeyError::LikeHex => {
            "correct it, or if the keys are hexadecimal, build with --key-format hex"
        }
        KeyError::LikeIpv4 => {
            "write addresses without leading zeros and apart from numbers, \
             or pass --thousands point if its points group thousands"
        }
        KeyError::OtherLength { len, expected } if *len.max(expected) > NUMBER_DIGITS => {
            "digests must all have one length"
        }
        KeyError::OtherLength { .. } => {
            "for numbers of several lengths, build with --key-format hex"
        }
        KeyError::NotText => return anyhow!("the key {} {NOT_TEXT}", excerpt(text)),
        KeyError::TooManyDigits { .. } | KeyError::TooManyBases(_) => {
            "for longer keys, build with --key-format text"
        }
        KeyError::OtherBases { .. } => {
            "for sequences of several lengths, build with --key-format text"
        }
        KeyError::Backward => {
            "put its lower end first, or if it is a name, build with --key-format text"
        }
        KeyError::HostBits => "write the first address of the network, or leave out the prefix",
        KeyError::RangeOfDigests => "write each on its own line",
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
