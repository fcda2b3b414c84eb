//! Rewriting the generated parts of the benchmarks page.

use anyhow::{Context, Result};

/// `page` with `text` between `<!-- begin NAME -->` and `<!-- end NAME -->`, and all else unchanged.
pub fn replace_section(page: &str, name: &str, text: &str) -> Result<String> {
    let (begin, end) = (format!("<!-- begin {name} -->"), format!("<!-- end {name} -->"));
    let (before, rest) = page.split_once(&begin).with_context(|| format!("it has no {begin}"))?;
    let (_, after) = rest.split_once(&end).with_context(|| format!("it has no {end}"))?;
    Ok(format!("{before}{begin}\n\n{text}\n\n{end}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_named_section_changes() {
        let other = "<!-- begin sets-large -->kept<!-- end sets-large --> prose ";
        let page = format!("{other}<!-- begin sets -->old<!-- end sets -->.");
        let expected = format!("{other}<!-- begin sets -->\n\nnew\n\n<!-- end sets -->.");
        assert_eq!(replace_section(&page, "sets", "new").unwrap(), expected);
        assert!(replace_section(&page, "maps", "new").is_err());
    }
}
