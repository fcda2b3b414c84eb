//! Telling the name of a column from a key that is mistyped or missing.

/// What programs write where a number is missing.
const MISSING: [&str; 10] =
    ["nan", "na", "n/a", "null", "none", "nil", "inf", "infinity", "undefined", "\\n"];

/// Words that end the name of a column of keys.
const KEY_NAMES: [&str; 16] = [
    "key", "keys", "id", "ids", "code", "number", "index", "hash", "digest", "uuid", "guid", "ip",
    "address", "row", "mac", "kmer",
];

/// The same for keys that are text.
const TEXT_NAMES: [&str; 12] = [
    "word", "words", "url", "urls", "name", "domain", "host", "email", "token", "term", "text",
    "path",
];

/// The same for a column of values.
const VALUE_NAMES: [&str; 4] = ["value", "values", "count", "proportion"];

/// Words in the name of a column where ranges end.
const END_NAMES: [&str; 7] = ["end", "last", "to", "stop", "high", "max", "upper"];

fn words(cell: &str) -> impl DoubleEndedIterator<Item = &str> {
    cell.trim().split([' ', '_', '-', '.'])
}

fn is_among(word: &str, names: &[&str]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(word))
}

fn ends_with_one_of(cell: &str, names: &[&str]) -> bool {
    words(cell).next_back().is_some_and(|word| is_among(word, names))
}

/// Whether `cell` is a usual name for a column of keys, such as `ID` or `user_id`.
pub(super) fn is_key_name(cell: &str) -> bool {
    ends_with_one_of(cell, &KEY_NAMES)
}

/// Whether `cell` is a usual name for a column of keys of any kind, and no host such as `co.id`.
pub(super) fn is_text_key_name(cell: &str) -> bool {
    !cell.contains('.') && (is_key_name(cell) || ends_with_one_of(cell, &TEXT_NAMES))
}

pub(super) fn is_value_name(cell: &str) -> bool {
    ends_with_one_of(cell, &VALUE_NAMES)
}

pub(super) fn is_end_name(cell: &str) -> bool {
    words(cell).any(|word| is_among(word, &END_NAMES))
}

/// Whether `cell` is what pandas and R write above the numbers of their rows.
pub(super) fn is_unnamed(cell: &str) -> bool {
    matches!(cell, "" | "Unnamed: 0")
}

pub(super) fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok()
}

pub(super) fn is_hex(cell: &str) -> bool {
    !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether `cell` is a header even with no keys below it, which `Invalid API key` is not.
pub(super) fn is_lone_header(cell: &str) -> bool {
    is_key_name(cell) && !cell.contains(' ')
}

/// Whether `cell`, which is no valid key, is more likely a mistyped or missing key than a name.
pub(super) fn is_broken_key(cell: &str) -> bool {
    let cell = cell.trim();
    let count = |test: fn(char) -> bool| cell.chars().filter(|&c| test(c)).count();
    let (digits, letters) = (count(char::is_numeric), count(char::is_alphabetic));
    let hex = count(|c| c.is_ascii_hexdigit());
    let mostly_hex = hex >= 3 && 4 * hex >= 3 * (digits + letters);
    let one_word = !cell.contains(' ');
    let starts_with_digit =
        cell.chars().find(|c| c.is_alphanumeric()).is_some_and(char::is_numeric);
    // `about 12`, but not the name that a spreadsheet gives a column.
    let word_and_number = cell.split_once(' ').is_some_and(|(word, number)| {
        let names_column = ["column", "col", "field"].contains(&word.to_lowercase().as_str());
        number.parse::<f64>().is_ok() && !names_column
    });
    // `crc32` or `ean13`.
    let stem = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    let sized_name = digits <= 3 && stem.len() >= 3 && stem.chars().all(char::is_alphabetic);
    // A k-mer with a base that is not known.
    let bases = cell.len() >= 8 && cell.chars().all(|c| "ACGTN".contains(c.to_ascii_uppercase()));
    letters == 0
        || bases
        || word_and_number
        || starts_with_digit
        || cell.starts_with('#')
        || cell.contains('\0')
        || MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_start_matches(['-', '+'])))
        || (one_word && digits > letters)
        || (one_word && digits > 0 && mostly_hex && !(sized_name && hex < digits + letters))
}
