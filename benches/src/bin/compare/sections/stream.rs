//! The streaming builder's time and peak memory, each build in a process of its own.

use super::Run;
use crate::machine;
use anyhow::{Context, Result, bail, ensure};
use benches::entrant::median;
use benches::figure::Figure;
use benches::inputs::key_stream;
use benches::report::{Report, Target};
use std::process::{Command, Stdio};
use std::time::Instant;
use succinct_dict::{Set, Stored};

/// Spreads 10^9 keys over about 2^40 values.
const MEAN_GAP: u32 = 1100;

/// Keys that are looked up after the build.
const CHECKED_KEYS: u64 = 10_000;

const MIB: f64 = (1 << 20) as f64;

/// Builds a set of `len` keys, and prints nanoseconds a key, then the file and the peak in MiB.
pub fn stream_and_report(len: u64) -> Result<()> {
    let mut keys = key_stream(MEAN_GAP, 7);
    let mut checks = Vec::new();
    let clock = Instant::now();
    let mut stream = Set::builder().stream();
    let stretch = len.div_ceil(CHECKED_KEYS).max(1);
    for rank in (0..len).step_by(stretch as usize) {
        let mut part = keys.by_ref().take(stretch.min(len - rank) as usize).peekable();
        checks.extend(part.peek().map(|&key| (rank, key)));
        part.try_for_each(|key| stream.push(key))?;
    }
    let set = stream.finish()?;
    let nanos = clock.elapsed().as_nanos() as f64 / len as f64;
    let peak = machine::peak_memory().context("peak memory is measured on Linux only")?;
    let has = |&(rank, key): &(u64, u64)| set.contains(key) && set.rank(key) == rank;
    ensure!(set.len() == len && checks.iter().all(has), "the streamed set answers wrongly");
    println!("{nanos} {} {}", set.file_len() as f64 / MIB, peak as f64 / MIB);
    Ok(())
}

fn in_new_process(digits: u32) -> Result<[f64; 3]> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(format!("--stream-keys={}", 10u64.pow(digits))).stderr(Stdio::inherit());
    let output = String::from_utf8(command.output()?.stdout)?;
    match Vec::from_iter(output.split_whitespace().flat_map(str::parse)).try_into() {
        Ok(figures) => Ok(figures),
        Err(_) => bail!("the build of 10^{digits} keys failed"),
    }
}

pub fn measure(run: &mut Run<'_>, report: &mut Report) -> Result<()> {
    let (few, many) = (run.scale(7), run.scale(9));
    let (mut small, large) = (in_new_process(few)?, in_new_process(many)?);
    small[0] = median(&[small[0], in_new_process(few)?[0], in_new_process(few)?[0]]);
    let line = |(digits, figures): (u32, [f64; 3])| {
        let texts = figures.map(|figure| Figure::from(figure).to_string());
        [format!("10^{digits}")].into_iter().chain(texts).collect()
    };
    let header = ["keys", "ns a key", "file, MiB", "peak memory, MiB"];
    report.table(&header, [(few, small), (many, large)].map(line));

    let [nanos, file, peak] = large;
    let what = format!("10^{many} keys: peak memory in MiB, against 1.2 × the file + 64");
    report.target(what, peak, Target::AtMost((1.2 * file + 64.0).floor()));
    let what = format!("time a key at 10^{many} ÷ at 10^{few}");
    report.target(what, nanos / small[0], Target::AtMost(1.5));
    Ok(())
}
