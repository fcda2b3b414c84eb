//! One structure in a race, and how one lap of it is timed.

use crate::workload::{QUERIES, Workload};
use anyhow::{Result, bail};
use std::fmt::{self, Debug};
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Queries between two readings of the clock, which then cost under 0.1 ns a query.
const BLOCK: usize = 1 << 10;

/// A lap starts with this warm-up, which brings back what the other entrants pushed out of the
/// caches: enough for a hash table of 10^6 keys. Longer laps would not fit a run into minutes.
const WARM_UP: Duration = Duration::from_millis(18);
const TIMED: Duration = Duration::from_millis(8);

/// Ends either part early. Checking the answers of the fastest entrants outlasts finding them.
const MAX_BLOCKS: usize = 400;

/// Queries timed one by one in a lap: 80 of them lie beyond the 99th percentile.
const LATENCY_BLOCKS: usize = 8;

/// A name, a size, and a lap that measures nanoseconds an operation.
pub struct Entrant<'a> {
    pub(crate) name: String,
    pub(crate) bytes: u64,
    pub(crate) lap: Box<dyn FnMut() -> Result<f64> + 'a>,
}

impl Debug for Entrant<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entrant").field("name", &self.name).finish_non_exhaustive()
    }
}

/// What a query or an answer must be.
pub trait Item: Copy + Debug + Default + PartialEq {}
impl<T: Copy + Debug + Default + PartialEq> Item for T {}

/// Takes a workload block by block, and checks the answers outside the timing.
struct Course<'a, Q, A> {
    workload: &'a Workload<Q, A>,
    next: usize,
}

impl<Q: Item, A: Item> Course<'_, Q, A> {
    fn run_block(&mut self, answer: impl FnOnce(&[Q], &mut [A])) -> Result<Duration> {
        let start = self.next;
        self.next = (start + BLOCK) % QUERIES;
        let queries = self.workload.queries[start..][..BLOCK].to_vec();
        let mut answers = [A::default(); BLOCK];
        let clock = Instant::now();
        answer(black_box(&queries), black_box(&mut answers));
        let elapsed = clock.elapsed();
        for ((query, got), truth) in
            queries.iter().zip(answers).zip(&self.workload.answers[start..])
        {
            if got != *truth {
                bail!("{query:?} was answered with {got:?}, not {truth:?}");
            }
        }
        Ok(elapsed)
    }
}

impl<'a> Entrant<'a> {
    /// Times `answer` in a loop of independent queries.
    pub fn each<Q: Item, A: Item>(
        name: &str,
        bytes: u64,
        workload: &'a Workload<Q, A>,
        answer: impl Fn(Q) -> A + 'a,
    ) -> Self {
        Self::batch(name, bytes, workload, move |queries, answers| {
            queries.iter().zip(answers).for_each(|(&query, slot)| *slot = answer(query));
        })
    }

    /// Times `answer` in a chain: no query is known until the one before it has its answer, so the
    /// processor cannot overlap them.
    pub fn dependent(
        name: &str,
        workload: &'a Workload<u64, bool>,
        answer: impl Fn(u64) -> bool + 'a,
    ) -> Self {
        Self::batch(name, 0, workload, move |queries, answers| {
            let (zero, mut last) = (black_box(0), false);
            for (&query, slot) in queries.iter().zip(answers) {
                // Without the box, a branch that guesses the answer could stand in for it.
                last = answer(query | u64::from(black_box(last)) & zero);
                *slot = last;
            }
        })
    }

    /// Times `answer` on blocks of queries.
    pub fn batch<Q: Item, A: Item>(
        name: &str,
        bytes: u64,
        workload: &'a Workload<Q, A>,
        answer: impl Fn(&[Q], &mut [A]) + 'a,
    ) -> Self {
        let mut course = Course { workload, next: 0 };
        let mut stretch = move |duration| {
            let (mut elapsed, mut blocks) = (Duration::ZERO, Vec::new());
            while blocks.len() < MAX_BLOCKS && elapsed < duration {
                let time = course.run_block(&answer)?;
                elapsed += time;
                blocks.push(time.as_nanos() as f64 / BLOCK as f64);
            }
            // The median leaves out the blocks in which the process was interrupted.
            Ok(median(&blocks))
        };
        let lap = move || stretch(WARM_UP).and_then(|_| stretch(TIMED));
        Self { name: name.into(), bytes, lap: Box::new(lap) }
    }

    /// Times each query alone, less the cost of the clock, and gives `summary` the sorted times.
    pub fn latency<Q: Item, A: Item>(
        name: &str,
        workload: &'a Workload<Q, A>,
        answer: impl Fn(Q) -> A + 'a,
        summary: fn(&[f64]) -> f64,
    ) -> Self {
        let mut course = Course { workload, next: 0 };
        let lap = move || {
            let mut times = Vec::with_capacity(2 * LATENCY_BLOCKS * BLOCK);
            for _ in 0..2 * LATENCY_BLOCKS {
                course.run_block(|queries, answers| {
                    for (&query, slot) in queries.iter().zip(answers) {
                        times.push(nanos_of(|| *slot = black_box(answer(black_box(query)))));
                    }
                })?;
            }
            let clock = median(&Vec::from_iter((0..BLOCK).map(|_| nanos_of(|| ()))));
            let warm = &mut times[LATENCY_BLOCKS * BLOCK..];
            warm.sort_by(f64::total_cmp);
            Ok(summary(warm) - clock)
        };
        Self { name: name.into(), bytes: 0, lap: Box::new(lap) }
    }

    /// Times building a structure of `len` items, an item. Dropping it is not timed.
    pub fn build<T>(name: &str, len: usize, build: impl Fn() -> Result<T> + 'a) -> Self {
        let lap = move || {
            let mut built = None;
            let nanos = nanos_of(|| built = Some(black_box(build())));
            built.transpose().map(|_| nanos / len as f64)
        };
        Self { name: name.into(), bytes: 0, lap: Box::new(lap) }
    }

    /// Takes each lap twice and counts the second, whose caches no other entrant has left cold.
    #[must_use]
    pub fn warmed(self) -> Self {
        let mut lap = self.lap;
        Self { lap: Box::new(move || lap().and_then(|_| lap())), ..self }
    }

    /// Times `work` on `len` items, an item. It must return `truth`.
    pub fn checked(
        name: &str,
        len: usize,
        truth: u64,
        work: impl Fn() -> Result<u64> + 'a,
    ) -> Self {
        Self::build(name, len, move || match work()? {
            got if got == truth => Ok(()),
            got => bail!("the result is {got}, not {truth}"),
        })
    }
}

#[inline(always)]
fn nanos_of(work: impl FnOnce()) -> f64 {
    let clock = Instant::now();
    work();
    clock.elapsed().as_nanos() as f64
}

/// The middle one of at least one value.
pub fn median(values: &[f64]) -> f64 {
    *values.to_vec().select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}
