//! The heap that the union of two mapped sets takes.
//!
//! It is `&a | &b` on one thread. The allocator counts the heap, which includes the result.

use super::Run;
use crate::heap::peak_of;
use anyhow::{Result, ensure};
use benches::figure::Figure;
use benches::inputs::key_stream;
use benches::report::Report;
use benches::report::Target::AtMost;
use memmap2::Mmap;
use std::time::Instant;
use succinct_dict::{Set, Stored};

/// A set of `len` keys with this mean gap, in a mapped temporary file.
#[allow(unsafe_code)]
fn mapped_set(len: usize, mean_gap: u32, seed: u64) -> Result<Set<Mmap>> {
    let (mut stream, file) = (Set::builder().stream(), tempfile::tempfile()?);
    key_stream(mean_gap, seed).take(len).try_for_each(|key| stream.push(key))?;
    stream.finish()?.write_to(&file)?;
    // SAFETY: the file is an unnamed temporary one, which is no longer written.
    Ok(Set::from_bytes_unverified(unsafe { Mmap::map(&file)? })?)
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    const MIB: f64 = (1 << 20) as f64;
    let digits = run.scale(8);
    // The heap is counted by the thread.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut lines = Vec::new();
    for (universe, mean_gap) in [("2^32", 42), ("2^40", 10_995)] {
        let [a, b] = [1, 2].map(|seed| mapped_set(10usize.pow(digits), mean_gap, seed));
        let (a, b, clock) = (a?, b?, Instant::now());
        let (union, peak) = pool.install(|| peak_of(|| &a | &b));
        let nanos = clock.elapsed().as_nanos() as f64 / union.len() as f64;
        let mut samples =
            (0..1000).flat_map(|step| [&a, &b].map(|set| set.select(set.len() / 1000 * step)));
        let has_all = samples.all(|key| key.is_some_and(|key| union.contains(key)));
        ensure!(has_all && union.len() <= a.len() + b.len(), "the union is wrong");

        let (name, file, peak) = (
            format!("n = 10^{digits}, U ≈ {universe}"),
            union.file_len() as f64 / MIB,
            peak as f64 / MIB,
        );
        let what = format!("{name}: peak heap in MiB, against 1.2 × the result + 64");
        report.target(what, peak, AtMost((1.2 * file + 64.0).floor()));
        lines.push(
            [name]
                .into_iter()
                .chain([nanos, file, peak].map(|it| Figure::from(it).to_string()))
                .collect(),
        );
    }
    report.table(&["each set", "ns a key of the result", "result, MiB", "peak heap, MiB"], lines);
    Ok(())
}
