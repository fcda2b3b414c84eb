//! What a command that writes a dictionary tells its user, and when.

use std::io::{self, Write};

use any_dict::Encoded;
use anyhow::{Result, bail};
use sdict::remark::Remark;

use crate::output::{Output, STDERR, STDOUT};
use crate::progress::Progress;
use crate::{console, summary};

pub struct Report {
    pub progress: Progress,
    quiet: bool,
    strict: bool,
    summary_is_on_stdout: bool,
}

impl Report {
    /// If it is `strict`, a warning is an error.
    pub fn new(output: &Output, quiet: bool, strict: bool) -> Self {
        let summary_is_on_stdout = !output.is_also(STDOUT);
        let quiet = quiet || output.is_also(STDERR);
        Self { progress: Progress::new(quiet), quiet, strict, summary_is_on_stdout }
    }

    /// Prints `remarks` at once.
    pub fn say(&self, remarks: impl IntoIterator<Item = Remark>) -> Result<()> {
        for remark in remarks {
            match remark {
                Remark::Warning(text) if self.strict => bail!("{text} (--strict refuses a guess)"),
                _ if self.quiet => {}
                _ => self.progress.suspend(|| console::report(remark)),
            }
        }
        Ok(())
    }

    pub fn note(&self, text: impl Into<String>) -> Result<()> {
        self.say([Remark::Note(text.into())])
    }

    /// Writes the dictionary, and ends with its size.
    pub fn finish(self, encoded: &Encoded, output: &Output) -> Result<()> {
        let (facts, form) = (encoded.facts(), encoded.form());
        self.progress.stage("writing");
        output.write(|out| encoded.write_to(out))?;
        self.say(summary::false_positives(facts, form).map(Remark::Note))?;
        drop(self.progress);
        if !self.quiet {
            let figures = summary::figures(facts);
            match self.summary_is_on_stdout {
                true => writeln!(io::stdout(), "{figures}")?,
                false => console::report(figures),
            }
            console::report(summary::in_words(facts));
        }
        Ok(())
    }
}
