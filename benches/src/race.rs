//! Interleaved timing: entrants take their laps in turn, round after round.
//!
//! Two builds of one program can race too. The *leader* starts the *follower*, and both prepare the
//! same entrants at once. In each round the follower says it is ready, the leader takes its laps and
//! says "go", and the follower takes its laps and sends the times. Only one runs while timing.

use crate::entrant::{Entrant, median};
use crate::figure::Figure;
use anyhow::{Context, Result, ensure};
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

/// This process's part in each race.
#[derive(Debug)]
pub enum Track {
    /// There is no other build.
    Alone,
    /// Takes turns with this process, which writes to that reader.
    Leader(Child, BufReader<ChildStdout>),
    /// Takes turns with the parent process, over standard input and output.
    Follower,
}

/// How an entrant did.
#[derive(Clone, Debug)]
pub struct Finish {
    /// Its name.
    pub name: String,
    /// Its size.
    pub bytes: u64,
    /// The median of its laps.
    pub nanos: Figure,
}

/// How all did, in the order they entered.
#[derive(Clone, Debug, Default)]
pub struct Results(pub Vec<Finish>);

impl Results {
    /// The entrant of this name, if it ran.
    pub fn find(&self, name: &str) -> Option<&Finish> {
        self.0.iter().find(|finish| finish.name == name)
    }

    /// The entrant of this name.
    pub fn get(&self, name: &str) -> Result<&Finish> {
        self.find(name).with_context(|| format!("{name} did not run"))
    }

    /// The time of one entrant over that of another.
    pub fn ratio(&self, name: &str, baseline: &str) -> Result<Figure> {
        Ok(self.get(name)?.nanos / self.get(baseline)?.nanos)
    }

    /// Entrants of one name are settings of one structure, which gets its best time and size.
    fn record(&mut self, finish: Finish) {
        match self.0.iter_mut().find(|earlier| earlier.name == finish.name) {
            Some(best) => {
                best.nanos = best.nanos.combine(finish.nanos, f64::min);
                best.bytes = best.bytes.min(finish.bytes);
            }
            None => self.0.push(finish),
        }
    }
}

impl Track {
    /// Starts `follower`, which must run the same races in the same order.
    pub fn lead(follower: &mut Command) -> Result<Self> {
        let spawned = follower.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = spawned.context("cannot start the other build")?;
        let output = BufReader::new(child.stdout.take().context("no pipe from the other build")?);
        Ok(Self::Leader(child, output))
    }

    /// Waits for the follower to end, after the last race.
    pub fn finish(&mut self) -> Result<()> {
        if let Self::Leader(mut child, _) = std::mem::replace(self, Self::Alone) {
            ensure!(child.wait()?.success(), "the other build failed");
        }
        Ok(())
    }

    /// Runs at least one round. A wrong answer is an error.
    pub fn race(&mut self, rounds: usize, mut entrants: Vec<Entrant<'_>>) -> Result<Results> {
        let (mut own, mut followers) = (Vec::new(), Vec::new());
        for _ in 0..rounds {
            self.await_turn()?;
            let lap = |entrant: &mut Entrant<'_>| (entrant.lap)().context(entrant.name.clone());
            let laps = entrants.iter_mut().map(lap).collect::<Result<Vec<f64>>>()?;
            followers.extend(self.pass_turn(&laps)?);
            own.push(laps);
        }
        let mut results = Results::default();
        for (index, Entrant { name, bytes, .. }) in entrants.into_iter().enumerate() {
            let typical =
                |all: &[Vec<f64>]| median(&Vec::from_iter(all.iter().map(|laps| laps[index])));
            let native = (!followers.is_empty()).then(|| typical(&followers));
            results.record(Finish {
                name,
                bytes,
                nanos: Figure { default: typical(&own), native },
            });
        }
        Ok(results)
    }

    fn await_turn(&mut self) -> Result<()> {
        match self {
            Self::Alone => Ok(()),
            Self::Leader(_, output) => receive(output).map(drop),
            Self::Follower => {
                writeln!(io::stdout(), "ready")?;
                receive(&mut io::stdin().lock()).map(drop)
            }
        }
    }

    /// The follower's laps of this round, for a leader.
    fn pass_turn(&mut self, laps: &[f64]) -> Result<Option<Vec<f64>>> {
        match self {
            Self::Alone => {}
            Self::Leader(child, output) => {
                writeln!(child.stdin.as_mut().context("no pipe to the other build")?, "go")?;
                let line = receive(output)?;
                let theirs: Vec<f64> = line.split_whitespace().flat_map(str::parse).collect();
                ensure!(theirs.len() == laps.len(), "the two builds have different entrants");
                return Ok(Some(theirs));
            }
            Self::Follower => {
                writeln!(
                    io::stdout(),
                    "{}",
                    Vec::from_iter(laps.iter().map(f64::to_string)).join(" ")
                )?;
            }
        }
        Ok(None)
    }
}

fn receive(from: &mut impl BufRead) -> Result<String> {
    from.lines().next().transpose()?.context("the other build stopped")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workload::Workload;

    #[test]
    fn a_wrong_answer_stops_the_race_and_names_the_entrant() {
        let workload = Workload::new(|| (3, 9));
        let right = Entrant::each("square", 0, &workload, |x| x * x);
        let wrong = Entrant::each("double", 0, &workload, |x| x + x);
        let error = Track::Alone.race(1, vec![right, wrong]).unwrap_err();
        assert_eq!(format!("{error:#}"), "double: 3 was answered with 6, not 9");
    }

    #[test]
    fn a_structure_gets_the_best_median_of_its_settings() {
        let entrant = |bytes, laps: [f64; 3]| {
            let mut laps = laps.into_iter();
            Entrant {
                name: "peer".into(),
                bytes,
                lap: Box::new(move || laps.next().context("lap")),
            }
        };
        let entrants = vec![entrant(7, [1.0, 9.0, 8.0]), entrant(8, [5.0, 50.0, 4.0])];
        let results = Track::Alone.race(3, entrants).unwrap();
        assert_eq!((results.0.len(), results.0[0].bytes, results.0[0].nanos), (1, 7, 5.0.into()));
    }
}
