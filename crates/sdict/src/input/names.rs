//! Telling the name of a column from a key that is mistyped or missing.

/// What programs write where a number is missing.
const MISSING: [&str; 10] =
    ["nan", "na", "n/a", "null", "none", "nil", "inf", "infinity", "undefined", "\\n"];

/// Words that end the name of a column of keys.
const KEY_NAMES: [&str; 14] = [
    "key", "keys", "id", "ids", "code", "number", "index", "hash", "digest", "uuid", "guid", "ip",
    "address", "row",
];

/// Whether `cell` is a usual name for a column of keys, such as `ID` or `user_id`.
pub(super) fn is_key_name(cell: &str) -> bool {
    let last_word = cell.trim().rsplit([' ', '_', '-', '.']).next().unwrap_or_default();
    KEY_NAMES.iter().any(|name| name.eq_ignore_ascii_case(last_word))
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
    letters == 0
        || word_and_number
        || starts_with_digit
        || cell.starts_with('#')
        || cell.contains('\0')
        || MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_start_matches(['-', '+'])))
        || (one_word && digits > letters)
        || (one_word && digits > 0 && mostly_hex && !(sized_name && hex < digits + letters))
}
