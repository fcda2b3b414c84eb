//! Whole numbers as people and programs write them.

use alloc::borrow::ToOwned;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::KeyError;
use crate::spelling::{is_digits, is_hex, strip_hex_prefix};

/// Marks between groups of digits that can never be a decimal mark.
const PLAIN_GROUP_MARKS: [char; 7] = ['_', '\'', '’', ' ', '\u{a0}', '\u{2009}', '\u{202f}'];

/// Above this, not every whole number is a floating-point number.
const LAST_EXACT_FLOAT: u128 = 1 << 53;

/// Which of the comma and the point groups digits in thousands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Thousands {
    /// Either, where the text allows only one reading.
    #[default]
    Detect,
    /// The comma: `1,234.0`.
    Comma,
    /// The point: `1.234,0`.
    Point,
    /// Digits are never grouped.
    None,
}

/// What is known about how the numbers of a file are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NumberStyle {
    /// The mark that groups digits.
    pub thousands: Thousands,
    /// Whether `12,0` may be twelve, as it is in files with semicolons between columns.
    pub decimal_comma: bool,
}

impl NumberStyle {
    /// This style with another mark for thousands.
    #[must_use]
    pub fn with_thousands(self, thousands: Thousands) -> Self {
        Self { thousands, ..self }
    }

    /// This style with or without a decimal comma.
    #[must_use]
    pub fn with_decimal_comma(self, decimal_comma: bool) -> Self {
        Self { decimal_comma, ..self }
    }
}

/// Reads a whole number without a minus sign, as people and programs write it.
///
/// ```
/// use key_forms::{KeyError, NumberStyle, Thousands, parse_number};
/// let style = NumberStyle::default();
/// assert_eq!(parse_number("1,234", style), Ok(1234));
/// assert_eq!(parse_number("1.234", style), Err(KeyError::AmbiguousPoint));
/// assert_eq!(parse_number("1.234", style.with_thousands(Thousands::Point)), Ok(1234));
/// ```
///
/// # Errors
/// If `text` is no such number below 2^128, has two readings, or may have lost digits.
pub fn parse_number(text: &str, style: NumberStyle) -> Result<u128, KeyError> {
    if let Ok(number) = text.parse::<u64>() {
        return Ok(number.into());
    }
    match text.strip_prefix(['-', '−']) {
        Some(rest) if unsigned(rest, style) == Err(KeyError::Malformed) => Err(KeyError::Malformed),
        Some(_) => Err(KeyError::Negative),
        None => unsigned(text.strip_prefix('+').unwrap_or(text), style),
    }
}

/// Reads a whole number that may have a minus sign.
pub(crate) fn parse_signed(text: &str, style: NumberStyle) -> Result<i128, KeyError> {
    let number = match text.strip_prefix(['-', '−']) {
        Some(rest) => 0i128.checked_sub_unsigned(unsigned(rest, style)?),
        None => parse_number(text, style)?.try_into().ok(),
    };
    number.ok_or(KeyError::TooLarge)
}

fn unsigned(text: &str, style: NumberStyle) -> Result<u128, KeyError> {
    if let Some(digits) = strip_hex_prefix(text) {
        return in_radix(&digits.replace('_', ""), 16);
    }
    if let Some((mantissa, exponent)) = text.split_once(['e', 'E']) {
        // Nobody writes 1 as `0001E0`, but a list of hexadecimal keys may well have that.
        if is_hex(text) {
            return Err(KeyError::LikeHex);
        }
        // Spreadsheets write `E+`, in some countries after a decimal comma.
        let comma = style.decimal_comma || text.contains("E+");
        let marks: &[char] = if comma { &['.', ','] } else { &['.'] };
        let (whole, fraction) = mantissa.split_once(marks).unwrap_or((mantissa, ""));
        return scientific(whole, fraction, exponent, text.contains("e+"));
    }
    let Some((whole, fraction)) = decimal_mark(text, style)?.and_then(|at| text.split_once(at))
    else {
        return in_radix(&ungroup(text, style.thousands).ok_or(KeyError::Malformed)?, 10);
    };
    let whole = ungroup(whole, style.thousands).ok_or(KeyError::Malformed)?;
    if !fraction.is_empty() && !is_digits(fraction) {
        return Err(KeyError::Malformed);
    }
    if fraction.bytes().any(|digit| digit != b'0') {
        return Err(KeyError::Fraction);
    }
    let number = in_radix(&whole, 10)?;
    if number > LAST_EXACT_FLOAT && number as f64 as u128 == number {
        return Err(KeyError::Rounded);
    }
    Ok(number)
}

fn in_radix(digits: &str, radix: u32) -> Result<u128, KeyError> {
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return Err(KeyError::Malformed);
    }
    u128::from_str_radix(digits, radix).map_err(|_| KeyError::TooLarge)
}

/// The character that separates the fraction of `text`, if it can have one.
fn decimal_mark(text: &str, style: NumberStyle) -> Result<Option<char>, KeyError> {
    let grouped = || ungroup(text, style.thousands).is_some();
    Ok(match (style.thousands, text.rfind('.'), text.rfind(',')) {
        (Thousands::Comma, ..) => Some('.'),
        (Thousands::Point, ..) => Some(','),
        (_, Some(point), Some(comma)) => Some(if point > comma { '.' } else { ',' }),
        (_, Some(_), None) if !grouped() => Some('.'),
        (_, Some(point), None) if text.find('.') == Some(point) => {
            return Err(KeyError::AmbiguousPoint);
        }
        (_, None, Some(_)) if style.decimal_comma && !grouped() => Some(','),
        _ => None,
    })
}

