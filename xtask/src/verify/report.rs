//! The table, printed a row at a time.

use anyhow::{Result, anyhow, ensure};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What a row measured, in bits.
pub struct Outcome {
    /// The least that any encoding needs.
    pub optimum: f64,
    /// How far from it the statement allows the instance to be.
    pub claimed: f64,
    /// How far it is.
    pub measured: f64,
    pub note: String,
}

impl Outcome {
    /// A structure of `size` bits, which may exceed `optimum` by `claimed`.
    pub fn of_size(size: f64, optimum: f64, claimed: f64) -> Self {
        Self { optimum, claimed, measured: size - optimum, note: String::new() }
    }

    pub fn noting(self, note: impl ToString) -> Self {
        Self { note: note.to_string(), ..self }
    }

    /// The outcome that comes nearest to its bound, unless one is an error.
    pub fn worst(outcomes: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let outcomes = outcomes.into_iter().collect::<Result<Vec<_>>>()?;
        let (count, room) = (outcomes.len(), |outcome: &Self| outcome.claimed - outcome.measured);
        let worst = outcomes.into_iter().min_by(|a, b| room(a).total_cmp(&room(b)));
        Ok(worst.ok_or_else(|| anyhow!("nothing was tried"))?.noting(format!("worst of {count}")))
    }
}

pub struct Report {
    only: Option<String>,
    rows: usize,
    failed: Vec<String>,
}

impl Report {
    pub fn start(only: Option<String>) -> Self {
        println!(
            "All figures are bits. A row holds if its answers are right and its loss is at most the claim.\n"
        );
        print_row("statement", "instance", ["optimum", "claimed loss", "measured loss"], "result");
        Self { only, rows: 0, failed: Vec::new() }
    }

    /// Runs `check`, unless the row was not asked for. A panic fails the row, not the run.
    pub fn row(
        &mut self,
        statement: &str,
        instance: &str,
        check: impl FnOnce() -> Result<Outcome>,
    ) {
        let name = format!("{statement} {instance}");
        if self.only.as_ref().is_some_and(|text| !name.contains(text)) {
            return;
        }
        let result =
            catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Err(anyhow!("it panicked")));
        let (holds, figures, note) = match result {
            Ok(Outcome { optimum, claimed, measured, note }) => (
                measured <= claimed,
                [format!("{optimum:.1}"), figure(claimed), figure(measured)],
                note,
            ),
            Err(error) => (false, Default::default(), format!("{error:#}")),
        };
        let verdict = format!("{} {note}", if holds { "ok" } else { "FAILED" });
        print_row(statement, instance, figures.each_ref().map(String::as_str), verdict.trim_end());
        self.rows += 1;
        self.failed.extend((!holds).then_some(name));
    }

    pub fn finish(&self) -> Result<()> {
        ensure!(self.rows > 0, "no row's statement or instance contains the text of --only");
        let Self { rows, failed, .. } = self;
        ensure!(
            failed.is_empty(),
            "{} of {rows} rows failed:\n{}",
            failed.len(),
            failed.join("\n")
        );
        println!("\nAll {rows} rows hold.");
        Ok(())
    }
}

fn figure(bits: f64) -> String {
    if bits == 0.0 || bits.abs() >= 1.0 { format!("{bits:.1}") } else { format!("{bits:.1e}") }
}

fn print_row(
    statement: &str,
    instance: &str,
    [optimum, claimed, measured]: [&str; 3],
    result: &str,
) {
    println!("{statement:<28} {instance:<46} {optimum:>13} {claimed:>13} {measured:>13}  {result}");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_size_a_wrong_answer_and_a_panic_each_fail() {
        let mut report = Report::start(Some("kept".into()));
        assert!(report.finish().is_err());
        report.row("kept", "fits", || Ok(Outcome::of_size(12.0, 10.0, 2.0)));
        report.row("skipped", "panics", || panic!());
        assert!(report.finish().is_ok());
        report.row("kept", "large", || Ok(Outcome::of_size(12.1, 10.0, 2.0)));
        report.row("kept", "no number", || Ok(Outcome::of_size(f64::NAN, 10.0, 2.0)));
        report.row("kept", "wrong", || Err(anyhow!("a wrong answer")));
        report.row("kept", "panics", || panic!());
        assert!(report.finish().unwrap_err().to_string().starts_with("4 of 5 rows failed"));
    }
}
