//! Running other programs.

use anyhow::{Context, ensure};
use std::process::{Command, Stdio};

/// The cargo that runs this command.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// Runs `command` with its output shown, and fails if it does.
pub fn run(command: &mut Command) -> anyhow::Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

/// Runs `command` and returns its standard output.
pub fn output(command: &mut Command) -> anyhow::Result<String> {
    output_after(command, |_| ())
}

/// [`output`], which is also shown, even if `command` fails.
pub fn shown_output(command: &mut Command) -> anyhow::Result<String> {
    output_after(command, |bytes| print!("{}", String::from_utf8_lossy(bytes)))
}

fn output_after(command: &mut Command, inspect: fn(&[u8])) -> anyhow::Result<String> {
    eprintln!("$ {command:?}");
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot start {command:?}"))?;
    inspect(&output.stdout);
    ensure!(output.status.success(), "{command:?} failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