/// The digits of `text`, if it is plain digits or is properly grouped by one kind of mark.
fn ungroup(text: &str, thousands: Thousands) -> Option<String> {
    let Some(mark) = text.chars().find(|c| !c.is_ascii_digit()) else {
        return is_digits(text).then(|| text.to_owned());
    };
    let allowed = match (thousands, mark) {
        (Thousands::None, _) => false,
        (_, ',') => thousands != Thousands::Point,
        (_, '.') => thousands != Thousands::Comma,
        _ => PLAIN_GROUP_MARKS.contains(&mark),
    };
    let groups: Vec<&str> = text.split(mark).collect();
    let [first, middle @ .., last] = &groups[..] else { return None };
    let in_groups_of = |len| first.len() <= len && middle.iter().all(|group| group.len() == len);
    // In India the groups before the last have two digits: 12,34,567.
    let regular = last.len() == 3 && (in_groups_of(3) || (mark == ',' && in_groups_of(2)));
    let digits = groups.iter().all(|group| is_digits(group)) && !first.starts_with('0');
    (allowed && regular && digits).then(|| groups.concat())
}

/// Reads `whole.fraction` times a power of ten, if every digit of the result is written.
///
/// R writes round numbers as `1e+05`, exactly. That spelling, `lower_case_plus`, is taken as well.
fn scientific(
    whole: &str,
    fraction: &str,
    exponent: &str,
    lower_case_plus: bool,
) -> Result<u128, KeyError> {
    let digits = [whole, fraction].concat();
    let exponent: i16 = exponent.parse().map_err(|_| KeyError::Malformed)?;
    if whole.is_empty() || !is_digits(&digits) {
        return Err(KeyError::Malformed);
    }
    let len = usize::try_from(whole.len() as i64 + i64::from(exponent)).unwrap_or(0);
    let (kept, dropped) = digits.split_at(len.min(digits.len()));
    if dropped.bytes().any(|digit| digit != b'0') {
        return Err(KeyError::Fraction);
    }
    if kept.len() < len && !(lower_case_plus && digits.len() == 1) {
        return Err(KeyError::Rounded);
    }
    in_radix(&["0", kept, &"0".repeat(len - kept.len())].concat(), 10)
        .ok()
        .filter(|&number| number <= LAST_EXACT_FLOAT)
        .ok_or(KeyError::Rounded)
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::KeyError::*;
    use super::*;

    fn parse(text: &str, thousands: Thousands) -> Result<u128, KeyError> {
        parse_number(text, NumberStyle { thousands, decimal_comma: false })
    }

    #[test]
    fn spellings_with_one_reading() {
        let spellings = "1234567|001234567|+1234567|1234567.0|1234567.|0x12d687|0X12_D687|\
            1,234,567|1.234.567|1 234 567|1\u{202f}234\u{202f}567|1'234'567|1_234_567|12,34,567|\
            1,234,567.00|1.234.567,00|1.234567E+06|1,234567E+06|1.234567000000000000e+06";
        for text in spellings.split('|') {
            assert_eq!(parse(text, Thousands::Detect), Ok(1_234_567), "{text}");
        }
        assert_eq!(parse("1e+05", Thousands::Detect), Ok(100_000));
        assert_eq!(parse("0.000", Thousands::Detect), Ok(0));
        assert_eq!(parse(&u128::MAX.to_string(), Thousands::Detect), Ok(u128::MAX));
        assert_eq!(parse("9007199254740993.0", Thousands::Detect), Ok((1 << 53) + 1));
    }

    #[test]
    fn refusals_name_their_cause() {
        let cases = [
            (Malformed, "|+|-|abc|12a|1,23|1,2345|0,123|1 2|0x|0x+5|++5|1e+|1.2.3|1,234 567|１２"),
            (Negative, "-5|−5|-1.5|-0x10"),
            (Fraction, "1.5|0.001|1234.567|1.25E+01|5e-1"),
            (Rounded, "1.23457E+15|1E+15|1.2e+05|1e+30|1.2345678901234568e+16|9007199254740994.0"),
            (LikeHex, "1e|0001E0|12e00|1E5"),
            (AmbiguousPoint, "1.234|12.000"),
            (TooLarge, "340282366920938463463374607431768211456"),
        ];
        for (error, texts) in cases {
            for text in texts.split('|') {
                assert_eq!(parse(text, Thousands::Detect), Err(error.clone()), "{text}");
            }
        }
    }

    #[test]
    fn a_mantissa_may_have_any_length() {
        let scientific = |whole: &str| parse(&[whole, "7.0e0"].concat(), Thousands::Detect);
        assert_eq!(scientific(&"1".repeat(70_000)), Err(Rounded));
        assert_eq!(scientific(&"0".repeat(70_000)), Ok(7));
    }

    #[test]
    fn the_thousands_option_settles_a_point() {
        assert_eq!(parse("12.000", Thousands::Point), Ok(12_000));
        assert_eq!(parse("12.000", Thousands::Comma), Ok(12));
        assert_eq!(parse("12.000", Thousands::None), Ok(12));
        assert_eq!(parse("12,000", Thousands::Point), Ok(12));
        assert_eq!(parse("12,000", Thousands::None), Err(Malformed));
    }
}
