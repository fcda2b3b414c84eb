//! The pages of a mapped file that the fast open touches, as the file grows.
//!
//! The file is dropped from the page cache and mapped without read-ahead. The table counts the pages
//! in memory after `from_bytes_unverified`, and again after one query.

use super::Run;
use anyhow::Result;
use benches::report::Report;

#[cfg(not(target_os = "linux"))]
pub fn measure(_: &mut Run<'_>, _: &mut Report) -> Result<()> {
    anyhow::bail!("touched pages are measured on Linux only")
}

#[cfg(target_os = "linux")]
pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    use crate::{input::Input, pages::ColdMap};
    use benches::report::Target;
    use succinct_dict::{Layout, Set, Stored};

    let inputs =
        [Input::sparse(5, 40).into(), Input::sparse(run.scale(7), 40).into(), run.large_input()];
    let mut lines = Vec::new();
    for (name, layout) in super::LAYOUTS {
        // The other layouts would take minutes to build the largest.
        let inputs = if layout == Layout::Blocked { &inputs[..] } else { &inputs[..2] };
        let mut touched = Vec::new();
        for input in inputs {
            let file = tempfile::tempfile()?;
            input.builder().layout(layout).build_sorted(&input.keys)?.write_to(&file)?;
            let map = ColdMap::new(&file)?;
            let set = Set::from_bytes_unverified(map.bytes())?;
            let (opened, all) = map.pages()?;
            anyhow::ensure!(set.contains(input.keys[input.keys.len() / 3]), "a key is missing");
            let counts = [all, opened, map.pages()?.0].map(|count| count.to_string());
            lines.push([format!("{name}, {}", input.name)].into_iter().chain(counts).collect());
            touched.push(opened as f64);
        }
        let most = touched.iter().copied().fold(0.0, f64::max);
        // Any field of the header may happen to cross into a second page.
        let what = format!("{name}: most pages to open, less those for the smallest file");
        report.target(what, most - touched[0], Target::AtMost(1.0));
    }
    report.table(&["pages", "in the file", "read by opening", "after one query"], lines);
    Ok(())
}
