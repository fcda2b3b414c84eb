//! The size of a new dictionary, in figures and in words.

use any_dict::{Facts, Kind};
use key_forms::KeyForm;

/// The size, the optimum and the difference, in lines that scripts may read.
pub fn figures(facts: &Facts) -> String {
    let Facts { kind, layout, len, universe, optimum_bits, file_bits, label_bits, .. } = facts;
    let item = if *kind == Kind::Sequence { "symbol" } else { "key" };
    let plural = if *len == 1 { "" } else { "s" };
    let below = if *kind == Kind::Sequence { String::new() } else { format!(" below {universe}") };
    let difference = *file_bits as f64 - optimum_bits;
    let remark = match (label_bits, len) {
        (0, 0) => String::new(),
        (0, _) => format!(" ({:+.4} a {item})", difference / *len as f64),
        _ => format!(" (the text of the labels takes {label_bits} bits)"),
    };
    format!(
        "{kind} of {len} {item}{plural}{below}, {layout} layout\n\
             size:       {file_bits} bits ({} bytes)\n\
             optimum:    {optimum_bits:.1} bits\n\
             difference: {difference:+.1} bits{remark}",
        file_bits / 8,
    )
}

/// The size beside the optimum and a plain array, for a person to weigh.
pub fn in_words(facts: &Facts) -> String {
    let (file_bytes, label_bytes) = (facts.file_bits / 8, facts.label_bits / 8);
    let mut words = format!("wrote {} bytes", grouped(file_bytes.into()));
    if facts.len == 0 {
        return words;
    }
    let bits = (facts.file_bits - 8 * label_bytes) as f64;
    let item = match facts.kind {
        Kind::Map => "pair",
        Kind::Sequence => "symbol",
        _ => "key",
    };
    words += &match label_bytes {
        0 => ": ".into(),
        _ => {
            format!(", of which {} are the labels' text; the rest is ", grouped(label_bytes.into()))
        }
    };
    words += &format!("{} bits a {item}", rounded(bits / facts.len as f64));
    // A full set has the optimum 0.
    if facts.optimum_bits >= 1.0 {
        let excess = bits - facts.optimum_bits;
        // No file is 100% under.
        let percent = (100.0 * excess / facts.optimum_bits).max(-99.9).abs();
        words += &format!(
            ", {}% ({} bytes) {} the optimum",
            rounded(percent),
            grouped((excess.abs() / 8.0).round() as u128),
            if excess < 0.0 { "under" } else { "over" }
        );
    }
    let array_bytes = u128::from(facts.len) * u128::from(facts.array_item_bytes);
    format!(
        "{words}\na plain array of {}-byte {item}s would take {} bytes{}",
        facts.array_item_bytes,
        grouped(array_bytes),
        if label_bytes > 0 { ", and the labels' text besides" } else { "" }
    )
}

/// Says how often a dictionary of fingerprints is wrong.
pub fn false_positives(facts: &Facts, form: KeyForm) -> Option<String> {
    let KeyForm::Text { bits } = form else { return None };
    Some(format!(
        "the text of the keys is not kept, only their {bits}-bit fingerprints, so an absent key \
         answers yes with a chance of {:.1e}",
        form.false_positive_rate(facts.len)
    ))
}

/// `number` with commas between its thousands.
fn grouped(number: u128) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// `number` to three significant digits, or whole if it has more.
fn rounded(number: f64) -> String {
    let decimals = if number > 0.0 { 2.0 - number.log10().floor() } else { 0.0 };
    format!("{number:.*}", decimals.max(0.0) as usize)
}
