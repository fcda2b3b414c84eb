//! The Markdown of one section: tables of measurements, and then its targets.

use crate::figure::Figure;
use crate::race::{Finish, Results};

/// What a figure should be.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// No more than this.
    AtMost(f64),
    /// Less than this.
    Below(f64),
    /// No less than this.
    AtLeast(f64),
}

impl Target {
    fn is_met(self, value: f64) -> bool {
        match self {
            Self::AtMost(limit) => value <= limit,
            Self::Below(limit) => value < limit,
            Self::AtLeast(limit) => value >= limit,
        }
    }
}

/// One input's race.
#[derive(Clone, Debug)]
pub struct Row {
    /// Names the input.
    pub input: String,
    /// The information-theoretic minimum for it.
    pub optimum_bits: f64,
    /// What its redundancy is divided by.
    pub items: f64,
    /// The race.
    pub results: Results,
}

impl Row {
    /// The row of a race in which only times count.
    pub fn of_times(input: impl Into<String>, results: Results) -> Self {
        Self { input: input.into(), optimum_bits: 0.0, items: 1.0, results }
    }

    /// Bits an item above the minimum.
    pub fn redundancy(&self, bytes: u64) -> f64 {
        (8.0 * bytes as f64 - self.optimum_bits) / self.items
    }
}

/// A section's text, as it is gathered.
#[derive(Clone, Debug, Default)]
pub struct Report {
    blocks: Vec<String>,
    asides: Vec<String>,
    targets: Vec<Vec<String>>,
}

impl Report {
    /// Adds what `write` adds, for the benchmark's output but not for the page.
    pub fn aside(&mut self, write: impl FnOnce(&mut Self)) {
        let first = self.blocks.len();
        write(self);
        self.asides.extend(self.blocks.drain(first..));
    }

    /// Adds a paragraph.
    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(text.into());
    }

    /// Adds a table whose first column is text and whose others are numbers.
    pub fn table(&mut self, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
        let mut lines = vec![format!("| {} |", header.join(" | "))];
        lines.push(format!("|---|{}", "--:|".repeat(header.len() - 1)));
        lines.extend(rows.into_iter().map(|row| format!("| {} |", row.join(" | "))));
        self.blocks.push(lines.join("\n"));
    }

    /// Adds a table of each entrant's time on each input.
    pub fn times(&mut self, unit: &str, rows: &[Row]) {
        self.matrix(unit, rows, |_, finish| Some(finish.nanos));
    }

    /// Adds a table of each entrant's redundancy on each input, but for entrants with no size.
    pub fn redundancies(&mut self, unit: &str, rows: &[Row]) {
        self.matrix(unit, rows, |row, finish| {
            (finish.bytes > 0).then(|| row.redundancy(finish.bytes).into())
        });
    }

    fn matrix(&mut self, unit: &str, rows: &[Row], cell: impl Fn(&Row, &Finish) -> Option<Figure>) {
        let mut header = vec![unit];
        for row in rows {
            for finish in &row.results.0 {
                if cell(row, finish).is_some() && !header.contains(&&*finish.name) {
                    header.push(&finish.name);
                }
            }
        }
        let line = |row: &Row| {
            let figures = header[1..].iter().map(|name| cell(row, row.results.find(name)?));
            let texts = figures.map(|figure| figure.map_or(String::new(), |it| it.to_string()));
            [row.input.clone()].into_iter().chain(texts).collect()
        };
        self.table(&header, rows.iter().map(line));
    }

    /// Adds a row to the table of targets, which says with which flags it is met.
    pub fn target(&mut self, what: impl Into<String>, figure: impl Into<Figure>, target: Target) {
        let figure = figure.into();
        let (sign, limit) = match target {
            Target::AtMost(limit) => ('≤', limit),
            Target::Below(limit) => ('<', limit),
            Target::AtLeast(limit) => ('≥', limit),
        };
        let with_native = target.is_met(figure.native.unwrap_or(figure.default));
        let verdict = match (target.is_met(figure.default), with_native) {
            (true, true) => "yes",
            (true, false) => "**default only**",
            (false, true) => "**native only**",
            (false, false) => "**no**",
        };
        let row = [what.into(), figure.to_string(), format!("{sign} {limit}"), verdict.into()];
        self.targets.push(row.into());
    }

    /// The measurements, for the reader of the benchmarks page.
    pub fn measurements(&self) -> String {
        self.blocks.join("\n\n")
    }

    /// The measurements, the asides and the targets, for whoever runs the benchmark.
    pub fn into_markdown(mut self) -> String {
        self.blocks.append(&mut self.asides);
        let targets = std::mem::take(&mut self.targets);
        if !targets.is_empty() {
            self.table(&["figure", "measured", "target", "met"], targets);
        }
        self.measurements()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missed_target_is_shown_as_missed() {
        let mut report = Report::default();
        report.target("a", Figure { default: 2.613, native: Some(2.4) }, Target::AtMost(2.5));
        report.target("d", Figure { default: 2.4, native: Some(2.613) }, Target::AtMost(2.5));
        report.target("b", 1.0, Target::Below(1.0));
        report.target("c", 1234.5678, Target::AtLeast(1.6));
        let rows = "| a | 2.61 / 2.40 | ≤ 2.5 | **native only** |\n\
                    | d | 2.40 / 2.61 | ≤ 2.5 | **default only** |\n\
                    | b | 1.00 | < 1 | **no** |\n\
                    | c | 1235 | ≥ 1.6 | yes |";
        report.aside(|report| report.paragraph("detail"));
        assert!(report.measurements().is_empty());
        assert!(report.into_markdown().ends_with(rows));
    }
}
