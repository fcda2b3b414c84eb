//! The words that end a build.

use crate::dictionary::{Facts, Kind};

/// The size, the optimum and the difference.
pub fn summary(facts: &Facts) -> String {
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
        "{} of {len} {item}{plural}{below}, {layout} layout\n\
             size:       {file_bits} bits ({} bytes)\n\
             optimum:    {optimum_bits:.1} bits\n\
             difference: {difference:+.1} bits{remark}",
        kind.name(),
        file_bits / 8,
    )
}
