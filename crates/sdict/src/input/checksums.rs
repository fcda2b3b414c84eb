//! Lists of checksums, as `sha256sum` and its kin write them: a digest, and a name of any text.

use std::borrow::Cow;
use std::ops::Range;

/// The digits of the shortest digest that such tools print, a 64-bit xxHash.
const MIN_DIGITS: usize = 16;

/// The parts of one line.
pub(super) struct ChecksumLine<'a> {
    pub digest: Range<usize>,
    pub name: Cow<'a, str>,
    /// Whether only one space stands between them, as between any columns.
    pub single_space: bool,
}

pub(super) fn is_digest(text: &str) -> bool {
    text.len() >= MIN_DIGITS && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Reads `DIGEST  NAME`, `DIGEST *NAME`, `DIGEST NAME` or `SHA256 (NAME) = DIGEST`.
pub(super) fn parse(line: &str) -> Option<ChecksumLine<'_>> {
    // A backslash says that the name has escapes.
    let start = usize::from(line.starts_with('\\'));
    let line = line.trim_end();
    let (first, rest) = line[start..].split_once(' ')?;
    let (digest, name, single_space) = if is_digest(first) {
        let name = rest.strip_prefix([' ', '*']);
        (start..start + first.len(), name.unwrap_or(rest), name.is_none())
    } else {
        let (name, digest) = rest.strip_prefix('(')?.rsplit_once(") = ")?;
        (is_digest(digest).then_some(line.len() - digest.len()..line.len())?, name, false)
    };
    let name = if start == 0 { name.into() } else { unescape(name).into() };
    Some(ChecksumLine { digest, name, single_space })
}

fn unescape(name: &str) -> String {
    let parts = name.split("\\\\").map(|part| part.replace("\\n", "\n").replace("\\r", "\r"));
    parts.collect::<Vec<_>>().join("\\")
}
