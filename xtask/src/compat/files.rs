//! Files that the released `sdict` writes, read by it and by today's.

use super::inputs::{self, Input};
use anyhow::{Context, Result, bail, ensure};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const LAYOUTS: [&str; 3] = ["blocked", "exact", "las-vegas"];

/// Builds each input in each layout, and returns the number of files.
pub fn compare(released: &Path, today: &Path) -> Result<usize> {
    let directory = tempfile::tempdir()?;
    let [released, today] =
        [released, today].map(|program| Sdict { program, directory: directory.path() });
    let inputs = Vec::from_iter(inputs::all());
    for input in &inputs {
        eprintln!("comparing {}", input.name);
        fs::write(directory.path().join("input"), &input.bytes)?;
        fs::write(directory.path().join("queries"), &input.queries)?;
        for layout in LAYOUTS {
            if let Err(error) = compare_file(&released, &today, input, layout) {
                let kept = directory.keep();
                return Err(error.context(format!(
                    "{} in the {layout} layout; the input, file and queries are in {}",
                    input.name,
                    kept.display()
                )));
            }
        }
    }
    Ok(inputs.len() * LAYOUTS.len())
}

fn compare_file(released: &Sdict, today: &Sdict, input: &Input, layout: &str) -> Result<()> {
    let seed = if layout == "las-vegas" { "--seed 7" } else { "" };
    let flags = if layout == "blocked" { input.blocked_flags } else { "" };
    released
        .run(&format!("build input -o file --layout {layout} {seed} {flags} {}", input.flags))?;

    let common = ["check file", "dump file", "get file", "get file --no-verify"];
    for command in common.iter().chain(input.commands) {
        let (expected, found) = (released.run(command)?, today.run(command)?);
        if expected != found {
            let lines = |output: &[u8]| {
                Vec::from_iter(String::from_utf8_lossy(output).split('\n').map(str::to_owned))
            };
            let (expected, found) = (lines(&expected), lines(&found));
            let same = expected.iter().zip(&found).take_while(|(old, new)| old == new).count();
            let (old, new) = (expected.get(same), found.get(same));
            bail!("line {} of `sdict {command}` was {old:?}, and is now {new:?}", same + 1);
        }
    }

    // Fields may be added, and the tables belong to the program, not to the file.
    let info = |sdict: &Sdict| anyhow::Ok(String::from_utf8(sdict.run("info file")?)?);
    let (expected, found) = (info(released)?, info(today)?);
    for field in expected.lines().filter(|field| !field.starts_with("table_bits:")) {
        ensure!(found.lines().any(|line| line == field), "`sdict info` lacks {field:?}:\n{found}");
    }
    Ok(())
}

struct Sdict<'a> {
    program: &'a Path,
    directory: &'a Path,
}

impl Sdict<'_> {
    /// The output of a command that must succeed. Its standard input is the queries.
    fn run(&self, words: &str) -> Result<Vec<u8>> {
        let mut command = Command::new(self.program);
        command.current_dir(self.directory).args(words.split_whitespace());
        let output = command.stdin(File::open(self.directory.join("queries"))?).output();
        let output = output.with_context(|| format!("cannot start {command:?}"))?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "{command:?} failed: {}\n{errors}", output.status);
        Ok(output.stdout)
    }
}
